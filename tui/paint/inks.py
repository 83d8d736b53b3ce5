"""What each ink looks like: in full colour, with 16 colours, and with none.

An ink is named `colour` or `colour/ground`. A colour never carries a meaning alone.
"""

from functools import cache

from rich.style import Style

FULL, SIXTEEN, NONE = "full", "sixteen", "none"

# Each colour in full, its nearest of 16, and how it stands out without colour.
_COLOURS = {
    "text": ("#d9d4c7", "default", ""),
    "bright": ("bold #fffaf0", "bold", "bold"),
    "dim": ("#858c91", "dim", "dim"),
    "faint": ("#4b545b", "bright_black", "dim"),
    "brass": ("#dcb765", "yellow", ""),
    "red": ("#ff5f52", "bright_red", ""),
    "green": ("#5fd38a", "bright_green", ""),
    "yellow": ("#ffd24a", "bright_yellow", ""),
    "blue": ("#6aa9ff", "bright_blue", ""),
    "route": ("bold #ffe9a0", "bold bright_yellow", "bold"),
    "alarm": ("bold #ff7a6e", "bold bright_red", "bold"),
    "trim": ("#5d8270", "green", "dim"),
    "black": ("bold #16181a", "black", "bold"),
    "white": ("bold #ffffff", "bold bright_white", "bold"),
    # The paints of the apparatus, which also serve as grounds.
    "ivory": ("#f1ecdf", "white", ""),
    "vermilion": ("#cf2f26", "red", ""),
    "cobalt": ("#1f55c4", "blue", ""),
}
_GROUNDS = {
    "": ("#14181c", "default", ""),
    "bar": ("#252c33", "default", ""),
    "cabinet": ("#1d3329", "default", ""),
    "iron": ("#23272b", "default", ""),
    "ivory": ("#f1ecdf", "white", "reverse"),
    "vermilion": ("#cf2f26", "red", ""),
    "cobalt": ("#1f55c4", "blue", ""),
    "brass": ("#dcb765", "yellow", "reverse"),
    "glass": ("#dde7ef", "white", "reverse"),
    "black": ("#050607", "black", ""),
}


@cache
def style_of(ink: str, depth: str) -> Style:
    column = (FULL, SIXTEEN, NONE).index(depth)
    colour, _, ground = ink.partition("/")
    fore, back = _COLOURS[colour][column], _GROUNDS[ground][column]
    if depth == NONE:
        return Style.parse(f"{fore} {back}".strip() or "none")
    return Style.parse(f"default on {back}") + Style.parse(fore)
