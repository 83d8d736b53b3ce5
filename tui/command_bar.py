"""The command bar, with completion and history."""

from collections.abc import Callable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.message import Message
from textual.suggester import Suggester
from textual.widgets import Input

from core.names import fold
from core.working.language import LINE_MAX, commands_at
from core.working.station import Station
from core.working.vocabulary import VERBS


def completions(text: str, station: Station, post: str) -> list[str]:
    """Every way to finish the word that is being typed."""
    w, trains = station.works, [train.id for train in station.traffic.trains.values()]
    places = [*w.network.layout.stations, *w.network.layout.edges]
    lines = [*VERBS, *commands_at(w, post), *(f"prepare {route}" for route in w.table.routes)]
    lines += [
        f"say {name}" for name in (*w.network.neighbours[w.name], *w.plan.posts) if name != post
    ]
    for train in trains:
        lines += [f"order {train}", f"remove {train}", *(f"send {train} to {p}" for p in places)]
        lines += [f"shunt {train} {way}" for way in ("forward", "back", "left", "right")]
        lines += [f"shunt {train} to {track}" for track in w.track.named("track")]
    *done, begun = text.lstrip().split(" ")
    asked = done[1:] if done and fold(done[0]) in ("why", "how") else done
    if len(asked) > 1 and fold(asked[0]) == "train":
        starts = [f"on {name}" for name in w.track.named("track")]
        starts += [f"from {name}" for name in w.network.layout.edges]
        lines = [f"train {asked[1]} {start} to {place}" for start in starts for place in places]
    found = []
    for words in map(str.split, lines):
        same = list(map(fold, words[: len(asked)])) == list(map(fold, asked))
        if same and len(words) > len(asked) and fold(words[len(asked)]).startswith(fold(begun)):
            found.append(" ".join([*done, words[len(asked)]]))
    return list(dict.fromkeys(found))


class _FirstCompletion(Suggester):
    def __init__(self, complete: Callable[[str], list[str]]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._complete = complete

    async def get_suggestion(self, value: str) -> str | None:
        return next(iter(self._complete(value)), None)


class CommandBar(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "complete"),
        Binding("up", "recall(-1)"),
        Binding("down", "recall(1)"),
        Binding("escape,ctrl+c", "close"),
    ]

    class Closed(Message):
        pass

    def __init__(self, complete: Callable[[str], list[str]], history: list[str], text: str) -> None:
        suggester = _FirstCompletion(complete)
        super().__init__(
            text, suggester=suggester, max_length=LINE_MAX, select_on_focus=False, compact=True
        )
        self.cursor_blink = False  # a blinking cursor writes to the terminal for ever
        self._complete, self._history = complete, history
        self._recalled = len(history)
        self._choices: list[str] = []

    def _write(self, text: str) -> None:
        self.value, self.cursor_position = text, len(text)

    def action_complete(self) -> None:
        """One choice is taken, with a space after it. Several are gone through in turn."""
        if self.value in self._choices and len(self._choices) > 1:
            self._write(self._choices[(self._choices.index(self.value) + 1) % len(self._choices)])
            return
        self._choices = self._complete(self.value)
        if self._choices:
            self._write(self._choices[0] + (" " if len(self._choices) == 1 else ""))

    def action_recall(self, step: int) -> None:
        self._recalled = min(max(self._recalled + step, 0), len(self._history))
        self._write([*self._history, ""][self._recalled])

    def action_close(self) -> None:
        self.post_message(self.Closed())
