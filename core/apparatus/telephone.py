"""Train announcement (tåganmälan) on a line without block.

Nothing here locks anything. One station asks, and the other answers in set words: *accept*, and
later *arrived*. A train sent without that agreement is a breach of duty.
"""

from core.apparatus.line_ends import LineEnd, line_ends
from core.apparatus.line_wire import needs_wire
from core.apparatus.works import Line, Works, signals_of
from core.rules.moves import Kind, Move, Moves, Note, Send
from core.rules.terms import ALWAYS, NEVER, Expr, Var, all_of, given

_DUTY = "announce-train"


def outward(w: Works, far: str) -> Var:
    """Our own train: *agreed* by the far station, then *sent*, and perhaps *back* from a siding."""
    return w.rules.var(f"announced to {far}", "none", "agreed", "sent", "back")


def inward(w: Works, far: str) -> Var:
    """Their train: *accepted* by us, and then *here*."""
    return w.rules.var(f"announced from {far}", "none", "accepted", "here")


def agreed(w: Works, far: str) -> Expr:
    return outward(w, far)("agreed") & inward(w, far)("none")


def install(w: Works) -> None:
    for end in line_ends(w, "none"):
        if far := end.far_station(w.name):
            _calls(w, end, far)
            for signal in signals_of(end.exits):
                text = f"{signal} was cleared towards {far}, which has accepted no train."
                chosen = w.chosen(signal, end.exits)
                w.pulls(signal).owes(_DUTY, given(chosen, agreed(w, far)), text)


def _call(w: Works, verb: str, far: str, kind: Kind, said: str) -> tuple[Move, Move]:
    """One of the set phrases: the move that says it here, and the one that hears it from `far`."""
    say = w.anywhere(f"{verb} {far}", kind)
    say.refused = f"{far} cannot hear you"
    needs_wire(w, Moves([say]), far)
    say.does(Send(far, verb), Note(f'You to {far}: "{said}"', kind="telephone"))
    return say, w.wire_move(far, verb).does(Note(f'{far}: "{said}"', kind="telephone"))


def _calls(w: Works, end: LineEnd, far: str) -> None:
    ours, theirs = outward(w, far), inward(w, far)
    w.line_vars.setdefault(end.neighbour, []).extend((ours, theirs))
    w.reading("", "line", far, {"agreed": ours("agreed"), "accepted": ~theirs("none")})
    w.reading("", "line", far, {"free": ours("none") & theirs("none")})

    say, hear = _call(w, "accept", far, Kind.WORK, "The line is clear. Send your train.")
    text = f"A train was accepted from {far} with the line already promised."
    single = end.outward is not None and end.outward.piece.kind == "line"
    say.owes(_DUTY, theirs("none") & (ours("none") if single else theirs("none")), text)
    if end.approach and not end.entries:  # no signal would keep it off the station track
        text = f"A train was accepted from {far} with its track occupied."
        say.owes("inspect-route", w.clear_of_trains(end.approach.steps), text)
    say.does(theirs.to("accepted"))
    hear.does(ours.to("agreed"))
    accept = say

    say, hear = _call(w, "arrived", far, Kind.WORK, "The train has arrived, complete.")
    say.idle, say.chore = theirs("none") & ours("none"), theirs("here") | ours("back")
    say.owes(_DUTY, say.chore, "A train was reported in that has not come.")
    say.does(theirs.to("none"), ours.to("none", theirs("none")))
    hear.does(ours.to("none"), theirs.to("none", ours("none")))

    say, hear = _call(w, "stabled", far, Kind.UNUSUAL, "The train is locked in the siding.")
    say.does(ours.to("none"), theirs.to("none"))
    hear.does(ours.to("none"), theirs.to("none"))

    say, hear = _call(w, "cancel", far, Kind.WORK, "My train will not be sent.")
    say.idle = ~ours("agreed")
    say.does(ours.to("none"))
    hear.does(theirs.to("none"))
    line = Line(far, end.neighbour, (accept,), ~theirs("none"), ours("agreed"), (say,))
    w.lines[end.neighbour] = line
    ways = (way for ways in w.table.ways.values() for way in ways if way.end == end.outward)
    gone = "A train was cancelled that was already on its way."
    say.owes(_DUTY, all_of(w.nothing_running(way.steps) for way in ways), gone)
    for signal in signals_of(end.exits):
        say.owes(_DUTY, w.lever(signal)("normal"), f"A train was cancelled with {signal} clear.")

    w.train_move(f"out {end.neighbour}").does(ours.to("sent", ours("agreed")))
    w.train_move(f"in {end.neighbour}").does(
        theirs.to("here", theirs("accepted")),
        ours.to("back", ours("sent") & theirs("none") & (ALWAYS if single else NEVER)),
    )
