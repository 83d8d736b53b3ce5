"""One station of a layout file, with every name checked against what it has."""

import re
from collections.abc import Iterable
from dataclasses import replace

from core.design import (
    FRAMES,
    BoltPlan,
    FieldPlan,
    KeyLockPlan,
    Mark,
    PointsPlan,
    PostPlan,
    RouteLockPlan,
    RoutePlan,
    SignalPlan,
    StationPlan,
    main_post,
)
from core.errors import BadInput, Problem, Where
from core.names import closest, find, fold
from core.track.graph import LINE_ENDS
from stallverk.layouts.rows import read_row
from stallverk.layouts.shapes import Entry

_SIGNS = {"+": "normal", "-": "reverse"}
# Kinds of mark whose names must not clash, since the same commands work them.
_FAMILIES = {"slip": "points", "derailer": "points", "shunting signal": "signal", "rail": "contact"}


class Names:
    """Looks names up, and notes each that is unknown instead of stopping at the first."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems

    def find(self, name: str, known: Iterable[str], kind: str, where: Where) -> str:
        try:
            return find(name, known, kind, where)
        except BadInput as error:
            self.problems += error.problems
            return ""

    def one(self, entry: Entry, key: str, known: Iterable[str], kind: str) -> str:
        return self.find(entry[key], known, kind, entry.at(key)) if key in entry else ""

    def many(self, entry: Entry, key: str, known: Iterable[str], kind: str) -> tuple[str, ...]:
        found = (self.find(name, known, kind, entry.at(key)) for name in entry.get(key, ()))
        return tuple(dict.fromkeys(filter(None, found)))

    def complain(self, where: Where, cause: str, mend: str = "") -> None:
        self.problems.append(Problem(where, cause, mend))


class StationReader(Names):
    def __init__(self, name: str, entry: Entry, places: list[str], problems: list[Problem]) -> None:
        super().__init__(problems)
        self._name, self._entry, self._places = name, entry, places
        self._marks: dict[str, dict[str, Mark]] = {}  # by family and name
        known = len(problems)
        self._rows = self._read_rows()
        self.torn = len(problems) > known
        self._posts = self._read_posts()

    def read(self) -> StationPlan:
        points, signals = self._points(), self._signals()
        bridges = {name: self._post(each) for name, each in self._fitted("bridges", "bridge")}
        bolts = {name: self._bolt(name, each) for name, each in self._listed("bolts")}
        routes = {
            name: self._route(name, each, signals, bridges) for name, each in self._listed("routes")
        }
        return StationPlan(
            self._name,
            self._posts,
            self._rows,
            points,
            signals,
            routes,
            bolts,
            {
                name: self._route_lock(name, each, routes)
                for name, each in self._listed("route-locks")
            },
            {name: self._key_lock(name, each) for name, each in self._listed("key-locks")},
            {name: self._field(name, each) for name, each in self._listed("fields")},
            bridges,
            self._entry.get("title", ""),
            self._entry.get("unattended", False),
            self._entry.where,
        )

    def _listed(self, key: str) -> list[tuple[str, Entry]]:
        return list(self._entry.get(key, {}).items())

    def _keys(self, key: str) -> list[str]:
        return list(self._entry.get(key, ()))

    def _on_track(self, family: str) -> dict[str, Mark]:
        return self._marks.get(family, {})

    def _fitted(self, key: str, family: str) -> list[tuple[str, Entry]]:
        """Everything of a family that is in the track, each with what the file says about it."""
        marks = self._on_track(family)
        said = {
            self.find(n, marks, f"{family} in the track called", e.where): e
            for n, e in self._listed(key)
        }
        return [
            (name, said.get(name, Entry(marks[name].where))) for name in sorted(marks, key=_natural)
        ]

    def _read_rows(self) -> tuple[tuple[Mark, ...], ...]:
        if not self._entry.get("track"):
            self.complain(self._entry.where, f"Station {self._name} has no track.", "Add 'track:'.")
        rows = (
            read_row(text, where, self.problems) for text, where in self._entry.get("track", ())
        )
        return tuple(tuple(map(self._proper, row)) for row in rows if row)

    def _proper(self, mark: Mark) -> Mark:
        """The mark, with its name spelt as it was the first time."""
        if mark.kind in LINE_ENDS:
            renamed = {fold(old): new for old, new in self._entry.get("neighbours", {}).items()}
            name = renamed.get(fold(mark.name), mark.name)
            return replace(mark, name=self._place(name, mark.where))
        family = self._marks.setdefault(_FAMILIES.get(mark.kind, mark.kind), {})
        first = next((each for each in family.values() if fold(each.name) == fold(mark.name)), mark)
        if first.kind != mark.kind:
            cause = f"{mark.name} is both a {first.kind} and a {mark.kind}."
            self.complain(mark.where, cause, "Rename one of them.")
        family[first.name] = first
        return replace(mark, name=first.name)

    def _place(self, name: str, where: Where) -> str:
        try:
            return find(name, self._places, "station or edge", where)
        except BadInput as error:
            (problem,) = error.problems
            outside = f" Or add {name} to 'edges:', if it lies outside."
            slip = closest(name, self._places)
            self.complain(where, problem.cause, problem.mend + ("" if slip else outside))
            return ""

    def _read_posts(self) -> dict[str, PostPlan]:
        entries = {f"{self._name}.{name}": each for name, each in self._listed("posts")}
        if entries and ("has" in self._entry or "pairs" in self._entry):
            mend = "Put them under the post that they belong to."
            self.complain(
                self._entry.at("has"), "With 'posts', a station has no 'has' or 'pairs'.", mend
            )
        posts, routes = {}, self._keys("routes")
        for name, entry in (entries or {self._name: self._entry}).items():
            pairs = tuple(
                tuple(filter(None, (self.find(route, routes, "route", where) for route in pair)))
                for pair, where in entry.get("pairs", ())
            )
            groups = entry.get("groups", Entry(entry.where))
            grouped = {group: self.many(groups, group, routes, "route") for group in groups}
            posts[name] = PostPlan(name, entry.get("has", FRAMES[0]), pairs, grouped, entry.where)
        return posts

    def _post(self, entry: Entry, key: str = "post", default: str | None = None) -> str:
        if key not in entry:
            return main_post(self._posts) if default is None else default
        short = {name.partition(".")[2] or name: name for name in self._posts}
        written = re.sub(rf"(?i)^{re.escape(self._name)}\.", "", entry[key])
        return short.get(self.find(written, short, "post", entry.at(key)), main_post(self._posts))

    def _lies(self, entry: Entry, signed: bool) -> dict[str, str]:
        lies: dict[str, str] = {}
        where = entry.at("points")
        for word in entry.get("points", ()):
            lie = _SIGNS.get(word[-1], "")
            name = self.find(word[:-1] if lie else word, self._on_track("points"), "points", where)
            if name and signed and not lie:
                self.complain(where, f"Points {name} have no sign.", f"Write {name}+ or {name}-.")
            elif name and lies.setdefault(name, lie) != lie:
                self.complain(where, f"Points {name} are wanted both ways.")
        return lies

    def _points(self) -> dict[str, PointsPlan]:
        return {
            name: PointsPlan(
                name,
                self._post(entry),
                self.one(entry, "coupled-to", self._on_track("points"), "points") or name,
                entry.get("by-hand", False),
                entry.get("locking-bar", False),
                entry.get("signal-wheel", False),
                entry.get("local", False),
                entry.where,
            )
            for name, entry in self._fitted("points", "points")
        }

    def _signals(self) -> dict[str, SignalPlan]:
        return {
            name: SignalPlan(
                name,
                self._post(entry),
                self._on_track("signal")[name].kind != "signal",
                entry.get("distant", False),
                entry.get("wing-coupling", False),
                entry.get("signal-lock", False),
                self.many(entry, "contacts", self._on_track("contact"), "contact"),
                self._post(entry, "block-lock-key", ""),
                self.many(entry, "protects", self._keys("routes"), "route"),
                self.one(entry, "wire-over", self._on_track("bridge"), "bridge"),
                entry.where,
            )
            for name, entry in self._fitted("signals", "signal")
        }

    def _bolt(self, name: str, entry: Entry) -> BoltPlan:
        bridges = self.many(entry, "bridge", self._on_track("bridge"), "bridge")
        if not entry.get("points") and not entry.get("bridge"):
            self.complain(entry.where, f"Bolt {name} holds nothing.", "Add 'points' or 'bridge'.")
        return BoltPlan(
            name, self._post(entry), self._lies(entry, signed=False), bridges, entry.where
        )

    def _route(
        self, name: str, entry: Entry, signals: dict[str, SignalPlan], bridges: dict[str, str]
    ) -> RoutePlan:
        frees = self.one(entry, "frees", bridges, "bridge")
        main = [each.name for each in signals.values() if not each.shunting]
        stem = name if fold(name) in map(fold, main) else name.rstrip("0123456789") or name
        signal = ""
        if "frees" not in entry or "signal" in entry:
            kind = f"signal for route {name} called"
            signal = self.find(entry.get("signal", stem.upper()), main, kind, entry.at("signal"))
        tracks = list(self._on_track("track"))
        ends = [mark.name for row in self._rows for mark in row if mark.kind in LINE_ENDS]
        to = Entry(entry.at("to"))
        if "to" in entry:
            renamed = {fold(old): new for old, new in self._entry.get("neighbours", {}).items()}
            to["to"] = renamed.get(fold(entry["to"]), entry["to"])
        digit = name[len(stem) :]
        return RoutePlan(
            name,
            signals[signal].post if signal else bridges.get(frees, main_post(self._posts)),
            signal,
            self.one(entry, "from", tracks, "track"),
            self.one(
                to, "to", dict.fromkeys([*tracks, *filter(None, ends), *main]), "track or place"
            ),
            int(entry.get("wings", digit if digit in ("2", "3") else "1")),
            self._lies(entry, signed=True) if "points" in entry else None,
            self.many(entry, "bolts", self._keys("bolts"), "bolt") if "bolts" in entry else None,
            self.many(entry, "keys", self._keys("key-locks"), "key lock"),
            self.many(entry, "hostile", self._keys("routes"), "route")
            if "hostile" in entry
            else None,
            self._post(entry, "consent", ""),
            self._post(entry, "release", ""),
            entry.get("catch", False),
            frees,
            entry.where,
        )

    def _route_lock(self, name: str, entry: Entry, routes: dict[str, RoutePlan]) -> RouteLockPlan:
        locked = self.many(entry, "routes", routes, "route")
        post = self._post(entry, default=routes[locked[0]].post if locked else None)
        posts = {each.partition(".")[2] or each: each for each in self._posts}
        by = self.one(entry, "released-by", [*posts, *self._on_track("contact")], "post or contact")
        return RouteLockPlan(
            name, post, locked, posts.get(by, ""), "" if by in posts else by, entry.where
        )

    def _key_lock(self, name: str, entry: Entry) -> KeyLockPlan:
        return KeyLockPlan(
            name,
            self._post(entry),
            entry.get("pattern", "").upper(),
            entry.get("key") == "in",
            self.many(entry, "signals", self._on_track("signal"), "signal"),
            self.many(entry, "points", self._on_track("points"), "points"),
            self.many(entry, "fields", self._keys("fields"), "field"),
            entry.where,
        )

    def _field(self, name: str, entry: Entry) -> FieldPlan:
        words = entry.get("releases", [])
        if len(words) % 2:
            self.complain(entry.at("releases"), "A partner is a post and a field.", "Write: Y m")
        button = entry.get("button", name)
        return FieldPlan(
            name,
            self._post(entry),
            next((each for each in self._keys("fields") if fold(each) == fold(button)), button),
            entry.get("rest", "released"),
            entry.get("released", "white"),
            entry.get("current") == "dc",
            entry.get("self-locking", False),
            tuple(zip(words[::2], words[1::2], strict=False)),  # checked with the whole layout
            self.many(entry, "signals", self._on_track("signal"), "signal"),
            self.one(entry, "contact", self._on_track("contact"), "contact"),
            self.many(entry, "only-while", self._keys("fields"), "field"),
            entry.where,
        )


def _natural(name: str) -> list[tuple[int, str]]:
    """Orders 2 before 10, as the levers stand in a frame."""
    return [
        (int(part), "") if part.isdecimal() else (10**30, fold(part))
        for part in re.findall(r"\d+|\D+", name)
    ]
