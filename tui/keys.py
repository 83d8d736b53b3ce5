"""Every key of the console, once: the bindings, the footer and the help page all come from here.

They are plain keys that need no AltGr on a Swedish keyboard.
"""

from typing import NamedTuple


class Key(NamedTuple):
    keys: str  # as Textual names them
    shown: str
    action: str
    does: str


KEYS = (
    Key("left", "←", "choose(-1)", "Choose the control to the left"),
    Key("right", "→", "choose(1)", "Choose the control to the right"),
    Key("up", "↑", "shelf(-1)", "Go to the row of panels above"),
    Key("down", "↓", "shelf(1)", "Go to the row of panels below"),
    Key("tab", "Tab", "panel(1)", "Go to the next panel"),
    Key("shift+tab", "Shift+Tab", "panel(-1)", "Go to the panel before"),
    Key("space,enter", "Space", "work('work')", "Work the control: throw, pull, block, ring"),
    Key("comma", ",", "work('left')", "Turn a knob or selector a step left"),
    Key("full_stop", ".", "work('right')", "Turn it a step right"),
    Key("v", "v", "work('half')", "Half a stroke of a lever, or stop cranking halfway"),
    Key("b", "b", "work('press')", "Press a block button without cranking"),
    Key("x", "x", "work('other')", "Local working, the coupling's cut-out, or the fuse"),
    Key("w", "w", "why", "Say all that holds the control, and how to free it"),
    Key("h", "h", "hint", "Go to the next step"),
    Key("g", "g", "guide", "Hide or show the line with the next step"),
    Key("s", "s", "post(1)", "Go to the next station or post"),
    Key("S", "S", "post(-1)", "Go to the one before"),
    Key("colon", ":", "command('')", "Type a command. Tab completes, ↑ ↓ recall"),
    Key("t", "t", "telephone", "Speak on the telephone"),
    Key("o", "o", "command('order ')", "Give a train its order"),
    Key("p", "p", "pause", "Pause the clock, or let it run"),
    Key("plus,equals_sign", "+", "speed(1)", "Run the clock faster"),
    Key("minus", "-", "speed(-1)", "Run it slower"),
    Key("d", "d", "diagram", "Show the whole diagram"),
    Key("l", "l", "log", "Show the whole log"),
    Key("question_mark,f1", "?", "help", "Show this help"),
    Key("q,ctrl+c", "q", "app.quit", "Quit"),
)

FOOTER = (
    ("←→↑↓", "choose"),
    ("Space", "work"),
    ("h", "hint"),
    ("s", "station"),
    (":", "command"),
    ("?", "help"),
    ("q", "quit"),
    ("p", "pause"),
    ("+ -", "speed"),
    ("w", "why"),
    ("t", "telephone"),
)

# The key that gives each of a control's actions.
KEY_OF = {"work": "Space", "left": ",", "right": ".", "half": "v", "press": "b", "other": "x"}
