"""What every device needs while a station is put together, and what it hands on.

Besides rules, a device declares its *readings* (the words that `expect` can ask about) and its
*controls* (what the console draws, and the command behind each key).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from core.errors import BadInput, Where
from core.names import fold
from core.rules.moves import Condition, Kind, Move, Moves, Note
from core.rules.ruleset import RuleSet
from core.rules.terms import ALWAYS, NEVER, Expr, State, Var, all_of, any_of, given
from core.track.graph import Piece, Step
from core.track.network import Network
from core.track.table import Route

if TYPE_CHECKING:
    from core.apparatus.block_field import Button, Field

Words = dict[str, Expr]
Choices = list[tuple[Expr, str]]  # the first command whose condition holds


@dataclass(frozen=True, eq=False)
class Reading:
    post: str  # empty where every post of the station reads the same thing
    kind: str
    name: str
    words: Words

    def true_words(self, state: State) -> list[str]:
        return [word for word, expr in self.words.items() if expr.holds(state)]


@dataclass(frozen=True, eq=False)
class Control(Reading):
    """Something to look at or to work. `kind` says how it is drawn."""

    panel: str = ""
    english: str = ""
    swedish: str = ""
    actions: dict[str, Choices] = field(default_factory=dict)
    labels: tuple[str, ...] = ()  # further plates, such as a knob's two routes

    def command(self, action: str, state: State) -> str:
        return next((line for when, line in self.actions.get(action, ()) if when.holds(state)), "")


@dataclass(frozen=True)
class Line:
    """A line on which the far station must agree to each train, whatever the apparatus."""

    far: str
    neighbour: str
    giving: tuple[Move, ...]  # lets the far station send one
    given: Expr
    granted: Expr  # that we may send one
    returning: tuple[Move, ...] = ()  # hands an unused leave back, with no seal broken


def words_of(var: Var) -> Words:
    return {value: var(value) for value in var.values}


def toggle(at_rest: Expr, forth: str, back: str) -> Choices:
    return [(at_rest, forth), (ALWAYS, back)]


def always(command: str) -> Choices:
    return [(ALWAYS, command)]


class Works:
    """One station's apparatus."""

    def __init__(self, network: Network, station: str, without: Iterable[str] = ()) -> None:
        self.network = network
        self.name = station
        self.plan = network.layout.stations[station]
        self.track = network.tracks[station]
        self.table = network.tables[station]
        self.rules = RuleSet(without)
        self.readings: dict[tuple[str, str, str], Reading] = {}
        self.controls: list[Control] = []
        self.line_vars: dict[str, list[Var]] = {}  # the line apparatus towards each neighbour
        self.line_open: dict[str, Expr] = {}  # that the block would let a train go there
        self.section_clear: dict[str, Expr] = {}
        self.lines: dict[str, Line] = {}  # by neighbour
        self.wishes: list[tuple[Expr, str]] = []  # what should hold, and what is wrong if not
        self.motors: list[Expr] = []  # that each motor is running
        self.chores: list[Move] = []  # the moves that tidy up behind a train, most urgent first

        # What one device leaves for another while the station is put together.
        self.fields: dict[tuple[str, str], Field] = {}
        self.buttons: dict[tuple[str, str], Button] = {}
        self.entry_buttons: dict[str, list[Button]] = {}  # by neighbour
        self.exit_buttons: dict[str, list[Button]] = {}
        self.wing_needs: dict[str, list[Expr]] = {}  # by signal
        self.coupling_contacts: dict[Route, list[Condition]] = {}
        self.route_rests: dict[str, list[Expr]] = {}  # what else must be back after its train
        self.signals_dark: Expr = NEVER

    def move(self, post: str, command: str, kind: Kind = Kind.WORK) -> Move:
        return self.rules.move(post, command, kind)

    def wire_move(self, origin: str, current: str) -> Move:
        return self.rules.move(f"wire {origin}", current, Kind.WIRE)

    def train_move(self, command: str) -> Move:
        return self.rules.move("train", command, Kind.TRAIN)

    def anywhere(self, command: str, kind: Kind = Kind.WORK) -> Move:
        """A move that belongs to no post in particular, such as a fault."""
        return self.rules.move("", command, kind)

    def can_fail(
        self, what: str, var: Var, fault: tuple[str, str], repair: tuple[str, str]
    ) -> None:
        """Add `fault WHAT` and `repair WHAT`, each given as the value it sets and its news."""
        for kind, (value, text) in ((Kind.FAULT, fault), (Kind.REPAIR, repair)):
            move = self.anywhere(f"{kind.value} {what}", kind)
            move.idle = var(value)
            move.does(var.to(value), Note(text, kind="fault"))

    def find_move(self, post: str, command: str) -> Move | None:
        moves, folded = self.rules.moves, fold(command)
        return moves.get((post, folded)) or moves.get(("", folded))

    def reading(self, post: str, kind: str, name: str, words: Words) -> None:
        key = post, kind, fold(name)
        self.readings.setdefault(key, Reading(post, kind, name, {})).words.update(words)

    def control(
        self,
        place: tuple[str, str],
        kind: str,
        name: str,
        called: tuple[str, str],
        words: Words,
        actions: dict[str, Choices],
        labels: tuple[str, ...] = (),
    ) -> Control:
        """`place` is its post and panel; `called` is what it is, in English and in Swedish."""
        control = Control(place[0], kind, name, words, place[1], *called, actions, labels)
        self.controls.append(control)
        return control

    def unique(self, post: str, kind: str, name: str, where: Where) -> None:
        if (post, kind, fold(name)) in self.readings:
            raise BadInput(f"{post} has two of {kind} {name}.", "Rename one of them.", where)

    # The variables that several devices share.

    def occupancy(self, piece: Piece) -> Var:
        """Clear, a train running left or right, or a vehicle that stands or is being shunted."""
        return self.rules.var(f"on {piece.id}", "clear", "left", "right", "standing")

    def clear_of_trains(self, steps: Iterable[Step]) -> Expr:
        return all_of(self.occupancy(step.piece)("clear") for step in steps)

    def nothing_running(self, steps: Iterable[Step]) -> Expr:
        return all_of(~self.occupancy(step.piece)(step.heading) for step in steps)

    def route_lever(self, post: str, route: str) -> Var:
        return self.rules.var(f"route {post} {route}", "unset", "set")

    def is_set(self, route: Route) -> Expr:
        """At the post that signals it. A signal without route levers is always ready."""
        return self.route_lever(route.plan.post, route.name)("set") if route.name else ALWAYS

    def in_use(self, route: Route) -> Expr:
        """That the route is set or, where there is no route lever, its signal pulled."""
        return self.is_set(route) if route.name else ~self.lever(route.signal)("normal")

    def served(self, route: Route) -> Var:
        """Whether the train that the route was set for has taken it."""
        return self.rules.var(f"served {route.name}", "no", "yes")

    def lever(self, signal: str) -> Var:
        return self.rules.var(f"lever {signal}", "normal", "partway", "over", "returning")

    def wing(self, signal: str) -> Var:
        return self.rules.var(f"wing {signal}", "stop", "wings1", "wings2", "wings3", "dark")

    def pulls(self, signal: str) -> Moves:
        """The full and, where there is one, the half stroke of a signal's lever."""
        post = self.plan.signals[signal].post
        strokes = [self.move(post, f"clear {signal}", Kind.PULL)]
        if self.mechanical(signal):
            strokes.append(self.move(post, f"clear {signal} partly", Kind.UNUSUAL))
        return Moves(strokes)

    def mechanical(self, signal: str) -> bool:
        return not self.powered(self.plan.signals[signal].post) and not self.colour_light(signal)

    def powered(self, post: str) -> bool:
        return self.plan.posts[post].powered

    def colour_light(self, signal: str) -> bool:
        lines = (run.way.line for run in self.table.of_signal(signal) if run.way)
        return any(line and self.block(line.name) == "relay" for line in lines)

    def block(self, neighbour: str) -> str:
        return self.network.line(self.name, neighbour).block

    def chosen(self, signal: str, runs: Iterable[Route]) -> Expr:
        """That the signal is worked for one of these runs, rather than for another of its own."""
        own = [run for run in runs if run.signal == signal]
        if len(own) == len(self.table.of_signal(signal)):
            return ALWAYS
        return any_of(self.is_set(run) for run in own)

    def hold_signals(
        self, runs: list[Route], rules: tuple[str, ...], expr: Expr, text: str
    ) -> None:
        """Lock the signals of these runs at stop unless `expr` holds."""
        for signal in signals_of(runs):
            self.pulls(signal).needs(rules, given(self.chosen(signal, runs), expr), text)

    def guards_line(self, neighbour: str, expr: Expr) -> None:
        self.line_open[neighbour] = self.line_open.get(neighbour, ALWAYS) & expr


def signals_of(runs: Iterable[Route]) -> list[str]:
    return sorted({run.signal for run in runs if run.signal})
