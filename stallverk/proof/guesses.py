"""Guessing lemmas from the samples."""

from collections.abc import Iterator
from itertools import combinations

from core.rules.terms import Put, Var
from stallverk.proof.model import Model, bits_of
from stallverk.proof.samples import Samples

_SEARCHED_MAX = 14  # literals among which every pair and triple is tried
_HEAD = (1 << 32_768) - 1
_EXPECTED_MIN = 2  # a pair that chance alone would have hidden is no evidence


def _neighbours(model: Model, samples: Samples) -> dict[Var, int]:
    """For each variable, those that are read or written along with it."""
    near = dict.fromkeys(model.rules.vars.values(), 0)
    reactions = ((each.when.reads, each.effects) for each in model.rules.reactions)
    for reads, effects in (*((deed.reads, deed.effects) for deed in model.deeds), *reactions):
        written = {put.var for put in effects if isinstance(put, Put)}
        for var in written:
            near[var] |= reads | sum(each.mask for each in written)
    for var in near:
        if var.name.startswith("section: "):
            near[var] = (1 << len(samples.var_at)) - 1
    return near


def plain_laws(model: Model, samples: Samples) -> Iterator[int]:
    """Values that are never seen, and values of neighbouring variables never seen together."""
    total = len(samples)
    seen = {
        var: [bit for bit in var.bits.values() if samples.having(bit)]
        for var in model.rules.vars.values()
    }
    yield from (sum(bits) for var, bits in seen.items() if len(bits) < len(var.values))
    done = set()
    for one, near in _neighbours(model, samples).items():
        for other in samples.vars_in(near & ~one.mask):
            if (other, one) in done:
                continue
            done.add((one, other))
            apart: dict[int, int] = {}
            for bit in seen[one]:
                never = sum(b for b in seen[other] if not samples.having(bit) & samples.having(b))
                apart[never] = apart.get(never, 0) | bit
            for never, bits in apart.items():
                sizes = samples.count(one.mask & ~bits) * samples.count(other.mask & ~never)
                if never and sizes >= _EXPECTED_MIN * total:
                    yield _widened(samples, one.mask & ~bits | other.mask & ~never)


def _widened(samples: Samples, cube: int) -> int:
    """The cube with every further value that brings no sample into it."""
    for var in samples.vars_in(cube):
        others = samples.inside(cube & ~var.mask)
        for bit in bits_of(cube & var.mask):
            if not others & samples.having(1 << bit):
                cube &= ~(1 << bit)
    return cube


def likeliest_law(samples: Samples, cube: int, implied: int) -> int:
    """The part of a cube without samples that is most surprisingly empty.

    `implied` is a cube of what follows from it. Where one of its literals will do instead, the
    lemma covers more.
    """
    literals = {
        var.mask & implied: samples.having(var.mask & ~implied) for var in samples.vars_in(implied)
    }
    literals |= {var.mask & cube: samples.having(var.mask & ~cube) for var in samples.vars_in(cube)}
    starts = [_shortened(samples, cube)]
    own = sorted((var.mask & cube for var in samples.vars_in(cube)), key=samples.count)
    for size in (1, 2, 3):
        for subset in combinations(own[:_SEARCHED_MAX], size):
            among = literals[subset[0]]
            for each in subset[1:]:
                among &= literals[each]
            if not among and not any(s & sum(subset) == s for s in starts):
                starts.append(sum(subset))
    best = _most_surprising(samples, starts)
    for var in samples.vars_in(best):
        rest = best & ~var.mask
        others = samples.inside(rest)
        head = others & _HEAD  # which shows most overlaps, at a fraction of the cost
        swaps = [
            rest | literal
            for literal, column in literals.items()
            if not head & column and not others & column
        ]
        best = _most_surprising(samples, [best, *swaps])
    return _widened(samples, _shortened(samples, best))


def _most_surprising(samples: Samples, cubes: list[int]) -> int:
    """The cube that would have most samples if its weakest link were mere chance."""
    best, most = cubes[0], -1
    for cube in dict.fromkeys(cubes):
        halves, expected = [var.mask for var in samples.vars_in(cube)], len(samples) ** 2
        if len(halves) > 3:
            halves += [a | b for a, b in combinations(halves, 2)]
        for half in halves if len(halves) > 1 else ():
            expected = min(expected, samples.count(cube & half) * samples.count(cube & ~half))
            if expected <= most:
                break
        if expected > most:
            best, most = cube, expected
    return best


def _shortened(samples: Samples, cube: int) -> int:
    rarest = sorted(samples.vars_in(cube), key=lambda v: samples.count(v.mask & cube))
    for var in rarest:
        if not samples.inside(cube & ~var.mask):
            cube &= ~var.mask
    return cube
