"""What a part of a proof knows about the block sections at one station."""

from core.apparatus.works import Works
from core.rules.terms import ALWAYS, Expr, Var
from core.track.graph import Port
from stallverk.proof.model import Model
from stallverk.proof.parts import Part, Section


class Sections:
    def __init__(self, model: Model, works: Works, part: Part) -> None:
        self._model, self._w, self._part = model, works, part

    def at(self, end: Port, outward: bool) -> Section | None:
        """The section at a line end, if the proof is divided there."""
        here, far = self._w.name, end.piece.name
        section = (here, far) if outward else (far, here)
        used = end.piece.kind != ("from" if outward else "to")
        return section if used and section in self._part.divided else None

    def state(self, section: Section) -> Var:
        """*Taken* from exit signal to entry signal, and then *left* until the line is cleared."""
        side = "" if section in self._part.watched else f" at {self._w.name}"
        return self._model.rules.var(
            f"section: {' > '.join(section)}{side}", "free", "taken", "left"
        )

    def is_free(self, section: Section) -> Expr:
        far = section[section[0] == self._w.name]
        single = self._w.track.line_end(far, "line") is not None
        return self.state(section)("free") & (
            ~self.state(section[::-1])("taken") if single else ALWAYS
        )
