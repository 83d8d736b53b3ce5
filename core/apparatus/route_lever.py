"""Route levers (tågvägshävstänger), and knobs at 45°: the locking table made into rules.

A route that crosses from one box to another has a lever in each, and each lever holds the
points and bolts of its own box.
"""

from core.apparatus import points
from core.apparatus.bolt import bolt_var
from core.apparatus.key_lock import key_lock
from core.apparatus.works import Works, always, signals_of, toggle
from core.design import FRAMES
from core.names import listed
from core.rules.moves import Move, Note
from core.rules.terms import ALWAYS, NEVER, all_of, any_of, given
from core.track.table import Route


def lever_posts(w: Works, route: Route) -> list[str]:
    """The posts with a lever for the route, in the order that they set it."""
    giver = route.plan.consent
    framed = giver and w.plan.posts[giver].kind in FRAMES
    return [giver, route.plan.post] if framed else [route.plan.post]


def setting(w: Works, post: str, route: Route) -> Move:
    return w.move(post, f"set {route.name}")


def unsetting(w: Works, post: str, route: Route) -> Move:
    return w.move(post, f"unset {route.name}")


def part_at(w: Works, route: Route, post: str, owner: str) -> bool:
    """Whether the route's lever at `post` answers for something that `owner` works."""
    return post == (owner if owner in lever_posts(w, route) else route.plan.post)


def install(w: Works) -> None:
    for route in w.table.routes.values():
        for post in lever_posts(w, route):
            _lever(w, post, route)
            _holds(w, post, route)
        if route.signal:
            _signal(w, route)
    for signal in signals_of(w.table.routes.values()):
        routes = w.table.of_signal(signal)
        text = f"route {listed((route.name for route in routes), 'or')} is not set"
        w.pulls(signal).needs("route-first", any_of(map(w.is_set, routes)), text)
    for run in w.table.runs:
        _signal_wheels(w, run)


def finish(w: Works) -> None:
    """A route's train is forgotten once everything that was worked for it is back."""
    for route in w.table.routes.values():
        served = w.served(route)
        levers = (w.route_lever(post, route.name)("unset") for post in lever_posts(w, route))
        back = all_of((*levers, *w.route_rests.get(route.name, ())))
        w.rules.react(served("yes") & back, served.to("no"))


def _lever(w: Works, post: str, route: Route) -> None:
    name, lever = route.name, w.route_lever(post, route.name)
    set_, unset = setting(w, post, route), unsetting(w, post, route)
    for move, value in ((set_, "set"), (unset, "unset")):
        move.refused, move.idle = f"Route {name} cannot be {value}", lever(value)
        move.does(lever.to(value), Note(f"Route {name} is {value}."))
    set_.does(w.served(route).to("no"))
    unset.chore = w.served(route)("yes")
    for other in route.hostile:
        if post in lever_posts(w, other):
            unset_other = w.route_lever(post, other.name)("unset")
            set_.needs("hostile-route", unset_other, f"hostile route {other.name} is set")
    words = {"unset": lever("unset"), "set": lever("set"), "locked": NEVER, "free": ALWAYS}
    w.reading(post, "route", name, words)
    if not w.powered(post):
        actions = {"work": toggle(lever("unset"), f"set {name}", f"unset {name}")}
        actions |= {"left": always(f"unset {name}"), "right": always(f"set {name}")}
        to = f" to {route.plan.to}" if route.plan.to else ""
        called = f"route lever{to}", "tågvägshävstång"
        shown = {"normal": lever("unset"), "over": lever("set")}
        w.control((post, "frame"), "route lever", name, called, dict(shown), actions)


def _holds(w: Works, post: str, route: Route) -> None:
    set_, free = setting(w, post, route), w.route_lever(post, route.name)("unset")
    held = f"route {route.name} is set"
    for name, lie in route.points.items():
        plan = w.plan.points[name]
        if not part_at(w, route, post, plan.post):
            continue
        text = f"{points.called(w, name)} must be {lie}"
        set_.needs("route-points", points.lever_of(w, name)(lie), text)
        bolted = any(name in w.plan.bolts[bolt].points for bolt in route.bolts)
        # Points thrown on the spot are out of the lever's reach: only a bolt or a key holds them.
        keyed = any(name in lock.points for lock in w.plan.key_locks.values())
        if not plan.by_hand or bolted or keyed:
            points.throws(w, name).needs("route-holds", free, held)
        if plan.local:
            text = f"points {name} are handed over for local working"
            set_.needs("local-working", points.local(w, name)("off"), text)
            w.move(plan.post, f"local {name} on").needs(
                ("local-working", "route-holds"), free, held
            )
    for name in route.bolts:
        owner = w.plan.bolts[name].post
        if part_at(w, route, post, owner):
            set_.needs("route-points", bolt_var(w, name)("in"), f"bolt {name} must be in")
            w.move(owner, f"unbolt {name}").needs("route-holds", free, held)
    for name in route.plan.keys:
        owner = w.plan.key_locks[name].post
        if part_at(w, route, post, owner):
            set_.needs("route-points", key_lock(w, name)("full"), f"the key must be in {name}")
            w.move(owner, f"take {name}").needs("route-holds", free, held)


def _signal(w: Works, route: Route) -> None:
    signal, served = route.signal, w.served(route)
    back = w.lever(signal)("normal")
    unsetting(w, route.plan.post, route).needs("signal-holds", back, f"{signal} is not back")
    w.train_move(f"front {signal}").does(served.to("yes", w.is_set(route)))
    w.pulls(signal).does(served.to("no", w.is_set(route)))


def _signal_wheels(w: Works, run: Route) -> None:
    for name, lie in run.way.lies.items() if run.way else ():
        if w.plan.points[name].signal_wheel:
            home = given(w.is_set(run), points.blades(w, name)(lie))
            text = f"the blades of points {name} do not lie home"
            w.pulls(run.signal).needs("signal-wheel", home, text)
