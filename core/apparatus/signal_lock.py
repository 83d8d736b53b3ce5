"""The signal-locking field (signalförreglingsfält).

It locks with the entry field and holds the entry signal until the route's consent has gone
back, so that one consent cannot serve two trains.
"""

from dataclasses import replace

from core.apparatus.block_field import Field, Make
from core.apparatus.line_ends import line_ends
from core.apparatus.power_signal import breaks_current
from core.apparatus.works import Works
from core.errors import BadInput
from core.rules.terms import all_of, any_of

_FIELD = Make("signal-locking field", "signalförreglingsfält")


def install(w: Works) -> None:
    ends = {end.entry_signal: end for end in line_ends(w, "double-track", "single-track")}
    for signal in w.plan.signals.values():
        if not signal.signal_lock:
            continue
        name, post, runs = f"{signal.name}s", signal.post, w.table.of_signal(signal.name)
        power, given = w.powered(post), [run for run in runs if run.plan.consent]
        if signal.name not in ends or not (power or given):
            mend = "It needs line block before it and station block on its routes."
            raise BadInput(f"{signal.name} cannot have a signal-locking field.", mend, signal.where)
        field = Field(w, post, name, replace(_FIELD, dc=power), signal.where)
        buttons = w.entry_buttons[ends[signal.name].neighbour]
        if power:
            for button in buttons:
                button.works(field)
            text = f"{name} is locked until the knob has been back to normal"
            breaks_current(w, runs, ("power-signal-lock", "signal-lock"), field.released, text)
            w.rules.react(~field.released & all_of(~w.is_set(r) for r in runs), *field.release())
            continue
        consent_out = any_of(w.fields[post, run.name].released for run in given)
        for button in buttons:
            button.works(field, consent_out | field.var("between"))
        for run in given:
            w.buttons[post, run.name].releases(field)
        text = f"{name} is locked until the station block is handed back"
        w.hold_signals(runs, ("signal-lock",), field.released, text)
