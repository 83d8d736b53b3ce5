"""Proves a layout part by part, and says what came of it."""

import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace

from core.rules.rulebook import DUTIES, SECTIONS
from core.working.installation import Installation
from stallverk.layouts.reader import LayoutFile
from stallverk.proof.model import ACCIDENT, OVERFLOW, Deed, Model
from stallverk.proof.parts import Part, parts_of, whole
from stallverk.proof.prover import Law, Prover
from stallverk.proof.replay import playable
from stallverk.proof.samples import Found, Samples
from stallverk.proof.solver import Unsettled
from stallverk.proof.trains import build_model
from stallverk.proof.uses import unused_routes

PROVED, HAZARD, UNKNOWN = "proved", "hazard", "unknown"

# What is safe without these rules is safe with them, and the proof is far shorter.
_SPARE = frozenset(
    [
        *("route-consent", "route-lock", "route-lock-first", "route-catch", "group-field"),
        *("signal-lock", "local-working", "signal-wheel", "locking-bar"),
        *("stop-switch", "stroke-pawl", "battery", "shunt-signal"),
    ]
)
_INSIDE = frozenset(["consent-holds", "release-field", "release-button", "consent-knob"])
_RELAY = frozenset(SECTIONS["Relay block"])
_SMALL = 150  # moves in a part that is proved with all its rules, so that fewer duties are needed
_FIRST_LOOK = 3  # batches of walks over the whole railway
_EFFORT = 300  # questions to the solver, in trying to do without a duty


@dataclass
class Verdict:
    result: str
    reason: str = ""  # the accident, or why the result is unknown
    script: list[str] = field(default_factory=list)  # that leads to the accident
    duties: list[str] = field(default_factory=list)  # that the proof relies on
    routes: int = 0
    unused: list[str] = field(default_factory=list)


class _Tired(Exception):
    """This attempt has had its share."""


class _Undecided(Exception):
    """The whole proof ends without an answer."""


class Verifier:
    def __init__(
        self, installation: Installation, timeout_s: float, show: Callable[[str], None]
    ) -> None:
        self._installation, self._show = installation, show
        self._deadline_s = time.monotonic() + timeout_s
        self._effort: int | None = None
        self._laws: list[Law] = []
        self._claims: frozenset[str] = frozenset()
        self.duties: set[str] = set()
        self.doing = ""

    def _tick(self) -> None:
        self._show(self.doing)
        if time.monotonic() > self._deadline_s:
            raise _Undecided(f"Time ran out at {self.doing}. A longer --timeout may help.")
        if self._effort is not None:
            self._effort -= 1
            if self._effort < 0:
                raise _Tired

    def prove(self, part: Part) -> None:
        """Raises `Found` if the part itself, with all its rules, has a hazard."""
        settled = part.watched  # a line's part takes its stations as they were proved
        claims = self._claims if settled else self._claims | set(part.stations)
        exact = replace(part, claims=self._claims)
        short = replace(part, claims=claims, left_out=self._spare(part))
        if sum(len(self._installation.works(n).rules.moves) for n in part.stations) < _SMALL:
            short = replace(short, left_out=frozenset())
        shortcuts = dict.fromkeys((short, replace(short, claims=exact.claims)))
        for attempt in (each for each in shortcuts if each != exact):
            with suppress(Found):
                self.attempt(build_model(self._installation, attempt))
                self._claims = attempt.claims
                return
        self.attempt(build_model(self._installation, exact))

    def _spare(self, part: Part) -> frozenset[str]:
        plans = (self._installation.layout.stations[name] for name in part.stations)
        between_boxes = any(route.consent for plan in plans for route in plan.routes.values())
        if part.watched:  # the stations are safe already, so only the line's own rules matter
            blocks = {self._installation.network.line(*each).block for each in part.watched}
            return _SPARE | _INSIDE | (frozenset() if "relay" in blocks else _RELAY)
        return _SPARE - {"route-consent"} if between_boxes else _SPARE

    def attempt(self, model: Model) -> None:
        self._effort = None
        self._tick()
        duties = [duty for duty in DUTIES if any(duty in deed.duties for deed in model.deeds)]
        with closing(Prover(model, duties, self._tick, self._laws)) as prover:
            lemmas = _prove(prover, model)
            for duty in [duty for duty in duties if duty not in self.duties]:
                fewer = [each for each in duties if each != duty]
                before, self._effort = (dict(prover.lemmas), len(prover.samples.found)), _EFFORT
                try:
                    prover.keep_duties(fewer)
                    lemmas, duties = _prove(prover, model), fewer
                except (Found, _Tired, _Undecided):
                    prover.keep_duties(duties)
                    prover.restore(*before)
            self._laws += map(prover.law, lemmas)
        self.duties.update(duties)

    def forget(self) -> None:
        """What the parts have shown rests on all of them, so one failure voids it."""
        self._laws, self.duties = [], set()


def _prove(prover: Prover, model: Model) -> list[int]:
    lemmas = prover.prove(model.flag(ACCIDENT).bits["no"])
    try:
        return lemmas + prover.prove(model.flag(OVERFLOW).bits["no"])
    except Found as found:
        if not _is_fatal(model, found.path):
            raise _Undecided("One current can be sent twice before it arrives once.") from None
        raise


def _is_fatal(model: Model, path: list[Deed]) -> bool:
    state = model.rules.rest
    for deed in path:
        state = model.after(deed, state)
    return bool(state & model.flag(ACCIDENT).bits["yes"])


def verify(
    file: LayoutFile,
    without: tuple[str, ...] = (),
    timeout_s: float = 300,
    show: Callable[[str], None] = lambda _: None,
) -> Verdict:
    """`show` is told, very often, what is being worked on."""
    installation = file.installation(without)
    verifier = Verifier(installation, timeout_s, show)
    show("a first look for hazards")
    model, parts = build_model(installation, whole(installation)), parts_of(installation)
    try:
        samples = Samples(model, list(DUTIES), _FIRST_LOOK)
        try:
            for number, part in enumerate(parts, start=1):
                verifier.doing = f"{part} (part {number} of {len(parts)})"
                verifier.prove(part)
        except Found:
            # A part knows nothing of its neighbours, so its hazard may be none in the whole.
            verifier.doing = "the whole railway"
            verifier.forget()
            verifier.attempt(model)
    except Found as found:
        show("the way to the hazard")
        if replay := playable(file, without, model, found.path):
            return Verdict(HAZARD, replay[1], replay[0])
        return Verdict(UNKNOWN, "The model has a hazard that the game does not repeat.")
    except Unsettled:
        return Verdict(UNKNOWN, "The apparatus cannot be shown to come to rest after each move.")
    except _Undecided as why:
        return Verdict(UNKNOWN, str(why))
    show("the routes")
    duties = [duty for duty in DUTIES if duty in verifier.duties]
    unused = unused_routes(file, without, model, samples)
    return Verdict(PROVED, duties=duties, routes=len(model.uses), unused=unused)
