"""Line block (linjeblockering): one train at a time in each section.

A section has an exit field where it starts and an entry field where it ends. Blocking either
releases the other, so the two pass a single permission back and forth. The pawls under them
make sure that it is passed only in step with the signals, and the block lock with the train.
"""

from dataclasses import dataclass, replace

from core.apparatus import exit_pawls
from core.apparatus.block_field import Button, Field, Make
from core.apparatus.block_lock import BlockLock
from core.apparatus.line_ends import LineEnd, line_ends
from core.apparatus.power_signal import breaks_current
from core.apparatus.rail_contact import contact_of
from core.apparatus.signal import passed
from core.apparatus.works import Works, always, signals_of
from core.rules.moves import Condition
from core.rules.terms import Expr, Var, all_of, given
from core.track.table import Route

_EXIT = Make("exit field", "utfartslinjeblockfält")
_ENTRY = Make("entry field", "infartslinjeblockfält", "locked", "red")


@dataclass(frozen=True)
class Side:
    """One line field, with the runs that it answers for."""

    end: LineEnd
    field: Field
    runs: list[Route]
    cycle: Var | None  # the button pawl, where there is one


def install(w: Works) -> None:
    ends = line_ends(w, "double-track", "single-track")
    entering = {run for end in ends for run in end.entries}
    leaving = {run for end in ends for run in end.exits}
    plain_posts = {run for run in entering & leaving if not run.name}
    exits = [_exit(w, end, entering, plain_posts) for end in ends if end.exits]
    entries = [_entry(w, end, plain_posts) for end in ends if end.entries]

    # A run from line to line has one button for all its fields: a block post or a junction.
    through = [run for run in w.table.runs if run in entering | leaving and _through(w, run)]
    for run in through:
        button = Button(w, run.plan.post, run.name or run.signal)
        behind = next((side for side in entries if run in side.runs), None)
        ahead = next((side for side in exits if run in side.runs), None)
        if behind:
            _clears_section(w, button, behind, own=not run.name)
        if ahead:
            _closes_section(w, button, ahead, own=not run.name)
        kind = "through-block" if run.name else "block-post"
        over = behind.field.control if behind and not run.name else None
        _entry_lock(
            w, button, [run], BlockLock(w, button, over, ("block-lock", "train-passed", kind))
        )
    for side in entries:
        if runs := [run for run in side.runs if run not in through]:
            button = Button(w, side.field.post, side.field.name)
            _clears_section(w, button, side)
            key_post = w.plan.signals[side.end.entry_signal].key_post
            lock = (
                BlockLock(
                    w,
                    button,
                    side.field.control,
                    ("block-lock", "key-apparatus"),
                    waits_for=f"{key_post} has not turned its key",
                )
                if key_post
                else BlockLock(w, button, side.field.control)
            )
            _entry_lock(w, button, runs, lock)
    for side in exits:
        if runs := [run for run in side.runs if run not in through]:
            button = Button(w, side.field.post, side.field.name)
            _closes_section(w, button, side)
            _departures(w, button, side, runs)


def _through(w: Works, run: Route) -> bool:
    approaches = (w.table.approach(end).end for end in w.track.ends if end.piece.kind != "to")
    return bool(run.way and run.way.line and run.way.start in approaches)


def _exit(w: Works, end: LineEnd, entering: set[Route], plain_posts: set[Route]) -> Side:
    signals, post = signals_of(end.exits), end.exits[0].plan.post
    name = "/".join(signals)
    carries_on = len(signals) == 1 and set(end.exits) <= entering
    if carries_on:
        name += "u" if set(end.exits) <= plain_posts else "1"
    make = replace(_EXIT, english=f"exit field to {end.neighbour}", self_locking=not carries_on)
    field = Field(w, post, name, make, end.line.where)
    w.wire_move(end.neighbour, "line clear").does(
        *field.release(why=f"{end.neighbour} has cleared the line: ")
    )
    text = f"the section to {end.neighbour} is not clear ({name} is not released)"
    w.guards_line(end.neighbour, field.released)
    w.section_clear[end.neighbour] = field.released
    cycle = None
    if w.powered(post):
        breaks_current(w, end.exits, ("exit-field",), field.released, text)
    else:
        w.hold_signals(end.exits, ("exit-field",), field.released, text)
        cycle = exit_pawls.fit(w, field, end.exits, once=not carries_on)
    return _side(w, end, field, end.exits, cycle)


def _entry(w: Works, end: LineEnd, plain_posts: set[Route]) -> Side:
    signal, post = end.entry_signal, end.entries[0].plan.post
    plain = set(end.entries) <= plain_posts
    make = replace(_ENTRY, english=f"entry field from {end.neighbour}")
    field = Field(w, post, signal + ("i" if plain else ""), make, end.line.where)
    w.wire_move(end.neighbour, "train in section").does(
        *field.release(why=f"A train has left {end.neighbour}: ")
    )
    # Taken in before that, the train would leave the pawl and the block lock out of step.
    waits = Condition(("signal-cycle",), field.released, f"{end.neighbour} has not blocked yet")
    w.pulls(signal).moves[0].prudence.append(waits)
    cycle = None
    if not plain and not w.powered(post):
        cycle = exit_pawls.button_pawl(w, field, w.lever(signal)("over"))
    return _side(w, end, field, end.entries, cycle)


