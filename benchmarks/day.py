"""The main line's timetable with every station automatic, for one day and for ten."""

from collections.abc import Iterator
from statistics import median

from benchmarks.measure import Row, cost_of, duration, ratio_row

_FLAT = 1.1


def day() -> Iterator[Row]:
    run = "run", "--layout", "main-line", "--timetable", "--auto", "all", "--days"
    costs = [cost_of(*run, str(days)) for days in (1, 1, 10, 1, 1)]
    assert not any(cost.status for cost in costs)
    ten = costs.pop(2)
    one_s, one_mb = median(c.cpu_s for c in costs), median(c.peak_mb for c in costs)
    baseline = f"{duration(cost_of('check', 'main-line').cpu_s)}, only checking it"
    yield Row("A day of main-line, CPU", duration(one_s), baseline, "≤ 5 s", one_s <= 5)
    yield ratio_row("Ten days, CPU", ten.cpu_s, "one day", one_s, 11)
    figure, baseline = f"{ten.peak_mb:.1f} MB", f"{one_mb:.1f} MB, one day"
    yield Row(
        "Ten days, peak memory", figure, baseline, f"≤ {_FLAT} ×", ten.peak_mb <= _FLAT * one_mb
    )
