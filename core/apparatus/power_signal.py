"""A power-worked signal: its coupling current (kopplingsström) and its drive.

The current runs over a contact in everything that the route depends on, and then through the
signal magnet and the wing coupling. Other devices add their contacts with `breaks_current`.
"""

from core.apparatus import points
from core.apparatus.battery import current
from core.apparatus.points_knob import detected
from core.apparatus.route_lever import setting, unsetting
from core.apparatus.signal import falls_unless
from core.apparatus.wing_coupling import coupling
from core.apparatus.works import Works, signals_of
from core.rules.moves import Condition
from core.rules.terms import Expr, Var, all_of, given
from core.track.table import Route

_DRIVE_S = 2


def breaks_current(
    w: Works, runs: list[Route], rules: tuple[str, ...], closed: Expr, text: str
) -> None:
    if w.rules.has(*rules):
        for run in runs:
            contact = Condition(("signal-magnet", *rules), closed, text)
            w.coupling_contacts.setdefault(run, []).append(contact)


def coupling_current(w: Works, run: Route) -> Expr:
    return all_of(contact.expr for contact in w.coupling_contacts.get(run, ()))


def drive_of(w: Works, signal: str) -> Var:
    return w.rules.var(f"drive {signal}", "stop", "moving", "proceed")


def finish(w: Works) -> None:
    runs = [run for run in w.table.runs if run.signal and w.powered(run.plan.post)]
    for run in runs:
        breaks_current(w, [run], ("battery",), current(w, "control"), "there is no control current")
        for name in run.points:
            if points.motor_worked(w, name):
                text = f"{points.called(w, name)} not detected (the window is red)"
                breaks_current(w, [run], ("points-knob",), detected(w, name), text)
        _magnet(w, run)
    for signal in signals_of(runs):
        _drive(w, signal)


def _magnet(w: Works, run: Route) -> None:
    for contact in w.coupling_contacts.get(run, ()):
        chosen = w.chosen(run.signal, [run])
        w.pulls(run.signal).needs(contact.rules, given(chosen, contact.expr), contact.text)
        if run.name:
            setting(w, run.plan.post, run).needs(contact.rules, contact.expr, contact.text)
    magnet = coupling(w, run.signal)
    broken = w.is_set(run) & w.lever(run.signal)("over") & ~coupling_current(w, run)
    if w.rules.has("signal-magnet"):
        w.rules.react(broken & magnet("holding"), magnet.to("dropped"))


def _drive(w: Works, signal: str) -> None:
    drive = drive_of(w, signal)
    over, live = w.lever(signal)("over"), current(w, "motor")
    w.motors.append(live & drive("moving"))
    for due, start, end in ((over, "stop", "proceed"), (~over, "proceed", "stop")):
        w.rules.react(live & due & drive(start), drive.to("moving"))
        w.rules.after(
            _DRIVE_S, f"drive {signal} {end}", live & due & drive("moving"), drive.to(end)
        )
    falls_unless(w, signal, drive("proceed"))
    for run in w.table.of_signal(signal):
        if run.name:
            text = f"the drive of {signal} is not back at stop"
            unsetting(w, run.plan.post, run).needs("signal-back", drive("stop"), text)
