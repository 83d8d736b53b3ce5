"""The electric wing coupling (vingkoppling).

Once its current has been broken the wing falls, and it stays down until the lever has been
back. A coupling can be cut out under lock, and the wing then simply follows the lever.
"""

from core.apparatus.rail_contact import contact_of
from core.apparatus.signal import falls_unless
from core.apparatus.works import Works, toggle
from core.design import SignalPlan
from core.rules.moves import Kind, Note
from core.rules.terms import ALWAYS, Expr, Var


def coupling(w: Works, signal: str) -> Var:
    return w.rules.var(f"coupling {signal}", "holding", "dropped")


def install(w: Works) -> None:
    for signal in w.plan.signals.values():
        if signal.shunting or (w.mechanical(signal.name) and not signal.coupling):
            continue
        name, magnet = signal.name, coupling(w, signal.name)
        w.rules.react(w.lever(name)("normal") & magnet("dropped"), magnet.to("holding"))
        in_use = _cut_out(w, signal)("in") if w.mechanical(name) else ALWAYS
        holds: Expr = magnet("holding") | ~in_use
        if w.rules.has("wing-coupling"):
            falls_unless(w, name, holds)
        for run in w.table.of_signal(name) if signal.coupling else ():
            worked = w.is_set(run) & ~w.lever(name)("normal")
            contact_of(w, run, "its wing coupling").does(magnet.to("dropped", worked))


def _cut_out(w: Works, signal: SignalPlan) -> Var:
    name = signal.name
    arm = w.rules.var(f"cut-out {name}", "in", "out")
    for value, text in (
        ("out", f"The wing coupling of {name} is cut out. A red mark shows."),
        ("in", f"The wing coupling of {name} is in use again."),
    ):
        move = w.move(signal.post, f"coupling {name} {value}", Kind.UNUSUAL)
        move.idle = arm(value)
        move.does(arm.to(value), Note(text))
    w.reading("", "coupling", name, {"in": arm("in"), "out": arm("out")})
    lever = next(c for c in w.controls if (c.kind, c.name) == ("signal lever", name))
    lever.words["cut-out"] = arm("out")
    lever.actions["other"] = toggle(arm("in"), f"coupling {name} out", f"coupling {name} in")
    return arm
