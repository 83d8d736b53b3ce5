"""The mechanical pawls between a line field and its signal levers."""

from core.apparatus.block_field import Field
from core.apparatus.works import Works, signals_of
from core.rules.terms import Expr, Var, any_of, given
from core.track.table import Route


def button_pawl(w: Works, field: Field, pulled: Expr) -> Var:
    """The button pawl (tryckknappsspärr) notes a pull made while the field is released."""
    cycle = w.rules.var(f"cycle {field.post} {field.name}", "unused", "worked")
    w.rules.react(pulled & field.released & cycle("unused"), cycle.to("worked"))
    # The rod going down trips it, also when the field is set by hand.
    w.rules.react(~field.released & cycle("worked"), cycle.to("unused"))
    return cycle


def fit(w: Works, field: Field, runs: list[Route], once: bool) -> Var:
    """Under an exit field. With `once`, the lever pawl and the stroke pawl as well."""
    signals = signals_of(runs)
    moved = ("partway", "over", "returning") if once else ("over",)
    cycle = button_pawl(w, field, any_of(w.lever(s)(*moved) & w.chosen(s, runs) for s in signals))
    for signal in signals if once else ():
        lever, chosen = w.lever(signal), w.chosen(signal, runs)
        text = f"an exit signal has been cleared once, and {field.name} not blocked since"
        w.pulls(signal).needs("exit-once", given(chosen & lever("normal"), cycle("unused")), text)
        text = "the lever is on its way back, and must reach normal first"
        w.pulls(signal).needs("stroke-pawl", given(chosen, ~lever("returning")), text)
    return cycle
