"""The timetable of a layout file."""

from dataclasses import replace

from core import quantities
from core.design import DAY_MS, TRAIN_LENGTH_M, TRAIN_SPEED_KMH, Booking, Call, Layout, StationPlan
from core.errors import BadInput, Problem, Where
from core.names import find, fold
from stallverk.layouts.shapes import Entry

_REPEAT_MIN_MS = 60_000
_LEAD_MS, _WAIT_MAX_MS = 5 * 60_000, 15 * 60_000


def usual_start_ms(timetable: dict[str, Booking]) -> int:
    """06:00, unless the first train would then have gone, or be a long wait away."""
    usual_ms = Layout.start_ms
    first_ms = min((each.calls[0].depart_ms or 0 for each in timetable.values()), default=usual_ms)
    return usual_ms if 0 <= first_ms - usual_ms <= _WAIT_MAX_MS else max(first_ms - _LEAD_MS, 0)


def read_timetable(
    root: Entry, stations: dict[str, StationPlan], edges: tuple[str, ...], problems: list[Problem]
) -> dict[str, Booking]:
    bookings: dict[str, Booking] = {}
    for number, entry in root.get("timetable", {}).items():
        try:
            if "calls" in entry:
                for booking in _repeated(_booking(number, entry, stations, edges), entry):
                    if bookings.setdefault(fold(booking.id), booking) is not booking:
                        raise BadInput(f"Train {booking.id} is in the timetable twice.")
        except BadInput as error:
            problems += error.at(entry.where).problems
    return {booking.id: booking for booking in bookings.values()}


def _booking(
    number: str, entry: Entry, stations: dict[str, StationPlan], edges: tuple[str, ...]
) -> Booking:
    written = entry["calls"]
    if len(written) < 2:
        raise BadInput("A train needs two calls.", "Write: calls: [X I 06:05, Y 06:10]")
    calls, latest_ms = [], 0
    for index, (text, where) in enumerate(written):
        try:
            place, track, times = _call(text, stations, edges)
        except BadInput as error:
            raise error.at(where) from None
        for n, time_ms in enumerate(times):
            if time_ms < latest_ms - DAY_MS // 2:  # past midnight
                time_ms += DAY_MS
            if time_ms < latest_ms:
                raise BadInput(
                    f"The times of train {number} run backwards at {place}.", where=where
                )
            times[n] = latest_ms = time_ms
        first, last = index == 0, index == len(written) - 1
        _check_call(place, track, stations, first, first or last, where)
        calls.append(Call(place, track, None if first else times[0], None if last else times[-1]))
    if len({call.place for call in calls}) < len(calls):
        raise BadInput(f"Train {number} calls twice at one place.", "Make the return a new train.")
    sizes = entry.get("length", TRAIN_LENGTH_M), entry.get("speed", TRAIN_SPEED_KMH)
    return Booking(number, tuple(calls), *sizes, entry.where)


def _call(
    text: str, stations: dict[str, StationPlan], edges: tuple[str, ...]
) -> tuple[str, str, list[int]]:
    name, *words = text.split() or [""]
    place, track = find(name, (*stations, *edges), "station or edge"), ""
    if words and not quantities.is_clock(words[0]) and len(words) > 1:
        track = find(words.pop(0), _tracks(stations.get(place)), f"track at {place} called")
    if not 1 <= len(words) <= 2:
        raise BadInput(f"'{text[:40]}' needs a time.", "Write it like: Y II 06:10 06:12")
    return place, track, [quantities.clock_ms(word) for word in words]


def _tracks(station: StationPlan | None) -> list[str]:
    rows = station.rows if station else ()
    return list(dict.fromkeys(mark.name for row in rows for mark in row if mark.kind == "track"))


def _check_call(
    place: str, track: str, stations: dict[str, StationPlan], first: bool, end: bool, where: Where
) -> None:
    if place not in stations and not end:
        raise BadInput(f"{place} is an edge, so a train can only start or end there.", where=where)
    if place in stations and not _tracks(stations[place]):
        raise BadInput(f"{place} has no track for a train to stop on.", where=where)
    if place in stations and first and not track:
        mend = f"Write it like: {place} {_tracks(stations[place])[0]} 06:05"
        raise BadInput("A train's first call names its track.", mend, where)


def _repeated(booking: Booking, entry: Entry) -> list[Booking]:
    if "every" not in entry and "until" not in entry:
        return [booking]
    every_ms, start_ms = entry.get("every", 0), booking.calls[0].depart_ms or 0
    if "until" not in entry or every_ms < _REPEAT_MIN_MS or not booking.id.isdecimal():
        cause = "A repeated train needs a plain number, 'until', and 'every' of a minute or more."
        raise BadInput(cause)
    if entry["until"] < start_ms:
        mend = "Repeats end at midnight: write later ones as a train of their own."
        raise BadInput(f"'until' is before train {booking.id} starts.", mend, entry.at("until"))
    bookings = []
    for count, shift_ms in enumerate(range(0, entry["until"] - start_ms + 1, every_ms)):
        calls = tuple(_later(call, shift_ms) for call in booking.calls)
        number = str(int(booking.id) + 2 * count).zfill(len(booking.id))
        bookings.append(replace(booking, id=number, calls=calls))
    return bookings


def _later(call: Call, shift_ms: int) -> Call:
    times = (None if ms is None else ms + shift_ms for ms in (call.arrive_ms, call.depart_ms))
    return Call(call.place, call.track, *times)
