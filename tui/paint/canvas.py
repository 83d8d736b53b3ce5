"""A grid of characters, each with the name of its ink.

Text gets onto the screen only through here, as characters, so nothing that a user writes can be
taken for markup or for an escape code.
"""

import textwrap
from collections.abc import Sequence
from functools import lru_cache

from core.glyphs import cells_of, in_ascii
from core.names import printable

Cell = tuple[str, str]


@lru_cache(maxsize=1024)
def width_of(text: str) -> int:
    return len(text) if text.isascii() else sum(map(cells_of, text))


def clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: max(width - 1, 0)] + "…"


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    width = max(width - min(width_of(text) - len(text), width // 2), 10)
    return textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False) or [""]


@lru_cache(maxsize=512)
def _inked(text: str, ink: str) -> tuple[Cell, ...]:
    """A wide character is followed by an empty cell."""
    return tuple((each, ink) for char in printable(text) for each in (char, "")[: cells_of(char)])


def _overwrite(row: list[Cell], left: int, cells: Sequence[Cell]) -> None:
    """Never leaves half of a wide character, whether of the old cells or of the new."""
    right = left + len(cells)
    if not row[left][0]:
        row[left - 1] = " ", row[left][1]
    if right < len(row) and not row[right][0]:
        row[right] = " ", row[right][1]
    row[left:right] = cells
    if not cells[0][0]:
        row[left] = " ", cells[0][1]
    if cells_of(cells[-1][0] or " ") > 1:
        row[right - 1] = " ", cells[-1][1]


class Canvas:
    def __init__(self, width: int, height: int, ink: str = "text") -> None:
        self.width, self.height = max(width, 0), max(height, 0)
        self.rows: list[list[Cell]] = [[(" ", ink)] * self.width for _ in range(self.height)]

    def put(self, x: int, y: int, text: str, ink: str) -> int:
        """Write text, clipped at the edges. Returns the column after it."""
        cells = _inked(text, ink)
        left, right = max(x, 0), min(x + len(cells), self.width)
        if 0 <= y < self.height and left < right:
            _overwrite(self.rows[y], left, cells[left - x : right - x])
        return x + len(cells)

    def centre(self, left: int, width: int, y: int, text: str, ink: str) -> None:
        self.put(left + (width - width_of(text)) // 2, y, text, ink)

    def fill(self, x: int, y: int, width: int, height: int, ink: str) -> None:
        for row in range(y, y + height):
            self.put(x, row, " " * width, ink)

    def is_blank(self, x: int, y: int, width: int) -> bool:
        inside = 0 <= y < self.height and 0 <= x <= self.width - width
        return inside and all(char == " " for char, _ in self.rows[y][x : x + width])

    def paste(self, other: "Canvas", x: int, y: int) -> None:
        left, right = max(x, 0), min(x + other.width, self.width)
        for row in range(max(y, 0), min(y + other.height, self.height)) if left < right else ():
            _overwrite(self.rows[row], left, other.rows[row - y][left - x : right - x])

    def lines(self, ascii_only: bool = False) -> list[str]:
        convert = in_ascii if ascii_only else str
        return ["".join(convert(char) for char, _ in row).rstrip() for row in self.rows]
