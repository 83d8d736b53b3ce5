"""The power frame's battery and its board (instrumenttavla).

Three groups of 68 cells take turns at driving the motors, feeding the control circuits and
being charged. A group lasts 48 hours. They are changed over daily while charging works.
"""

from dataclasses import dataclass

from core.apparatus.works import Works, always, words_of
from core.rules.moves import Effect, Kind, Note
from core.rules.terms import Expr, State, Var

_QUARTER_S = 12 * 3600
_VOLTS = {"full": (140, 34), "3/4": (135, 32), "half": (130, 30), "1/4": (120, 24), "flat": (0, 0)}
_GROUPS = ("1", "2", "3")
# With these, 100 motors and 5,000 throws of 3 s use the 6 kWh a day that the text gives.
_MOTOR_A = 3.0
_MAGNET_A = 0.06
_SUPPLIES = {"motor": "Motor current", "control": "Control current", "charging": "Charging current"}


@dataclass(frozen=True)
class Board:
    motor_v: int
    motor_a: float
    control_v: int
    control_a: float
    groups: tuple[str, ...]  # on motors, on control, on charge


def _charge(w: Works) -> Var:
    return w.rules.var("battery charge", *_VOLTS)


def _supply(w: Works, name: str) -> Var:
    return w.rules.var(f"supply {name}", "on", "off")


def current(w: Works, name: str) -> Expr:
    """That there is `motor` or `control` current."""
    return _supply(w, name)("on") & ~_charge(w)("flat")


def board(w: Works, state: State) -> Board:
    motor_v, control_v = _VOLTS[_charge(w).value(state)]
    motor_on, control_on = (current(w, name).holds(state) for name in ("motor", "control"))
    running = sum(motor.holds(state) for motor in w.motors)
    first = _GROUPS.index(w.rules.vars["battery group"].value(state))
    return Board(
        motor_v * motor_on,
        _MOTOR_A * running,
        control_v * control_on,
        _MAGNET_A * len(w.motors) * control_on,
        _GROUPS[first:] + _GROUPS[:first],
    )


def install(w: Works) -> None:
    posts = [post.name for post in w.plan.posts.values() if post.powered]
    if not posts:
        return
    charge, group = _charge(w), w.rules.var("battery group", *_GROUPS)
    for name, title in _SUPPLIES.items():
        fault, repair = ("off", f"{title} fails."), ("on", f"{title} is back.")
        w.can_fail(f"current {name}", _supply(w, name), fault, repair)
        live = _supply(w, name)("on") if name == "charging" else current(w, name)
        w.reading("", "current", name, {"on": live, "off": ~live})
    for fuller, lower in zip(charge.values, charge.values[1:], strict=False):
        flat = [Note("The battery is flat.", kind="fault")] if lower == "flat" else []
        w.rules.after(
            _QUARTER_S, f"battery {fuller}", charge(fuller), charge.to(lower), *flat, slow=True
        )

    charging = _supply(w, "charging")("on")
    turn = [group.to(_GROUPS[(n + 1) % 3], group(each)) for n, each in enumerate(_GROUPS)]
    change: list[Effect] = [*turn, charge.to("full"), Note("The battery groups change over.")]
    w.rules.react(charging & charge("half", "1/4", "flat"), *change)
    by_hand = w.anywhere("changeover", Kind.UNUSUAL)
    by_hand.refused = "The groups cannot change over"
    by_hand.needs("battery", charging, "no group has been charged").does(*change)
    for post in posts:
        called = "battery board", "instrumenttavla"
        w.control(
            (post, "board"),
            "board",
            "battery",
            called,
            words_of(charge),
            {"work": always("changeover")},
        )
