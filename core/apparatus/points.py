"""Points and derailers, and the levers that work them by wire or on the spot.

The lever and the blades are two things: blades that are jammed or trailed stand *ajar* while
the lever says otherwise. A derailer's normal lie is on the rail.
"""

from core.apparatus.works import Works, always, toggle
from core.design import PointsPlan
from core.rules.moves import Kind, Moves, Note
from core.rules.terms import NEVER, Expr, Var
from core.track.graph import Piece
from core.track.ways import other_lie

LIES = ("normal", "reverse")


def lever_of(w: Works, name: str) -> Var:
    return w.rules.var(f"points lever {w.plan.points[name].lever}", *LIES)


def blades(w: Works, name: str) -> Var:
    # A motor passes through the two `near` positions.
    return w.rules.var(f"blades {name}", *LIES, "ajar", "near normal", "near reverse")


def jam(w: Works, name: str) -> Var:
    """Where the points lay when something fell between blade and stock rail."""
    return w.rules.var(f"jam {name}", "none", *LIES)


def trailed(w: Works, name: str) -> Var:
    return w.rules.var(f"trailed {name}", "no", "yes")


def local(w: Works, name: str) -> Var:
    return w.rules.var(f"local {name}", "off", "on")


def piece_of(w: Works, name: str) -> Piece:
    return w.track.named("points", "slip", "derailer")[name][0]


def worked_by(w: Works, lever: str) -> list[str]:
    return [each.name for each in w.plan.points.values() if each.lever == lever]


def called(w: Works, name: str) -> str:
    return f"derailer {name}" if piece_of(w, name).kind == "derailer" else f"points {name}"


def throws(w: Works, name: str, *lies: str) -> Moves:
    """The moves that throw the lever of these points, under each name that it goes by."""
    plan = w.plan.points[w.plan.points[name].lever]
    names = worked_by(w, plan.name)
    return Moves(w.move(plan.post, f"throw {n} {lie}") for n in names for lie in lies or LIES)


def install(w: Works) -> None:
    for plan in w.plan.points.values():
        name, lie = plan.name, blades(w, plan.name)
        words: dict[str, Expr] = {each: lie(each) for each in LIES}
        words["moving"] = lie("near normal", "near reverse") & jam(w, name)("none")
        words |= {"trailed": trailed(w, name)("yes"), "jammed": ~jam(w, name)("none")}
        w.reading("", "points", name, words)
        _jams(w, name)
        if plan.lever == name:
            _lever(w, plan)
        if not motor_worked(w, name):
            _wire_worked(w, plan)


def motor_worked(w: Works, name: str) -> bool:
    plan = w.plan.points[w.plan.points[name].lever]
    return w.powered(plan.post) and not plan.by_hand


def _lever(w: Works, plan: PointsPlan) -> None:
    name, lever = plan.name, lever_of(w, plan.name)
    title = called(w, name).capitalize().replace(name.lower(), name)
    for lie in LIES:
        for move in throws(w, name, lie).moves:
            move.refused, move.idle = f"{title} cannot be thrown", lever(lie)
            move.does(lever.to(lie), Note(f"{title} thrown {lie}."))
    if motor_worked(w, name):
        return
    words: dict[str, Expr] = {"normal": lever("normal"), "over": lever("reverse")}
    words["ajar"] = blades(w, name)("ajar")
    actions = {
        "work": toggle(lever("normal"), f"throw {name} reverse", f"throw {name} normal"),
        "left": always(f"throw {name} normal"),
        "right": always(f"throw {name} reverse"),
    }
    if plan.local:
        words["local"] = _local_working(w, plan)("on")
        actions["other"] = toggle(words["local"], f"local {name} off", f"local {name} on")
    derailer = piece_of(w, name).kind == "derailer"
    if plan.by_hand:
        names = ("derailer", "spårspärr") if derailer else ("hand-worked points", "lokal växel")
        kind = "derailer" if derailer else "hand points"
        w.control((plan.post, "ground"), kind, name, names, words, actions)
    else:
        crank = w.plan.posts[plan.post].kind == "crank frame"
        names = ("points crank", "växelvev") if crank else ("points lever", "växelhävstång")
        names = ("derailer lever", "spårspärrhävstång") if derailer else names
        w.control((plan.post, "frame"), "points lever", name, names, words, actions)


def _wire_worked(w: Works, plan: PointsPlan) -> None:
    name, lie, stone = plan.name, blades(w, plan.name), jam(w, plan.name)
    for to in LIES:
        stopped = stone(other_lie(to))
        throws(w, name, to).does(
            lie.to(to, ~stopped), lie.to("ajar", stopped), trailed(w, name).to("no")
        )
        # A stone taken out lets the wire pull the blades home.
        freed = stone("none") & trailed(w, name)("no") & lever_of(w, name)(to) & lie("ajar")
        w.rules.react(freed, lie.to(to))
    if plan.locking_bar:
        clear = w.occupancy(piece_of(w, name))("clear")
        throws(w, name).needs("locking-bar", clear, f"a vehicle stands on the bar of points {name}")
    text = f"{called(w, name)} trailed: the blades stand ajar until the lever is thrown."
    w.anywhere(f"fault trail {name}", Kind.FAULT).does(
        lie.to("ajar"), trailed(w, name).to("yes"), Note(text[0].upper() + text[1:], kind="fault")
    )


def _jams(w: Works, name: str) -> None:
    stone, lie = jam(w, name), blades(w, name)
    fault = w.anywhere(f"fault jam {name}", Kind.FAULT)
    fault.idle = ~stone("none")
    was_reverse = lie("reverse", "near reverse")
    fault.does(stone.to("reverse", was_reverse), stone.to("normal", ~was_reverse))
    fault.does(Note(f"A stone falls into {called(w, name)}.", kind="fault"))
    repair = w.anywhere(f"repair jam {name}", Kind.REPAIR)
    repair.idle = stone("none")
    repair.does(stone.to("none"), Note(f"The stone is out of {called(w, name)}.", kind="fault"))


def _local_working(w: Works, plan: PointsPlan) -> Var:
    switch = local(w, plan.name)
    for value, text in (("on", "handed over for local working"), ("off", "back with the box")):
        move = w.move(plan.post, f"local {plan.name} {value}", Kind.WORK)
        move.refused, move.idle = f"Points {plan.name} cannot be handed over", switch(value)
        move.does(switch.to(value), Note(f"Points {plan.name} are {text}."))
    w.reading("", "points", plan.name, {"local": switch("on"), "central": switch("off")})
    return switch


def lies_home(w: Works, name: str, lie: str) -> Expr:
    """That the blades really lie so, or agree with their lever if `lie` is empty."""
    home: Expr = NEVER
    for each in (lie,) if lie else LIES:
        home |= lever_of(w, name)(each) & blades(w, name)(each)
    return home
