"""The one widget that shows a canvas, redrawing only the rows that changed."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from operator import itemgetter, ne

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from core.glyphs import in_ascii
from tui.paint.canvas import Canvas, Cell
from tui.paint.inks import FULL, style_of


@dataclass(frozen=True)
class Look:
    """What the terminal can show."""

    depth: str = FULL
    ascii_only: bool = False


class CanvasView(Widget):
    ALLOW_SELECT = False

    def __init__(self, look: Look, name: str) -> None:
        super().__init__(id=name)
        self._look = look
        self.canvas = Canvas(0, 0)

    def show(self, canvas: Canvas) -> None:
        old, self.canvas = self.canvas, canvas
        if (old.width, old.height) != (canvas.width, canvas.height):
            self.styles.height = canvas.height
            self.refresh()
            return
        regions = []
        for y, (was, now) in enumerate(zip(old.rows, canvas.rows, strict=True)):
            if was != now:
                # One region a row: Textual writes from the left edge, once for each region.
                same = next(x for x, other in enumerate(map(ne, was[::-1], now[::-1])) if other)
                regions.append(Region(0, y, canvas.width - same, 1))
        if regions:
            self.refresh(*regions)

    def render_lines(self, crop: Region) -> list[Strip]:
        """A canvas has no border, padding or tint, so Textual's work on those is skipped."""
        rows = self.canvas.rows
        return [
            _strip(tuple(rows[y]) if y < len(rows) else (), crop.x, crop.right, self._look)
            for y in crop.line_range
        ]


@lru_cache(maxsize=128)
def _strip(row: tuple[Cell, ...], left: int, right: int, look: Look) -> Strip:
    runs: list[tuple[str, Style]] = []
    for ink, cells in groupby(row, key=itemgetter(1)):
        chars = map(itemgetter(0), cells)
        text = "".join(map(in_ascii, chars) if look.ascii_only else chars)
        style = style_of(ink, look.depth)
        # Each run costs its escape codes, and a blank shows nothing of its ink but the ground.
        if runs and (style == runs[-1][1] or (text.isspace() and _same_ground(style, runs[-1][1]))):
            runs[-1] = runs[-1][0] + text, runs[-1][1]
        elif runs and runs[-1][0].isspace() and _same_ground(style, runs[-1][1]):
            runs[-1] = runs[-1][0] + text, style
        else:
            runs.append((text, style))
    strip = Strip([Segment(*run) for run in runs])
    return strip.crop_extend(left, right, style_of("text", look.depth))


def _same_ground(one: Style, other: Style) -> bool:
    return one.bgcolor == other.bgcolor and not one.reverse and not other.reverse
