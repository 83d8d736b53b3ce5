"""Thousands of random walks at once, each in one bit of some very long integers.

A walk that pulls levers blindly soon locks the line up for good. So the crowd itself works
sensibly, and each batch of samples comes from a short spree on a copy of it, where anything goes.
"""

import random
from collections.abc import Iterator, Sequence

from core.rules.terms import NEVER, AllOf, AnyOf, Expr, Is, Put, State
from stallverk.proof.model import ACCIDENT, Deed, Model, bits_of

WALKERS = 8192
_EVERYONE = (1 << WALKERS) - 1
_MASKS = 61

Columns = list[int]  # for each value, the walkers that have it
_Log = list[tuple[Deed, Expr, int]]  # each deed tried, its guard, and who tried it


class Crowd:
    def __init__(self, model: Model, guards: dict[Deed, Expr]) -> None:
        self._model, self._chance = model, random.Random(0)
        self._width = sum(len(var.values) for var in model.rules.vars.values())
        self._columns = [_EVERYONE * (model.rules.rest >> bit & 1) for bit in range(self._width)]
        # The first walker never moves, so that no lemma can rule out the state of rest.
        halves = [self._chance.getrandbits(WALKERS) & ~1 for _ in range(_MASKS + 3)]
        self._masks = {1: halves}
        for rarity in (2, 3, 4):
            self._masks[rarity] = [
                a & b for a, b in zip(self._masks[rarity - 1], halves[rarity - 1 :], strict=False)
            ]
        self._sensible = [
            (d, guards[d] & d.sense, d.rarity) for d in model.deeds if d.sense is not NEVER
        ]
        self._anything = [(d, guards[d], min(d.rarity, 2)) for d in model.deeds]
        named: dict[tuple[str, str], list[tuple[Deed, Expr]]] = {}
        for deed, guard, _ in self._sensible:
            name = deed.what[-1] if deed.what[0] == "command" else deed.what[0]
            named.setdefault((deed.station, name), []).append((deed, guard))
        self._habits: dict[str, list[list[tuple[Deed, Expr]]]] = {}
        for station, names in model.habits:
            habit = [each for name in names for each in named.get((station, name), ())]
            self._habits.setdefault(station, []).append(habit)
        self._log: _Log = []
        self._batches: list[tuple[int, _Log]] = []
        self._bits: dict[int, list[int]] = {}
        self.accident = model.flag(ACCIDENT).bits["yes"].bit_length() - 1

    def batches(self, count: int, sweeps: int) -> Iterator[Columns]:
        for batch in range(count):
            for _ in range(sweeps):
                self._sweep(self._columns, self._sensible, self._log)
                self._follow_habits()
            columns = list(self._columns)
            log: _Log = []
            for _ in range(batch % 4):
                self._sweep(columns, self._anything, log)
            self._batches.append((len(self._log), log))
            yield columns

    def path(self, sample: int) -> list[Deed]:
        batch, walker = divmod(sample, WALKERS)
        length, spree = self._batches[batch]
        state: State = self._model.rules.rest
        deeds = []
        for deed, guard, who in (*self._log[:length], *spree):
            if who >> walker & 1 and guard.holds(state) and not state >> self.accident & 1:
                state = self._model.after(deed, state)
                deeds.append(deed)
        return deeds

    def _sweep(self, columns: Columns, deeds: list[tuple[Deed, Expr, int]], log: _Log) -> None:
        for deed, guard, rarity in self._chance.sample(deeds, len(deeds)):
            self._try(columns, deed, guard, self._chance.choice(self._masks[rarity]), log)

    def _follow_habits(self) -> None:
        for habits in self._habits.values():
            for habit in self._chance.sample(habits, (len(habits) + 3) // 4):
                who = self._chance.choice(self._masks[2])
                for deed, guard in habit:
                    self._try(self._columns, deed, guard, who, self._log)

    def _try(self, columns: Columns, deed: Deed, guard: Expr, who: int, log: _Log) -> None:
        if not (able := self.among(guard, columns, who)):
            return
        log.append((deed, guard, who))
        reactions = self._model.rules.reactions
        pending, index = self._apply(columns, deed.effects, able), -1
        while pending:
            ahead = pending >> index + 1 << index + 1 or pending
            index = (ahead & -ahead).bit_length() - 1
            whose = self.among(reactions[index].when, columns, able)
            pending = pending ^ 1 << index | self._apply(columns, reactions[index].effects, whose)

    def _apply(self, columns: Columns, effects: Sequence[object], who: int) -> int:
        puts = (
            [(p, self.among(p.when, columns, who)) for p in effects if isinstance(p, Put)]
            if who
            else []
        )
        readers = 0
        for put, whose in puts:
            target = put.bit.bit_length() - 1
            if whose := whose & (_EVERYONE ^ columns[target]):
                others = _EVERYONE ^ whose
                for bit in self._indices(put.var.mask):
                    columns[bit] &= others
                columns[target] |= whose
                readers |= put.var.readers
        return readers

    def _indices(self, mask: int) -> list[int]:
        if mask not in self._bits:
            self._bits[mask] = list(bits_of(mask))
        return self._bits[mask]

    def among(self, expr: Expr, columns: Columns, who: int) -> int:
        found = 0
        if isinstance(expr, Is):
            for bit in self._indices(expr.mask):
                found |= columns[bit]
            return found & who
        assert isinstance(expr, AllOf | AnyOf)
        for part in expr.parts:
            if isinstance(expr, AnyOf):
                found |= self.among(part, columns, who)
            elif not (who := self.among(part, columns, who)):
                break
        return found if isinstance(expr, AnyOf) else who
