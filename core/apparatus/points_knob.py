"""The power frame's points knob (växelställare), with its motor and detection.

Turning the knob switches motor current on. It goes off again when the blades arrive, so points
that are trailed or wound by hand stay where they are put, and blow the control fuse.
"""

from core.apparatus import points
from core.apparatus.battery import current
from core.apparatus.points import LIES
from core.apparatus.works import Works, always, toggle
from core.design import PointsPlan
from core.rules.moves import Effect, Kind, Note
from core.rules.terms import ALWAYS, Expr, Var, all_of, any_of, given
from core.track.ways import other_lie

_HALF_STROKE_S = 1.5


def _fuse(w: Works, lever: str) -> Var:
    return w.rules.var(f"fuse {lever}", "whole", "blown", "out")


def _switch(w: Works, lever: str) -> Var:
    return w.rules.var(f"motor current {lever}", "off", "on")


def loose_blade(w: Works, name: str) -> Var:
    return w.rules.var(f"blade {name}", "sound", "loose")


def _agrees(w: Works, lever: str) -> Expr:
    return all_of(points.lies_home(w, name, "") for name in points.worked_by(w, lever))


def detected(w: Works, lever: str) -> Expr:
    """That the control magnet holds: knob and points agree, and current says so."""
    facing = (name for name in points.worked_by(w, lever) if _is_facing(w, name))
    sound = all_of(loose_blade(w, name)("sound") for name in facing)
    return _agrees(w, lever) & sound & _fuse(w, lever)("whole") & current(w, "control")


def _is_facing(w: Works, name: str) -> bool:
    piece = points.piece_of(w, name)
    steps = (step for run in w.table.runs if run.way for step in run.way.steps)
    return any(step.piece is piece and step.facing for step in steps)


def install(w: Works) -> None:
    driven = [plan for plan in w.plan.points.values() if points.motor_worked(w, plan.name)]
    for plan in driven:
        _drive(w, plan)
        _faults(w, plan)
    knobs = [plan for plan in driven if plan.lever == plan.name]
    for plan in knobs:
        _knob(w, plan)
        _fuses(w, plan)
    for post in dict.fromkeys(plan.post for plan in knobs):
        ringing = any_of(~detected(w, plan.name) for plan in knobs if plan.post == post)
        words = {"ringing": ringing, "silent": ~ringing}
        w.reading(post, "bell", "points", words)
        w.control((post, "bells"), "bell", "points", ("points bell", "växelringklocka"), words, {})


def _knob(w: Works, plan: PointsPlan) -> None:
    name, knob, switch = plan.name, points.lever_of(w, plan.name), _switch(w, plan.name)
    drives = points.worked_by(w, name)
    points.throws(w, name).does(switch.to("on"), *(points.trailed(w, n).to("no") for n in drives))
    w.rules.react(switch("on") & _agrees(w, name), switch.to("off"))
    clear = all_of(w.occupancy(points.piece_of(w, each))("clear") for each in drives)
    points.throws(w, name).needs("points-occupied", clear, "a vehicle is on its insulated rail")
    white = detected(w, name)
    w.wishes.append((given(switch("off"), white), f"the window of {name} is red"))
    words = {lie: knob(lie) for lie in LIES} | {"white": white, "red": ~white, "blue": ~clear}
    for each in drives:
        w.reading("", "knob", each, words)
    actions = {
        "work": toggle(knob("normal"), f"throw {name} reverse", f"throw {name} normal"),
        "left": always(f"throw {name} reverse"),
        "right": always(f"throw {name} normal"),
        "other": toggle(_fuse(w, name)("whole"), f"unfuse {name}", f"fuse {name}"),
    }
    derailer = points.piece_of(w, name).kind == "derailer"
    called = (
        ("derailer knob", "spårspärrställare") if derailer else ("points knob", "växelställare")
    )
    shown = words | {"no-fuse": ~_fuse(w, name)("whole")}
    w.control((plan.post, "knobs"), "points knob", "/".join(drives), called, shown, actions)


def _drive(w: Works, plan: PointsPlan) -> None:
    name, lie, knob = plan.name, points.blades(w, plan.name), points.lever_of(w, plan.name)
    live = _switch(w, plan.lever)("on") & current(w, "motor") & ~_fuse(w, plan.lever)("out")
    w.motors.append(live)
    for to in LIES:
        away, running = other_lie(to), live & knob(to)
        w.rules.react(running & lie(away), lie.to(f"near {away}"))
        onward = running & lie(f"near {away}")
        w.rules.after(_HALF_STROKE_S, f"motor {name} half {to}", onward, lie.to(f"near {to}"))
        home = running & lie(f"near {to}") & ~points.jam(w, name)(away)
        w.rules.after(_HALF_STROKE_S, f"motor {name} {to}", home, lie.to(to))


def _forced(w: Works, plan: PointsPlan, to: str, when: Expr) -> list[Effect]:
    return [points.blades(w, plan.name).to(to, when), _switch(w, plan.lever).to("off", when)]


def _faults(w: Works, plan: PointsPlan) -> None:
    name, knob, title = plan.name, points.lever_of(w, plan.name), points.called(w, plan.name)
    post, fuse = w.plan.points[plan.lever].post, _fuse(w, plan.lever)
    trail = w.anywhere(f"fault trail {name}", Kind.FAULT)
    trail.does(points.trailed(w, name).to("yes"), Note(f"Trailed: {title}.", kind="fault"))
    for to in LIES:
        trail.does(*_forced(w, plan, to, ~knob(to)))
        wind = w.move(post, f"wind {name} {to}", Kind.UNUSUAL)
        wind.refused, wind.idle = "The crank will not turn", points.blades(w, name)(to)
        wind.needs("trailed", ~points.jam(w, name)(other_lie(to)), "the blades are jammed")
        wind.owes("fuses-out", fuse("out"), f"The fuses were in while {title} were wound by hand.")
        wind.does(*_forced(w, plan, to, ALWAYS), Note(f"Wound {to} by hand: {title}."))
    if points.piece_of(w, name).kind != "derailer":
        w.can_fail(
            f"blade {name}",
            loose_blade(w, name),
            fault=("loose", f"A blade of {title} has come loose from its drive."),
            repair=("sound", f"The blade of {title} is mended."),
        )


def _fuses(w: Works, plan: PointsPlan) -> None:
    name, fuse = plan.name, _fuse(w, plan.name)
    shorted = _switch(w, name)("off") & ~_agrees(w, name) & current(w, "control")
    text = f"The control fuse of {name} blows. Turn the knob to agree, then put in a new one."
    if w.rules.has("trailed"):
        w.rules.react(shorted & fuse("whole"), fuse.to("blown"), Note(text, kind="fault"))
    for each in points.worked_by(w, name):
        for verb, kind, value, text in (
            ("fuse", Kind.WORK, "whole", f"A new fuse is put in for {name}."),
            ("unfuse", Kind.UNUSUAL, "out", f"The fuses of {name} are taken out."),
        ):
            move = w.move(plan.post, f"{verb} {each}", kind)
            move.idle = fuse(value)
            move.does(fuse.to(value), Note(text))
        w.reading("", "fuse", each, {value: fuse(value) for value in fuse.values})
