"""Line wires, and how they break.

A wire may run past block posts and sidings, so it is made of hops between neighbours, and a
break in one hop cuts every wire that runs over it. `link` is the connection between two
processes, which is no part of the railway but has the same effect when it is lost.
"""

from itertools import pairwise

from core.apparatus.works import Works
from core.rules.moves import Kind, Moves, Note, Send
from core.rules.terms import ALWAYS, Expr, Var, all_of, given

Hop = tuple[str, str]


def hop_between(one: str, other: str) -> Hop:
    return (one, other) if one < other else (other, one)


def hop_var(w: Works, hop: Hop) -> Var:
    return w.rules.var(f"wire {hop[0]} {hop[1]}", "whole", "broken")


def link_var(w: Works, neighbour: str) -> Var:
    return w.rules.var(f"link {neighbour}", "up", "down")


def hops_of(path: list[str]) -> list[Hop]:
    return [hop_between(*pair) for pair in pairwise(path)]


def far_stations(w: Works) -> dict[str, list[str]]:
    """Every station that this one has a wire to, and the path of that wire from here."""
    paths = (path for path in w.network.wires if w.name in (path[0], path[-1]))
    turned = (path if path[0] == w.name else path[::-1] for path in paths)
    return {path[-1]: path for path in turned}


def sharing(w: Works, hop: Hop) -> list[str]:
    """The stations on any wire that runs over this hop."""
    paths = (path for path in w.network.wires if hop in hops_of(path))
    return sorted({station for path in paths for station in path})


def own_hops(w: Works) -> list[Hop]:
    paths = (path for path in w.network.wires if w.name in path)
    return sorted({hop for path in paths for hop in hops_of(path)})


def wire_up(w: Works, far: str) -> Expr:
    path = far_stations(w)[far]
    return link_var(w, path[1])("up") & all_of(hop_var(w, hop)("whole") for hop in hops_of(path))


def finished(w: Works, far: str) -> Var:
    """That a station whose wires run through this one has no more use for them."""
    return w.rules.var(f"finished {far}", "no", "yes")


def ends_beyond(w: Works) -> list[str]:
    wires = (wire for wire in w.network.wires if w.name in wire[1:-1])
    return sorted({far for wire in wires for far in (wire[0], wire[-1])})


def needs_wire(w: Works, moves: Moves, far: str, when: Expr = ALWAYS) -> None:
    moves.needs("wire-open", given(when, wire_up(w, far)), f"the wire to {far} is down")


def install(w: Works) -> None:
    for far in ends_beyond(w):
        w.rules.move(f"wire {far}", "finished", Kind.FAULT).does(finished(w, far).to("yes"))
    for hop in own_hops(w):
        for value, text in _news(hop):
            for origin in hop:
                if origin != w.name:
                    news = Note(text, ~hop_var(w, hop)(value), "wire")
                    w.wire_move(origin, f"{value} {' '.join(hop)}").does(
                        hop_var(w, hop).to(value), news
                    )
    for far, path in far_stations(w).items():
        w.reading("", "wire", far, {"up": wire_up(w, far), "down": ~wire_up(w, far)})
        hop = hops_of(path)[0]
        others = [station for station in sharing(w, hop) if station != w.name]
        for (value, text), kind in zip(_news(hop), (Kind.FAULT, Kind.REPAIR), strict=True):
            w.anywhere(f"{kind.value} wire {far}", kind).does(
                hop_var(w, hop).to(value),
                Note(text, kind="fault"),
                *(Send(other, f"{value} {' '.join(hop)}", of_wire=True) for other in others),
            )


def _news(hop: Hop) -> list[tuple[str, str]]:
    wire = f"The line wire between {hop[0]} and {hop[1]}"
    return [("broken", f"{wire} is broken."), ("whole", f"{wire} is mended.")]
