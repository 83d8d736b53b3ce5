"""A page that covers the console for a moment: help, a long answer, the log, a table."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from tui.paint.canvas import Canvas, wrapped
from tui.widgets import CanvasView, Look

Painter = Callable[[int], Canvas]  # from the width that there is


def text_page(lines: list[tuple[str, str]]) -> Painter:
    """Lines, each with its ink."""

    def paint(width: int) -> Canvas:
        rows = [(row, ink) for text, ink in lines for row in wrapped(text, width, "    ")]
        canvas = Canvas(width, len(rows))
        for y, (row, ink) in enumerate(rows):
            canvas.put(0, y, row, ink)
        return canvas

    return paint


class Page(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "scroll(0, -1)"),
        Binding("down", "scroll(0, 1)"),
        Binding("left", "scroll(-8, 0)"),
        Binding("right", "scroll(8, 0)"),
        Binding("pageup", "scroll(0, -18)"),
        Binding("pagedown,space", "scroll(0, 18)"),
        Binding("escape,q,enter,question_mark", "dismiss"),
    ]

    def __init__(self, look: Look, title: str, painter: Painter, at_end: bool = False) -> None:
        super().__init__()
        self._view, self._title, self._painter = CanvasView(look, "page"), title, painter
        self._x, self._y = 0, 10**6 if at_end else 0

    def compose(self) -> ComposeResult:
        yield self._view

    def on_resize(self) -> None:
        self.action_scroll(0, 0)

    def action_scroll(self, right: int, down: int) -> None:
        width, height = self.size
        content, canvas = self._painter(width - 2), Canvas(width, height)
        spare_x, spare_y = max(content.width - width + 2, 0), max(content.height - height + 2, 0)
        self._x, self._y = (
            min(max(self._x + right, 0), spare_x),
            min(max(self._y + down, 0), spare_y),
        )
        canvas.paste(content, 1 - self._x, 1 - self._y)
        for y in (0, height - 1):
            canvas.fill(0, y, width, 1, "text/bar")
        canvas.put(1, 0, self._title, "brass/bar")
        more = "   ↓ more" if self._y < spare_y else "   ↑ more" if self._y else ""
        more += "   ←→ more" if spare_x else ""
        canvas.put(
            canvas.put(1, height - 1, "Esc", "brass/bar"), height - 1, f" back{more}", "text/bar"
        )
        self._view.show(canvas)
