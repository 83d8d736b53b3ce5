"""The stationmaster's release apparatus (frigivningsapparat): release fields and stop switches."""

from core.apparatus.power_signal import breaks_current
from core.apparatus.route_lever import lever_posts, setting, unsetting
from core.apparatus.route_lock import magnet
from core.apparatus.works import Works, always, signals_of, toggle, words_of
from core.rules.moves import Note
from core.rules.terms import Expr, Var
from core.track.table import Route


def release_field(w: Works, route: Route) -> Var:
    """*White* frees the knob for one setting. *Spent* still shows white, but frees nothing."""
    return w.rules.var(f"release {route.name}", "red", "white", "spent")


def install(w: Works) -> None:
    routes = [route for route in w.table.routes.values() if route.plan.release]
    for route in routes:
        _release_field(w, route)
    entries = [route for route in routes if route.way and not route.way.line]
    for signal in signals_of(entries):
        post = next(route.plan.release for route in entries if route.signal == signal)
        _stop_switch(w, post, signal)


def _release_field(w: Works, route: Route) -> None:
    name, post, first = route.name, route.plan.release, lever_posts(w, route)[0]
    field = release_field(w, route)
    give = w.move(post, f"give {name}")
    give.idle = ~field("red")
    give.does(field.to("white"), Note(f"Release field {name} is pulled and shows white."))
    text = f"{post} has not released {route.name}"
    setting(w, first, route).needs(("route-consent", "release-field"), field("white"), text)
    setting(w, first, route).does(field.to("spent"))
    unsetting(w, first, route).does(field.to("red", field("spent")))
    if any(name in lock.routes for lock in w.plan.route_locks.values()):
        released = w.is_set(route) & magnet(w, route)("free")
        w.rules.react(field("spent") & released, field.to("red"))
    w.route_rests.setdefault(name, []).append(~field("white"))
    words: dict[str, Expr] = {"red": field("red"), "white": ~field("red")}
    w.reading("", "release", name, words)
    called = "release field", "frigivningsfält"
    w.control((post, "block"), "release field", name, called, words, {"work": always(give.command)})


def _stop_switch(w: Works, post: str, signal: str) -> None:
    switch = w.rules.var(f"stop switch {signal}", "closed", "cut")
    for verb, value in (("cut", "cut"), ("restore", "closed")):
        move = w.move(post, f"{verb} {signal}")
        move.idle = switch(value)
        move.does(switch.to(value), Note(f"The stop switch of {signal} is {value}."))
    text = f"the stationmaster's stop switch for {signal} is cut"
    breaks_current(w, w.table.of_signal(signal), ("stop-switch",), switch("closed"), text)
    w.reading("", "switch", signal, words_of(switch))
    actions = {"work": toggle(switch("closed"), f"cut {signal}", f"restore {signal}")}
    called = "stop switch", "strömbrytare"
    w.control((post, "releases"), "stop switch", signal, called, words_of(switch), actions)
