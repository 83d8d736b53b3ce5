"""The console's screen: it turns keys into commands, and keeps the picture up to date."""

import asyncio
import contextlib
import time
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.timer import Timer

from core.apparatus.line_wire import far_stations
from core.errors import BadInput
from core.working import advice
from core.working.events import Event, Refused
from tui.bench import Bench
from tui.command_bar import CommandBar, completions
from tui.desk import Desk
from tui.help import help_lines
from tui.keys import KEYS
from tui.page import Page, Painter, text_page
from tui.paint import bars
from tui.paint.canvas import Canvas
from tui.paint.scene import Scene
from tui.widgets import CanvasView, Look

_SPEEDS = (1, 2, 5, 10, 20, 60, 120, 300)
_FRAME_S = 0.2  # while trains run
_TURN_S = 0.4  # for a window to step from one colour to the other
_LOG_MAX = 1000


class Console(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding(key.keys, key.action) for key in KEYS]

    def __init__(self, desk: Desk, look: Look) -> None:
        super().__init__()
        self._desk, self._look = desk, look
        self._view = CanvasView(look, "scene")
        self.bench = Bench(desk.snapshot())
        self._events: list[Event] = []
        self._taken = 0
        self._scene = Scene(self.bench, self._events)
        self._history: list[str] = []
        self._turned_s = 0.0
        self._advised = -1
        self._timer: Timer | None = None
        self._told = False

    def compose(self) -> ComposeResult:
        yield self._view

    def on_mount(self) -> None:
        self._desk.on_change(partial(self._changed, asyncio.get_running_loop()))

    def on_unmount(self) -> None:
        self._desk.on_change(None)

    def on_resize(self) -> None:
        self._catch_up()

    def on_screen_resume(self) -> None:
        self._catch_up()

    # Keeping up with the railway.

    def _changed(self, loop: asyncio.AbstractEventLoop) -> None:
        """On the railway's thread. However stalled the terminal, only one call is ever queued."""
        if not self._told:
            self._told = True
            with contextlib.suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(loop.call_later, 0.02, self.call_later, self._catch_up)

    def _catch_up(self) -> None:
        self._told = False
        before, self.bench.snapshot = self.bench.station, self._desk.snapshot()
        if self.bench.snapshot.failure:
            self.app.exit(return_code=2)
            return
        events, self._taken = self._desk.events_after(self._taken)
        self._events += [event for event in events if event.kind != "relay"]
        del self._events[:-_LOG_MAX]
        for control in before.works.controls:
            white = control.words.get("white") if control.kind == "field" else None
            if white and before.holds(white) != self.bench.station.holds(white):
                self._scene.turning[control], self._turned_s = 0, time.monotonic()
        self._draw()
        if self._advised != self.bench.snapshot.version:
            self.call_after_refresh(self._advise)  # the picture first, since planning can wait

    def _advise(self) -> None:
        if self._advised != self.bench.snapshot.version:
            self._advised = self.bench.snapshot.version
            self._scene.advice = advice.hint(self.bench.snapshot.railway)
            self._draw()

    def _draw(self) -> None:
        scene, snapshot, now_ms = self._scene, self.bench.snapshot, self._desk.now_ms()
        part = round((time.monotonic() - self._turned_s) / _TURN_S * 5 + 0.5) / 5
        scene.turning = dict.fromkeys(scene.turning, part) if part < 1 else {}
        self._view.show(scene.paint(*self.size, now_ms))
        if self._timer:
            self._timer.stop()
        # With nothing moving, the next thing to change is the minute on the clock.
        delay_s = max((60_000 - now_ms % 60_000) / snapshot.speed / 1000, _FRAME_S)
        if any(train.speed for train in self.bench.station.traffic.trains.values()):
            delay_s = _FRAME_S
        if scene.turning or not snapshot.paused:
            self._timer = self.set_timer(_TURN_S / 5 if scene.turning else delay_s, self._draw)

    # Commands.

    def _command(self, text: str) -> None:
        """Whatever is too long for the log's few lines is shown on a page as well."""
        kind, lines = "answer", []
        try:
            lines = self._desk.command(text, self.bench.post)
        except Refused as refusal:
            said = Event(0, self.bench.station.name, "refusal", f"{refusal}.")
            if self._overflows([said]):
                reasons = [(f"· {reason}", "yellow") for reason in refusal.reasons]
                self._page(refusal.headline, text_page(reasons))
        except BadInput as error:
            kind, lines = "error", [str(error)]
        self._catch_up()
        self._say(text, kind, lines)

    def _say(self, title: str, kind: str, lines: list[str]) -> None:
        events = [Event(self._desk.now_ms(), "", kind, line) for line in lines]
        self._events += events
        if self._overflows(events):
            self._page(title, text_page([(line, "text") for line in lines]))
        self._draw()

    def _overflows(self, events: list[Event]) -> bool:
        return len(bars.log_rows(events, self.size.width, several=True)) > self._scene.log_height

    def _page(self, title: str, painter: Painter, at_end: bool = False) -> None:
        self.app.push_screen(Page(self._look, title, painter, at_end))

    def _focused_command(self, action: str) -> str:
        focus = self.bench.focus
        return focus.command(action, self.bench.station.machine.state) if focus else ""

    def action_work(self, action: str) -> None:
        self.bench.snapshot = self._desk.snapshot()
        if command := self._focused_command(action):
            self._command(command)
        elif action == "work" and self.bench.focus and "left" in self.bench.focus.actions:
            self._say("", "answer", ["Turn it with the keys , (left) and . (right)."])

    def action_why(self) -> None:
        actions = ["work"] if self._focused_command("work") else ["left", "right"]
        lines: list[tuple[str, str]] = []
        for command in filter(None, map(self._focused_command, actions)):
            for verb in ("why", "how"):
                said = self._desk.command(f"{verb} {command}", self.bench.post)
                lines += [
                    (f"{verb} {command}", "brass"),
                    *((each, "text") for each in said),
                    ("", "text"),
                ]
        if lines and self.bench.focus:
            self._page(f"{self.bench.focus.name}: {self.bench.focus.english}", text_page(lines))

    def action_hint(self) -> None:
        self._catch_up()
        self._advise()
        hint, bench = self._scene.advice, self.bench
        step = hint.steps[0] if hint.steps else None
        if step is None or not step.command:
            if step and step.station != bench.station.name:
                bench.post = bench.station_of(step.post).works.plan.main_post
            self._say("Hint", "answer", [f"Wait: {step.why}." if step else hint.remark])
            return
        if step.post not in bench.posts and step.station in far_stations(bench.station.works):
            step = type(step)(bench.station.works.plan.main_post, f"ring {step.station}")
        if found := bench.control_for(step):
            bench.go_to(found[0])
            if not self._scene.guided or step is not hint.steps[0]:
                self._say("Hint", "answer", [f"Next: {step.command}. {found[1]} does it."])
        elif step.post in bench.posts:
            bench.post = step.post
            self.action_command(step.command)
        self._draw()

    def action_command(self, text: str) -> None:
        if not self.query(CommandBar):
            bar = CommandBar(self._completions, self._history, text)
            self.mount(bar)
            self.set_focus(bar)

    def _completions(self, text: str) -> list[str]:
        return completions(text, self.bench.station, self.bench.post)

    def action_telephone(self) -> None:
        listeners = self._completions("say ")
        self.action_command(f"{listeners[0]} " if len(listeners) == 1 else "say ")

    def on_input_submitted(self, event: CommandBar.Submitted) -> None:
        self.on_command_bar_closed()
        if text := event.value.strip():
            self._history.append(text)
            self._command(text)

    def on_command_bar_closed(self) -> None:
        self.set_focus(None)
        self.query(CommandBar).remove()

    # Moving about.

    def action_choose(self, step: int) -> None:
        self.bench.choose(step)
        self._draw()

    def action_shelf(self, step: int) -> None:
        self.bench.next_shelf(step)
        self._draw()

    def action_panel(self, step: int) -> None:
        self.bench.next_panel(step)
        self._draw()

    def action_post(self, step: int) -> None:
        self.bench.next_post(step)
        self._draw()

    def action_guide(self) -> None:
        self._scene.guided = not self._scene.guided
        self._draw()

    def action_pause(self) -> None:
        snapshot = self._desk.snapshot()
        self._desk.set_pace(snapshot.speed, not snapshot.paused)
        self._catch_up()

    def action_speed(self, step: int) -> None:
        speed = self._desk.snapshot().speed
        further = [each for each in _SPEEDS[::step] if (each - speed) * step > 0]
        self._desk.set_pace(further[0] if further else speed, paused=False)
        self._catch_up()

    def action_help(self) -> None:
        self._page("Ställverk: help", text_page(help_lines()))

    def action_diagram(self) -> None:
        scene, now_ms = self._scene, self._desk.now_ms()
        self._page("Track diagram", lambda width: scene.diagram(scene.sheet(width), now_ms).canvas)

    def action_log(self) -> None:
        def paint(width: int) -> Canvas:
            rows = bars.log_rows(self._events, width, several=True)
            canvas = Canvas(width, len(rows))
            for y, row in enumerate(rows):
                bars.write(canvas, 0, y, row)
            return canvas

        self._page("Log", paint, at_end=True)
