"""Bells (ringklockor). A push rings the far bell and drops its plate, which stays down."""

from core.apparatus.line_wire import far_stations, needs_wire
from core.apparatus.works import Works, always, toggle
from core.rules.moves import Effect, Kind, Moves, Note, Send
from core.rules.terms import Var

_RING_S = 3


def plate(w: Works, far: str) -> Var:
    return w.rules.var(f"plate {far}", "up", "dropped")


def install(w: Works) -> None:
    for far in far_stations(w):
        push = w.anywhere(f"ring {far}", Kind.UNUSUAL)
        push.refused = f"The bell at {far} stays silent"
        needs_wire(w, Moves([push]), far)
        push.does(Send(far, "bell"), Note(f"You ring {far}."))
        w.wire_move(far, "bell").does(*_bell(w, "", far, far))
    for post in w.plan.posts:
        for other in w.plan.posts:
            if other != post:
                rung = _bell(w, other, post, f"{post} at {other}")
                w.move(post, f"ring {other}", Kind.UNUSUAL).does(*rung)


def _bell(w: Works, post: str, caller: str, key: str) -> list[Effect]:
    """The bell that `caller` rings, and what happens when they do."""
    clapper, fallen = w.rules.var(f"bell {key}", "silent", "ringing"), plate(w, key)
    w.rules.after(_RING_S, f"bell {key}", clapper("ringing"), clapper.to("silent"))
    words = {
        "ringing": clapper("ringing"),
        "silent": clapper("silent"),
        "dropped": fallen("dropped"),
    }
    w.reading(post, "bell", caller, words)
    back = w.move(post, f"plate {caller}")
    back.idle = fallen("up")
    back.does(fallen.to("up"), Note(f"The plate of {caller}'s bell is put back."))
    actions = {
        "work": toggle(fallen("dropped"), f"plate {caller}", f"ring {caller}"),
        "press": always(f"ring {caller}"),
    }
    for place in [post] if post else [w.plan.main_post]:
        called = f"bell to and from {caller}", "ringklocka"
        w.control((place, "bells"), "bell", caller, called, words, actions)
    return [clapper.to("ringing"), fallen.to("dropped"), Note(f"{caller} rings.", kind="bell")]
