"""Answers to `how` and `hint`: the planner's steps, found with as little licence as will do."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from core.apparatus.bell import plate
from core.rules.moves import Kind, Move
from core.track.train import Mode
from core.working.actions import Action, Prepare, Work
from core.working.planner import Licence, Planner
from core.working.railway import Railway
from core.working.routing import runs_for
from core.working.sketch import Step
from core.working.station import Station


@dataclass(frozen=True)
class Advice:
    steps: tuple[Step, ...] = ()
    remark: str = ""
    possible: bool = True

    def lines(self) -> list[str]:
        numbered = [
            f"{number}. {step}" + (f"  ({step.why})" if step.command and step.why else "")
            for number, step in enumerate(self.steps, start=1)
        ]
        return [*([self.remark] if self.remark else []), *numbered]


def _licences(railway: Railway, new_trains: bool) -> Iterator[tuple[Licence, str]]:
    yield Licence(), ""
    if railway.links():
        yield Licence(unseen_trains=True), ""
    if new_trains:
        yield Licence(new_trains=True), ""
    yield Licence(seals=True), "Only a broken seal can help."
    yield Licence(breaches=True), "The apparatus allows this way, but it is a breach of duty."
    yield Licence(breaches=True, seals=True), "Only a broken seal and a breach of duty can help."
    yield Licence(unseen_trains=True), ""


def _plan(railway: Railway, work: Callable[[Planner], bool], new_trains: bool) -> Advice | None:
    for licence, remark in _licences(railway, new_trains):
        planner = Planner(railway, railway.stations, licence)
        if work(planner):
            steps = planner.sketch.steps
            sealed = any(step.command.startswith("unseal") for step in steps)
            if sealed or not licence.seals or licence.breaches:
                return Advice(tuple(_without_repeats(steps)), remark)
    return None


def _without_repeats(steps: list[Step]) -> Iterator[Step]:
    for step, following in zip(steps, [*steps[1:], None], strict=False):
        if step.command or step != following:
            yield step


def how(railway: Railway, action: Action) -> Advice:
    """The steps that make a command possible, ending with the command itself."""
    last, refusal = Step(action.post, action.text), action.refusal(railway)
    station = railway.station(action.station)
    if isinstance(action, Work) and station.holds(action.move.idle):
        return Advice((last,), "It is so already.")
    moves = [action.move] if isinstance(action, Work) else []
    lawful = all(station.holds(duty.expr) for move in moves for duty in move.duties)
    if refusal is None and lawful:
        return Advice((last,), "Nothing stops it.")
    advice = None
    if isinstance(action, Work):
        # A signal that only waits for the line is not helped by sending another train first.
        new_trains = action.move.kind is not Kind.PULL
        advice = _plan(railway, lambda planner: _ready(planner, station, action.move), new_trains)
    elif isinstance(action, Prepare):
        advice = _plan(railway, lambda planner: _prepared(planner, action), new_trains=False)
    if advice is None:
        return Advice(remark=f"No way was found. {refusal}.", possible=False)
    return replace(advice, steps=(*advice.steps, last))


def _ready(planner: Planner, station: Station, move: Move) -> bool:
    w = station.works
    if move.kind is not Kind.PULL:
        return planner.prepare_for(w.name, move)
    runs = w.table.of_signal(move.command.split()[1])
    suited = [
        run
        for train in station.traffic.trains.values()
        if (gate := station.traffic.next_gate(train))
        for run in runs_for(station, train.card, gate)
        if run in runs
    ]
    ranked = suited or sorted(runs, key=lambda run: not station.holds(w.is_set(run)))
    return any(planner.ready_signal(w.name, run) for run in ranked)


def _prepared(planner: Planner, action: Prepare) -> bool:
    here = action.station
    while moves := action.moves(planner.sketch[here]):
        if not planner.make(here, moves[0], f"route {action.route.name} needs it"):
            return False
    return True


def chores(station: Station) -> Iterator[Move]:
    """What can lawfully be done now to tidy up behind the trains."""
    state = station.machine.state
    for move in station.works.chores:
        due = move.chore.holds(state) and move.allowed.holds(state) and not move.idle.holds(state)
        if due and all(duty.expr.holds(state) for duty in move.duties):
            yield move


def hint(railway: Railway, stations: Iterable[str] = ()) -> Advice:
    """What to do next at these stations: tidy up, or help the train that is nearest to going."""
    here = [railway.station(name) for name in stations or railway.stations]
    for station in here:
        for move in chores(station):
            post = move.post or station.works.plan.main_post
            return Advice((Step(post, move.command, "the train has passed"),))
    plans, idle = [], []
    for station in here:
        for train in station.traffic.trains.values():
            gate = station.traffic.next_gate(train)
            if gate is None:
                if train.mode is not Mode.STANDING:
                    idle.append(_state_of(station, train.id, train.mode))
                continue
            advice = _plan(railway, lambda p: p.send_on(station.name, train, gate), False)  # noqa: B023
            if advice and advice.steps:
                plans.append((bool(advice.remark), train.front.piece.kind == "track", advice))
            else:
                remark = f"No way was found for train {train.id}. Is something standing in its way?"
                idle.append(Advice(remark=remark, possible=False))
    if plans:
        return min(plans, key=lambda each: (each[0], each[1], len(each[2].steps)))[2]
    calls = (advice for station in here for advice in _answers_to_bells(railway, station))
    return next(calls, None) or next(iter(idle), Advice(remark="No train needs you."))


def _answers_to_bells(railway: Railway, station: Station) -> Iterator[Advice]:
    """A bell from a station that must ask before it sends is taken as that question."""
    w = station.works
    for line in w.lines.values():
        if not station.holds(plate(w, line.far)("dropped")):
            continue
        planner, why = Planner(railway, [w.name], Licence()), f"{line.far} has rung to ask"
        if station.holds(line.given | line.granted):
            yield Advice((Step(w.plan.main_post, f"plate {line.far}", "the bell is answered"),))
        elif planner.make(w.name, line.giving[0], why):
            yield Advice(tuple(planner.sketch.steps))


def _state_of(station: Station, train_id: str, mode: Mode) -> Advice:
    if mode is Mode.WRECKED:
        post = station.works.plan.main_post
        return Advice((Step(post, f"remove {train_id}", "it is wrecked"),))
    return Advice((Step(station.name, "", f"train {train_id} is on its way"),))
