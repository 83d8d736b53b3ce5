"""The power frame's signal and consent knobs (signalställare, medgivandeställare).

A knob turns left for one route and right for another. At 45° it is a route lever, and at 90° a
signal lever. A consent knob stops at 45°, where it frees the other box's signal knob.
"""

from core.apparatus.power_signal import coupling_current, drive_of
from core.apparatus.release_apparatus import release_field
from core.apparatus.route_lever import lever_posts, setting, unsetting
from core.apparatus.signal import proceed
from core.apparatus.station_block import pairs_at
from core.apparatus.works import Choices, Words, Works
from core.rules.moves import Kind, Note
from core.rules.terms import ALWAYS, NEVER, Expr, Var, any_of
from core.track.table import Route

_SIDES = ("left", "right")


def _consent(w: Works, route: Route) -> Var:
    return w.rules.var(f"consent {route.name}", "none", "given", "taken", "returned")


def install(w: Works) -> None:
    for route in w.table.routes.values():
        if route.plan.consent and w.powered(route.plan.post):
            _consent_knob(w, route)


def finish(w: Works) -> None:
    for post in w.plan.posts.values():
        if not post.powered:
            continue
        routes = [r for r in w.table.routes.values() if post.name in lever_posts(w, r)]
        for pair in pairs_at(post, [route.name for route in routes]):
            _knob(w, post.name, [w.table.routes[name] for name in pair])
        for signal in w.plan.signals.values():
            if signal.post == post.name and not signal.shunting:
                runs = w.table.of_signal(signal.name)
                if not runs[0].name:
                    _knob(w, post.name, runs)
        _bells(w, post.name, [route for route in routes if route.plan.consent])


def _consent_knob(w: Works, route: Route) -> None:
    name, giver, box, consent = route.name, route.plan.consent, route.plan.post, _consent(w, route)
    setting(w, giver, route).does(consent.to("given"), Note(f"At {box}, a bell asks for {name}."))
    text = f"{box} has not turned its knob {name} and put it back"
    back = unsetting(w, giver, route).needs(
        ("consent-holds", "consent-knob"), consent("returned"), text
    )
    back.does(consent.to("none"))
    text = f"{giver} has not given consent"
    setting(w, box, route).needs(("route-consent", "consent-knob"), consent("given"), text)
    setting(w, box, route).does(consent.to("taken"))
    unsetting(w, box, route).does(consent.to("returned", consent("taken")))
    seal = w.move(giver, f"unseal route {name}", Kind.SEAL)
    seal.idle = ~consent("given")
    text = f"Seal broken: consent {name} is taken back."
    seal.does(consent.to("returned"), Note(text, kind="seal", rule="seal"))


def _bells(w: Works, post: str, routes: list[Route]) -> None:
    for other in dict.fromkeys(p for r in routes for p in lever_posts(w, r) if p != post):
        ringing = any_of(
            _consent(w, route)("given" if route.plan.post == post else "returned")
            for route in routes
            if other in lever_posts(w, route)
        )
        # It is the same bell that the other box can ring by hand.
        ringing |= w.readings[post, "bell", other.casefold()].words["ringing"]
        words = {"ringing": ringing, "silent": ~ringing}
        w.reading(post, "bell", other, words)
        next(c for c in w.controls if (c.post, c.name) == (post, other)).words.update(words)


def _knob(w: Works, post: str, routes: list[Route]) -> None:
    words: Words = {}
    onward: dict[str, Choices] = {side: [] for side in _SIDES}
    back: dict[str, Choices] = {side: [] for side in _SIDES}
    signalled = [route for route in routes if route.signal and route.plan.post == post]
    for side, route in zip(_SIDES, routes, strict=False):
        over = w.lever(route.signal)("over") if route in signalled else NEVER
        turned = w.route_lever(post, route.name)("set") if route.name else over
        words |= {f"{side}-45": turned & ~over, f"{side}-90": turned & over}
        words[f"{side}-free"] = _magnet_free(w, post, route, turned) if route.name else ALWAYS
        back[side] = [(turned & over, f"stop {route.signal}"), (turned, f"unset {route.name}")]
        if route.name:
            onward[side].append((~turned, f"set {route.name}"))
        if route in signalled:
            onward[side].append((~over, f"clear {route.signal}"))
    if signalled:
        words["signal"] = ALWAYS
        words["proceed"] = any_of(proceed(w, route.signal) for route in signalled)
        # The signal magnet has current only while the knob is off normal.
        words["current"] = any_of(w.is_set(run) & coupling_current(w, run) for run in signalled)
    actions = {"left": back["right"] + onward["left"], "right": back["left"] + onward["right"]}
    called = (
        ("signal knob", "signalställare") if signalled else ("consent knob", "medgivandeställare")
    )
    labels = tuple(route.name or route.signal for route in routes)
    w.control((post, "knobs"), "signal knob", " ".join(labels), called, words, actions, labels)


def _magnet_free(w: Works, post: str, route: Route, turned: Expr) -> Expr:
    """The route magnet's pane: white when it lets the knob leave normal, or go back to it."""
    may_turn: Expr = ALWAYS
    may_return = w.readings[post, "route", route.name.casefold()].words["free"]
    if post == route.plan.post:
        may_return &= drive_of(w, route.signal)("stop")
    if route.plan.release and post == lever_posts(w, route)[0]:
        may_turn = release_field(w, route)("white")
    if route.plan.consent == post:
        may_return &= _consent(w, route)("returned")
    elif route.plan.consent:
        may_turn &= _consent(w, route)("given")
    return (~turned & may_turn) | (turned & may_return)
