"""The push-button relay block of 1949, for single track.

Each end of the line has the relays of the text, and each is a variable here. They are named as
at Y for a line to X with exit signal D and entry signal B:

    Mtx     consent is given           Spd     drops to hold the exit signal at stop
    Mfx     consent is received        SpMtx   drops so that no consent can be given
    Std     the exit has been cleared  Ut till the train has gone out past the signal
    Ut från *train out* is received    StbI, StbII, In   follow the train in over Sb and S2

Line relays 1, 2 and 4 carry the impulses for consent, *train in* and *train out*.
"""

from core.apparatus.line_ends import LineEnd, line_ends
from core.apparatus.line_wire import needs_wire
from core.apparatus.route_lock import hold, magnet, releasing
from core.apparatus.works import Line, Works, always, signals_of
from core.errors import BadInput
from core.rules.moves import Condition, Effect, Kind, Move, Moves, Note, Send
from core.rules.terms import ALWAYS, Expr, all_of

_IMPULSE_S = 1


class Relay:
    def __init__(self, w: Works, end: LineEnd, name: str, rest: str = "down") -> None:
        self.name, self._side = name, end.neighbour
        self.rest = rest
        self.var = w.rules.var(
            f"relay {end.neighbour} {name}", rest, "up" if rest == "down" else "down"
        )
        self.up, self.down = self.var("up"), self.var("down")
        words: dict[str, Expr] = {"up": self.up, "down": self.down}
        w.reading("", "relay", f"{end.neighbour}.{name}", words)
        place = end.exits[0].plan.post, f"relays {end.neighbour}"
        w.control(place, "relay", name, (f"relay towards {end.neighbour}", "relä"), words, {})
        w.line_vars.setdefault(end.neighbour, []).append(self.var)

    def to(self, value: str, when: Expr = ALWAYS) -> list[Effect]:
        place = f"{self._side}.{self.name}"
        text = f"{self.name} {'picks up' if value == 'up' else 'drops'} (towards {self._side})."
        return [self.var.to(value, when), Note(text, when & ~self.var(value), "relay", place=place)]


