"""A small app that asks a question, and those that follow from it.

They share one app so that no key that is typed ahead is lost between them.
"""

from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from tui.app import PlainApp
from tui.paint.menu import Question, paint_menu
from tui.widgets import CanvasView, Look

T = TypeVar("T")


class Menu(PlainApp[T]):
    """Exits with the answer, or with None."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", priority=True),
        Binding("down,tab", "move(1)", priority=True),
        Binding("enter,space", "take", priority=True),
        Binding("escape", "back", priority=True),
        Binding("q,ctrl+c", "quit", priority=True),
    ]

    def __init__(self, look: Look, question: Question[T]) -> None:
        super().__init__(look)
        self._view, self._asked = CanvasView(look, "menu"), [question]

    def compose(self) -> ComposeResult:
        yield self._view

    def on_resize(self) -> None:
        self.call_later(self._draw)

    def _draw(self) -> None:
        self._view.show(paint_menu(*self.size, self._asked[-1]))

    def action_move(self, step: int) -> None:
        question = self._asked[-1]
        question.at = (question.at + step) % len(question.choices)
        self._draw()

    def action_take(self) -> None:
        choice = self._asked[-1].choices[self._asked[-1].at]
        if choice.follow_up:
            self._asked.append(choice.follow_up())
            self._draw()
        else:
            self.exit(choice.answer)

    async def action_back(self) -> None:
        if len(self._asked) == 1:
            self.exit()
        else:
            self._asked.pop()
            self._draw()
