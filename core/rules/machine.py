"""A rule set in motion: its present state, and the delayed reactions that are running."""

from collections.abc import Iterable

from core.rules.moves import Effect
from core.rules.ruleset import Output, RuleSet


class Machine:
    def __init__(self, rules: RuleSet, now_ms: int) -> None:
        self.rules = rules
        self.state = rules.rest
        self.timers: dict[int, int] = {}  # when each running reaction is due, by its index
        self._retime((1 << len(rules.reactions)) - 1, now_ms)

    def apply(self, effects: Iterable[Effect], now_ms: int) -> list[Output]:
        outputs: list[Output] = []
        self.state, touched = self.rules.apply(effects, self.state, outputs)
        if touched:
            self._retime(touched, now_ms)
        return outputs

    def due_ms(self) -> int | None:
        return min(self.timers.values(), default=None)

    def busy(self) -> bool:
        """Whether a motor, a bell or a relay is still at work."""
        return any(not self.rules.reactions[index].slow for index in self.timers)

    def run_next(self, now_ms: int) -> list[Output]:
        index = min(self.timers, key=lambda each: (self.timers[each], each))
        del self.timers[index]
        return self.apply(self.rules.reactions[index].effects, now_ms)

    def _retime(self, touched: int, now_ms: int) -> None:
        while touched:
            index = touched.bit_length() - 1
            touched ^= 1 << index
            reaction = self.rules.reactions[index]
            if reaction.delay_s and reaction.when.holds(self.state):
                self.timers.setdefault(index, now_ms + round(reaction.delay_s * 1000))
            else:
                self.timers.pop(index, None)

    def timers_by_name(self) -> dict[str, int]:
        return {self.rules.reactions[index].name: due for index, due in self.timers.items()}

    def restore(self, values: dict[str, str], timers: dict[str, int], now_ms: int) -> None:
        self.state = self.rules.from_names(values)
        reactions = enumerate(self.rules.reactions)
        self.timers = {index: timers[each.name] for index, each in reactions if each.name in timers}
        self._retime((1 << len(self.rules.reactions)) - 1, now_ms)
