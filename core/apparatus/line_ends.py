"""What stands at each end of a line: its entry signal, and the runs that lead out onto it."""

from dataclasses import dataclass

from core.apparatus.works import Works
from core.design import LinePlan
from core.errors import BadInput
from core.track.graph import Port
from core.track.table import Route
from core.track.ways import Way


@dataclass(frozen=True)
class LineEnd:
    neighbour: str
    line: LinePlan
    exits: list[Route]
    entries: list[Route]
    outward: Port | None
    approach: Way | None

    @property
    def entry_signal(self) -> str:
        return self.entries[0].signal if self.entries else ""

    def far_station(self, here: str) -> str:
        """The station at the other end of the line, or nothing at a place along it."""
        ends = self.line.stations[0], self.line.stations[-1]
        return "" if here not in ends else ends[1] if here == ends[0] else ends[0]


def line_ends(w: Works, *blocks: str) -> list[LineEnd]:
    """The ends of the lines to other stations that have one of these kinds of block."""
    found = []
    for neighbour in w.network.neighbours[w.name]:
        line = w.network.line(w.name, neighbour)
        if line.block not in blocks:
            continue
        outward = w.track.line_end(neighbour, "line", "to")
        inward = w.track.line_end(neighbour, "line", "from")
        approach = w.table.approach(inward) if inward else None
        runs = [(run, run.way) for run in w.table.runs if run.way]
        exits = [run for run, way in runs if way.end == outward]
        entries = [run for run, way in runs if approach and way.start == approach.end]
        for port, signals, kind in ((outward, exits, "exit"), (inward, entries, "entry")):
            if port and not signals and line.block != "none":
                cause = f"{w.name} has no {kind} signal on the line to {neighbour}."
                raise BadInput(cause, "Line block needs one.", port.piece.where)
        found.append(LineEnd(neighbour, line, exits, entries, outward, approach))
    return found
