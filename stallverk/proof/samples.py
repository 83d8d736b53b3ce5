"""States that are known to be reachable, each with the way to it.

They are kept as a column of bits for each value, so that asking whether any of them lies in a
cube takes a few ANDs. A *cube* is the set of values that it forbids. Most come from the crowd.
The rest are found one by one, where the prover needs them.
"""

import random
from collections.abc import Sequence
from functools import reduce
from operator import or_

from core.rules.terms import Expr, State, Var
from stallverk.proof.columns import Columns, sieve
from stallverk.proof.crowd import SEEDS, WALKERS, Crowd
from stallverk.proof.model import ACCIDENT, Deed, Model, bits_of

_BATCHES, _SWEEPS = 8, 10
_BATCHES_MAX = 60
_WALK = 100  # deeds tried in one
_SPACING = 4
_LAG = 2000


class Found(Exception):
    """The state that was looked for has been reached."""

    def __init__(self, path: list[Deed]) -> None:
        super().__init__()
        self.path = path


class Samples:
    def __init__(self, model: Model, duties: Sequence[str], batches: int = _BATCHES) -> None:
        self._model, self._chance = model, random.Random(0)
        self.var_at = [var for var in model.rules.vars.values() for _ in var.values]
        self._accident = model.flag(ACCIDENT).bits["yes"]
        self._menus: dict[str, list[tuple[Deed, Expr]]] = {}
        self._crowd = Crowd(model, {deed: deed.under(duties) for deed in model.deeds})
        self._base, self._crowded = [0] * len(self.var_at), 0
        self._bytes: list[list[bytes]] = []  # of each batch
        self.found: list[State] = []
        self._ways: list[tuple[int, tuple[Deed, ...]]] = []
        self._seeds: list[int] = []
        self._duties = duties
        self._columns, self._columned = [0] * len(self.var_at), 0
        self._cached: dict[int, int] = {}
        self._cached_base: dict[int, int] = {}
        self._counts: dict[int, int] = {}
        self._counted = 0
        for columns in self._crowd.batches(batches, _SWEEPS):
            self._take(columns)
        self.keep_duties(duties)

    def _take(self, columns: Columns) -> None:
        if wrecked := columns[self._crowd.accident]:
            raise Found(self.path(self._crowded + wrecked.bit_length() - 1))
        self._base = [a | b << self._crowded for a, b in zip(self._base, columns, strict=True)]
        self._bytes.append([column.to_bytes(WALKERS // 8, "little") for column in columns])
        self._crowded, self._cached, self._counts = self._crowded + WALKERS, {}, {}
        self._cached_base = {}

    def sow(self, index: int) -> bool:
        """The crowd missed this state. True if it has now been sent out from many such."""
        self._seeds.append(index)
        if len(self._seeds) < SEEDS or not self._as_crowd or len(self._bytes) >= _BATCHES_MAX:
            return False
        seeds, self._seeds = self._seeds[-SEEDS:], []
        self._take(self._crowd.offshoot(seeds, self._turned([self.state(each) for each in seeds])))
        return True

    def __len__(self) -> int:
        return self._crowded + len(self.found)

    def keep_duties(self, duties: Sequence[str]) -> None:
        self._menus, self._as_crowd = {}, duties == self._duties
        for deed in self._model.deeds:
            self._menus.setdefault(deed.station, []).extend(
                [(deed, deed.under(duties))] * (5 - deed.rarity)
            )

    def shows(self, expr: Expr) -> bool:
        """Whether it is true of some walker of the crowd."""
        return bool(sieve(expr)(self._base, (1 << self._crowded) - 1))

    def one_of(self, among: int) -> int:
        """A sample's number. Those that are found one by one count down from -1."""
        place = among.bit_length() - 1
        return place if place < self._crowded else ~(place - self._crowded)

    def state(self, index: int) -> State:
        if index < 0:
            return self.found[~index]
        batch, walker = divmod(index, WALKERS)
        byte, shift = divmod(walker, 8)
        digits = ["01"[column[byte] >> shift & 1] for column in reversed(self._bytes[batch])]
        return int("".join(digits), 2)

    def add(self, parent: int, deeds: Sequence[Deed], state: State) -> int:
        if state & self._accident:
            raise Found([*self.path(parent), *deeds])
        self.found.append(state)
        self._ways.append((parent, tuple(deeds)))
        return -len(self.found)

    def walk(self, index: int, station: str) -> None:
        state, pending = self.state(index), []
        for deed, guard in self._chance.choices(self._menus[station], k=_WALK):
            if guard.holds(state):
                state = self._model.after(deed, state)
                pending.append(deed)
                if len(pending) >= _SPACING or state & self._accident:
                    index, pending = self.add(index, pending, state), []

    def path(self, index: int | None) -> list[Deed]:
        deeds: list[Deed] = []
        while index is not None:
            index, part = self._ways[~index] if index < 0 else self._crowd.path(index)
            deeds += reversed(part)
        return deeds[::-1]

    def forget_after(self, count: int) -> None:
        del self.found[count:], self._ways[count:]
        self._seeds = []
        self._columned, self._cached = min(self._columned, len(self.found)), {}
        self._columns = [column & (1 << self._columned) - 1 for column in self._columns]

    def _turned(self, states: list[State]) -> Columns:
        width = len(self._columns)
        text = "".join(f"{state:0{width}b}" for state in reversed(states))
        return [int(text[width - 1 - bit :: width], 2) for bit in range(width)]

    def _catch_up(self) -> None:
        for bit, fresh in enumerate(self._turned(self.found[self._columned :])):
            self._columns[bit] |= fresh << self._columned
        self._columned, self._cached = len(self.found), {}

    def having(self, mask: int) -> int:
        """A bit for each sample that has one of these values of one variable."""
        if self._columned < len(self.found):
            self._catch_up()
        if mask not in self._cached:
            bits = list(bits_of(mask))
            if mask not in self._cached_base:
                self._cached_base[mask] = reduce(or_, (self._base[bit] for bit in bits), 0)
            found = reduce(or_, (self._columns[bit] for bit in bits), 0)
            self._cached[mask] = self._cached_base[mask] | found << self._crowded
        return self._cached[mask]

    def vars_in(self, mask: int) -> list[Var]:
        found = []
        while mask:
            found.append(self.var_at[mask.bit_length() - 1])
            mask &= ~found[-1].mask
        return found

    def count(self, cube: int) -> int:
        """About how many samples lie in the cube. It only ranks guesses, so it may lag."""
        if abs(len(self.found) - self._counted) > _LAG:
            self._counts, self._counted = {}, len(self.found)
        if not self._counts.get(cube):
            self._counts[cube] = self.inside(cube).bit_count()
        return self._counts[cube]

    def inside(self, cube: int) -> int:
        """A bit for each sample that lies in the cube."""
        among = -1
        for var in self.vars_in(cube):
            among = (
                self.having(var.mask & ~cube)
                if among < 0
                else among & self.having(var.mask & ~cube)
            )
        return (1 << len(self)) - 1 if among < 0 else among
