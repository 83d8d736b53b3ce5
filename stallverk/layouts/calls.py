"""A timetable's tracks, compared with where the routes lead."""

from collections.abc import Iterator

from core.errors import Problem
from core.names import listed
from core.track.network import Network


def unserved_calls(network: Network) -> Iterator[Problem]:
    told = set()
    for booking in network.layout.timetable.values():
        places = [booking.calls[0].place, *network.journey(booking)]
        for call in booking.calls[1:]:
            if call.track and call.place in places and (booking.where, call.place) not in told:
                origin = places[places.index(call.place) - 1]
                if call.track not in (tracks := _tracks_from(network, call.place, origin)):
                    told.add((booking.where, call.place))  # once for all repeats of a train
                    cause = (
                        f"No route leads train {booking.id} from {origin} to track {call.track} "
                        f"at {call.place}, so it will use another."
                    )
                    mend = f"Add a route, or book it on {listed(tracks, 'or')}."
                    yield Problem(booking.where, cause, mend if tracks else "Add a route.")


def _tracks_from(network: Network, station: str, origin: str) -> list[str]:
    """The tracks that routes lead to, one after another, for a train from there."""
    table, end = network.tables[station], network.tracks[station].line_end(origin, "line", "from")
    ways = list(table.approaches(end)) if end else []
    for way in ways:  # which grows
        onward = (run.way for run in table.runs if run.way and run.way.start == way.end)
        ways += [each for each in onward if each not in ways]
    return sorted({track for way in ways for track in way.tracks})
