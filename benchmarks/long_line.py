"""A double-track line of any length: two termini, and copies of the passing station between."""

from itertools import pairwise
from pathlib import Path

TRAINS = 4


def write_line(count: int) -> tuple[Path, list[str]]:
    """The layout's file, in the benchmark's own home, and its stations' names."""
    names = [f"S{number}" for number in range(1, count + 1)]
    first, last = names[0], names[-1]
    lines = [
        "format: 1",
        "lines:",
        *(f"  - {{between: {a} {b}, block: double-track}}" for a, b in pairwise(names)),
        "stations:",
        f"  {first}: {{like: double-line X, neighbours: {{Y: {names[1]}}}}}",
        *(
            f"  {name}: {{like: passing-station S, neighbours: {{X: {before}, Z: {after}}}}}"
            for before, name, after in zip(names, names[1:], names[2:], strict=False)
        ),
        f"  {last}: {{like: double-line Z, neighbours: {{Y: {names[-2]}}}}}",
        "timetable:",
        f"  1: {{calls: [{first} I 06:04, {last} I 08:00], every: 15 min, until: 06:20}}",
        f"  2: {{calls: [{last} II 06:04, {first} II 08:00], every: 15 min, until: 06:20}}",
    ]
    path = Path.home() / f"line-of-{count}.yaml"
    path.write_text("\n".join(lines) + "\n")
    return path, names
