"""Shunting signals (manöversignaler), which keep shunting out of the routes they protect."""

from core.apparatus.route_lever import lever_posts, setting
from core.apparatus.works import Works, always, toggle
from core.rules.moves import Note
from core.rules.terms import ALWAYS, Expr

_RULES = "shunt-signal", "hostile-route"


def install(w: Works) -> None:
    for signal in w.plan.signals.values():
        if not signal.shunting:
            continue
        name, lever = signal.name, w.lever(signal.name)
        clear, stop = w.move(signal.post, f"clear {name}"), w.move(signal.post, f"stop {name}")
        for move, value, shows in ((clear, "over", "proceed"), (stop, "normal", "stop")):
            move.refused, move.idle = f"{name} is locked", lever(value)
            move.does(
                lever.to(value), Note(f"Shunting signal {name} shows {shows}.", kind="signal")
            )
        for route in (w.table.routes[each] for each in signal.protects):
            for post in lever_posts(w, route):
                unset = w.route_lever(post, route.name)("unset")
                clear.needs(_RULES, unset, f"route {route.name} is set at {post}")
                setting(w, post, route).needs(_RULES, lever("normal"), f"{name} is clear")
        words: dict[str, Expr] = {"normal": lever("normal"), "over": lever("over")}
        w.reading("", "lever", name, words)
        w.reading("", "signal", name, {"stop": lever("normal"), "proceed": lever("over")})
        actions = {"work": toggle(lever("normal"), clear.command, stop.command)}
        called = "shunting signal", "manöversignal"
        if w.powered(signal.post):
            actions |= {"left": always(clear.command), "right": always(stop.command)}
            words = {"left-90": lever("over"), "proceed": lever("over"), "signal": ALWAYS}
            words |= {"current": lever("over"), "left-free": ALWAYS}
            w.control((signal.post, "knobs"), "signal knob", name, called, words, actions, (name,))
        else:
            w.control((signal.post, "frame"), "signal lever", name, called, words, actions)
