"""Swing bridges (svängbroar)."""

from core.apparatus import points
from core.apparatus.signal import falls_unless
from core.apparatus.works import Works, toggle, words_of
from core.rules.moves import Note
from core.rules.terms import Expr, Var, all_of, any_of, given


def span(w: Works, name: str) -> Var:
    return w.rules.var(f"bridge {name}", "closed", "open")


def install(w: Works) -> None:
    for name, post in w.plan.bridges.items():
        bridge = span(w, name)
        for verb, value in (("open", "open"), ("close", "closed")):
            move = w.move(post, f"{verb} {name}")
            move.refused, move.idle = f"Bridge {name} is held", bridge(value)
            move.does(bridge.to(value), Note(f"Bridge {name} is {value}."))
        w.reading("", "bridge", name, words_of(bridge))
        actions = {"work": toggle(bridge("closed"), f"open {name}", f"close {name}")}
        called = "swing bridge", "svängbro"
        w.control((post, "ground"), "bridge", name, called, words_of(bridge), actions)
        _safety_tracks(w, name, post)

        over = [run for run in w.table.runs if run.way and name in run.way.bridges]
        safe = bridge("closed") & _bolted(w, name)
        w.hold_signals(over, ("bridge",), safe, f"bridge {name} is not closed and bolted")
        for signal in w.plan.signals.values():
            if signal.wire_over == name:
                falls_unless(w, signal.name, _bolted(w, name))


def _bolted(w: Works, name: str) -> Expr:
    bolts = (bolt.name for bolt in w.plan.bolts.values() if name in bolt.bridges)
    return all_of(w.rules.var(f"bolt {bolt}", "out", "in")("in") for bolt in bolts)


def _safety_tracks(w: Works, name: str, post: str) -> None:
    freeing = [route for route in w.table.routes.values() if route.plan.frees == name]
    if freeing:
        text = f"route {freeing[0].name} is not set towards the safety tracks"
        w.move(post, f"open {name}").needs("bridge", any_of(map(w.is_set, freeing)), text)
    for route in freeing:
        for each, lie in route.points.items():
            home = given(w.is_set(route), points.lies_home(w, each, lie))
            w.move(post, f"open {name}").needs("bridge", home, f"points {each} do not lie home")
        unset = w.move(route.plan.post, f"unset {route.name}")
        unset.needs("bridge", span(w, name)("closed"), f"bridge {name} is open")
