"""The one widget that shows a canvas, redrawing only the cells that changed."""

from dataclasses import dataclass
from itertools import groupby

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.paint.canvas import Canvas, in_ascii
from tui.paint.inks import FULL, style_of

_GAP = 12  # unchanged cells that cost more to write again than to skip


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
                changed = [x for x, cell in enumerate(now) if cell != was[x]]
                starts = [
                    0,
                    *(n for n in range(1, len(changed)) if changed[n] - changed[n - 1] > _GAP),
                ]
                for first, after in zip(starts, [*starts[1:], len(changed)], strict=True):
                    regions.append(
                        Region(changed[first], y, changed[after - 1] - changed[first] + 1, 1)
                    )
        if regions:
            self.refresh(*regions)

    def render_line(self, y: int) -> Strip:
        depth, convert = self._look.depth, in_ascii if self._look.ascii_only else str
        row = self.canvas.rows[y] if y < self.canvas.height else []
        segments = [
            Segment("".join(convert(char) for char, _ in cells), style_of(ink, depth))
            for ink, cells in groupby(row, key=lambda cell: cell[1])
        ]
        return Strip(segments).adjust_cell_length(self.size.width, style_of("text", depth))
