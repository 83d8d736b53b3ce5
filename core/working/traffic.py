"""Trains in motion: they obey signals, follow the points as they lie, and work the contacts."""

import math
from dataclasses import replace

from core.apparatus import points
from core.apparatus.bridge import span
from core.apparatus.duties import leads
from core.apparatus.key_lock import hand, patterns
from core.apparatus.line_wire import link_var
from core.apparatus.points_knob import loose_blade
from core.apparatus.wire_doubt import trusted
from core.design import DAY_MS
from core.names import fold
from core.rules.terms import Var
from core.track.graph import LINE_ENDS, Piece, Port, Step, steps_from
from core.track.table import Gate
from core.track.train import TOUCH_M, Card, Mode, Train
from core.working.events import Message
from core.working.signal_box import SignalBox

_DRIVER_MS = 3000  # from the signal to the first turn of the wheels
_STOP_MS = 30_000  # the least that a booked stop takes
_CLEARANCE_M = 10  # how far past the points a shunt goes before it stops
_AT_M = 1e-6


class Traffic:
    def __init__(self, box: SignalBox) -> None:
        self.box, self._w = box, box.works
        self._track, self._gates = box.works.track, box.works.table.gates
        self.trains: dict[str, Train] = {}
        self.outside: list[tuple[Port, Card]] = []  # waiting to come in at a line end
        self.sent: dict[str, int] = {}  # trains handed to each neighbour
        self.received: dict[str, int] = {}
        self.due_ms: int | None = None
        self._shown: dict[Piece, str] = {}
        self._under: dict[Piece, str] = {}  # how each occupied movable piece lies

    def copy(self, box: SignalBox) -> "Traffic":
        twin = Traffic(box)
        twin.trains = {key: train.copy() for key, train in self.trains.items()}
        twin.outside, twin.due_ms = list(self.outside), self.due_ms
        twin.sent, twin.received = dict(self.sent), dict(self.received)
        twin._shown, twin._under = dict(self._shown), dict(self._under)
        return twin

    def put_back(self, trains: list[Train]) -> None:
        """The trains of a saved game."""
        self.trains = {fold(train.id): train for train in trains}
        self.show()

    def catch_up(self) -> None:
        for train in self.trains.values():
            train.move_to(self.box.now_ms)

    def run(self) -> None:
        """Let every train do what is due now."""
        self.catch_up()
        for train in list(self.trains.values()):
            if train.start_ms is not None and train.start_ms <= self.box.now_ms:
                train.start_ms = None
                self._reach_joint(train)
            while train.speed and train.rear_to_joint_m <= _AT_M:
                self._rear_leaves(train)
            self._look_ahead(train)
            if train.mode is Mode.SHUNTING and self._to_end_of_shunt_m(train) <= _AT_M:
                self.halt(train, Mode.STANDING, f"has stopped {self.whereabouts(train)}")
            elif train.speed and train.to_joint_m <= _AT_M:
                self._reach_joint(train)
        self.review()

    def review(self) -> None:
        """See what a change in the apparatus means for the trains, and when they are next due."""
        self.catch_up()
        for piece, lay in list(self._under.items()):
            if self.lie(piece) != lay:
                self._under[piece] = self.lie(piece)
                on_it = [t for t in self.trains.values() if any(s.piece is piece for s in t.steps)]
                for train in on_it:
                    self._wreck(
                        [train], f"Train {train.id} is derailed: {piece.id} moved under it."
                    )
        self._let_in()
        for train in self.trains.values():
            if train.mode is Mode.WAITING and train.start_ms is None and self._may_go(train):
                train.start_ms = max(self.box.now_ms + _DRIVER_MS, train.due_out_ms or 0)
        waits = [self._next_event_ms(train) for train in self.trains.values()]
        wait_ms = min(waits, default=math.inf)
        self.due_ms = (
            None if wait_ms == math.inf else self.box.now_ms + math.ceil(max(wait_ms - 1e-6, 0))
        )

    def _next_event_ms(self, train: Train) -> float:
        if not train.speed:
            return math.inf if train.start_ms is None else train.start_ms - self.box.now_ms
        ahead_m = min(train.to_joint_m, train.rear_to_joint_m, self._to_end_of_shunt_m(train))
        soonest = ahead_m / train.speed
        for other in self.trains.values():
            if other is not train and (gap := train.gap_to(other)) and gap[1] > 0:
                soonest = min(soonest, (gap[0] - self._keeps_m(train)) / gap[1])
        return soonest

    # Where a train may go.

    def gate_before(self, train: Train) -> Gate | None:
        return self._gates.get(train.front.out) if train.to_joint_m <= _AT_M else None

    def next_gate(self, train: Train) -> Port | None:
        """Where the train will next have to stop for a signal or an order, as things lie."""
        port, needs_order = train.front.out, train.needs_order
        for _ in self._track.pieces if train.mode in (Mode.RUNNING, Mode.WAITING) else ():
            gate = self._gates.get(port)
            if self._ends_journey(train, port):
                break
            if gate and not self._gate_open(gate, port, needs_order):
                return None if train.has_order else port
            needs_order &= gate is None
            onward = self._track.onward(port)
            lying = [step for step in onward if not step.facing or step.lie == self.lie(step.piece)]
            if not lying:
                break
            port = lying[0].out
        return None

    def _may_go(self, train: Train) -> bool:
        port = train.front.out
        if port in self._track.ends:
            far = port.piece.name
            return far not in self._w.network.tracks or self.box.holds(link_var(self._w, far)("up"))
        gate = self._gates.get(port)
        return gate is None or train.has_order or self._gate_open(gate, port, train.needs_order)

    def _gate_open(self, gate: Gate, port: Port, needs_order: bool) -> bool:
        w = self._w
        if not gate.signal:
            return not gate.halts and not needs_order
        aspect = w.wing(gate.signal).value(self.box.machine.state)
        if aspect == "dark":
            lying = (self.box.holds(leads(w, way.steps)) for way in w.table.ways[port])
            return not needs_order and any(lying)
        if aspect == "stop" or self._track.signal_at(port):
            return aspect != "stop"
        # One signal serves several tracks, and the route that is set says whose it is.
        runs = (run for run in w.table.of_signal(gate.signal) if run.way)
        return any(r.way and r.way.start == port and self.box.holds(w.is_set(r)) for r in runs)

    def _ends_journey(self, train: Train, port: Port) -> bool:
        if train.card.to != self._w.name:
            return False
        if port in self._gates and not any(way.tracks for way in self._w.table.ways[port]):
            return True
        onward = self._track.onward(port)
        return self._track.ends_track(port) or not onward or onward[0].piece.kind in LINE_ENDS

    def _reach_joint(self, train: Train) -> None:
        port = train.front.out
        if train.mode is Mode.SHUNTING:
            self._shunt_on(train)
        elif self._ends_journey(train, port):
            self._arrive(train)
        elif self._track.ends_track(port) and (due_ms := self._booked_stop_ms(train)):
            train.due_out_ms = max(due_ms, self.box.now_ms + _STOP_MS)
            self.halt(train, Mode.WAITING, f"calls on track {train.track}", "call")
        elif not self._may_go(train):
            if train.mode is Mode.RUNNING:
                self.halt(train, Mode.WAITING, f"waits {self.whereabouts(train)}")
        elif port in self._track.ends:
            self._leave(train)
        elif port not in self._track.links:
            self.halt(train, Mode.STANDING, "has stopped at the buffers")
        else:
            self.proceed(train)

    def _booked_stop_ms(self, train: Train) -> int | None:
        return self.leaves_ms(train) if train.due_out_ms is None else None

    def leaves_ms(self, train: Train) -> int | None:
        """The earliest that the timetable lets the train leave this station."""
        booking = self._w.network.layout.timetable.get(train.id) if train.card.day >= 0 else None
        call = booking.call_at(self._w.name) if booking else None
        if train.due_out_ms is None and call and call.depart_ms is not None:
            return train.card.day * DAY_MS + call.depart_ms
        return train.due_out_ms

    def proceed(self, train: Train) -> None:
        """Take the train's front over the joint that it stands at."""
        box, gate = self.box, self._gates.get(train.front.out)
        if train.mode is Mode.WAITING:
            box.tell("train", f"Train {train.id} moves off.", train=train.id)
        if train.mode is Mode.WAITING or train.needs_order:
            self._take_keys(train)
        if gate:
            if not self._gate_open(gate, train.front.out, train.needs_order):
                box.sense(f"order {gate.name}")
                train.has_order = False
            elif gate.halts:
                train.has_order = False
            train.needs_order = False
        train.mode, train.start_ms = Mode.STEPPED if train.card.stepped else Mode.RUNNING, None
        if gate and gate.signal:
            box.sense(f"front {gate.signal}")
            train.behind.append(gate.signal)
        self._enter(train)

    def step(self, train: Train, end: str) -> bool:
        """Move one end of a stepped train into the next piece. False if it cannot go."""
        if end == "rear" and len(train.steps) > 1:
            self._rear_leaves(train)
        elif end == "rear" or not self._may_go(train):
            return False
        elif train.front.out in self._track.ends:
            self._leave(train)
        elif train.front.out in self._track.links:
            self.proceed(train)
        else:
            return False
        return True

    def _shunt_on(self, train: Train) -> None:
        port = train.front.out
        signal = self._track.signal_at(port, "shunting signal")
        at_stop = signal and self.box.holds(self._w.lever(signal)("normal"))
        onward = self._track.onward(port)
        fouled = onward and not onward[0].piece.plain and onward[0].piece in self._shown
        if at_stop or fouled or not onward:
            where = f"at shunting signal {signal}" if at_stop else self.whereabouts(train)
            self.halt(train, Mode.STANDING, f"has stopped {where}")
        else:
            self._enter(train)
            train.past_points |= train.front.piece.movable

    def _to_end_of_shunt_m(self, train: Train) -> float:
        """A shunt ends on its track or, with none named, once it is clear beyond some points."""
        if train.mode is not Mode.SHUNTING:
            return math.inf
        done = train.past_points and all(step.piece.plain for step in train.steps)
        if train.shunt_to:
            done = train.on_track() == train.shunt_to
        done |= train.steps[0].out in self._track.ends  # it goes no further out on the line
        return _CLEARANCE_M - train.rear_m if done else math.inf

    # What it does on the way.

    def _enter(self, train: Train) -> None:
        port = train.front.out
        step = self._step_beyond(train, port)
        if step is None:
            return
        train.steps.append(step)
        train.front_m = step.piece.length_m if train.card.stepped else 0
        train.track = step.piece.name if step.piece.kind == "track" else train.track
        self.show()
        for mark in self._track.contacts_at(port):
            if mark.kind == "contact":
                self.box.sense(f"contact {mark.name}")
        if step.out in self._track.ends and train.mode is not Mode.SHUNTING:
            self.box.sense(f"out {step.piece.name}")
            text = f"Train {train.id} is out on the line to {step.piece.name}."
            self.box.tell(
                "departure", text, train=train.id, place=step.piece.name, track=train.track
            )
        self._look_ahead(train)

    def _step_beyond(self, train: Train, port: Port) -> Step | None:
        steps = self._track.onward(port)
        piece, lie = steps[0].piece, self.lie(steps[0].piece)
        loose = self._w.rules.vars.get(f"blade {piece.name}") if piece.movable else None
        gaping = (
            len(steps) > 1 and loose and self.box.holds(loose_blade(self._w, piece.name)("loose"))
        )
        lying = next((step for step in steps if step.lie in ("", lie)), None)
        if lie == "open":
            self._wreck([train], f"Train {train.id} has run onto the open bridge {piece.name}.")
        elif lying and not gaping:
            return lying
        elif piece.kind == "points" and len(steps) == 1:
            text = f"Train {train.id} has run through points {piece.name}, which lay against it."
            self.box.tell("accident", text, train=train.id)
            self.box.apply(self._w.rules.moves["", fold(f"fault trail {piece.name}")].effects)
            return steps[0]
        else:
            self._wreck([train], f"Train {train.id} is derailed at {piece.id}.")
        return None

    def lie(self, piece: Piece) -> str:
        if not piece.movable:
            return ""
        var: Var = (span if piece.kind == "bridge" else points.blades)(self._w, piece.name)
        return var.value(self.box.machine.state)

    def _rear_leaves(self, train: Train) -> None:
        port = train.steps.pop(0).out
        self.show()
        if (gate := self._gates.get(port)) and gate.signal in train.behind:
            train.behind.remove(gate.signal)
            self.box.sense(f"rear {gate.signal}")
        for mark in self._track.contacts_at(port):
            if mark.kind == "rail":
                self.box.sense(f"contact {mark.name}")
        if port.piece.kind in LINE_ENDS and train.mode is not Mode.SHUNTING:
            self.box.sense(f"in {port.piece.name}")
            text = f"Train {train.id} has come in from {port.piece.name}."
            self.box.tell("entry", text, train=train.id, place=port.piece.name)

    @staticmethod
    def _keeps_m(train: Train) -> float:
        return _CLEARANCE_M if train.mode is Mode.SHUNTING else 0

    def _look_ahead(self, train: Train) -> None:
        piece = train.front.piece
        for other in self.trains.values():
            if train.card.stepped and other is not train and other.extent_m(piece, "left"):
                self._collide(train, other)  # it has no length, so it takes the whole piece
            gap = train.gap_to(other) if other is not train and train.speed else None
            if gap is None or (piece.plain and gap[0] > self._keeps_m(train) + TOUCH_M):
                continue
            if train.mode is Mode.SHUNTING and gap[1] > 0:  # it is driven on sight
                self.halt(train, Mode.STANDING, f"has stopped short of {other.id}")
            elif train.mode is Mode.RUNNING and (gap[1] > 0 or not piece.plain):
                self._collide(train, other)

    def _collide(self, train: Train, other: Train) -> None:
        text = f"Trains {train.id} and {other.id} have collided {self.whereabouts(train)}."
        self._wreck([train, other], text)

    def _wreck(self, trains: list[Train], text: str) -> None:
        if any(train.mode is not Mode.WRECKED for train in trains):
            self.box.tell("accident", text, train=trains[0].id)
        for train in trains:
            train.mode, train.start_ms = Mode.WRECKED, None
        self.show()

    def halt(self, train: Train, mode: Mode, said: str, kind: str = "train") -> None:
        train.mode, train.start_ms = mode, None
        train.has_order &= kind == "call"
        self.show()
        self.box.tell(kind, f"Train {train.id} {said}.", train=train.id, track=train.track)

    def _arrive(self, train: Train) -> None:
        self.halt(train, Mode.STANDING, f"has arrived {self.whereabouts(train)}", "arrival")
        train.due_out_ms = self.box.now_ms
        self.hand_in_keys(train)

    def show(self) -> None:
        """Bring the occupancy that the apparatus sees into line with the trains."""
        shown: dict[Piece, str] = {}
        for train in self.trains.values():
            for step in train.steps:
                if train.mode is Mode.RUNNING or (
                    train.mode is Mode.STEPPED and self._rolls(train, step)
                ):
                    shown[step.piece] = step.heading
                else:
                    shown.setdefault(step.piece, "standing")
        changed = [p for p in (*shown, *self._shown) if shown.get(p) != self._shown.get(p)]
        self._shown = shown
        self._under = {p: self._under.get(p) or self.lie(p) for p in shown if p.movable}
        self.box.apply(
            [self._w.occupancy(piece).to(shown.get(piece, "clear")) for piece in changed]
        )

    def _rolls(self, train: Train, step: Step) -> bool:
        """A stepped train counts as running, except where it might be waiting."""
        return not self._w.table.may_stand(step) and not train.needs_order

    def whereabouts(self, train: Train) -> str:
        piece, gate = train.front.piece, self.gate_before(train)
        if gate and gate.signal and not (train.mode is Mode.STANDING and piece.kind == "track"):
            return f"at {gate.name}"
        if piece.kind in LINE_ENDS:
            outward = train.front.out in self._track.ends
            return f"on the line {'to' if outward else 'from'} {piece.name}"
        if piece.kind == "plain":
            near = [*self._track.onward(train.steps[0].turned().out), *reversed(train.steps)]
            near += self._track.onward(train.front.out)
            named = (step.piece for step in near if step.piece.kind not in ("plain", *LINE_ENDS))
            return next((f"near {each.kind} {each.name}" for each in named), f"at {self._w.name}")
        return f"{'on' if piece.plain else 'at'} {piece.kind} {piece.name}"

    # Keys that travel.

    def _take_keys(self, train: Train) -> None:
        if train.card.to in self._w.network.tracks and train.front.piece.kind == "track":
            for pattern in self._w.network.layout.travelling_keys:
                keys = hand(self._w, pattern) if pattern in patterns(self._w) else None
                if keys and (count := int(keys.value(self.box.machine.state))):
                    self.box.apply([keys.to("0")])
                    train.card = replace(train.card, keys=train.card.keys + (pattern,) * count)
                    self.box.tell("train", f"The keys {pattern} go with it.", train=train.id)

    def hand_in_keys(self, train: Train) -> None:
        for pattern in sorted(set(train.card.keys) & set(patterns(self._w))):
            for _ in range(train.card.keys.count(pattern)):
                self.box.sense(f"brings key {pattern}")
            train.card = replace(train.card, keys=tuple(k for k in train.card.keys if k != pattern))
            self.box.tell("train", f"Its crew hands you the keys {pattern}.", train=train.id)

    # The boundary. A train crosses it whole, so it is never in two stations.

    def _leave(self, train: Train) -> None:
        end, box = train.front.piece, self.box
        while len(train.steps) > 1:
            self._rear_leaves(train)
        del self.trains[fold(train.id)]
        self.show()
        if end.name in self._w.network.tracks:
            self.sent[end.name] = self.sent.get(end.name, 0) + 1
            body = vars(train.card) | {"end": end.kind, "seen": self.received.get(end.name, 0)}
            box.outbox.append(Message(box.name, end.name, "train", body))
        elif end.name == train.card.to:
            box.tell(
                "arrival",
                f"Train {train.id} has left for {end.name}.",
                train=train.id,
                place=end.name,
            )
        else:
            text = f"Train {train.id} for {train.card.to} has been sent away to {end.name}."
            box.tell("train", text, train=train.id)

    def take_over(self, end: Port, card: Card, seen: int) -> None:
        """A neighbour hands a train over. `seen` is how many of ours it had got by then."""
        far = end.piece.name
        self.received[far] = self.received.get(far, 0) + 1
        self.catch_up()
        if not self.box.holds(trusted(self._w, far)):  # the block no longer keeps trains apart
            self.outside.append((end, card))
            self.review()
            return
        train = self._put_on(end, card)
        if end.piece.kind == "line" and seen < self.sent.get(far, 0):
            self._wreck(
                [train], f"Train {train.id} has collided with the train just sent to {far}."
            )
        for other in self.trains.values():
            extent = other.extent_m(end.piece, train.front.heading)
            if other is not train and extent and extent[0] < train.front_m:
                self._collide(train, other)
        self.review()

    def _put_on(self, end: Port, card: Card) -> Train:
        while fold(card.id) in self.trains:
            card = replace(card, id=card.id + "'")
        step = steps_from(end)[0]
        front_m = min(math.inf if card.stepped else card.length_m, step.piece.length_m)
        mode = Mode.STEPPED if card.stepped else Mode.RUNNING
        train = Train(card, [step], front_m, self.box.now_ms, mode, step.heading)
        self.trains[fold(card.id)] = train
        self.show()
        text = f"Train {card.id} for {card.to} is coming from {end.piece.name}."
        self.box.tell("approach", text, train=card.id, place=end.piece.name)
        return train

    def _let_in(self) -> None:
        """Beyond an edge they send a train only when the line is free."""
        for end, card in list(self.outside):
            if self.line_free(end):
                self.outside.remove((end, card))
                self._put_on(end, card)

    def line_free(self, end: Port) -> bool:
        w = self._w
        if not self.box.holds(w.clear_of_trains(w.table.approach(end).steps)):
            return False
        runs = (run for run in w.table.runs if run.way and run.way.end == end)
        if any(self.box.holds(w.is_set(r) & ~w.lever(r.signal)("normal")) for r in runs):
            return False
        ways = (way for ways in w.table.ways.values() for way in ways if way.end == end)
        return all(self.box.holds(w.nothing_running(way.steps)) for way in ways)
