"""Finite variables and the expressions over them.

A station's state is one integer with a bit for each value of each variable, exactly one of
them set per variable. So a state can be copied, compared and hashed for nothing, and most
conditions are tested with a single mask. Expressions are plain trees of `Is`, `AllOf` and
`AnyOf`, with negation pushed down to the leaves, for the planner and a solver to walk.
"""

from collections.abc import Iterable
from dataclasses import dataclass

State = int


class Var:
    """Something with a few named positions. The first is its position at rest."""

    __slots__ = ("bits", "mask", "name", "readers", "values")

    def __init__(self, name: str, values: tuple[str, ...], offset: int) -> None:
        self.name = name
        self.values = values
        self.bits = {value: 1 << (offset + index) for index, value in enumerate(values)}
        self.mask = sum(self.bits.values())
        self.readers = 0  # a bit for each reaction that looks at this variable

    def __call__(self, *values: str) -> "Expr":
        return Is(self, sum({self.bits[value] for value in values}))

    def value(self, state: State) -> str:
        return next(value for value, bit in self.bits.items() if state & bit)

    def to(self, value: str, when: "Expr | None" = None) -> "Put":
        return Put(self, self.bits[value], ALWAYS if when is None else when)


class Expr:
    """Something that is true or false of a state."""

    __slots__ = ("reads",)
    reads: int  # the bits of every variable mentioned

    def holds(self, state: State) -> bool:
        raise NotImplementedError

    def __invert__(self) -> "Expr":
        raise NotImplementedError

    def __and__(self, other: "Expr") -> "Expr":
        return all_of((self, other))

    def __or__(self, other: "Expr") -> "Expr":
        return any_of((self, other))


class Is(Expr):
    """A variable has one of the values in `mask`."""

    __slots__ = ("mask", "var")

    def __init__(self, var: Var, mask: int) -> None:
        self.var, self.mask, self.reads = var, mask, var.mask

    def holds(self, state: State) -> bool:
        return state & self.mask != 0

    def __invert__(self) -> Expr:
        return Is(self.var, self.var.mask & ~self.mask)


class _Junction(Expr):
    __slots__ = ("_mask", "_nested", "parts")

    def __init__(self, parts: tuple[Expr, ...]) -> None:
        self.parts = parts
        self._nested = tuple(part for part in parts if not isinstance(part, Is))
        self.reads = self._mask = 0
        for part in parts:
            self.reads |= part.reads
            if isinstance(part, Is):
                self._mask |= self._deciding_bits(part)

    @staticmethod
    def _deciding_bits(leaf: Is) -> int:
        raise NotImplementedError


class AllOf(_Junction):
    __slots__ = ()

    @staticmethod
    def _deciding_bits(leaf: Is) -> int:
        return leaf.var.mask & ~leaf.mask

    def holds(self, state: State) -> bool:
        if state & self._mask:
            return False
        for part in self._nested:  # noqa: SIM110 - a generator costs more than the tests in it
            if not part.holds(state):
                return False
        return True

    def __invert__(self) -> Expr:
        return any_of(~part for part in self.parts)


class AnyOf(_Junction):
    __slots__ = ()

    @staticmethod
    def _deciding_bits(leaf: Is) -> int:
        return leaf.mask

    def holds(self, state: State) -> bool:
        if state & self._mask:
            return True
        for part in self._nested:  # noqa: SIM110 - as above
            if part.holds(state):
                return True
        return False

    def __invert__(self) -> Expr:
        return all_of(~part for part in self.parts)


class Given(AnyOf):
    """`then` must hold whenever `guard` does. The way to meet it is to meet `then`."""

    __slots__ = ("guard", "then")

    def __init__(self, guard: Expr, then: Expr) -> None:
        super().__init__((~guard, then))
        self.guard, self.then = guard, then


ALWAYS: Expr = AllOf(())
NEVER: Expr = AnyOf(())


def _joined(kind: type[_Junction], parts: Iterable[Expr], empty: Expr, decisive: Expr) -> Expr:
    flat: list[Expr] = []
    for part in parts:
        if part is decisive:
            return decisive
        flat.extend(part.parts if isinstance(part, kind) and type(part) is kind else (part,))
    if len(flat) > 1:
        return kind(tuple(flat))
    return flat[0] if flat else empty


def all_of(parts: Iterable[Expr]) -> Expr:
    return _joined(AllOf, parts, ALWAYS, NEVER)


def any_of(parts: Iterable[Expr]) -> Expr:
    return _joined(AnyOf, parts, NEVER, ALWAYS)


def given(guard: Expr, then: Expr) -> Expr:
    if guard is NEVER or then is ALWAYS:
        return ALWAYS
    return then if guard is ALWAYS else Given(guard, then)


@dataclass(frozen=True, slots=True)
class Put:
    """The effect of giving a variable a value."""

    var: Var
    bit: int
    when: Expr
