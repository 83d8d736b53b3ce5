"""A small app that asks for one choice from a list."""

from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from tui.app import PlainApp
from tui.paint.canvas import Canvas, clipped
from tui.widgets import CanvasView, Look

_EMBLEM = (
    (("   ╱ ", "green"), ("S T Ä L L V E R K", "bright")),
    (("  ┣  ", "text"), ("A Swedish signal box, 1915–1949", "dim")),
    (("━━┻━━", "dim"), ("", "dim")),
)


@dataclass(frozen=True)
class Choice:
    name: str
    about: str = ""


def paint_menu(width: int, height: int, question: str, choices: list[Choice], at: int) -> Canvas:
    canvas, top = Canvas(width, height), 1
    for row in _EMBLEM if height >= 16 else ():
        canvas.put(canvas.put(2, top, *row[0]) + 2, top, *row[1])
        top += 1
    canvas.put(2, top + 1, question, "brass")
    room, column = max(height - top - 5, 1), max(len(choice.name) for choice in choices) + 2
    first = min(max(at - room // 2, 0), max(len(choices) - room, 0))
    for y, (index, choice) in enumerate(list(enumerate(choices))[first : first + room], top + 3):
        name = f"{'▸' if index == at else ' '} {choice.name}".ljust(column + 1)
        x = canvas.put(2, y, name, "black/brass" if index == at else "text") + 1
        canvas.put(x, y, clipped(choice.about, width - x - 1), "text" if index == at else "dim")
    if first + room < len(choices):
        canvas.put(4, height - 2, "↓ more", "dim")
    canvas.fill(0, height - 1, width, 1, "text/bar")
    x = 1
    for key, does in (("↑↓", "choose"), ("Enter", "take it"), ("Esc", "back")):
        x = canvas.put(
            canvas.put(x, height - 1, key, "brass/bar"), height - 1, f" {does}  ", "text/bar"
        )
    return canvas


class Menu(PlainApp[int]):
    """Exits with the index of the choice, or with None."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down,tab", "move(1)", priority=True),
        Binding("enter,space", "take"),
        Binding("escape,q,ctrl+c", "quit"),
    ]

    def __init__(self, look: Look, question: str, choices: list[Choice]) -> None:
        super().__init__(look)
        self._view, self._question, self._choices = CanvasView(look, "menu"), question, choices
        self._at = 0

    def compose(self) -> ComposeResult:
        yield self._view

    def on_resize(self) -> None:
        self.call_later(self.action_move, 0)

    def action_move(self, step: int) -> None:
        self._at = (self._at + step) % len(self._choices)
        self._view.show(paint_menu(*self.size, self._question, self._choices, self._at))

    def action_take(self) -> None:
        self.exit(self._at)
