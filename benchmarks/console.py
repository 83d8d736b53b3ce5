"""The console beside a minimal Textual app."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from itertools import cycle
from statistics import median, quantiles

from benchmarks.measure import Row, interleaved, medians, ratio_row
from benchmarks.screen import Screen, minimal, play

_BASELINE = "minimal app"
_DOWN, _RIGHT, _LEFT = "\x1b[B", "\x1b[C", "\x1b[D"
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
    for key in ("p", "s", _DOWN):
        screen.press(key)


def keys() -> Iterator[Row]:
    with play("power-junction") as ours, minimal() as base:
        _go_to_a_points_knob(ours)
        for what, presses in (("moving the focus", _WALK), ("turning a knob", [" "])):
            yield _latency(f"Key to screen, p95, {what}", ours, base, cycle(presses))


def _latency(what: str, ours: Screen, base: Screen, presses: Iterator[str]) -> Row:
    times = interleaved(120, lambda: ours.press(next(presses))[0], lambda: base.press(_RIGHT)[0])
    ours_s, base_s = (quantiles(each, n=20)[-1] for each in times)
    return ratio_row(what, ours_s, _BASELINE, base_s, 1.5)


def output() -> Iterator[Row]:
    with play("power-junction") as ours, minimal() as base:
        _go_to_a_points_knob(ours)
        walk = cycle(_WALK)
        sizes, plain = interleaved(
            20, lambda: ours.press(next(walk))[1], lambda: base.press(_RIGHT)[1]
        )
    figure = f"{median(sizes):.0f} B, most {max(sizes)} B"
    baseline = f"{median(plain):.0f} B, {_BASELINE}"
    yield Row("Written for moving the focus", figure, baseline, "≤ 1000 B", max(sizes) <= 1000)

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
