"""Main signals: the lever or knob, the wings that answer it, and the distant.

The lever is *normal*, *partway* out, *over*, or *returning* halfway back. The wings follow it
unless something keeps them down, which other devices add through `falls_unless`.
"""

from core.apparatus.works import Works, always, toggle
from core.design import SignalPlan
from core.rules.moves import Condition, Kind, Note
from core.rules.terms import ALWAYS, NEVER, Expr, Var, all_of, any_of, given

_WINGS = {1: "", 2: " with two wings", 3: " with three wings"}
_DISTANT_S = 2
_FORGOTTEN_S = 5 * 60
_TOO_EARLY_S = 10 * 60


def passed(w: Works, signal: str) -> Var:
    """How much of a train has passed the signal since its lever was pulled."""
    return w.rules.var(f"passed {signal}", "nothing", "front", "rear")


def proceed(w: Works, signal: str) -> Expr:
    return w.wing(signal)("wings1", "wings2", "wings3")


def falls_unless(w: Works, signal: str, expr: Expr) -> None:
    w.wing_needs.setdefault(signal, []).append(expr)


def install(w: Works) -> None:
    for signal in w.plan.signals.values():
        if not signal.shunting:
            _lever(w, signal)
            _trains(w, signal.name)
            if not w.powered(signal.post):
                _control(w, signal)


def finish(w: Works) -> None:
    """Connect the wings, once every other device has had its say."""
    for signal in w.plan.signals.values():
        if not signal.shunting:
            _wings(w, signal)
            if signal.distant:
                _distant(w, signal)


def _lever(w: Works, signal: SignalPlan) -> None:
    name, lever = signal.name, w.lever(signal.name)
    for move in w.pulls(name).moves:
        move.refused, move.idle = f"{name} is locked", lever("over")
    clear, stop = w.pulls(name).moves[0], w.move(signal.post, f"stop {name}")
    clear.does(lever.to("over"))
    stop.idle, stop.chore = lever("normal"), stop.chore | passed(w, name)("rear")
    stop.does(lever.to("normal"), Note(f"{name} is put back."))
    starts = {run.way.start.piece for run in w.table.of_signal(name) if run.way}
    nobody = all_of(w.occupancy(piece)("clear") for piece in sorted(starts, key=lambda p: p.id))
    # A pull of a lever may be the only one, even if the wing has not answered it.
    kept = given(
        lever("over") if w.mechanical(name) else proceed(w, name), passed(w, name)("rear") | nobody
    )
    stop.prudence.append(Condition(("keep-route",), kept, f"{name} is clear for a train"))
    if w.mechanical(name):
        half = w.pulls(name).moves[1]
        half.does(lever.to("partway"), Note(f"Lever {name} is pulled halfway."))
        back = w.move(signal.post, f"stop {name} partly", Kind.UNUSUAL)
        back.idle = lever("normal", "returning")
        back.does(lever.to("returning"), Note(f"Lever {name} is halfway back."))
    words = {
        "normal": lever("normal"),
        "partway": lever("partway", "returning"),
        "over": lever("over"),
    }
    w.reading("", "lever", name, words)


def _control(w: Works, signal: SignalPlan) -> None:
    name, lever = signal.name, w.lever(signal.name)
    actions = {"work": toggle(lever("normal", "partway"), f"clear {name}", f"stop {name}")}
    actions |= {"left": always(f"stop {name}"), "right": always(f"clear {name}")}
    called = "colour-light signal switch", "tågväglås"
    if w.mechanical(name):
        actions["half"] = toggle(lever("normal"), f"clear {name} partly", f"stop {name} partly")
        crank = w.plan.posts[signal.post].kind == "crank frame"
        called = ("signal crank", "signalvev") if crank else ("signal lever", "signalhävstång")
    words = dict(w.readings["", "lever", name.casefold()].words)
    w.control((signal.post, "frame"), "signal lever", name, called, words, actions)


def _trains(w: Works, name: str) -> None:
    lever, seen = w.lever(name), passed(w, name)
    front = w.train_move(f"front {name}").does(seen.to("front", ~lever("normal")))
    text = f"{name} was not put back, and a second train has passed it."
    front.owes("restore-signal", seen("nothing") | ~proceed(w, name), text)
    w.train_move(f"rear {name}").does(seen.to("rear", seen("front")))
    w.rules.react(lever("normal") & ~seen("nothing"), seen.to("nothing"))

    told = w.rules.var(f"reproved {name}", "no", "yes")
    w.rules.react(lever("normal") & told("yes"), told.to("no"))
    for duty, delay_s, state, text in (
        ("restore-signal", _FORGOTTEN_S, "rear", f"{name} is still clear behind its train."),
        ("ten-minutes", _TOO_EARLY_S, "nothing", f"{name} has been clear for ten minutes."),
    ):
        lapse = proceed(w, name) & lever("over") & seen(state) & told("no")
        breach = Note(text, kind="breach", rule=duty)
        w.rules.after(delay_s, f"{duty} {name}", lapse, told.to("yes"), breach, slow=True)


def _wings(w: Works, signal: SignalPlan) -> None:
    name, wing = signal.name, w.wing(signal.name)
    stuck = w.rules.var(f"stuck {name}", "no", "yes")
    w.can_fail(
        f"stuck {name}",
        stuck,
        fault=("yes", f"The wing of {name} sticks where it is."),
        repair=("no", f"Signal {name} is mended."),
    )

    dark = w.signals_dark
    raised = w.lever(name)("over") & all_of(w.wing_needs.get(name, ())) & ~dark
    aspects: dict[str, Expr] = {"dark": dark, "stop": ~raised & ~dark}
    texts = {"dark": f"{name} is dark.", "stop": f"{name} shows stop."}
    more: Expr = NEVER
    for count in (3, 2, 1):
        runs = [run for run in w.table.of_signal(name) if run.plan.wings == count]
        these = any_of(w.is_set(run) for run in runs) if count > 1 else ALWAYS
        aspects[f"wings{count}"] = raised & these & ~more
        texts[f"wings{count}"] = f"{name} shows proceed{_WINGS[count]}."
        more |= these
    for aspect, due in aspects.items():
        shown = Note(texts[aspect], kind="signal")
        w.rules.react(stuck("no") & due & ~wing(aspect), wing.to(aspect), shown)
    words = {aspect: wing(aspect) for aspect in wing.values}
    w.reading("", "signal", name, words | {"proceed": proceed(w, name), "stuck": stuck("yes")})


def _distant(w: Works, signal: SignalPlan) -> None:
    name = signal.name
    disc = w.rules.var(f"distant {name}", "caution", "clear")
    due = w.lever(name)("over") & proceed(w, name)
    if w.powered(signal.post):
        w.rules.after(_DISTANT_S, f"distant {name}", due & disc("caution"), disc.to("clear"))
    else:
        w.rules.react(due & disc("caution"), disc.to("clear"))
    w.rules.react(~due & disc("clear"), disc.to("caution"))
    w.reading("", "distant", name, {"caution": disc("caution"), "clear": disc("clear")})
