"""Whether the devices that a layout names can be built where it puts them."""

from collections import Counter
from collections.abc import Iterator

from core.design import FRAMES, Layout, RoutePlan, StationPlan
from core.errors import Problem


def misfits(layout: Layout) -> Iterator[Problem]:
    for station in layout.stations.values():
        yield from _framed(station)
        yield from _posts(station)
        yield from _fields(layout, station)
        for route in station.routes.values():
            yield from _route(station, route)
        yield from _route_locks(station)
        yield from _key_locks(station)


def _framed(station: StationPlan) -> Iterator[Problem]:
    things = (("Signal", station.signals), ("Bolt", station.bolts), ("Points", station.points))
    for kind, plans in things:
        for plan in plans.values():
            if station.posts[plan.post].kind not in FRAMES:
                cause = f"{kind} {plan.name} cannot be worked from {plan.post}, which has no frame."
                yield Problem(plan.where, cause)
    for each in station.points.values():
        lever = station.points[each.lever]
        if lever.lever != lever.name:
            cause = (
                f"Points {each.name} are coupled to {lever.name}, which have no lever of their own."
            )
            yield Problem(each.where, cause, f"Couple them to {lever.lever}.")
        if each.local and (each.by_hand or each is not lever or station.posts[each.post].powered):
            yield Problem(each.where, "Only a mechanical points lever can have local working.")
    for signal in station.signals.values():
        if signal.protects and not signal.shunting:
            yield Problem(
                signal.where, f"{signal.name} is no shunting signal, and protects nothing."
            )


def _posts(station: StationPlan) -> Iterator[Problem]:
    for post in station.posts.values():
        paired = Counter(name for pair in post.pairs for name in pair)
        if (
            any(not 1 <= len(pair) <= 2 for pair in post.pairs)
            or max(paired.values(), default=1) > 1
        ):
            yield Problem(
                post.where, "A knob or selector has one or two routes, and a route has one."
            )
        if post.groups and post.kind != "block office":
            yield Problem(post.where, "Only a block office has group fields.")
        grouped = Counter(name for names in post.groups.values() for name in names)
        for name, count in grouped.items():
            if count > 1:
                yield Problem(post.where, f"Route {name} is in two groups.")
            if station.routes[name].consent != post.name:
                mend = f"Add 'consent: {post.name.partition('.')[2]}' to it."
                yield Problem(post.where, f"Route {name} is not given by {post.name}.", mend)
        for name in paired:
            route = station.routes[name]
            if name not in grouped and not (
                post.powered and post.name in (route.post, route.consent)
            ):
                yield Problem(post.where, f"Route {name} has no knob or selector at {post.name}.")


def _route(station: StationPlan, route: RoutePlan) -> Iterator[Problem]:
    powered = station.posts[route.post].powered
    if route.consent:
        giver = station.posts[route.consent]
        if route.consent == route.post:
            yield Problem(route.where, f"{route.post} cannot give consent to itself.")
        elif giver.powered != powered or giver.kind == "release apparatus":
            mend = (
                "A power frame takes 'consent' from a power frame, and 'release' from a platform."
            )
            yield Problem(route.where, f"{giver.name} cannot give consent to {route.post}.", mend)
    if route.release and not (powered and station.posts[route.release].kind == "release apparatus"):
        yield Problem(route.where, "'release' goes from a release apparatus to a power frame.")
    if route.catch and (powered or route.consent):
        yield Problem(route.where, "A route catch is for a mechanical frame without station block.")
    if route.name in (route.hostile or ()):
        yield Problem(route.where, f"Route {route.name} is hostile to itself.")
    if powered and not route.signal:
        yield Problem(route.where, "A route that frees a bridge needs a mechanical frame.")


def _route_locks(station: StationPlan) -> Iterator[Problem]:
    seen: set[str] = set()
    for lock in station.route_locks.values():
        if not lock.routes:
            yield Problem(lock.where, f"Route lock {lock.name} has no routes.")
        for route in (station.routes[name] for name in lock.routes):
            post = station.posts[lock.post]
            giving = lock.post == route.consent and post.kind in FRAMES and not post.powered
            if lock.post != route.post and not giving:
                yield Problem(lock.where, f"Route {route.name} cannot be locked at {lock.post}.")
            if route.name in seen:
                yield Problem(lock.where, f"Route {route.name} has two route locks.")
            seen.add(route.name)


def _key_locks(station: StationPlan) -> Iterator[Problem]:
    for lock in station.key_locks.values():
        if any(station.fields[name].post != lock.post for name in lock.fields):
            yield Problem(
                lock.where, f"Key lock {lock.name} must be at the same post as its fields."
            )
        if any(station.signals[name].shunting for name in lock.signals):
            yield Problem(lock.where, "A key lock cannot guard a shunting signal.")


def _fields(layout: Layout, station: StationPlan) -> Iterator[Problem]:
    everywhere = (field for each in layout.stations.values() for field in each.fields.values())
    released = {partner for field in everywhere for partner in field.partners}
    for field in station.fields.values():
        if not field.contact and (field.post, field.name) not in released:
            mend = (
                f"Write 'releases: {field.post} {field.name}' on its partner, or give it a contact."
            )
            yield Problem(field.where, f"Field {field.name} has no partner to release it.", mend)
        if field.dc and field.partners:
            yield Problem(field.where, f"{field.name} is a DC field, which sends no current.")
        if any(station.fields[name].post != field.post for name in field.only_while):
            yield Problem(field.where, "'only-while' names fields of the same post.")
        if any(station.signals[name].shunting for name in field.signals):
            yield Problem(field.where, "A field cannot hold a shunting signal.")
