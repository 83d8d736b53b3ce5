"""Bad input, told so that its author can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True, order=True)
class Where:
    """A place in a user's file. Line 0 means the file as a whole."""

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


NOWHERE = Where()


@dataclass(frozen=True, order=True)
class Problem:
    where: Where
    cause: str
    mend: str = ""

    def __str__(self) -> str:
        text = f"{self.cause} {self.mend}".strip()
        return f"{self.where}: {text}" if self.where.file else text


class BadInput(Exception):
    """A layout, script, command or saved game that cannot be used as it is."""

    def __init__(self, cause: str, mend: str = "", where: Where = NOWHERE) -> None:
        super().__init__(cause)
        self.problems = [Problem(where, cause, mend)]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> "BadInput":
        error = cls("")
        error.problems = sorted(set(problems))
        return error

    def at(self, where: Where) -> "BadInput":
        """The same problems, placed at `where` unless they already have a place."""
        return BadInput.of(p if p.where.file else replace(p, where=where) for p in self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
