"""Block fields (blockfält) and their buttons.

A field is *released* (rod up) or *locked* (rod down). Two half-finished states also have the
rod down: *between*, when the cranking stopped halfway, and *held*, when a self-locking field
was pressed without cranking. An AC field locks by current from the inductor, which releases
its partner too. A DC field locks by the press alone and is released by battery current.
"""

from dataclasses import dataclass, replace

from core.apparatus.line_wire import needs_wire
from core.apparatus.works import Control, Works, always, words_of
from core.errors import NOWHERE, Where
from core.rules.moves import Effect, Kind, Move, Moves, Note, Send
from core.rules.terms import ALWAYS, NEVER, Expr, Var, all_of, given

UNFINISHED = ("between", "held")


@dataclass(frozen=True)
class Make:
    """A kind of field: what it is called, how it rests and which colour shows when."""

    english: str
    swedish: str
    rest: str = "released"
    released_colour: str = "white"
    self_locking: bool = False
    dc: bool = False

    @property
    def locked_colour(self) -> str:
        return "red" if self.released_colour == "white" else "white"


class Field:
    def __init__(self, w: Works, post: str, name: str, make: Make, where: Where = NOWHERE) -> None:
        w.unique(post, "field", name, where)
        self.post, self.name, self.make = post, name, make
        other = "locked" if make.rest == "released" else "released"
        self.var: Var = w.rules.var(f"field {post} {name}", make.rest, other, *UNFINISHED)
        self.released, self.locked = self.var("released"), self.var("locked")
        words = words_of(self.var) | {
            make.released_colour: self.var("released", "held"),
            make.locked_colour: self.locked,
        }
        w.reading(post, "field", name, words)
        called = make.english, make.swedish
        self.control: Control = w.control(
            (post, "block"), "dc field" if make.dc else "field", name, called, words, {}
        )
        w.fields[post, name] = self
        self._seal(w)

    def release(self, when: Expr = ALWAYS, why: str = "") -> list[Effect]:
        text = f"{why}{self.name} is released and shows {self.make.released_colour}."
        return [self.var.to("released", when), Note(text, when & ~self.released, "field")]

    def _seal(self, w: Works) -> None:
        for suffix, releasing in (("", ~self.released), (" released", ALWAYS), (" locked", NEVER)):
            move = w.move(self.post, f"unseal field {self.name}{suffix}", Kind.SEAL)
            for value, when in (("released", releasing), ("locked", ~releasing)):
                text = f"Seal broken: field {self.name} is {value} by hand."
                move.does(self.var.to(value, when), Note(text, when, "seal", "seal"))


class Button:
    """A block button, with the three things that can be done to it."""

    def __init__(self, w: Works, post: str, name: str) -> None:
        self._w, self.post, self.name = w, post, name
        self.block: Move = w.move(post, f"block {name}")
        self._partly = w.move(post, f"block {name} partly", Kind.UNUSUAL)
        self._press = w.move(post, f"press {name}", Kind.UNUSUAL)
        self.presses = Moves((self.block, self._partly, self._press))
        self.crankings = Moves((self.block, self._partly))
        self._stroke = w.rules.var(f"stroke {post} {name}", "none", "begun")
        # The auxiliary pawl keeps a begun stroke down, so finishing it meets no other pawl.
        self.fresh = self._stroke("none")
        self.fields: list[Field] = []
        self.actions = {
            "work": always(f"block {name}"),
            "half": always(f"block {name} partly"),
            "press": always(f"press {name}"),
        }
        for move in self.presses.moves:
            move.refused = f"Button {name} will not go down"
        self.block.does(self._stroke.to("none"))
        w.buttons[post, name] = self

    def works(self, field: Field, when: Expr = ALWAYS, own: bool = True) -> "Button":
        """Let the button work a field, if `when` holds. `own`: the field stands under it."""
        make, var = field.make, field.var
        self.fields.append(field)
        if own:
            field.control.actions.update(self.actions)
        free = given(when & self.fresh, ~field.locked)
        self.presses.needs("repeat-pawl", free, f"{field.name} is already locked")
        locks = (
            var.to("locked", when),
            Note(f"{field.name} is locked and shows {make.locked_colour}.", when, "field"),
        )
        if make.dc:
            self.presses.does(*locks)
            return self
        self.block.does(*locks)
        moving = when & ~field.locked
        text = f"{field.name} stops between: half red, half white. Block it again to finish."
        self._partly.does(
            var.to("between", moving), self._stroke.to("begun", moving), Note(text, moving, "field")
        )
        pressed = when & field.released
        if make.self_locking and self._w.rules.has("self-locking"):
            text = f"{field.name} is held down. Block it to finish."
            self._press.does(var.to("held", pressed), self._stroke.to("begun", pressed))
        else:
            text = f"{field.name} springs back."
        self._press.does(Note(text, pressed, "field"))
        return self

    def releases(self, field: Field, when: Expr = ALWAYS) -> "Button":
        place = "" if field.post == self.post else f"At {field.post}, "
        self.block.does(*field.release(when, place))
        return self

    def sends(self, far: str, current: str, when: Expr = ALWAYS) -> "Button":
        self.block.does(Send(far, current, when))
        if not any(each.text.endswith(f" to {far} is down") for each in self.block.conditions):
            needs_wire(self._w, self.crankings, far)
        return self

    def needs_levers_back(self, signals: list[str]) -> None:
        for signal in signals:
            power = self._w.powered(self._w.plan.signals[signal].post)
            self.presses.needs(
                ("lever-back", "power-line") if power else "lever-back",
                self._w.lever(signal)("normal"),
                f"the knob of {signal} is at 90°" if power else f"lever {signal} is not back",
            )

    def finish(self) -> None:
        for move in self.presses.moves if len(self.fields) > 1 else ():
            move.conditions = [
                replace(each, rules=(*each.rules, "common-button"))
                if "repeat-pawl" in each.rules
                else each
                for each in move.conditions
            ]
        settled = all_of(~field.var(*UNFINISHED) for field in self.fields)
        self._w.rules.react(~self.fresh & settled, self._stroke.to("none"))
