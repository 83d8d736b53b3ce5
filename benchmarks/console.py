"""The console beside a minimal Textual app."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from itertools import cycle
from statistics import median, quantiles

from benchmarks.bare_wire import committer
from benchmarks.measure import Row, duration, interleaved, medians, ratio_row
from benchmarks.screen import Screen, minimal, play

_BASELINE = "minimal app"
_RIGHT, _LEFT = "\x1b[C", "\x1b[D"
_WALK = [*[_RIGHT] * 5, *[_LEFT] * 5]


def start() -> Iterator[Row]:
    def start_s(program: AbstractContextManager[Screen]) -> float:
        with program as screen:
            return screen.start_s

    ours, base = medians(11, lambda: start_s(play("single-line")), lambda: start_s(minimal()))
    yield ratio_row("Start to first full frame", ours, _BASELINE, base, 1.4)


def _go_to_a_points_knob(screen: Screen) -> None:
    """In `power-junction`. The pause leaves keys as the only cause of drawing."""
    screen.listen(0.5)
    for key in ("p", "s"):
        screen.press(key)


def keys() -> Iterator[Row]:
    with play("power-junction") as ours, minimal() as base:
        _go_to_a_points_knob(ours)
        yield from _latency("moving the focus", ours, base, cycle(_WALK))
        yield from _latency("turning a knob", ours, base, cycle(" "))
    # A command is on the disk before it is shown.
    commit, began = committer("bare.db"), time.perf_counter()
    for _ in range(20):
        commit()
    yield Row("  a bare SQLite commit, mean", "", duration((time.perf_counter() - began) / 20))


def _latency(what: str, ours: Screen, base: Screen, presses: Iterator[str]) -> Iterator[Row]:
    times = interleaved(120, lambda: ours.press(next(presses))[0], lambda: base.press(_RIGHT)[0])
    ours_s, base_s = (quantiles(each, n=20)[-1] for each in times)
    yield ratio_row(f"Key to screen, p95, {what}", ours_s, _BASELINE, base_s, 1.5)
    ours_s, base_s = map(median, times)
    yield Row("  median", duration(ours_s), f"{duration(base_s)}, {_BASELINE}")


def output() -> Iterator[Row]:
    with play("power-junction") as ours, minimal() as base:
        _go_to_a_points_knob(ours)
        walk = cycle(_WALK)
        sizes, plain = interleaved(
            20, lambda: ours.press(next(walk))[1], lambda: base.press(_RIGHT)[1]
        )
    for which, share in (("median", 0.5), ("most", 1)):
        at = round(share * (len(sizes) - 1))
        size, baseline = sorted(sizes)[at], f"{sorted(plain)[at]} B, {_BASELINE}"
        what = f"Written for moving the focus, {which}"
        yield Row(what, f"{size} B", baseline, "≤ 1000 B", size <= 1000)

    with play("power-junction", "--timetable", "--auto", "all") as ours, minimal() as base:
        ours.press("s")
        ours.listen(18)  # until 06:03, when the first train comes in
        base.listen(0.1)
        rate, still = ours.listen(20) / 20, base.listen(0.1) / 20
    baseline = f"{still:.0f} B/s, {_BASELINE}"
    yield Row(
        "Written with trains running", f"{rate:.0f} B/s", baseline, "≤ 2000 B/s", rate <= 2000
    )


def idle() -> Iterator[Row]:
    span_s = 12  # two minutes on the railway's clock
    with play("power-junction") as ours, play("power-junction") as paused, minimal() as base:
        paused.listen(0.5)
        paused.press("p")
        screens = ours, paused, base
        for screen in screens:
            screen.listen(0.5)
        before = [screen.cpu_s() for screen in screens]
        ours.listen(span_s)
        written, plain = paused.listen(0.01), base.listen(0.01)  # it has waited in the terminal
        share, _, least = ((s.cpu_s() - b) / span_s for s, b in zip(screens, before, strict=True))
        size, small = ours.memory_mb(), base.memory_mb()
    yield Row("Idle, of a core", f"{share:.1%}", f"{least:.1%}, {_BASELINE}", "≤ 1%", share <= 0.01)
    yield Row("Written while paused", f"{written} B", f"{plain} B, {_BASELINE}", "0 B", not written)
    yield Row(
        "Idle, memory", f"{size:.0f} MB", f"{small:.0f} MB, {_BASELINE}", "≤ 60 MB", size <= 60
    )
