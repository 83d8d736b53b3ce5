"""Route locking (tågvägsförregling): a set route stays set until its train has passed.

On a mechanical frame it is a DC field, pressed before the signal can be cleared. On a power
frame a magnet locks the knob as soon as it reaches 45°.
"""

from core.apparatus.block_field import Button, Field, Make
from core.apparatus.rail_contact import passing
from core.apparatus.route_lever import lever_posts, setting, unsetting
from core.apparatus.works import Works, always
from core.design import RouteLockPlan
from core.names import listed
from core.rules.moves import Effect, Kind, Note
from core.rules.terms import Expr, Put, Var, any_of
from core.track.table import Route

_FIELD = Make("route-locking field", "tågvägsförreglingsfält", "released", "red", dc=True)


def magnet(w: Works, route: Route) -> Var:
    """The lock of one route that needs no field: on a power frame or under relay block."""
    return w.rules.var(f"route lock {route.name}", "free", "locked")


def install(w: Works) -> None:
    for plan in w.plan.route_locks.values():
        routes = [w.table.routes[name] for name in plan.routes]
        field = None if w.powered(plan.post) else _field(w, plan, routes)
        for route in routes:
            if field:
                set_here = w.route_lever(plan.post, route.name)("set")
                locked, free = set_here & ~field.released, field.var.to("released")
            else:
                locked, free = magnet(w, route)("locked"), magnet(w, route).to("free")
                setting(w, plan.post, route).does(magnet(w, route).to("locked"))
            hold(w, plan.post, route, locked, free)
            if plan.by_contact:
                passing(w, plan.by_contact).does(*releasing(route, locked, free, "The train"))
            if plan.by_post:
                _stationmaster(w, plan, route, locked, free)


def hold(w: Works, post: str, route: Route, locked: Expr, free: Put) -> None:
    unsetting(w, post, route).needs("route-lock", ~locked, f"route {route.name} is locked")
    w.reading(post, "route", route.name, {"locked": locked, "free": ~locked})
    seal = w.move(post, f"unseal route {route.name}", Kind.SEAL)
    seal.idle = ~locked
    seal.does(free, Note(f"Seal broken: route {route.name} is released.", kind="seal", rule="seal"))


def releasing(route: Route, locked: Expr, free: Put, who: str) -> list[Effect]:
    text = f"{who} releases route {route.name}."
    return [Put(free.var, free.bit, locked), Note(text, locked, "field")]


def _field(w: Works, plan: RouteLockPlan, routes: list[Route]) -> Field:
    field = Field(w, plan.post, plan.name, _FIELD, plan.where)
    one_set = any_of(w.route_lever(plan.post, route.name)("set") for route in routes)
    text = f"route {listed(plan.routes, 'or')} is not set"
    Button(w, plan.post, plan.name).works(field).presses.needs("route-first", one_set, text)
    text = f"route-locking field {plan.name} has not been pressed"
    signalled = [route for route in routes if route.plan.post == plan.post]
    w.hold_signals(signalled, ("route-lock-first",), field.locked, text)
    for route in routes:
        if plan.post in lever_posts(w, route)[:-1]:  # here the route is given, not signalled
            w.buttons[plan.post, route.name].presses.needs("route-lock-first", field.locked, text)
    return field


def _stationmaster(w: Works, plan: RouteLockPlan, route: Route, locked: Expr, free: Put) -> None:
    release = w.move(plan.by_post, f"release {route.name}")
    release.idle = ~locked
    release.does(*releasing(route, locked, free, "The stationmaster"))
    through = w.nothing_running(route.way.throat if route.way else ())
    release.chore = w.served(route)("yes") & through
    # The window is white from the release until the route is unset.
    white = w.route_lever(plan.post, route.name)("set") & ~locked
    words = {"red": ~white, "white": white}
    w.reading("", "button", route.name, words)
    called = "release of route locking", "utlösningsknapp"
    actions = {"work": always(release.command)}
    w.control((plan.by_post, "releases"), "release button", route.name, called, words, actions)
