"""The layout file format: every key, its shape and what it means."""

from functools import partial

from core import quantities
from core.design import (
    BLOCKS,
    FRAMES,
    LINE_LENGTH_MIN_M,
    OFFICES,
    TRAIN_LENGTH_MAX_M,
    TRAIN_SPEED_MAX_KMH,
)
from stallverk.layouts.shapes import Choice, Flag, ListOf, Named, Section, Shape, Text, Words

FORMAT = 1
_POST: tuple[Shape, str] = Text(), "The post that works it. The first with a frame if left out."

POST = Section(
    "a post",
    {
        "has": (Choice(FRAMES + OFFICES), "Its apparatus."),
        "pairs": (ListOf(Words()), "Routes that share a knob or selector, left then right."),
        "groups": (Named(Words()), "Group fields at a block office, each with its routes."),
    },
    required=("has",),
)
POINTS = Section(
    "points",
    {
        "post": _POST,
        "by-hand": (Flag(), "Thrown on the spot, not from the frame."),
        "locking-bar": (Flag(), "Cannot be thrown under a vehicle."),
        "signal-wheel": (Flag(), "Signals over them need the blades really home."),
        "local": (Flag(), "Can be handed over for local working."),
        "coupled-to": (Text(), "Other points whose lever works these too."),
    },
)
SIGNAL = Section(
    "a signal",
    {
        "post": _POST,
        "distant": (Flag(), "It has a distant signal."),
        "wing-coupling": (Flag(), "The train puts the wing to stop at its contact."),
        "contacts": (Words(), "Its contacts, where the first on each way is not the one."),
        "signal-lock": (Flag(), "An entry signal with a signal-locking field."),
        "block-lock-key": (
            Text(),
            "The post whose key frees its block lock, instead of the train.",
        ),
        "protects": (Words(), "For a shunting signal: the routes that exclude it."),
        "wire-over": (Text(), "The bridge that its wire crosses."),
    },
)
ROUTE = Section(
    "a route",
    {
        "signal": (Text(), "Its signal. Route a2 belongs to signal A if this is left out."),
        "from": (Text(), "The track it starts on, where one signal serves several tracks."),
        "to": (Text(), "The track, station, edge or signal that it leads to."),
        "wings": (Choice(("1", "2", "3")), "The digit in its name if this is left out, or 1."),
        "points": (Words(), "Such as 1+ 3- SpI+. Derived from the track if left out."),
        "bolts": (Words(), "Bolts that must be in. Those on its points if left out."),
        "keys": (Words(), "Key locks that must hold their keys."),
        "hostile": (Words(), "Routes that it excludes. Derived from the track if left out."),
        "consent": (Text(), "The post that must give it by station block or consent knob."),
        "release": (Text(), "The release apparatus that must free its knob."),
        "catch": (Flag(), "It has a route catch."),
        "frees": (Text(), "The bridge that it lets open. Such a route has no signal."),
    },
)
BOLT = Section(
    "a bolt",
    {
        "post": _POST,
        "points": (Words(), "Such as 3+ SpI+. Points without a sign are bolted either way."),
        "bridge": (Words(), "The bridge that it bolts."),
    },
)
ROUTE_LOCK = Section(
    "a route lock",
    {
        "routes": (Words(), "The routes that it locks."),
        "released-by": (Text(), "The post, or else the contact, that releases it."),
        "post": (Text(), "Where it is. With the first route's signal if left out."),
    },
    required=("routes", "released-by"),
)
KEY_LOCK = Section(
    "a key lock",
    {
        "post": _POST,
        "pattern": (Text(), "The pattern of key that fits."),
        "key": (Choice(("in", "out")), "Whether it holds a key at rest. Out if left out."),
        "signals": (Words(), "Signals that it guards."),
        "points": (Words(), "Points and derailers that it guards."),
        "fields": (Words(), "Fields that it guards."),
    },
    required=("pattern",),
)
FIELD = Section(
    "a field",
    {
        "post": _POST,
        "rest": (Choice(("released", "locked")), "Released if left out."),
        "released": (Choice(("white", "red")), "Its colour when released. White if left out."),
        "current": (Choice(("ac", "dc")), "AC if left out."),
        "self-locking": (Flag(), "It stays down after a press without cranking."),
        "button": (Text(), "Its button, if shared with other fields. Its own name if left out."),
        "releases": (Words(), "Its partners, each as a post and a field: Y m."),
        "signals": (Words(), "Signals that it holds at stop while it is not released."),
        "contact": (Text(), "For a DC field: the contact that releases it."),
        "only-while": (Words(), "The contact works only while one of these fields is released."),
    },
)
STATION = Section(
    "a station",
    {
        "title": (Text(), "Its full name."),
        "like": (Text(), "A station to copy, as 'STATION' or 'LAYOUT STATION'. Keys here win."),
        "neighbours": (Named(Text()), "With 'like': new names for the places at its line ends."),
        "has": (Choice(FRAMES), "The frame of a station with one post. Levers if left out."),
        "pairs": (ListOf(Words()), "With one post: routes that share a knob, left then right."),
        "posts": (Named(POST), "Its posts, if it has several."),
        "track": (ListOf(Text()), "Rows from left to right, top row first."),
        "points": (Named(POINTS), "Points, slips and derailers that need more than a lever."),
        "signals": (Named(SIGNAL), "Signals that need more than a lever."),
        "bridges": (Named(Section("a bridge", {"post": _POST})), "Who works each bridge."),
        "bolts": (Named(BOLT), "Locking levers."),
        "routes": (Named(ROUTE), "The locking table, a row for each route."),
        "route-locks": (Named(ROUTE_LOCK), "Route locking. On a mechanical frame each is a field."),
        "key-locks": (Named(KEY_LOCK), "Key locks."),
        "fields": (Named(FIELD), "Block fields beyond those that the lines and routes bring."),
        "unattended": (Flag(), "Under relay block: it can be switched out."),
    },
)
LINE = Section(
    "a line",
    {
        "between": (Words(), "Two stations, with any block posts or sidings between them."),
        "block": (Choice(BLOCKS), "Its block system. None if left out."),
        "length": (
            Text(partial(quantities.length_m, low=LINE_LENGTH_MIN_M)),
            "From each place to the next. 3 km if left out.",
        ),
    },
    required=("between",),
)
TRAIN = Section(
    "a train",
    {
        "calls": (ListOf(Text()), "Each as 'PLACE [TRACK] [ARRIVAL] DEPARTURE'. The last arrives."),
        "length": (
            Text(partial(quantities.length_m, high=TRAIN_LENGTH_MAX_M)),
            "120 m if left out.",
        ),
        "speed": (
            Text(partial(quantities.speed_kmh, high=TRAIN_SPEED_MAX_KMH)),
            "60 km/h if left out.",
        ),
        "every": (Text(quantities.duration_ms), "Repeat it this often, adding 2 to its number."),
        "until": (Text(quantities.clock_ms), "With 'every': the latest that one starts."),
    },
    required=("calls",),
)
LAYOUT = Section(
    "a layout",
    {
        "format": (Choice((str(FORMAT),)), "The version of this file format, which is 1."),
        "name": (Text(), "The file's name if left out."),
        "about": (Text(), "One sentence for lists."),
        "edges": (Words(), "Places beyond the layout, where trains come from and go."),
        "lines": (ListOf(LINE), "The lines between stations."),
        "stations": (Named(STATION), "The stations, block posts and sidings."),
        "travelling-keys": (
            Words(),
            "Patterns of key that go from the hand with a departing train.",
        ),
        "timetable": (Named(TRAIN), "The trains, by number."),
        "clock": (
            Text(quantities.clock_ms),
            "When the day starts. If left out, 06:00, or just before the first train.",
        ),
    },
    required=("format", "stations"),
)