def _side(w: Works, end: LineEnd, field: Field, runs: list[Route], cycle: Var | None) -> Side:
    w.line_vars.setdefault(end.neighbour, []).extend([field.var, *([cycle] if cycle else [])])
    return Side(end, field, runs, cycle)


def _works(button: Button, side: Side, current: str, own: bool) -> None:
    signals = signals_of(side.runs)
    button.works(side.field, own=own).sends(side.end.neighbour, current)
    held = {condition.text for condition in button.block.conditions}
    button.needs_levers_back([s for s in signals if f"lever {s} is not back" not in held])
    if side.cycle:
        text = f"{' or '.join(signals)} has not been cleared and put back"
        button.presses.needs("signal-cycle", given(button.fresh, side.cycle("worked")), text)
        button.presses.does(side.cycle.to("unused"))


def _clears_section(w: Works, button: Button, side: Side, own: bool = True) -> None:
    _works(button, side, "line clear", own)
    signal, end = side.end.entry_signal, side.end
    rules = ("wing-contact", "power-line") if w.powered(button.post) else ("wing-contact",)
    button.crankings.needs(rules, w.wing(signal)("stop"), f"the wing of {signal} is not at stop")
    assert end.approach is not None
    text = f"The line from {end.neighbour} was cleared with a vehicle still on it."
    button.block.owes("train-complete", w.clear_of_trains(end.approach.steps), text)
    w.entry_buttons.setdefault(end.neighbour, []).append(button)


def _closes_section(w: Works, button: Button, side: Side, own: bool = True) -> None:
    _works(button, side, "train in section", own)
    w.exit_buttons.setdefault(side.end.neighbour, []).append(button)


def _entry_lock(w: Works, button: Button, runs: list[Route], lock: BlockLock) -> None:
    button.block.chore = lock.free | ~button.fresh
    _belongs_to_line(w, button, lock.var)
    text = f"block lock {button.name} is free, and the field has not been blocked"
    w.wishes.append((given(all_of(f.released for f in button.fields), ~lock.free), text))
    for run in runs:
        signal = w.plan.signals[run.signal]
        if not signal.key_post:
            worked = w.is_set(run) & w.lever(run.signal)("over")
            contact_of(w, run, "its block lock").does(*lock.freeing(worked))
            # Put back too soon, the lever would keep the train from freeing the lock.
            stop = w.move(signal.post, f"stop {signal.name}")
            stop.chore &= given(w.is_set(run), lock.free)
            coming = w.is_set(run) & ~passed(w, signal.name)("nothing")
            text = "the train has not freed the block lock yet"
            stop.prudence.append(Condition(("train-passed",), given(coming, lock.free), text))
    if key_post := w.plan.signals[runs[0].signal].key_post:
        _key(w, key_post, button, runs, lock)


def _key(w: Works, post: str, button: Button, runs: list[Route], lock: BlockLock) -> None:
    came = _train_memory(w, f"came {button.name}", button, runs)
    turn = w.move(post, f"free {button.name}")
    turn.idle, turn.chore = lock.free, came & w.lever(runs[0].signal)("normal")
    turn.owes("train-complete", came, f"Block lock {button.name} was freed with no train in.")
    turn.does(*lock.freeing(~lock.free, "The stationmaster's key"))
    words = {"black": ~lock.free, "black-white": lock.free}
    called = f"key for block lock {button.name}", "nyckelapparat"
    w.control((post, "keys"), "mirror", button.name, called, words, {"work": always(turn.command)})


def _train_memory(w: Works, name: str, button: Button, runs: list[Route]) -> Expr:
    """That a train has taken one of these runs since the button was last blocked."""
    seen = w.rules.var(name, "no", "yes")
    for signal in signals_of(runs):
        w.train_move(f"front {signal}").does(seen.to("yes", w.chosen(signal, runs)))
    button.block.does(seen.to("no"))
    _belongs_to_line(w, button, seen)
    return seen("yes")


def _departures(w: Works, button: Button, side: Side, runs: list[Route]) -> None:
    if not w.powered(button.post):
        left = _train_memory(w, f"left {button.name}", button, runs)
        button.block.chore = left | ~button.fresh
        return
    # A power frame has no pawls. The train itself closes the section, by way of a block lock.
    rules = "block-lock", "power-exit"
    lock = BlockLock(w, button, side.field.control, rules, "red", "no train has left")
    text = f"a train has left, and {side.field.name} has not been blocked"
    breaks_current(w, runs, ("power-exit",), ~lock.free, text)
    for run in runs:
        contact_of(w, run, "its exit block lock", last_axle=True).does(*lock.freeing(w.is_set(run)))
    button.block.chore = lock.free | ~button.fresh
    _belongs_to_line(w, button, lock.var)


def _belongs_to_line(w: Works, button: Button, var: Var) -> None:
    for neighbour, buttons in (*w.entry_buttons.items(), *w.exit_buttons.items()):
        if button in buttons:
            w.line_vars[neighbour].append(var)
