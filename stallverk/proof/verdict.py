"""Proves a layout part by part, and says what came of it."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace

from core.rules.rulebook import DUTIES
from core.working.installation import Installation
from stallverk.layouts.reader import LayoutFile
from stallverk.proof.model import ACCIDENT, OVERFLOW, Deed, Model
from stallverk.proof.parts import Part, parts_of, whole
from stallverk.proof.prover import Prover
from stallverk.proof.replay import replayed, shortened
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
# Effort is counted in questions to the solver, so that the answer is the same on any machine.
_EFFORT_FIRST, _EFFORT_DUTY = 1500, 500


@dataclass
class Verdict:
    result: str = PROVED
    reason: str = ""  # the accident, or why the result is unknown
    script: list[str] = field(default_factory=list)  # that leads to the accident
    parts: list[str] = field(default_factory=list)  # those that are proved
    duties: dict[str, list[str]] = field(default_factory=dict)  # the parts that rely on each
    routes: int = 0
    unused: list[str] = field(default_factory=list)


class _Tired(Exception):
    """This attempt has had its share."""


class _Undecided(Exception):
    """The whole proof ends without an answer."""


class _Verifier:
    def __init__(
        self, installation: Installation, timeout_s: float, show: Callable[[str], None]
    ) -> None:
        self._installation, self._show = installation, show
        self._deadline_s = time.monotonic() + timeout_s
        self._effort: int | None = None
        self.doing = ""

    def _tick(self) -> None:
        self._show(self.doing)
        if time.monotonic() > self._deadline_s:
            raise _Undecided(f"Time ran out at {self.doing}. A longer --timeout may help.")
        if self._effort is not None:
            self._effort -= 1
            if self._effort < 0:
                raise _Tired

    def duties_for(self, part: Part) -> list[str]:
        """Proves the part, and returns the duties that the proof relies on. Raises `Found`."""
        model = build_model(self._installation, part)
        with suppress(_Tired):
            return self.attempt(model, _EFFORT_FIRST)
        with suppress(Found):
            return self.attempt(build_model(self._installation, replace(part, left_out=_SPARE)))
        return self.attempt(model)

    def attempt(self, model: Model, effort: int | None = None) -> list[str]:
        self._effort = effort
        self._tick()
        duties = [duty for duty in DUTIES if any(duty in deed.duties for deed in model.deeds)]
        with closing(Prover(model, duties, self._tick)) as prover:
            _prove(prover, model)
            for duty in list(duties):
                fewer = [each for each in duties if each != duty]
                before, self._effort = (dict(prover.lemmas), len(prover.samples)), _EFFORT_DUTY
                try:
                    prover.keep_duties(fewer)
                    _prove(prover, model)
                    duties = fewer
                except (Found, _Tired, _Undecided):
                    prover.keep_duties(duties)
                    prover.restore(*before)
        return duties


def _prove(prover: Prover, model: Model) -> None:
    prover.prove(model.flag(ACCIDENT).bits["no"])
    try:
        prover.prove(model.flag(OVERFLOW).bits["no"])
    except Found as found:
        if not _is_fatal(model, found.path):
            raise _Undecided("One current can be sent twice before it arrives once.") from None
        raise


def _is_fatal(model: Model, path: list[Deed]) -> bool:
    state = model.rules.rest
    for deed in path:
        state = model.after(deed, state)
    return bool(state & model.flag(ACCIDENT).bits["yes"])


def _proved_parts(
    verifier: _Verifier, installation: Installation
) -> Iterator[tuple[Part, list[str]]]:
    parts = parts_of(installation)
    for number, part in enumerate(parts, start=1):
        verifier.doing = f"{part} (part {number} of {len(parts)})"
        yield part, verifier.duties_for(part)


def verify(
    file: LayoutFile,
    without: tuple[str, ...] = (),
    timeout_s: float = 300,
    show: Callable[[str], None] = lambda _: None,
) -> Verdict:
    """`show` is told, very often, what is being worked on."""
    installation = file.installation(without)
    verifier, verdict = _Verifier(installation, timeout_s, show), Verdict()
    show("a first look for hazards")
    railway = whole(installation)
    model = build_model(installation, railway)
    proved: list[tuple[Part, list[str]]] = []
    try:
        samples = Samples(model, list(DUTIES))
        try:
            for each in _proved_parts(verifier, installation):
                proved.append(each)
        except Found:
            # A part knows nothing of its neighbours, so its hazard may be none in the whole.
            verifier.doing = "the whole railway"
            proved = [(railway, verifier.attempt(model))]
    except Found as found:
        show("the way to the hazard")
        if replay := replayed(file, without, shortened(model, found.path)):
            return Verdict(HAZARD, replay[1], replay[0])
        return Verdict(UNKNOWN, "The model has a hazard that the game does not repeat.")
    except Unsettled:
        return Verdict(UNKNOWN, "The apparatus cannot be shown to come to rest after each move.")
    except _Undecided as why:
        verdict = Verdict(UNKNOWN, str(why))
    verdict.parts = [str(part) for part, _ in proved]
    for duty in DUTIES:
        if relying := [str(part) for part, duties in proved if duty in duties]:
            verdict.duties[duty] = relying
    show("the routes")
    verdict.routes, verdict.unused = len(model.uses), unused_routes(file, without, model, samples)
    return verdict
