"""Thirty stations as thirty processes, beside the same timetable in one."""

import json
import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.long_line import TRAINS, write_line
from benchmarks.measure import STALLVERK, Row

_STATIONS = 30
_PATIENCE_S = 240


def _run(commands: list[list[str]]) -> tuple[str, bool]:
    """What came of running them all at once, and whether all went well."""
    began = time.perf_counter()
    run = partial(subprocess.run, stdout=subprocess.PIPE, timeout=_PATIENCE_S + 60)
    with ThreadPoolExecutor(len(commands)) as pool:
        ends = list(pool.map(run, commands))
    took_s = time.perf_counter() - began
    kinds = Counter(json.loads(line)["kind"] for end in ends for line in end.stdout.splitlines())
    failed = kinds["accident"] or kinds["breach"] or any(end.returncode for end in ends)
    said = f"{kinds['removal']} of {TRAINS} trains, {took_s:.0f} s"
    return said, kinds["removal"] == TRAINS and not failed


def crowd() -> Iterator[Row]:
    path, names = write_line(_STATIONS)
    command = [*STALLVERK, "run", "--layout", str(path), "--timetable", "--auto", "all", "--json"]
    linked = "--speed", "600", "--timeout", str(_PATIENCE_S), "--station"
    alone, _ = _run([command])
    figure, well = _run([[*command, *linked, name] for name in names])
    what = f"{_STATIONS} stations as {_STATIONS} processes"
    yield Row(what, figure, f"{alone}, as one", "all arrive", well)
