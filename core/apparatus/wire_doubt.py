"""A line in doubt: one end has come back without its memory of what crossed the wire.

This is the simulator's own trouble, and no apparatus had it. The whole stretch that shares
wires is closed. Each station on it sees its own part clear and breaks a seal to say so. When
all have, each puts its line apparatus to rest and reports *ready*, and the line opens. The
second round is needed because a train may cross between two stations' first.
"""

from core.apparatus.key_lock import key_lock
from core.apparatus.line_ends import line_ends
from core.apparatus.works import Works, signals_of
from core.design import BLOCKS
from core.names import listed
from core.rules.moves import Effect, Kind, Moves, Note, Send
from core.rules.terms import ALWAYS, Expr, Var, all_of

_RULE = "wire-doubt"


def trusted(w: Works, neighbour: str) -> Expr:
    return all_of(_open(w, wire) for wire in _stretches(w) if neighbour in _beside(w, wire))


def _stretches(w: Works) -> list[list[str]]:
    """The wires through this station that are no part of a longer one."""
    wires = [wire for wire in w.network.wires if w.name in wire]
    return [wire for wire in wires if not any(set(wire) < set(other) for other in wires)]


def _beside(w: Works, wire: list[str]) -> list[str]:
    return [name for name in wire if abs(wire.index(name) - wire.index(w.name)) == 1]


def _stand(w: Works, wire: list[str], station: str) -> Var:
    return w.rules.var(f"doubt {' '.join(wire)} at {station}", "ready", "doubt", "agreed")


def _open(w: Works, wire: list[str]) -> Expr:
    return all_of(_stand(w, wire, station)("ready") for station in wire)


def install(w: Works) -> None:
    for wire in _stretches(w):
        _closes(w, wire)
        _raised(w, wire)
        _agreed(w, wire)
    for neighbour in w.network.neighbours[w.name]:
        w.reading("", "wire", neighbour, {"doubt": ~trusted(w, neighbour)})


def _closes(w: Works, wire: list[str]) -> None:
    text = f"the line {'–'.join(wire)} is in doubt, until all on it have given 'unseal wire'"
    for end in line_ends(w, *BLOCKS):
        if end.neighbour in wire:
            w.hold_signals(end.exits, (_RULE,), _open(w, wire), text)
            w.guards_line(end.neighbour, _open(w, wire))
    for move in list(w.rules.moves.values()):
        sends = (each for each in move.effects if isinstance(each, Send) and not each.of_wire)
        if any(each.station in wire and each.current != "bell" for each in sends) and (
            move.kind not in (Kind.WIRE, Kind.TRAIN)
        ):
            move.needs(_RULE, _open(w, wire), text)


def _raised(w: Works, wire: list[str]) -> None:
    name, here = " ".join(wire), wire.index(w.name)
    text = (
        f"The line {'–'.join(wire)} is closed: one end has lost its record of it. Bring in any "
        f"train that is on it, agree by telephone that it is clear, and give 'unseal wire "
        f"{_beside(w, wire)[0]}'."
    )
    raised: list[Effect] = [_stand(w, wire, station).to("doubt") for station in wire]
    raised.append(Note(text, kind="fault"))
    for neighbour in _beside(w, wire):
        # The neighbour knows already, and tells those on its own side.
        behind = wire[:here] if wire.index(neighbour) > here else wire[here + 1 :]
        news = (Send(station, f"doubt {name}", of_wire=True) for station in behind)
        w.rules.move("link", f"doubt {neighbour}", Kind.FAULT).does(*raised, *news)
    for station in wire:
        if station != w.name:
            w.rules.move(f"wire {station}", f"doubt {name}", Kind.FAULT).does(*raised)
            for stand in ("agreed", "ready"):
                w.wire_move(station, f"{stand} {name}").does(_stand(w, wire, station).to(stand))
            text = f"{station} agrees that the line is clear."
            w.wire_move(station, f"agreed {name}").does(Note(text, kind="wire"))


def _agreed(w: Works, wire: list[str]) -> None:
    name, own = " ".join(wire), _stand(w, wire, w.name)
    others = [station for station in wire if station != w.name]
    ends = [end for end in line_ends(w, *BLOCKS) if end.neighbour in _beside(w, wire)]
    halves = (piece for piece in w.track.ends.values() if piece.name in _beside(w, wire))
    needs = [(all_of(w.occupancy(p)("clear") for p in halves), "a train is still on the line")]
    for signal in signals_of(run for end in ends for run in end.exits):
        needs.append((w.lever(signal)("normal"), f"{signal} is not back"))
    for lock in w.plan.key_locks.values():
        if lock.fields:
            at_rest = key_lock(w, lock.name)("full") if lock.full else ALWAYS
            needs.append((at_rest, f"the key of {lock.name} is not back"))

    seals = Moves(w.anywhere(f"unseal wire {station}", Kind.SEAL) for station in others)
    for move in seals.moves:
        move.refused, move.idle = "The line cannot be agreed clear", ~own("doubt")
    for expr, text in needs:
        seals.needs(_RULE, expr, text)
    text = f"Seal broken: you agree that the line is clear. So must {listed(others)}."
    seals.does(own.to("agreed"), Note(text, kind="seal", rule="seal"))
    seals.does(*(Send(station, f"agreed {name}", of_wire=True) for station in others))

    everyone = all_of(~_stand(w, wire, station)("doubt") for station in others)
    apparatus = [var for end in ends for var in w.line_vars.get(end.neighbour, ())]
    w.rules.react(
        own("agreed") & everyone & all_of(expr for expr, _ in needs),
        own.to("ready"),
        *(var.to(var.values[0]) for var in apparatus),
        Note("The line apparatus is put to rest.", kind="wire"),
        *(Send(station, f"ready {name}", of_wire=True) for station in others),
    )
