"""Key locks (kontrollås).

What a lock guards can leave its locked position only with the key in, and the key is trapped
until it is back. Keys of one pattern are alike, so the hand is a count for each pattern.
"""

from itertools import pairwise

from core.apparatus import points
from core.apparatus.works import Works, toggle, words_of
from core.design import KeyLockPlan
from core.rules.moves import Moves, Note
from core.rules.terms import Expr, Put, Var


def key_lock(w: Works, name: str) -> Var:
    values = ("full", "empty") if w.plan.key_locks[name].full else ("empty", "full")
    return w.rules.var(f"keylock {name}", *values)


def hand(w: Works, pattern: str) -> Var:
    stations = w.network.layout.stations.values()
    keys = sum(k.full and k.pattern == pattern for s in stations for k in s.key_locks.values())
    return w.rules.var(f"hand {pattern}", *map(str, range(keys + 1)))


def patterns(w: Works) -> dict[str, str]:
    """Each pattern of key that fits a lock here, and a post that has such a lock."""
    return {plan.pattern: plan.post for plan in w.plan.key_locks.values()}


def install(w: Works) -> None:
    for plan in w.plan.key_locks.values():
        _lock(w, plan)
        for signal in plan.signals:
            _guard(w, plan, w.pulls(signal), w.lever(signal)("normal"), f"{signal} is not back")
        for name in plan.points:
            locked = points.lies_home(w, name, "normal")
            text = f"{points.called(w, name)} must lie normal"
            _guard(w, plan, points.throws(w, name, "reverse"), locked, text)
        for name in plan.fields:
            field, button = w.fields[plan.post, name], w.plan.fields[name].button
            several = ("siding-release",) if len(plan.fields) > 1 else ()
            presses = w.buttons[plan.post, button].presses
            _guard(w, plan, presses, field.released, f"field {name} is locked", several)
    for pattern, post in patterns(w).items():
        keys = hand(w, pattern)
        if pattern in w.network.layout.travelling_keys:
            w.train_move(f"brings key {pattern}").does(*_one_more(keys))
        words = words_of(keys)
        w.reading("", "hand", pattern, words)
        called = f"keys of pattern {pattern} in hand", "kontrollåsnycklar"
        w.control((post, "keys"), "hand", pattern, called, words, {})


def _one_more(keys: Var) -> list[Put]:
    return [keys.to(more, keys(fewer)) for fewer, more in pairwise(keys.values)]


def _lock(w: Works, plan: KeyLockPlan) -> None:
    name, lock, keys = plan.name, key_lock(w, plan.name), hand(w, plan.pattern)
    take, insert = w.move(plan.post, f"take {name}"), w.move(plan.post, f"insert {name}")
    take.refused, insert.refused = f"No key comes out of {name}", f"No key goes into {name}"
    take.needs("key-pattern", lock("full"), "the lock is empty")
    insert.needs("key-pattern", lock("empty"), "there is a key in it already")
    insert.needs("key-pattern", ~keys("0"), f"you hold no key of pattern {plan.pattern}")
    take.does(lock.to("empty"), Note(f"Key {plan.pattern} is taken from {name}."))
    insert.does(lock.to("full"), Note(f"Key {plan.pattern} is put into {name}."))
    take.does(*_one_more(keys))
    insert.does(*(keys.to(fewer, keys(more)) for fewer, more in pairwise(keys.values)))
    w.reading("", "keylock", name, words_of(lock))
    actions = {"work": toggle(lock("full"), f"take {name}", f"insert {name}")}
    called = f"key lock of pattern {plan.pattern}", "kontrollås"
    w.control(
        (plan.post, "keys"), "keylock", name, called, words_of(lock), actions, (plan.pattern,)
    )


def _guard(
    w: Works, plan: KeyLockPlan, moves: Moves, back: Expr, text: str, also: tuple[str, ...] = ()
) -> None:
    missing = f"there is no key in {plan.name}"
    unguarded = (move for move in moves.moves if all(c.text != missing for c in move.conditions))
    Moves(unguarded).needs(("key-needed", *also), key_lock(w, plan.name)("full"), missing)
    w.move(plan.post, f"take {plan.name}").needs(("key-trapped", *also), back, text)