class RelayEnd:
    """One end of a line. `attended` is false while the station is switched out."""

    def __init__(self, w: Works, end: LineEnd, attended: Expr) -> None:
        self._w, self._end, self._attended = w, end, attended
        self.far, self._post = end.neighbour, end.exits[0].plan.post
        self._signals = signals_of(end.exits)
        x, d, b = self.far.lower(), self._signals[0].lower(), end.entry_signal.lower()
        self.mt, self._sp = Relay(w, end, f"Mt{x}"), Relay(w, end, f"Sp{d}", "up")
        self._spmt, self.mf = Relay(w, end, f"SpMt{x}", "up"), Relay(w, end, f"Mf{x}")
        self._st = Relay(w, end, f"St{d}")
        self._gone, self._coming = Relay(w, end, "Ut-till"), Relay(w, end, "Ut-från")
        self._stb1, self._stb2 = Relay(w, end, f"St{b}I"), Relay(w, end, f"St{b}II")
        self._in = Relay(w, end, "In")
        self._line = {number: Relay(w, end, number) for number in "124"}
        for relay in self._line.values():
            w.rules.after(_IMPULSE_S, relay.var.name, relay.up, *relay.to("down"))
        self._reported = w.rules.var(f"train out {self.far}", "no", "yes")
        self._inside = w.rules.var(f"train inside {self.far}", "no", "yes")
        w.line_vars[self.far] += [self._reported, self._inside]
        self._outer, self._inner = self._circuits()
        self._consent()
        self._exit()
        self._train_out()
        self._train_in()
        self._seals()
        self._panel()

    def _circuits(self) -> tuple[Expr, Expr]:
        w, way = self._w, self._end.entries[0].way
        assert way is not None
        circuits = [step.piece for step in way.steps if step.piece.kind == "circuit"]
        if len(circuits) < 2:
            cause = f"Relay block needs two track circuits inside signal {self._end.entry_signal}."
            raise BadInput(cause, "Write 'circuit NAME' twice in that row.", self._end.line.where)
        return ~w.occupancy(circuits[0])("clear"), ~w.occupancy(circuits[1])("clear")

    def _button(self, command: str, refused: str, kind: Kind = Kind.WORK) -> Move:
        move = self._w.move(self._post, f"{command} {self.far}", kind)
        move.refused = refused
        needs_wire(self._w, Moves([move]), self.far)
        return move.needs("unattended", self._attended, "the station is switched out")

    def _on_impulse(self, current: str, relay: str, text: str, *effects: tuple[Relay, str]) -> None:
        move = self._w.wire_move(self.far, current)
        for each, value in ((self._line[relay], "up"), *effects):
            move.does(*each.to(value, self._attended))
        move.does(Note(text, self._attended, "field"))

    def _rest(self) -> list[tuple[Relay, str]]:
        order = self.mt, self.mf, self._spmt, self._st, self._gone, self._coming
        return [
            (relay, relay.rest) for relay in (*order, self._stb1, self._stb2, self._in, self._sp)
        ]

    def _consent(self) -> None:
        w, far = self._w, self.far
        give = self._button("consent", f"Consent cannot be given to {far}")
        give.needs("relay-consent", self.mt.down, "it has been given already")
        give.needs("relay-consent", self._spmt.up, f"you hold consent from {far}")
        for signal in self._signals:
            give.needs("relay-consent", w.lever(signal)("normal"), f"{signal} is not at stop")
        give.does(*self.mt.to("up"), *self._sp.to("down"), *self._line["1"].to("up"))
        w.lines[far] = Line(far, far, (give,), self.mt.up, self.mf.up & self._st.down)
        give.does(Send(far, "consent"), Note(f"Consent is given to {far}."))
        self._on_impulse(
            "consent", "1", f"{far} gives consent.", (self._spmt, "down"), (self.mf, "up")
        )

    def _exit(self) -> None:
        w, far, runs = self._w, self.far, self._end.exits
        for rules, expr, text in (
            (("consent-needed", "relay-exit"), self.mf.up, f"{far} has not given consent"),
            (("consent-given", "relay-consent"), self.mt.down, f"you have given consent to {far}"),
            (
                ("exit-once", "relay-exit"),
                self._st.down,
                "it has been cleared once for this consent",
            ),
        ):
            w.hold_signals(runs, rules, expr, text)
        w.guards_line(far, self.mf.up & self.mt.down & self._sp.up)
        for signal in self._signals:
            w.pulls(signal).does(*self._st.to("up", w.chosen(signal, runs)))
        leaving = self._st.up & self._sp.up & self._outer
        at_stop = [w.lever(signal).to("normal") for signal in self._signals]
        w.rules.react(leaving, *self._sp.to("down"), *at_stop)
        freed: list[Effect] = []
        for run in (run for run in runs if run.name):
            lock = magnet(w, run)
            w.pulls(run.signal).does(lock.to("locked", w.is_set(run)))
            hold(w, run.plan.post, run, lock("locked"), lock.to("free"))
            freed += releasing(run, lock("locked"), lock.to("free"), "The train")
        past = self._st.up & self._sp.down & self.mt.down & ~self._outer & ~self._inner
        w.rules.react(past & self._gone.down, *freed, *self._gone.to("up"))

    def _train_out(self) -> None:
        far, rule = self.far, "relay-train-out"
        report = self._button("train-out", "Train out cannot be given")
        report.idle, report.chore = self._reported("yes"), self._gone.up
        report.needs(rule, self.mf.up, f"{far} has not given consent")
        report.needs(rule, self._st.up, "the exit signal has not been cleared")
        report.needs(rule, self._gone.up, "the train has not gone out past the signal")
        report.does(*self._line["4"].to("up"), self._reported.to("yes"), Send(far, "train out"))
        report.does(Note(f"Train out is given to {far}."))
        self._w.rules.react(self._reported("yes") & self.mf.down, self._reported.to("no"))
        self._on_impulse("train out", "4", f"{far} gives train out.", (self._coming, "up"))

    def _train_in(self) -> None:
        w, far, rule, inside = self._w, self.far, "relay-train-in", self._inside
        outer, inner = self._outer, self._inner
        waits = Condition((rule,), self._coming.up, f"{far} has not given train out")
        w.pulls(self._end.entry_signal).moves[0].prudence.append(waits)
        w.rules.react(self._coming.up & outer & self._stb1.down, *self._stb1.to("up"))
        w.rules.react(self._stb1.up & ~outer & inner & self._stb2.down, *self._stb2.to("up"))
        w.rules.react(self._stb2.up & ~outer & ~inner & inside("no"), inside.to("yes"))
        w.rules.react(self._stb2.down & inside("yes"), inside.to("no"))
        unset = all_of(~w.is_set(run) for run in self._end.entries if run.name)
        ready = inside("yes") & self._stb2.up & unset
        w.rules.react(ready & self._in.down, *self._in.to("up"))
        w.rules.react(~ready & self._in.up, *self._in.to("down"))

        report = self._button("train-in", "Train in cannot be given")
        report.chore = self._in.up
        report.needs(rule, self._coming.up, f"{far} has not given train out")
        report.needs(rule, inside("yes"), "no train has come in over both track circuits since")
        report.needs(rule, unset, "the entry route is still set")
        report.does(*self._line["2"].to("up"), *self._to_rest(), Send(far, "train in"))
        report.does(Note(f"Train in is given to {far}. The line is at rest."))
        self._on_impulse(
            "train in", "2", f"{far} gives train in. The line is at rest.", *self._rest()
        )

    def _to_rest(self) -> list[Effect]:
        return [effect for relay, value in self._rest() for effect in relay.to(value)]

    def _seals(self) -> None:
        w, far = self._w, self.far
        back = self._button("unseal consent", "The consent cannot be returned", Kind.SEAL)
        back.needs("relay-return", self.mf.up, f"you hold no consent from {far}")
        back.needs("relay-return", self._st.down, "the exit signal has been cleared")
        back.does(*self.mf.to("down"), *self._spmt.to("up"), Send(far, "consent back"))
        back.does(Note(f"Seal broken: consent is returned to {far}.", kind="seal", rule="seal"))
        text = f"{far} returns the consent."
        self._on_impulse("consent back", "2", text, (self.mt, "down"), (self._sp, "up"))

        reset = w.move(self._post, f"unseal line {far}", Kind.SEAL).does(*self._to_rest())
        reset.does(*(w.lever(signal).to("normal") for signal in self._signals))
        reset.does(*(magnet(w, run).to("free") for run in self._end.exits if run.name))
        text = f"Seal broken: this end of the line to {far} is reset. {far} must do the same."
        reset.does(Send(far, "reset"), Note(text, kind="seal", rule="seal"))
        text = f"{far} has reset its end of the line."
        w.wire_move(far, "reset").does(Note(text, self._attended, "field"))

    def _panel(self) -> None:
        far = self.far
        for lamp, lit, command, english, swedish in (
            ("consent-to", self.mt.up, "consent", "consent button", "medgivande till"),
            ("consent-from", self.mf.up, "", "consent lamp", "medgivande från"),
            ("out-to", self._reported("yes"), "train-out", "train out button", "tåg ut till"),
            ("in-from", self._in.up, "train-in", "train in key", "tåg in från"),
        ):
            words = {"on": lit, "off": ~lit}
            self._w.reading("", "lamp", f"{lamp}-{far}", words)
            actions = {"work": always(f"{command} {far}")} if command else {}
            called, labels = (english, f"{swedish} {far}"), (*lamp.split("-"), far)
            self._w.control(
                (self._post, "block"), "lamp", f"{lamp}-{far}", called, words, actions, labels
            )


def install(w: Works) -> list[RelayEnd]:
    attended = ~w.signals_dark
    return [RelayEnd(w, end, attended) for end in line_ends(w, "relay")]
