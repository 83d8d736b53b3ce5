"""Works back from what is wanted to the steps that bring it about.

For each unmet condition the planner looks up what could meet it (a move, a reaction, current
from a neighbour, a train) and meets the conditions of that in turn. Every step is tried on a
sketch with the real engine, so a plan is a sequence that works, not a guess. It knows no
layout and no device.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from core.apparatus.duties import leads
from core.apparatus.signal import passed, proceed
from core.names import fold
from core.rules.moves import Condition, Kind, Move, Reaction
from core.rules.rulebook import DUTIES
from core.rules.terms import AllOf, AnyOf, Expr, Given, Is, State
from core.track.graph import LINE_ENDS, Port
from core.track.table import Route
from core.track.train import Card, Mode, Train
from core.working import train_orders
from core.working.causes import Cause, causes_in
from core.working.events import Refused
from core.working.railway import Railway
from core.working.routing import runs_for, ways_for
from core.working.sketch import Sketch, Step
from core.working.station import Station

Goal = tuple[Expr, str]  # what must hold, and what is wrong while it does not

_REORDERS_MAX = 4
_PASSES_MAX = 4
_TRY = 250
_SIGNALS_MAX = 4  # how far a train is taken on for the sake of another
_LAST_RESORTS = {Kind.TRAIN: 1, Kind.REPAIR: 2, Kind.PULL: 3, Kind.SEAL: 4}


@dataclass(frozen=True)
class Licence:
    """What a plan may resort to."""

    repairs: bool = True
    other_trains: bool = True
    removals: bool = False
    hasty: bool = False  # it need not wait for what is merely prudent
    idle_pulls: bool = False  # a signal may be worked for no train
    new_trains: bool = False
    breaches: bool = False
    seals: bool = False
    unseen_trains: bool = False
    effort: int = 1200  # a plan for one train takes well under a hundred


class Planner:
    def __init__(self, railway: Railway, known: Iterable[str], licence: Licence) -> None:
        """It looks into the `known` stations only, and takes the others' help on trust."""
        self._installation, self._licence = railway.installation, licence
        self.sketch = Sketch(railway, known)
        self._effort_max = licence.effort
        self._trail: set[object] = set()  # what is being worked towards, to stop circles
        self._kept: list[tuple[str, Expr]] = []  # met already, and not to be undone
        self._undone: set[Expr] = set()
        self._wanted: dict[str, int] = {}  # variables that are better left alone

    def _attempt(self, key: object, work: Callable[[], bool]) -> bool:
        """Try something once at a time, and leave no trace if it fails."""
        self.sketch.effort += 1
        if key in self._trail or self.sketch.effort > self._effort_max:
            return False
        self._trail.add(key)
        bookmark = self.sketch.bookmark()
        if not (done := work()):
            self.sketch.go_back(bookmark)
        self._trail.discard(key)
        return done

    # Goals.

    def meet(self, here: str, goal: Expr, why: str) -> bool:
        state = self.sketch[here].machine.state
        if goal.holds(state):
            return True
        if isinstance(goal, Given):
            return self.meet(here, goal.then, why)
        if isinstance(goal, AllOf):
            return self._meet_all(here, [(part, why) for part in goal.parts])
        occupancy = causes_in(self.sketch[here].works).occupancy
        if isinstance(goal, AnyOf):
            # Where a train is in the way, wait for the train: do not move the track from under it.
            parts = [part for part in goal.parts if part.reads & occupancy] or goal.parts
            ranked = sorted(parts, key=lambda part: _unmet(part, state))
            return any(self.meet(here, part, why) for part in ranked)
        assert isinstance(goal, Is)
        if goal.reads & occupancy:
            return self._attempt(goal.var, lambda: self._by_trains_here(here, goal))
        # A variable may have to take one other value on the way, as a catch goes back first.
        turn = (goal.var, "again") if goal.var in self._trail else goal.var
        work = partial(self._attempt, turn, partial(self._bring_about, here, goal, why))
        return self._attempt((goal.var, goal.mask), work)

    def _meet_all(self, here: str, goals: Sequence[Goal]) -> bool:
        """Meet them in order. One that an earlier one stands in the way of goes before it."""
        order, bookmark = list(goals), self.sketch.bookmark()
        for _ in range(_REORDERS_MAX):
            failed = self._meet_in_order(here, order, keep=True)
            if failed is None:
                break
            self.sketch.go_back(bookmark)
            earlier = list(enumerate(goal for goal, _ in order[:failed]))
            blamed = [n for n, goal in earlier if goal in self._undone]
            blamed = blamed or [n for n, goal in earlier if not self.sketch[here].holds(goal)]
            if not blamed:
                return False
            order.insert(blamed[0], order.pop(failed))
        for _ in range(_PASSES_MAX):  # what had to be undone on the way is met again
            if self._all_hold(here, order):
                return True
            if self._meet_in_order(here, order, keep=False) is not None:
                break
        self.sketch.go_back(bookmark)
        return False

    def _all_hold(self, here: str, goals: Sequence[Goal]) -> bool:
        return all(self.sketch[here].holds(goal) for goal, _ in goals)

    def _meet_in_order(self, here: str, goals: Sequence[Goal], keep: bool) -> int | None:
        """The index of the goal that could not be met, if any."""
        kept, wanted = len(self._kept), self._wanted.get(here, 0)
        self._undone.difference_update(goal for goal, _ in goals)
        for goal, _ in goals:
            if self.sketch[here].holds(goal):
                self._wanted[here] = self._wanted.get(here, 0) | goal.reads
        failed = None
        for index, (goal, why) in enumerate(goals):
            if not self.meet(here, goal, why):
                failed = index
                break
            if keep:
                self._kept.append((here, goal))
        del self._kept[kept:]
        self._wanted[here] = wanted
        return failed

    def _bring_about(self, here: str, goal: Is, why: str) -> bool:
        station = self.sketch[here]
        state, wanted = station.machine.state, self._wanted.get(here, 0) & ~goal.reads

        def cost(cause: Cause) -> tuple[int, bool, int]:
            source = cause.source
            if isinstance(source, Reaction):
                return 0, False, _unmet(source.when & cause.when, state)
            unmet = _unmet(source.allowed, state) + _unmet(cause.when, state)
            return _LAST_RESORTS.get(source.kind, 0), bool(cause.writes & wanted), unmet

        def through(cause: Cause) -> bool:
            return self._cause(here, cause, goal, why) and self.sketch[here].holds(goal)

        # A cause that starts from another value of the same variable is a step of a counter.
        near = (
            c
            for c in causes_in(station.works).of(goal)
            if c.when.reads != goal.reads or c.when.holds(state)
        )
        causes = sorted(near, key=cost)
        return any(
            self._attempt((here, id(each.source)), partial(through, each)) for each in causes
        )

    def _cause(self, here: str, cause: Cause, goal: Expr, why: str) -> bool:
        source, licence = cause.source, self._licence
        if isinstance(source, Reaction):
            if source.delay_s and self._motors(here) and self.sketch[here].holds(goal):
                return True
            if source.when.reads & causes_in(self.sketch[here].works).occupancy:
                return self._by_train(here, goal)
            self._meet_on_the_way(here, source.when & cause.when, goal, why)
            return not source.delay_s or self._motors(here)
        if source.kind is Kind.WIRE:
            return self.meet(here, cause.when, why) and self._by_wire(here, source, why)
        if source.kind is Kind.TRAIN:
            return self._by_train(here, goal, new=False) or (
                self.meet(here, cause.when, why)
                and (self._by_train(here, goal) or self._on_trust(here, source))
            )
        if source.kind is Kind.PULL and not licence.idle_pulls:
            return self._by_train(here, goal)
        if (source.kind is Kind.SEAL and not self._may_unseal(here, cause)) or (
            source.kind is Kind.REPAIR and not licence.repairs
        ):
            return False
        return self.make(here, source, why, [(cause.when, why)])

    def _may_unseal(self, here: str, seal: Cause) -> bool:
        """No seal of the line apparatus is broken with a train on a line to this station."""
        line_vars = self.sketch[here].works.line_vars.values()
        if not any(var.mask & seal.writes for each in line_vars for var in each):
            return self._licence.seals
        near = (
            n
            for n in (here, *self._installation.network.neighbours[here])
            if n in self.sketch.known
        )
        trains = ((at, train) for at in near for train in self.sketch[at].traffic.trains.values())
        out = (
            at == here or train.front.piece.name == here
            for at, train in trains
            if train.front.piece.kind in LINE_ENDS
        )
        return self._licence.seals and not any(out)

    def _meet_on_the_way(self, here: str, when: Expr, goal: Expr, why: str) -> None:
        """A reaction undoes its own condition as it fires, so stop as soon as the goal is met."""
        for part in when.parts if isinstance(when, AllOf) else (when,):
            if self.sketch[here].holds(goal):
                return
            bookmark = self.sketch.bookmark()
            if not self.meet(here, part, why) and not self.sketch[here].holds(goal):
                self.sketch.go_back(bookmark)
                return

    def _motors(self, here: str) -> bool:
        if not self.sketch[here].machine.busy():
            return False
        self.sketch.wait_for_motors(here)
        self.sketch.steps.append(Step(here, "", "the motors are running"))
        return True

    # Moves.

    def prepare_for(self, here: str, move: Move, also: Sequence[Goal] = ()) -> bool:
        """Meet all that a move needs, and the duties that go with it."""
        needs = move.conditions if self._licence.breaches else move.conditions + move.duties
        if not self._licence.hasty and move.kind is not Kind.PULL:
            needs = move.prudence + needs
        return self._meet_all(here, [*also, *((each.expr, _wrong(each)) for each in needs)])

    def make(self, here: str, move: Move, why: str, also: Sequence[Goal] = ()) -> bool:
        if self.sketch[here].holds(move.idle):  # as with trailed points, it must first be undone
            also = [(~move.idle, why), *also]
        if not self.prepare_for(here, move, also) or self.sketch[here].holds(move.idle):
            return False
        post = move.post or self.sketch[here].works.plan.main_post
        step, passing = Step(post, move.command, why), move.kind is Kind.PULL
        return self._do(step, lambda station: station.perform(move), passing)

    def _do(self, step: Step, work: Callable[[Station], object], passing: bool = False) -> bool:
        """`passing`: like a pull for a train, it will be taken back, so it undoes nothing."""
        held = [
            (at, goal) for at, goal in self._kept if not passing and self.sketch[at].holds(goal)
        ]
        try:
            safe = self.sketch.change(step.station, work)
        except Refused:
            return False
        self.sketch.steps.append(step)
        undone = {goal for here, goal in held if not self.sketch[here].holds(goal)}
        self._undone |= undone
        return safe and not undone

    def _by_wire(self, here: str, arrival: Move, why: str) -> bool:
        far = arrival.post.removeprefix("wire ")
        senders = causes_in(self._installation.works(far)).sending(here, arrival.command)
        if far in self.sketch.known:
            nothing = AnyOf(())
            tries = (partial(self._cause, far, each, nothing, why) for each in senders)
            keys = ((far, id(each.source)) for each in senders)
            return any(map(self._attempt, keys, tries))
        moves = [each.source for each in senders if isinstance(each.source, Move)]
        moves = [move for move in moves if move.kind is Kind.WORK]
        if moves:
            self.sketch.steps.append(Step(moves[0].post or far, moves[0].command, why))
        return bool(moves) and self.sketch.change(here, lambda s: s.apply(arrival.effects))

    # Trains.

    def clear_signal(self, here: str, run: Route, why: str, pull: bool = True) -> bool:
        """Get a signal cleared for one of its routes or, without `pull`, ready to be."""
        station, signal = self.sketch[here], run.signal
        w, lever = station.works, station.works.lever(signal)
        clear = w.pulls(signal).moves[0]
        fresh = station.holds(lever("over") & w.is_set(run) & passed(w, signal)("nothing"))
        if fresh and self._attempt((here, run), lambda: self.meet(here, proceed(w, signal), why)):
            return True
        if not self.meet(here, lever("normal", "partway"), f"{signal} must go back first"):
            return False
        # Judge the conditions as they will stand once the route is set.
        state = self.sketch[here].machine.state
        for other in (each for each in w.table.of_signal(signal) if each.name):
            route = w.route_lever(other.plan.post, other.name)
            state = state & ~route.mask | route.bits["set" if other is run else "unset"]
        needs = clear.conditions if self._licence.breaches else clear.duties + clear.conditions
        needs = needs if self._licence.hasty or not pull else clear.prudence + needs
        goals = [(_as_in(each.expr, state), _wrong(each)) for each in needs]
        first = next((n for n, each in enumerate(needs) if "route-first" in each.rules), 0)
        goals.insert(first, (w.is_set(run), f"route {run.name} is not set"))
        if not self._meet_all(here, goals):
            return False
        return not pull or (
            self.make(here, clear, why) and self.meet(here, proceed(w, signal), why)
        )

    def ready_signal(self, here: str, run: Route) -> bool:
        return self._attempt(run, partial(self.clear_signal, here, run, "", pull=False))

    def open_gate(self, here: str, card: Card, gate: Port) -> bool:
        """Give a train its signal or, where there is none, its order."""
        station = self.sketch[here]
        why, signal = f"train {card.id} is to go on", station.works.table.gates[gate].signal
        if signal and not station.holds(station.works.signals_dark):
            runs = runs_for(station, card, gate)
            return any(self._attempt(r, partial(self.clear_signal, here, r, why)) for r in runs)
        order = station.works.train_move(f"order {station.works.table.gates[gate].name}")
        step = Step(station.works.plan.main_post, f"order {card.id}", why)

        def by_order(track_lies: Expr) -> bool:
            if self.sketch[here].traffic.trains[fold(card.id)].speed and not self._settle(
                here, card
            ):
                return False
            ready = self.prepare_for(here, order, [(track_lies, "the track must lie right")])
            return ready and self._do(step, lambda s: train_orders.order(s.traffic, card.id))

        ways = ways_for(station, card, gate)
        return any(self._attempt(w, partial(by_order, leads(station.works, w.steps))) for w in ways)

    def _settle(self, here: str, card: Card) -> bool:
        self.sketch.steps.append(Step(here, "", f"train {card.id} is on its way"))
        return self.sketch.settle(here)

    def _take_on(self, train_id: str, here: str, goal: Expr, at: str) -> bool:
        """Take a train from signal to signal until the goal is met."""
        for _ in range(_SIGNALS_MAX):
            near = [at, *self._installation.network.neighbours[at], *self.sketch.known]
            places = (name for name in near if name in self.sketch.known)
            at = next((name for name in places if train_id in self.sketch[name].traffic.trains), "")
            if not at:
                return False
            traffic = self.sketch[at].traffic
            train = traffic.trains[train_id]
            gate, moving = traffic.next_gate(train), train.speed or train.start_ms is not None
            if moving and self._attempt(
                object(), partial(self._enough, at, train.card, here, goal)
            ):
                return True
            if gate is None and not moving:
                return False
            if (gate and not self.open_gate(at, train.card, gate)) or not self._settle(
                at, train.card
            ):
                return False
            if self.sketch[here].holds(goal):
                return True
        return False

    def _enough(self, at: str, card: Card, here: str, goal: Expr) -> bool:
        return self._settle(at, card) and self.sketch[here].holds(goal)

    def _with_trains(self, here: str, goal: Expr, trains: Iterable[tuple[str, Train]]) -> bool:
        return self._licence.other_trains and any(
            self._attempt(fold(train.id), partial(self._take_on, fold(train.id), here, goal, at))
            for at, train in trains
            if train.mode not in (Mode.STANDING, Mode.WRECKED)
        )

    def _by_trains_here(self, here: str, goal: Is) -> bool:
        w, trains = self.sketch[here].works, self.sketch[here].traffic.trains.values()
        on_it = [t for t in trains if any(w.occupancy(s.piece) is goal.var for s in t.steps)]
        if self._with_trains(here, goal, [(here, train) for train in on_it]):
            return True
        for train in on_it if self._licence.removals else ():
            if train.mode in (Mode.STANDING, Mode.WRECKED):
                step = Step(w.plan.main_post, f"remove {train.id}", "it stands in the way")
                self._do(step, partial(_remove, train_id=train.id))
        return self.sketch[here].holds(goal)

    def _by_train(self, here: str, goal: Expr, new: bool = True) -> bool:
        if self.sketch[here].holds(goal):
            return True
        near = [
            n
            for n in (here, *self._installation.network.neighbours[here])
            if n in self.sketch.known
        ]
        trains = [(at, train) for at in near for train in self.sketch[at].traffic.trains.values()]
        trains.sort(key=lambda each: each[1].front.piece.kind == "track")  # those on the line first
        if self._with_trains(here, goal, trains):
            return True
        return (
            new
            and self._licence.new_trains
            and any(
                self._attempt("new train", partial(self._new_train, here, goal, *start))
                for start in self._starts(here)
            )
        )

    def _starts(self, here: str) -> Iterable[tuple[str, str, str]]:
        """Where a train that passes here could be put on, as the words of a `train` command."""
        network = self._installation.network
        lines = (network.line(here, far).stations for far in network.neighbours[here])
        near = dict.fromkeys((here, *(name for line in lines for name in line)))
        for at in (name for name in near if name in self.sketch.known):
            track = network.tracks[at]
            ends = dict.fromkeys(end.name for end in network.tracks[here].ends.values())
            starts = [f"on {name}" for name in track.named("track")]
            starts += [f"from {name}" for name in ends if at == here and name not in network.tracks]
            # A train bound for a block post would stop short of its signal.
            goals = [n for n in (*near, *ends) if n not in near or network.tracks[n].named("track")]
            for start in starts:
                yield from ((at, start, to) for to in goals if to != at or start[0] == "f")

    def _new_train(self, here: str, goal: Expr, at: str, start: str, to: str) -> bool:
        taken = {key for name in self.sketch.known for key in self.sketch[name].traffic.trains}
        card = Card(next(str(n) for n in range(1, len(taken) + 2) if str(n) not in taken), to)
        put = train_orders.put_on_track if start.startswith("on ") else train_orders.put_at_edge
        post = self.sketch[at].works.plan.main_post
        step = Step(post, f"train {card.id} {start} to {to}", "it takes a train")
        placed = self._do(step, lambda station: put(station.traffic, card, start.split()[1]))
        # One train that cannot get away must not use up the effort of all the others.
        whole, self._effort_max = self._effort_max, min(self._effort_max, self.sketch.effort + _TRY)
        done = placed and self._attempt(card.id, partial(self._take_on, card.id, here, goal, at))
        self._effort_max = whole
        return done

    def _on_trust(self, here: str, event: Move) -> bool:
        if not self._licence.unseen_trains:
            return False
        self.sketch.steps.append(Step(here, "", f"it takes a train ({event.command})"))
        return self.sketch.change(here, lambda station: station.apply(event.effects))

    def send_on(self, here: str, train: Train, gate: Port) -> bool:
        return self._attempt(fold(train.id), partial(self.open_gate, here, train.card, gate))


def _remove(station: Station, train_id: str) -> None:
    train_orders.remove(station.traffic, train_id)


def _wrong(condition: Condition) -> str:
    """A duty's own text tells of a breach that is past, so its rule is quoted instead."""
    duty = DUTIES.get(condition.rules[0], "")
    return f"{duty[:1].lower()}{duty[1:-1]}" if duty else condition.text


def _as_in(expr: Expr, state: State) -> Expr:
    if isinstance(expr, Given):
        return expr.then if expr.guard.holds(state) else AllOf(())
    return expr


def _unmet(expr: Expr, state: State) -> int:
    """A rough count of what is still to do."""
    if expr.holds(state):
        return 0
    if isinstance(expr, AllOf):
        return sum(_unmet(part, state) for part in expr.parts)
    if isinstance(expr, AnyOf):
        return min((_unmet(part, state) for part in expr.parts), default=1000)
    return 1
