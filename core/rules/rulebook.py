"""Every rule and duty by its id, with one sentence on what it is for.

The rules themselves stand in the devices' files. This is the index that `--without`, `refuse`
and the manual go by. A dagger marks what the sources leave open, and we decided.
"""

SECTIONS: dict[str, dict[str, str]] = {
    "Block apparatus": {
        "repeat-pawl": "The button of a locked field will not go down.",
        "field-pair": "Blocking an AC field locks it and releases its partner.",
        "auxiliary-pawl": "A field left half blocked keeps its rod down and can be finished. "
        "Its partner waits until then†.",
        "self-locking": "A self-locking field stays down after a press without cranking.",
        "dc-field": "A press alone locks a DC field, and battery current releases it.",
        "common-button": "A button that works several fields needs what each of them needs.",
        "block-lock": "A block lock stops its button until it is freed. Any press locks it again.",
        "lever-back": "A field cannot be pressed while a lever that it locks is off normal.",
        "wire-open": "Nothing crosses a broken line wire, so blocking is refused†.",
        "bell": "A bell push rings the far bell and drops its plate.",
        "seal": "Behind a seal a field or lock can be set by hand. Each time is recorded†.",
    },
    "Mechanical frames": {
        "route-points": "A route needs its points, derailers, bolts and keys as the table says.",
        "route-holds": "A set route holds its points, derailers, bolts and keys.",
        "hostile-route": "Hostile routes cannot be set, or given, together.",
        "route-first": "A signal, a consent or a route lock needs its route set first.",
        "signal-holds": "A route stays set while its signal lever is off normal.",
        "bolt": "A bolt goes in only when its points or bridge lie right, and then holds them.",
        "signal-wheel": "A locking wheel in the signal wire proves that the blades lie home.",
        "locking-bar": "Points with a locking bar cannot be thrown under a vehicle.",
        "local-working": "No route can be set over points that are worked on the spot.",
        "wing-coupling": "A coupled wing falls when its current breaks, and stays down until "
        "the lever has been back.",
    },
    "Station block and route locking": {
        "route-consent": "A route under station block waits for its giver's release.",
        "consent-holds": "A box that gives consent is held to it until it is handed back.",
        "route-lock-first": "The route-locking field is pressed before the signal clears.",
        "route-lock": "A locked route stays set until the stationmaster or the train releases it.",
        "route-catch": "A free-standing frame needs the route's catch freed, one at a time†.",
        "group-field": "A group field needs a selector turned, and holds it while locked.",
        "key-apparatus": "A key on the platform releases a DC field or frees a block lock.",
    },
    "Line block, double track": {
        "exit-field": "No signal leads into a section unless its exit field is released.",
        "signal-cycle": "A line field waits until its signal has been cleared and put back.",
        "exit-once": "An exit signal clears once for each time that the line is clear.",
        "stroke-pawl": "An exit lever on its way back must reach normal before it is pulled.",
        "train-passed": "The train frees the block lock, and only while the lever is over.",
        "wing-contact": "The entry field cannot be blocked unless the wing really shows stop.",
        "block-post": "At a block post one blocking clears the section behind and closes the next.",
        "through-block": "At a junction the train frees the button of the route that it took.",
        "signal-lock": "The signal-locking field holds the entry signal until consent goes back.",
    },
    "Line block, single track": {
        "consent-needed": "Exit signals need consent from the far station.",
        "consent-given": "A station that has given consent cannot send a train itself.",
        "break-field": "Exit signals need the break field's rod down.",
        "consent-return": "A consent can be handed back only until the break field is pressed.",
        "second-consent": "With a block post there are two consents, each good for one train†.",
    },
    "Key locks and bridges": {
        "key-needed": "What a key lock guards cannot move without the key in it.",
        "key-trapped": "The key comes out only when what it guards is back.",
        "key-pattern": "A key fits locks of its own pattern, and is in one place at a time.",
        "siding-release": "An unattended siding opens only when both stations have locked their "
        "signals and the train has come.",
        "bridge": "A bridge opens only when unbolted and protected, and is crossed only when "
        "closed and bolted.",
    },
    "Power frame": {
        "points-knob": "The window is white only while knob and points agree.",
        "points-occupied": "A vehicle on the insulated rail locks the points knob.",
        "trailed": "Trailed points blow their control fuse, and the signals over them fall.",
        "signal-knob": "At 45° a signal knob sets and locks its route. At 90° the signal clears.",
        "signal-magnet": "Without coupling current the knob will not turn on, and the wing falls.",
        "signal-back": "The knob stays at 45° until the signal's drive is back at stop.",
        "release-field": "The stationmaster's release frees a knob for one setting.",
        "release-button": "The stationmaster releases entry routes, and the train exit routes.",
        "stop-switch": "The stationmaster's switch puts an entry signal to stop at once.",
        "consent-knob": "A consent knob frees the other box's knob and is held until that is back.",
        "power-exit": "The departing train drops the exit signal and closes the section.",
        "power-line": "Line fields are blocked with the knob back and the signal at stop.",
        "power-signal-lock": "After a train, the entry signal needs the knob back to normal.",
        "shunt-signal": "A shunting signal and the routes that it protects exclude each other.",
        "battery": "Nothing moves without motor current, and all falls without control current.",
    },
    "Relay block": {
        "relay-consent": "Consent is given with the line at rest, and locks the own exit signal.",
        "relay-exit": "The exit signal clears once for each consent, and locks its route†.",
        "relay-train-out": "Train out can be given once the train has passed the exit signal.",
        "relay-train-in": "Train in can be given once the train has come in over both circuits.",
        "relay-return": "A sealed switch returns a consent that has not been used.",
        "unattended": "A station is switched out, and in†, only with the line at rest.",
    },
    "The simulator's own": {
        "train": "A command to a train must be one that the train can carry out†.",
        "wire-doubt": "A line stays closed after one end has lost its memory of it, until every "
        "station on it has agreed its state†.",
    },
}

DUTIES = {
    "inspect-route": "See that the way is clear before you signal a train onto it.",
    "keep-route": "Leave the route, points and bridge as they are until the train has passed.",
    "restore-signal": "Put the signal back behind the train.",
    "announce-train": "Without line block, agree each train with the next station by telephone.",
    "train-complete": "See the whole train in before you clear the line behind it.",
    "written-order": "Order a train past a stop signal only with its way clear and protected.",
    "break-last": "Block the break field only with consent received and none given.",
    "fuses-out": "Take the fuses out before you wind points by hand.",
    "ten-minutes": "Clear a signal at most ten minutes before its train.",
}

RULES = {rule: text for section in SECTIONS.values() for rule, text in section.items()}
