"""What single track adds to line block: consent fields and the break field.

A station sends a train only with the far station's consent, and gives consent only by locking
its own exits. The break field (avbrottsblockfält) cuts the wire by which a consent could be
handed back, so that it cannot be both used and returned.
"""

from dataclasses import dataclass, replace

from core.apparatus.block_field import Button, Field, Make
from core.apparatus.line_ends import LineEnd, line_ends
from core.apparatus.power_signal import breaks_current
from core.apparatus.works import Line, Works, signals_of
from core.rules.terms import ALWAYS, NEVER, Expr, Var, all_of, any_of

_TO = Make("consent to", "medgivandeblockfält", "released", "red")
_FROM = Make("consent from", "medgivandeblockfält", "locked", "white")
_BREAK = Make("break field", "avbrottsblockfält", "released", "red", self_locking=True)


@dataclass(frozen=True)
class _Consent:
    number: int
    to: Field
    from_: Field
    used: Var  # the far station has sent a train on the consent that we gave


def install(w: Works) -> None:
    for end in line_ends(w, "single-track"):
        if far := end.far_station(w.name):
            _fit(w, end, far)


def _fit(w: Works, end: LineEnd, far: str) -> None:
    post, signals = end.exits[0].plan.post, signals_of(end.exits)
    count = 1 if len(end.line.stations) == 2 else 2
    consents = [_consent(w, end, far, number) for number in range(1, count + 1)]
    name = "/".join(f"{signal}1" for signal in signals)
    breaker = Field(w, post, name, _BREAK, end.line.where)
    w.line_vars[end.neighbour].append(breaker.var)

    received = any_of(each.from_.released for each in consents)
    none_given = all_of(each.to.released for each in consents)
    second = ("second-consent",) if count > 1 else ()
    for rules, expr, text in (
        (
            ("consent-needed", *second),
            received,
            f"{far} has not given consent ({consents[0].from_.name} is locked)",
        ),
        (("consent-given", *second), none_given, f"you have given consent to {far}"),
        (("break-field",), ~breaker.released, f"break field {name} has not been blocked"),
    ):
        w.guards_line(end.neighbour, expr)
        if w.powered(post):
            breaks_current(w, end.exits, rules, expr, text)
        else:
            w.hold_signals(end.exits, rules, expr, text)
    text = f"{name} was pressed without consent from {far}, or with consent given."
    Button(w, post, name).works(breaker).presses.owes("break-last", received & none_given, text)
    for each in consents:
        text = f"break field {name} has been pressed"
        w.buttons[post, each.from_.name].crankings.needs("consent-return", breaker.released, text)

    giving = tuple(w.buttons[post, each.to.name].block for each in consents)
    returning = tuple(w.buttons[post, each.from_.name].block for each in consents)
    w.lines[end.neighbour] = Line(far, end.neighbour, giving, ~none_given, received, returning)

    for button in w.exit_buttons[end.neighbour]:
        _uses_consent(button, consents, far)
        button.releases(breaker)
    for button in w.entry_buttons[end.neighbour]:
        _hands_consent_back(button, consents)


def _consent(w: Works, end: LineEnd, far: str, number: int) -> _Consent:
    post, suffix = end.exits[0].plan.post, far.lower() + ("" if number == 1 else str(number))
    fields = [
        Field(
            w, post, prefix + suffix, replace(make, english=f"{make.english} {far}"), end.line.where
        )
        for prefix, make in (("Mf", _FROM), ("Mt", _TO))
    ]
    from_, to = fields
    for field, current in ((to, "consent"), (from_, "consent back")):
        button = Button(w, post, field.name).works(field).sends(far, f"{current} {number}")
        button.needs_levers_back(signals_of(end.exits))
    w.wire_move(far, f"consent {number}").does(*from_.release(why=f"{far} gives consent: "))
    w.wire_move(far, f"consent back {number}").does(*to.release(why=f"{far} hands consent back: "))
    used = w.rules.var(f"used {to.name}", "no", "yes")
    w.rules.react(to.released & used("yes"), used.to("no"))
    if len(end.line.stations) > 2:
        w.wire_move(far, f"used {number}").does(used.to("yes"))
    w.line_vars[end.neighbour] += [to.var, from_.var, used]
    return _Consent(number, to, from_, used)


def _uses_consent(button: Button, consents: list[_Consent], far: str) -> None:
    if len(consents) == 1:
        button.works(consents[0].from_, own=False)
        return
    first, second = (each.from_.var for each in consents)
    # A stroke that was begun on the second field is finished on it.
    takes_first = first("between") | (first("released") & ~second("between"))
    for each, taken in zip(consents, (takes_first, ~takes_first), strict=True):
        button.works(each.from_, taken, own=False).sends(far, f"used {each.number}", taken)


def _hands_consent_back(button: Button, consents: list[_Consent]) -> None:
    earlier: Expr = NEVER
    for each in consents:
        spent = each.used("yes") if len(consents) > 1 else ALWAYS
        button.releases(each.to, spent & ~earlier)
        earlier |= spent
