"""The electric block lock (blockspärr), which stops a button until a train has freed it."""

from core.apparatus.block_field import Button
from core.apparatus.works import Control, Works, words_of
from core.rules.moves import Effect, Kind, Note
from core.rules.terms import Expr, given


class BlockLock:
    def __init__(
        self,
        w: Works,
        button: Button,
        over: Control | None,
        rules: tuple[str, ...] = ("block-lock", "train-passed"),
        free_colour: str = "white",
        waits_for: str = "no train has freed it",
    ) -> None:
        """`over` is the field that it stands above; without one it has a place of its own."""
        post, self._name = button.post, button.name
        self.var = w.rules.var(f"blocklock {post} {button.name}", "locked", "free")
        self.free = self.var("free")
        colours = {free_colour: self.free, "red" if free_colour == "white" else "white": ~self.free}
        w.reading(post, "blocklock", button.name, words_of(self.var) | colours)
        if over is None:
            called = "block lock and button", "blockspärr"
            over = w.control((post, "block"), "button", button.name, called, {}, button.actions)
        over.words.update({f"lock-{word}": expr for word, expr in colours.items()})
        over.words["lock-free"] = self.free

        text = f"block lock {button.name} is locked, as {waits_for}"
        button.presses.needs(rules, given(button.fresh, self.free), text)
        button.presses.does(self.var.to("locked"))
        seal = w.move(post, f"unseal blocklock {button.name}", Kind.SEAL)
        seal.idle = self.free
        text = f"Seal broken: block lock {button.name} is freed by hand."
        seal.does(self.var.to("free"), Note(text, kind="seal", rule="seal"))

    def freeing(self, when: Expr, by: str = "The train") -> list[Effect]:
        text = f"{by} frees block lock {self._name}."
        return [self.var.to("free", when), Note(text, when & ~self.free, "field")]
