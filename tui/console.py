"""The console's screen: it passes keys on, and keeps the picture up to date."""

import asyncio
import contextlib
from functools import partial

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen

from tui.controls import Controls
from tui.desk import Desk
from tui.widgets import CanvasView, Look

_FRAME_S = 0.2  # while trains run
_TURN_STEPS, _TURN_STEP_S = 5, 0.07  # for a window to step from one colour to the other
_GATHER_S = 0.02  # lets a burst of changes become one redraw


class Console(Screen[None]):
    def __init__(self, desk: Desk, look: Look) -> None:
        super().__init__()
        self._desk, self.controls = desk, Controls(desk)
        self._view = CanvasView(look, "scene")
        self._frame: asyncio.TimerHandle | None = None
        self._told = False

    def compose(self) -> ComposeResult:
        yield self._view

    def on_mount(self) -> None:
        self._desk.on_change(partial(self._changed, asyncio.get_running_loop()))

    def on_unmount(self) -> None:
        self._desk.on_change(None)
        if self._frame:
            self._frame.cancel()

    def on_resize(self) -> None:
        self.catch_up()

    def on_key(self, event: events.Key) -> None:
        event.stop()
        event.prevent_default()
        self.controls.press(event.key, event.character)
        self._draw()

    def on_paste(self, event: events.Paste) -> None:
        if self.controls.bar:
            self.controls.bar.insert(event.text)
            self._draw()

    def _changed(self, loop: asyncio.AbstractEventLoop) -> None:
        """On the railway's thread. However stalled the terminal, only one call is ever queued."""
        if not self._told:
            self._told = True
            with contextlib.suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(
                    loop.call_later, _GATHER_S, self.call_later, self.catch_up
                )

    def catch_up(self) -> None:
        self._told = False
        self.controls.catch_up()
        self._draw()

    def _advise(self) -> None:
        if self.controls.advice_is_stale:
            self.controls.advise()
            self._draw()

    def _next_frame(self) -> None:
        scene = self.controls.scene
        stepped = {control: part + 1 / _TURN_STEPS for control, part in scene.turning.items()}
        scene.turning = {control: part for control, part in stepped.items() if part < 0.99}
        self._frame = None
        self._draw()

    def _draw(self) -> None:
        controls, snapshot = self.controls, self.controls.bench.snapshot
        if controls.leaving or snapshot.failure:
            self.app.exit()
            return
        self._view.show(controls.paint(*self.size))
        if controls.advice_is_stale:
            self.call_after_refresh(self._advise)  # the picture first, since planning can wait
        if controls.scene.turning:
            self._frame_in(_TURN_STEP_S)
        elif not snapshot.paused:
            # With nothing moving, the next thing to change is the minute on the clock.
            minute_s = (60_000 - self._desk.now_ms() % 60_000) / snapshot.speed / 1000
            moving = any(train.speed for train in controls.bench.station.traffic.trains.values())
            self._frame_in(_FRAME_S if moving else max(minute_s, _FRAME_S))

    def _frame_in(self, delay_s: float) -> None:
        loop = asyncio.get_running_loop()
        if self._frame is None or self._frame.when() > loop.time() + delay_s:
            if self._frame:
                self._frame.cancel()
            self._frame = loop.call_later(delay_s, self.call_later, self._next_frame)
