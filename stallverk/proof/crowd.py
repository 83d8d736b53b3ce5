"""Thousands of random walks at once, each in one bit of some very long integers.

A walk that pulls levers blindly soon locks the line up for good. So the crowd itself works
sensibly, and each batch of samples comes from a short spree on a copy of it, where anything goes.
Even so, few walkers get far. So those in rare states are copied over others as the crowd goes.
"""

import random
from collections.abc import Iterator, Sequence

from core.rules.terms import ALWAYS, NEVER, Expr
from stallverk.proof.columns import Columns, Sieve, change, sieve
from stallverk.proof.model import ACCIDENT, Deed, Model

WALKERS = 8192
_EVERYONE = (1 << WALKERS) - 1
_MASKS = 61
SEEDS = 32
_RARE = WALKERS // 32
_BRED = 12  # rare values that are multiplied after each sweep

# Each deed and who did it; or, with a distance for the deed, who was copied from that far below.
_Log = list[tuple[Deed | int, int]]


def _turned(column: int, distance: int) -> int:
    return column << distance & _EVERYONE | column >> WALKERS - distance


class Crowd:
    def __init__(self, model: Model, guards: dict[Deed, Expr]) -> None:
        self._chance = random.Random(0)
        self._width = sum(len(var.values) for var in model.rules.vars.values())
        self._columns = [_EVERYONE * (model.rules.rest >> bit & 1) for bit in range(self._width)]
        # The first walker never moves, so that no lemma can rule out the state of rest.
        halves = [self._chance.getrandbits(WALKERS) & ~1 for _ in range(_MASKS + 3)]
        self._masks = {1: halves}
        for rarity in (2, 3, 4):
            self._masks[rarity] = [
                a & b for a, b in zip(self._masks[rarity - 1], halves[rarity - 1 :], strict=False)
            ]
        sieves = {deed: sieve(guard) for deed, guard in guards.items()}
        self._changes = {deed: change(deed.effects) for deed in model.deeds}
        self._reactions = [(sieve(r.when), change(r.effects)) for r in model.rules.reactions]
        self._sensible = [
            (d, sieves[d] if d.sense is ALWAYS else sieve(guards[d] & d.sense), d.rarity)
            for d in model.deeds
            if d.sense is not NEVER
        ]
        self._anything = [(d, sieves[d], min(d.rarity, 2)) for d in model.deeds]
        named: dict[tuple[str, str], list[tuple[Deed, Sieve]]] = {}
        for deed, guard, _ in self._sensible:
            name = deed.what[-1] if deed.what[0] == "command" else deed.what[0]
            named.setdefault((deed.station, name), []).append((deed, guard))
        self._habits: dict[str, list[list[tuple[Deed, Sieve]]]] = {}
        for station, names in model.habits:
            habit = [each for name in names for each in named.get((station, name), ())]
            self._habits.setdefault(station, []).append(habit)
        # Thrown and set at random as well, points and routes would seldom lie right for long.
        habitual = {deed for own in self._habits.values() for each in own for deed, _ in each}
        habitual = {deed for deed in habitual if deed.what[-1].startswith(("throw ", "set "))}
        self._sensible = [each for each in self._sensible if each[0] not in habitual]
        self._gently = [(d, sieves[d], 3) for d in model.deeds]
        self._log: _Log = []
        self._batches: list[tuple[Sequence[int], _Log]] = []  # its seeds, and its past
        self.accident = model.flag(ACCIDENT).bits["yes"].bit_length() - 1

    def batches(self, count: int, sweeps: int) -> Iterator[Columns]:
        for batch in range(count):
            for _ in range(sweeps):
                self._sweep(self._columns, self._sensible, self._log)
                self._follow_habits(self._columns, self._log)
                self._breed()
            columns = list(self._columns)
            log: _Log = []
            for _ in range(batch % 3):
                self._sweep(columns, self._anything, log)
            self._batches.append(((), [*self._log, *log]))
            yield columns

    def offshoot(self, seeds: Sequence[int], columns: Columns) -> Columns:
        """A batch that sets out from `SEEDS` other samples, whose columns are given."""
        copies = sum(1 << place for place in range(0, WALKERS, SEEDS))
        columns = [column * copies for column in columns]
        log: _Log = []
        for _ in range(4):
            self._sweep(columns, self._gently, log)
            self._follow_habits(columns, log)
        self._batches.append((seeds, log))
        return columns

    def path(self, sample: int) -> tuple[int | None, list[Deed]]:
        """The seed that the sample came from, unless it came from rest, and the way."""
        batch, walker = divmod(sample, WALKERS)
        seeds, log = self._batches[batch]
        deeds = []
        for step, who in reversed(log):
            if who >> walker & 1 and isinstance(step, int):
                walker = (walker - step) % WALKERS
            elif who >> walker & 1 and isinstance(step, Deed):
                deeds.append(step)
        return seeds[walker % SEEDS] if seeds else None, deeds[::-1]

    def _breed(self) -> None:
        columns = self._columns
        rare = {bit: n for bit, c in enumerate(columns) if 0 < (n := c.bit_count()) < _RARE}
        weights = [count**-0.5 for count in rare.values()]
        for bit in self._chance.choices(list(rare), weights, k=_BRED) if rare else ():
            distance, parents = self._chance.randrange(1, WALKERS), columns[bit]
            heirs = _turned(parents, distance) & ~1
            others = _EVERYONE ^ heirs
            self._log.append((distance, heirs))
            for index, column in enumerate(columns):
                if (shared := column & parents) == parents:  # rare walkers are mostly alike
                    columns[index] = column | heirs
                elif shared:
                    columns[index] = column & others | _turned(shared, distance) & heirs
                else:
                    columns[index] = column & others

    def _sweep(self, columns: Columns, deeds: list[tuple[Deed, Sieve, int]], log: _Log) -> None:
        for deed, guard, rarity in self._chance.sample(deeds, len(deeds)):
            self._try(columns, deed, guard, self._chance.choice(self._masks[rarity]), log)

    def _follow_habits(self, columns: Columns, log: _Log) -> None:
        for habits in self._habits.values():
            for habit in self._chance.sample(habits, (len(habits) + 3) // 4):
                who = self._chance.choice(self._masks[2])
                for deed, guard in habit:
                    self._try(columns, deed, guard, who, log)

    def _try(self, columns: Columns, deed: Deed, guard: Sieve, who: int, log: _Log) -> None:
        if not (able := guard(columns, who)):
            return
        log.append((deed, able))
        pending, index = self._changes[deed](columns, able), -1
        while pending:
            ahead = pending >> index + 1 << index + 1 or pending
            index = (ahead & -ahead).bit_length() - 1
            when, react = self._reactions[index]
            pending ^= 1 << index
            if whose := when(columns, able):
                pending |= react(columns, whose)
