"""Locking levers (förreglingsvevar), which bolt points, derailers and bridges where they lie."""

from core.apparatus import points
from core.apparatus.bridge import span
from core.apparatus.works import Works, always, toggle, words_of
from core.rules.moves import Note
from core.rules.terms import Var


def bolt_var(w: Works, name: str) -> Var:
    return w.rules.var(f"bolt {name}", "out", "in")


def install(w: Works) -> None:
    for plan in w.plan.bolts.values():
        name, bolt = plan.name, bolt_var(w, plan.name)
        shoot, draw = w.move(plan.post, f"bolt {name}"), w.move(plan.post, f"unbolt {name}")
        for move, value, stays in ((shoot, "in", "will not go in"), (draw, "out", "is held")):
            move.refused, move.idle = f"Bolt {name} {stays}", bolt(value)
            move.does(bolt.to(value), Note(f"Bolt {name} is {value}."))
        for held, lie in plan.points.items():
            text = f"{points.called(w, held)} must lie {lie or 'home'}"
            shoot.needs("bolt", points.lies_home(w, held, lie), text)
            points.throws(w, held).needs("bolt", bolt("out"), f"bolt {name} is in")
        for bridge in plan.bridges:
            both = "bolt", "bridge"
            shoot.needs(both, span(w, bridge)("closed"), f"bridge {bridge} is open")
            opening = w.move(w.plan.bridges[bridge], f"open {bridge}")
            opening.needs(both, bolt("out"), f"bolt {name} is in")
        w.reading("", "bolt", name, words_of(bolt))
        actions = {
            "work": toggle(bolt("out"), f"bolt {name}", f"unbolt {name}"),
            "left": always(f"unbolt {name}"),
            "right": always(f"bolt {name}"),
        }
        words = {"normal": bolt("out"), "over": bolt("in")}
        called = "locking lever", "förreglingsvev"
        w.control((plan.post, "frame"), "bolt lever", name, called, dict(words), actions)
