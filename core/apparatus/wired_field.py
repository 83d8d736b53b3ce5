"""Block fields that a layout spells out, with their buttons, partners and contacts."""

from core.apparatus.block_field import Button, Field, Make
from core.apparatus.line_wire import far_stations
from core.apparatus.rail_contact import passing
from core.apparatus.works import Works
from core.design import FieldPlan
from core.rules.terms import ALWAYS, any_of


def install(w: Works) -> None:
    for plan in w.plan.fields.values():
        names = (
            ("DC block field", "likströmsblockfält") if plan.dc else ("block field", "blockfält")
        )
        make = Make(*names, plan.rest, plan.released_colour, plan.self_locking, plan.dc)
        Field(w, plan.post, plan.name, make, plan.where)
    for plan in w.plan.fields.values():
        _connect(w, plan)
    for far, path in far_stations(w).items():
        for plan in w.network.layout.stations[far].fields.values():
            for post, name in plan.partners:
                if post in w.plan.posts:
                    field = w.fields[post, name]
                    why = f"{far} has blocked {plan.name}: "
                    w.wire_move(far, f"release {name}").does(*field.release(why=why))
                    w.line_vars.setdefault(path[1], []).append(field.var)


def _connect(w: Works, plan: FieldPlan) -> None:
    field = w.fields[plan.post, plan.name]
    button = w.buttons.get((plan.post, plan.button)) or Button(w, plan.post, plan.button)
    button.works(field)
    for post, name in plan.partners:
        if post in w.plan.posts:
            button.releases(w.fields[post, name])
        else:
            button.sends(post.partition(".")[0], f"release {name}")
    button.needs_levers_back(list(plan.signals))
    for signal in plan.signals:
        w.pulls(signal).needs("field-pair", field.released, f"field {plan.name} is not released")
    if plan.contact:
        live = ALWAYS
        if plan.only_while and w.rules.has("siding-release"):
            live = any_of(w.fields[plan.post, name].released for name in plan.only_while)
        passing(w, plan.contact).does(*field.release(live, "The train has come: "))
