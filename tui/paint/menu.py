"""A question and its choices, and how they look."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from tui.paint.canvas import Canvas, clipped, wrapped

T = TypeVar("T")

_EMBLEM = (
    (("   ╱ ", "green"), ("S T Ä L L V E R K", "bright")),
    (("  ┣  ", "text"), ("A Swedish signal box, 1915–1949", "dim")),
    (("━━┻━━", "dim"), ("", "dim")),
)


@dataclass(frozen=True)
class Choice(Generic[T]):
    name: str
    about: str
    answer: T | None = None
    follow_up: "Callable[[], Question[T]] | None" = None  # instead of an answer


@dataclass
class Question(Generic[T]):
    text: str
    choices: list[Choice[T]]
    at: int = 0


def paint_menu(width: int, height: int, question: Question[T]) -> Canvas:
    canvas, top, choices, at = Canvas(width, height), 1, question.choices, question.at
    for row in _EMBLEM if height >= 16 else ():
        canvas.put(canvas.put(2, top, *row[0]) + 2, top, *row[1])
        top += 1
    canvas.put(2, top + 1, question.text, "brass")
    column = max(len(choice.name) for choice in choices) + 2
    across = width - column - 5
    # Where descriptions are cut short, the chosen one stands whole at the foot.
    foot = 2 * any(len(choice.about) > across for choice in choices)
    room = max(height - top - 5 - foot, 1)
    first = min(max(at - room // 2, 0), max(len(choices) - room, 0))
    for y, (index, choice) in enumerate(list(enumerate(choices))[first : first + room], top + 3):
        name = f"{'▸' if index == at else ' '} {choice.name}".ljust(column + 1)
        x = canvas.put(2, y, name, "black/brass" if index == at else "text") + 1
        canvas.put(x, y, clipped(choice.about, across), "text" if index == at else "dim")
    if first + room < len(choices):
        canvas.put(4, height - 2 - foot, "↓ more", "dim")
    for y, text in enumerate(wrapped(choices[at].about, width - 4)[:foot], height - 3):
        canvas.put(2, y, text, "bright")
    x, y = 1, height - 1
    canvas.fill(0, y, width, 1, "text/bar")
    for key, does in (("↑↓", "choose"), ("Enter", "take it"), ("Esc", "back"), ("q", "quit")):
        x = canvas.put(canvas.put(x, y, key, "brass/bar"), y, f" {does}  ", "text/bar")
    return canvas
