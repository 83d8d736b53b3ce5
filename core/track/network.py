"""The whole railway's geography: each station's track and table, and the lines between."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise

from core.design import LINE_LENGTH_M, Booking, Layout, LinePlan
from core.errors import BadInput, Problem
from core.track.graph import LINE_ENDS, Port, Track, build_track, steps_from
from core.track.table import Table

_EDGE_LENGTH_M = 800
FAR_END = {"line": "line", "to": "from", "from": "to"}


class Network:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.neighbours: dict[str, list[str]] = {name: [] for name in layout.stations}
        self._lines = {
            frozenset(pair): line for line in layout.lines for pair in pairwise(line.stations)
        }
        self.tracks: dict[str, Track] = {}
        self.tables: dict[str, Table] = {}
        self._distances: dict[tuple[str, Port], dict[str, int]] = {}
        problems: list[Problem] = []
        for name, plan in layout.stations.items():
            ends = [mark.name for row in plan.rows for mark in row if mark.kind in LINE_ENDS]
            self.neighbours[name] = [far for far in dict.fromkeys(ends) if far in layout.stations]
            try:
                self.tracks[name] = build_track(
                    plan, {far: self._half_m(name, far) for far in ends}
                )
                self.tables[name] = Table(plan, self.tracks[name])
            except BadInput as error:
                problems += error.problems
        if problems := problems or list(self._unjoined()):
            raise BadInput.of(problems)
        self.wires = self._wires()
        if problems := list(self._unrunnable()):
            raise BadInput.of(problems)

    def line(self, station: str, neighbour: str) -> LinePlan:
        return self._lines.get(frozenset((station, neighbour)), LinePlan((station, neighbour)))

    def beyond(self, station: str, end: Port) -> Port:
        """The neighbour's line end that this one meets."""
        port = self.tracks[end.piece.name].line_end(station, FAR_END[end.piece.kind])
        assert port is not None
        return port

    def wire_path(self, start: str, goal: str) -> list[str]:
        """The stations that a wire runs through, ends included; empty if there is no way."""
        paths, seen = deque([[start]]), {start}
        while paths:
            path = paths.popleft()
            if path[-1] == goal:
                return path
            onward = [name for name in self.neighbours[path[-1]] if name not in seen]
            seen.update(onward)
            paths += [[*path, name] for name in onward]
        return []

    def distances(self, station: str, port: Port) -> dict[str, int]:
        """The places that a train leaving by `port` can reach, and how many lines away."""
        if (station, port) not in self._distances:
            found: dict[str, int] = {}
            queue, seen = deque([(station, port, 0)]), {(station, port)}
            while queue:
                here, at, lines = queue.popleft()
                track = self.tracks[here]
                # From a signal a train goes only where one of its routes leads.
                runs = self.tables[here].runs
                ports = [run.way.end for run in runs if run.way and run.way.start == at]
                onward = [(here, p, lines) for p in ports or (s.out for s in track.onward(at))]
                if at in track.ends and at.piece.kind != "from":
                    far = at.piece.name
                    found[far] = min(lines + 1, found.get(far, lines + 1))
                    if far in self.tracks:
                        end = self.beyond(here, at)
                        onward = [
                            (far, Port(end.piece, "L" if end.side == "R" else "R"), lines + 1)
                        ]
                queue += [each for each in onward if each[:2] not in seen]
                seen.update(each[:2] for each in onward)
            self._distances[station, port] = found
        return self._distances[station, port]

    def journey(self, booking: Booking) -> list[str]:
        """The stations that a booked train passes, in order."""
        first, *_, last = (self._station_at(call.place) for call in booking.calls)
        return self.wire_path(first, last)

    def _station_at(self, place: str) -> str:
        """A station, or the one that an edge lies next to."""
        beside = (
            n for n, t in self.tracks.items() if any(e.name == place for e in t.ends.values())
        )
        return place if place in self.tracks else next(beside, "")

    def _unrunnable(self) -> Iterator[Problem]:
        for booking in self.layout.timetable.values():
            start, *later = booking.calls
            here, where = self._station_at(start.place), booking.where
            track = self.tracks.get(here, Track())
            if start.place == here:
                ports = track.track_ends(start.track)
                if booking.length_m > sum(p.length_m for p in track.named("track")[start.track]):
                    yield Problem(where, f"Train {booking.id} is longer than its first track.")
            else:
                end = track.line_end(start.place, "line", "from")
                ports = [steps_from(end)[0].out] if end else []
            reached = {place for port in ports for place in self.distances(here, port)}
            passed = [*self.journey(booking), later[-1].place] if ports else []
            for call in later:
                arrives = call.place in reached or (call.place == here != start.place and ports)
                if not arrives or call.place not in passed:
                    cause = f"No routes lead train {booking.id} from {start.place} by {call.place}."
                    yield Problem(where, cause)

    def _wires(self) -> list[list[str]]:
        """The path of every line wire: between neighbours, along lines, and between partners."""
        pairs = [(name, far) for name, fars in self.neighbours.items() for far in fars]
        pairs += [(line.stations[0], line.stations[-1]) for line in self.layout.lines]
        along = {(ln.stations[0], ln.stations[-1]): list(ln.stations) for ln in self.layout.lines}
        for name, plan in self.layout.stations.items():
            for field in plan.fields.values():
                for far in (post.partition(".")[0] for post, _ in field.partners):
                    if not self.wire_path(name, far):
                        raise BadInput(f"No line leads from {name} to {far}.", where=field.where)
                    pairs.append((name, far))
        paths = {frozenset(p): along.get(p) or self.wire_path(*p) for p in pairs if p[0] != p[1]}
        return list(paths.values())

    def _half_m(self, station: str, far: str) -> float:
        if far not in self.layout.stations:
            return _EDGE_LENGTH_M
        return (self.line(station, far).length_m or LINE_LENGTH_M) / 2

    def _unjoined(self) -> Iterator[Problem]:
        for name, track in self.tracks.items():
            for end in track.ends.values():
                wanted = FAR_END[end.kind]
                if end.name == name:
                    yield Problem(end.where, f"{name} has a line to itself.", "Use a join.")
                elif end.name in self.tracks and not self.tracks[end.name].line_end(name, wanted):
                    cause = f"'{end.kind} {end.name}' meets no track at {end.name}."
                    yield Problem(end.where, cause, f"End a row there with '{wanted} {name}'.")
        for line in self.layout.lines:
            for one, other in pairwise(line.stations):
                if other not in self.neighbours[one]:
                    mend = f"End a row of {one} with 'line {other}'."
                    yield Problem(line.where, f"No track joins {one} and {other}.", mend)
