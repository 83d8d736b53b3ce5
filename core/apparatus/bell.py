"""Bells (ringklockor). A push rings the far bell and drops its plate, which stays down."""

from core.apparatus.line_wire import far_stations, link_var, wire_up
from core.apparatus.works import Works, always, toggle
from core.rules.moves import Effect, Kind, Note, Send
from core.rules.terms import Var

_RING_S = 3


def plate(w: Works, far: str) -> Var:
    return w.rules.var(f"plate {far}", "up", "dropped")


def install(w: Works) -> None:
    for far, path in far_stations(w).items():
        push, up = w.anywhere(f"ring {far}", Kind.UNUSUAL), wire_up(w, far)
        push.refused, down = f"The bell at {far} stays silent", f"the wire to {far} is down"
        # A broken wire does not hold the push. A lost link does, so that a script waits for it.
        push.needs("wire-open", link_var(w, path[1])("up"), down)
        silent = Note(f"{push.refused}: {down}.", ~up, "wire", "wire-open")
        push.does(Send(far, "bell", up), Note(f"You ring {far}.", up), silent)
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
