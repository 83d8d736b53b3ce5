"""What the benchmarks share: taking turns, and the cost of a call or a process."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

T = TypeVar("T")
STALLVERK = [sys.executable, "-m", "stallverk"]


class Row(NamedTuple):
    what: str
    figure: str
    baseline: str
    goal: str = ""
    met: bool | None = None


class Cost(NamedTuple):
    status: int
    wall_s: float
    cpu_s: float
    peak_mb: float


def interleaved(rounds: int, *trials: Callable[[], T]) -> list[list[T]]:
    """Each trial's results. They take turns, so that a busy spell falls on all alike."""
    results: list[list[T]] = [[] for _ in trials]
    for _ in range(rounds):
        for trial, own in zip(trials, results, strict=True):
            own.append(trial())
    return results


def medians(rounds: int, *trials: Callable[[], float]) -> list[float]:
    return [statistics.median(results) for results in interleaved(rounds, *trials)]


def ratio_row(what: str, ours_s: float, name: str, baseline_s: float, most: float) -> Row:
    ratio = ours_s / baseline_s
    figure, baseline = f"{duration(ours_s)} ({ratio:.2f} ×)", f"{duration(baseline_s)}, {name}"
    return Row(what, figure, baseline, f"≤ {most:g} ×", ratio <= most)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.1f} µs"


def cpu_s(work: Callable[[], object], times: int = 1) -> float:
    """For one call."""
    began = time.process_time()
    for _ in range(times):
        work()
    return (time.process_time() - began) / times


def cost_of(*arguments: str) -> Cost:
    """Of one run of the real command, start-up and all."""
    began = time.perf_counter()
    unseen = subprocess.DEVNULL
    with subprocess.Popen([*STALLVERK, *arguments], stdout=unseen, stderr=unseen) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return Cost(
        os.waitstatus_to_exitcode(status),
        time.perf_counter() - began,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss * 1024 / 1e6,
    )
