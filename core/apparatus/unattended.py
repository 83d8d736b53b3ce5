"""Unattended working under relay block: the K14 lock joins the line wires through the station.

The station then only passes impulses on. It does keep count of the consents that have gone
through, since it may be switched in again only with the line at rest.
"""

from core.apparatus import points
from core.apparatus.relay_block import RelayEnd
from core.apparatus.route_lever import setting
from core.apparatus.works import Works, toggle
from core.errors import BadInput
from core.rules.moves import Kind, Move, Note, Send
from core.rules.terms import Expr, Var, all_of
from core.track.graph import Step
from core.track.ways import ways_from

_RULE = "unattended"
_IMPULSES = ("consent", "consent back", "train out", "train in", "reset")


def k14_lock(w: Works) -> Var:
    return w.rules.var("unattended", "off", "on")


def install(w: Works, ends: list[RelayEnd]) -> None:
    if not w.plan.unattended:
        return
    if len(ends) != 2:
        cause = f"{w.name} can be left unattended only between two lines with relay block."
        raise BadInput(cause, where=w.plan.where)
    post, lock = w.plan.main_post, k14_lock(w)
    on, off = w.move(post, "unattended on", Kind.UNUSUAL), w.move(post, "unattended off")
    for move, value, said, relay in ((on, "on", "out", "picks up"), (off, "off", "in", "drops")):
        move.refused, move.idle = f"{w.name} cannot be switched {said}", lock(value)
        move.does(lock.to(value), Note(f"Obev {relay}.", kind="relay"))
        move.does(Note(f"{w.name} is switched {said}."))
    for end in ends:
        on.needs(_RULE, end.mt.down, f"consent is given to {end.far}")
        on.needs(_RULE, end.mf.down, f"consent is received from {end.far}")
    main = _main_track(w, ends[0].far, ends[1].far)
    _locks_station(w, on, main, lock("off"))
    off.needs(_RULE, _joined_wires(w, ends, lock("on")), "the line is not at rest")
    off.needs(_RULE, w.clear_of_trains(main), "a train is on the main track")

    words: dict[str, Expr] = {"on": lock("on"), "off": lock("off")}
    w.reading("", "lamp", "unattended", words)
    w.reading("", "relay", "Obev", {"up": lock("on"), "down": lock("off")})
    actions = {"work": toggle(lock("off"), on.command, off.command)}
    called = "K14 lock for unattended working", "obevakad körning"
    w.control((post, "block"), "lamp", "unattended", called, words, actions, ("K14", "Obev"))
    shown = {"up": words["on"], "down": words["off"]}
    called = "relay that joins the wires", "relä"
    w.control((post, f"relays {ends[1].far}"), "relay", "Obev", called, shown, {})


def _main_track(w: Works, one: str, other: str) -> tuple[Step, ...]:
    end = w.track.line_end(one, "line")
    assert end is not None
    ways = ways_from(w.track, w.table.approach(end).steps[0].out, lambda _: False)
    through = [way for way in ways if way.line and way.line.name == other]
    if not through:
        raise BadInput(f"No track leads through {w.name}.", where=w.plan.where)
    return min(through, key=lambda way: list(way.lies.values()).count("reverse")).inside


def _locks_station(w: Works, on: Move, main: tuple[Step, ...], attended: Expr) -> None:
    out = "the station is switched out"
    on.needs(_RULE, w.clear_of_trains(main), "the main track is not clear")
    for route in w.table.routes.values():
        on.needs(_RULE, ~w.is_set(route), f"route {route.name} is set")
        setting(w, route.plan.post, route).needs(_RULE, attended, out)
    for step in main:
        if step.lie:
            name = step.piece.name
            on.needs(
                _RULE, points.lies_home(w, name, step.lie), f"points {name} must be {step.lie}"
            )
            points.throws(w, name).needs(_RULE, attended, out)


def _joined_wires(w: Works, ends: list[RelayEnd], joined: Expr) -> Expr:
    """Pass every impulse on. Returns that the joined line is at rest."""
    names = [end.far for end in ends]
    given = {far: w.rules.var(f"consent through from {far}", "no", "yes") for far in names}
    reset = {far: w.rules.var(f"reset through from {far}", "no", "yes") for far in names}
    for far, other in (names, names[::-1]):
        for impulse in _IMPULSES:
            w.wire_move(far, impulse).does(Send(other, impulse, joined))
        w.wire_move(far, "consent").does(given[far].to("yes", joined))
        w.wire_move(far, "train in").does(given[far].to("no"))
        w.wire_move(far, "consent back").does(given[other].to("no"))
        w.wire_move(far, "reset").does(reset[far].to("yes", joined))
        w.wire_move(far, "consent").does(*(each.to("no") for each in reset.values()))
        w.move(w.plan.main_post, f"unseal line {far}").does(given[far].to("no"))
    everything = [*given.values(), *reset.values()]
    both_reset = all_of(each("yes") for each in reset.values())
    w.rules.react(both_reset, *(each.to("no") for each in everything))
    return all_of(each("no") for each in given.values())
