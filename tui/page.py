"""A page that covers the console for a moment: help, a long answer, the log, a table."""

from collections.abc import Callable

from tui.paint.canvas import Canvas, wrapped

Painter = Callable[[int], Canvas]  # from the width that there is
_SCROLLS = {
    "up": (0, -1),
    "down": (0, 1),
    "left": (-8, 0),
    "right": (8, 0),
    "pageup": (0, -18),
    "pagedown": (0, 18),
    "space": (0, 18),
}


def text_page(lines: list[tuple[str, str]]) -> Painter:
    """Lines, each with its ink."""

    def paint(width: int) -> Canvas:
        rows = [(row, ink) for text, ink in lines for row in wrapped(text, width, "    ")]
        canvas = Canvas(width, len(rows))
        for y, (row, ink) in enumerate(rows):
            canvas.put(0, y, row, ink)
        return canvas

    return paint


class Page:
    def __init__(self, title: str, painter: Painter, at_end: bool = False) -> None:
        self._title, self._painter = title, painter
        self._x, self._y = 0, 10**6 if at_end else 0

    def press(self, key: str) -> bool:
        """Returns whether the page stays."""
        right, down = _SCROLLS.get(key, (0, 0))
        self._x, self._y = self._x + right, self._y + down
        return key not in ("escape", "q", "enter", "question_mark", "ctrl+c")

    def paint(self, width: int, height: int) -> Canvas:
        content, canvas = self._painter(width - 2), Canvas(width, height)
        spare_x, spare_y = max(content.width - width + 2, 0), max(content.height - height + 2, 0)
        self._x, self._y = min(max(self._x, 0), spare_x), min(max(self._y, 0), spare_y)
        canvas.paste(content, 1 - self._x, 1 - self._y)
        for y in (0, height - 1):
            canvas.fill(0, y, width, 1, "text/bar")
        canvas.put(1, 0, self._title, "brass/bar")
        more = "   ↓ more" if self._y < spare_y else "   ↑ more" if self._y else ""
        more += "   ←→ more" if spare_x else ""
        x = canvas.put(1, height - 1, "Esc", "brass/bar")
        canvas.put(x, height - 1, f" back{more}", "text/bar")
        return canvas
