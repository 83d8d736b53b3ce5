"""Station block (stationsblockering): a route cannot be set until someone else has released it.

The giver's post decides the apparatus: AC fields at a block office or another box, a group
field with selectors, or a key on the platform. A free-standing frame has route catches.
"""

from core.apparatus.block_field import Button, Field, Make
from core.apparatus.route_lever import setting, unsetting
from core.apparatus.works import Works, always, toggle, words_of
from core.design import PostPlan
from core.rules.moves import Move, Note
from core.rules.terms import ALWAYS, NEVER, Expr, Var, any_of
from core.track.table import Route

_GIVING = Make("station-block field, giving", "stationsblockfält", "released", "red")
_GROUP = Make("group field", "gruppblockfält", "released", "red")
_TAKING = Make("station-block field", "stationsblockfält", "locked", "white")
_KEYED = Make("DC station-block field", "likströmsblockfält", "locked", "white", dc=True)


def install(w: Works) -> None:
    routes = list(w.table.routes.values())
    blocked = [route for route in routes if route.plan.consent and not w.powered(route.plan.post)]
    for post in w.plan.posts.values():
        for name in post.groups:
            Button(w, post.name, name).works(Field(w, post.name, name, _GROUP, post.where))
    out = {route: _consent(w, route) for route in blocked}
    for route, (giving, _) in out.items():
        for other in route.hostile:
            if other in out and other.plan.consent == route.plan.consent:
                for move in giving:
                    move.needs("hostile-route", ~out[other][1], f"hostile {other.name} is given")
    for post in w.plan.posts.values():
        _selectors(w, post)
    if caught := [route for route in routes if route.plan.catch]:
        _catches(w, caught)


def _consent(w: Works, route: Route) -> tuple[list[Move], Expr]:
    """Fit the fields of one route. Returns the moves that give it, and that it is given."""
    name, box, giver = route.name, route.plan.post, w.plan.posts[route.plan.consent]
    keyed = giver.kind == "key apparatus"
    field = Field(w, box, name, _KEYED if keyed else _TAKING, route.plan.where)
    hand_back = Button(w, box, name).works(field)
    hand_back.presses.needs("lever-back", ~w.is_set(route), f"route {name} is still set")
    hand_back.block.chore = w.served(route)("yes")
    w.route_rests.setdefault(name, []).append(field.locked)
    rules = ("route-consent", "key-apparatus") if keyed else ("route-consent",)
    setting(w, box, route).needs(
        rules, field.released, f"{giver.name} has not released {route.name}"
    )
    if keyed:
        return [_key(w, giver.name, field)], ~field.locked
    if group := next((group for group, names in giver.groups.items() if name in names), ""):
        turned = w.route_lever(giver.name, name)("set")
        w.buttons[giver.name, group].releases(field, turned)
        hand_back.releases(w.fields[giver.name, group])
        return [setting(w, giver.name, route)], turned

    own = Field(w, giver.name, name, _GIVING, route.plan.where)
    give = Button(w, giver.name, name).works(own).releases(field)
    hand_back.releases(own)
    if giver.kind != "block office":
        part = w.route_lever(giver.name, name)("set")
        give.presses.needs("route-first", part, f"route {name} is not set here")
        text = f"{box} has not handed consent {name} back"
        unsetting(w, giver.name, route).needs("consent-holds", own.released, text)
    return give.presses.moves, ~own.released


def _key(w: Works, post: str, field: Field) -> Move:
    give = w.move(post, f"give {field.name}")
    give.refused, give.idle = f"Key {field.name} will not turn", field.released
    give.does(*field.release(why=f"At {field.post}, "))
    words = {"black": ~field.released, "black-white": field.released}
    w.reading("", "mirror", field.name, words)
    called = "key and mirror field", "nyckelapparat med spegelfält"
    w.control((post, "keys"), "mirror", field.name, called, words, {"work": always(give.command)})
    return give


def _selectors(w: Works, post: PostPlan) -> None:
    for group, names in post.groups.items():
        field, levers = w.fields[post.name, group], [w.route_lever(post.name, n) for n in names]
        turned = any_of(lever("set") for lever in levers)
        w.buttons[post.name, group].presses.needs("group-field", turned, "no selector is turned")
        for name, lever in zip(names, levers, strict=True):
            route = w.table.routes[name]
            turn, back = setting(w, post.name, route), unsetting(w, post.name, route)
            for move, value, said in ((turn, "set", "turned"), (back, "unset", "back")):
                move.refused, move.idle = f"Selector {name} is held", lever(value)
                move.does(lever.to(value), Note(f"Selector {name} is {said}."))
                move.needs("group-field", field.released, f"group field {group} is locked")
            back.chore = w.served(route)("yes")
            w.route_rests[name].append(lever("unset"))
            w.reading(post.name, "route", name, words_of(lever) | {"locked": NEVER, "free": ALWAYS})
    for pair in pairs_at(post, [name for names in post.groups.values() for name in names]):
        _selector(w, post.name, pair)


def pairs_at(post: PostPlan, routes: list[str]) -> list[tuple[str, ...]]:
    """These routes as they share knobs or selectors, in the order of the table."""
    shared = {name: pair for pair in post.pairs for name in pair}
    return list(dict.fromkeys(shared.get(name, (name,)) for name in routes))


def _selector(w: Works, post: str, pair: tuple[str, ...]) -> None:
    sides = dict(zip(("left", "right"), pair, strict=False))
    words: dict[str, Expr] = {side: w.route_lever(post, n)("set") for side, n in sides.items()}
    back = [(words[side], f"unset {name}") for side, name in sides.items()]
    actions = {"work": [*back, (ALWAYS, f"set {pair[0]}")]}
    for side in ("left", "right"):
        opposite = [(words[s], f"unset {name}") for s, name in sides.items() if s != side]
        actions[side] = opposite + (always(f"set {sides[side]}") if side in sides else [])
    called = "route selector", "tågvägsväljare"
    w.control((post, "frame"), "selector", " ".join(pair), called, words, actions, pair)


def _catches(w: Works, routes: list[Route]) -> None:
    freed: Var = w.rules.var("catch", "none", *(f"route {route.name}" for route in routes))
    for route in routes:
        name, post = route.name, route.plan.post
        this = freed(f"route {name}")
        give, withdraw = w.move(post, f"give {name}"), w.move(post, f"withdraw {name}")
        give.refused, give.idle = f"Catch {name} cannot be freed", this
        give.needs("route-catch", freed("none"), "another catch is free already")
        give.does(freed.to(f"route {name}"), Note(f"The catch of route {name} is freed."))
        withdraw.refused, withdraw.idle = f"Catch {name} cannot go back", ~this
        withdraw.needs("route-catch", ~w.is_set(route), f"route {name} is set")
        withdraw.does(freed.to("none"), Note(f"The catch of route {name} is put back."))
        setting(w, post, route).needs("route-catch", this, "its catch has not been freed")
        unsetting(w, post, route).does(freed.to("none", this))
        w.route_rests.setdefault(name, []).append(~this)
        words: dict[str, Expr] = {"red": ~this, "white": this}
        w.reading("", "release", name, words)
        actions = {"work": toggle(~this, give.command, withdraw.command)}
        w.control((post, "keys"), "catch", name, ("route catch", "tågvägsspärr"), words, actions)
