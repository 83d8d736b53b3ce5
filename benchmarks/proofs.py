"""The time of `stallverk verify` on each bundled layout."""

from collections.abc import Iterator

from benchmarks.measure import Row, cost_of, duration
from stallverk.layouts.catalogue import bundled


def verify() -> Iterator[Row]:
    """Once each, and by the wall clock, which is what a proof's --timeout counts."""
    for name in bundled():
        most_s = 120 if name == "main-line" else 30
        check, proof = cost_of("check", name), cost_of("verify", name)
        figure = duration(proof.wall_s) + (", not proved" if proof.status else "")
        baseline = f"{duration(check.wall_s)}, only checking it"
        met = not proof.status and proof.wall_s <= most_s
        yield Row(f"Proof of {name}", figure, baseline, f"≤ {most_s} s", met)
