"""A post's controls, grouped into framed panels that stand side by side on shelves."""

from dataclasses import dataclass
from enum import IntEnum

from core.apparatus.works import Control, Works
from core.rules.terms import State
from tui.paint.canvas import Canvas, clipped, width_of
from tui.paint.figures import FIGURES, Brush

# Each panel's shelf, title and ground.
_PANELS = {
    "block": (0, "Block apparatus", "cabinet"),
    "releases": (1, "Releases and stop switches", "cabinet"),
    "bells": (0, "Bells", "cabinet"),
    "board": (0, "Battery", "iron"),
    "frame": (1, "", "iron"),
    "knobs": (1, "Power frame", "cabinet"),
    "ground": (1, "On the spot", "iron"),
    "keys": (0, "Keys", "iron"),
    "relays": (2, "Relays", "iron"),
}
_ORDER = ("points", "bolt", "route", "signal")  # the order of work


class Room(IntEnum):
    TIGHT = 0  # the name plates sit in the bottom edge
    SHORT = 1
    TALL = 2


@dataclass(frozen=True)
class Panel:
    title: str
    ground: str
    controls: list[Control]

    @property
    def width(self) -> int:
        return max(sum(map(_width, self.controls)) + 2, len(self.title) + 4)


Shelf = list[Panel]


def plate_of(control: Control) -> str:
    if control.kind == "lamp":
        return " ".join(control.labels[1:])
    return control.name.rpartition(".")[2] if control.kind == "bell" else control.name


def _width(control: Control) -> int:
    return max(FIGURES[control.kind].width, min(len(plate_of(control)), 16) + 2)


def shelves_of(works: Works, post: str) -> list[Shelf]:
    panels: dict[str, list[Control]] = {}
    for control in works.controls:
        if control.post == post:
            panels.setdefault(control.panel, []).append(control)
    shelves: list[Shelf] = [[], [], []]
    for name in sorted(panels, key=lambda each: list(_PANELS).index(each.split()[0])):
        key, _, towards = name.partition(" ")
        shelf, title, ground = _PANELS[key]
        controls, kind = panels[name], works.plan.posts[post].kind
        if key == "frame":
            title = "Selectors" if kind == "block office" else kind.capitalize()
            controls.sort(key=lambda c: next((n for n, k in enumerate(_ORDER) if k in c.kind), 0))
        elif key == "block" and kind == "release apparatus":
            title = "Release fields"
        elif key == "block" and all(control.kind == "lamp" for control in controls):
            title = "Relay block"
        elif key == "keys" and all(control.kind == "catch" for control in controls):
            title = "Route catches"
        title += f" towards {towards}" if towards else ""
        shelves[shelf].append(Panel(title, ground, controls))
    return [shelf for shelf in shelves if shelf]


def height_of(shelf: Shelf, room: Room) -> int:
    figures = (FIGURES[control.kind] for panel in shelf for control in panel.controls)
    return max(each.heights[room is Room.TALL] for each in figures) + 2 + (room > Room.TIGHT)


def places_on(shelf: Shelf) -> dict[Control, tuple[int, int]]:
    """The left edge and the width of each control."""
    places, left = {}, 0
    for panel in shelf:
        x = left + (panel.width - sum(map(_width, panel.controls))) // 2
        for control in panel.controls:
            places[control] = x, _width(control)
            x += _width(control)
        left += panel.width + 1
    return places


def paint_shelf(
    shelf: Shelf, room: Room, works: Works, state: State, cues: dict[Control, float]
) -> Canvas:
    height, places = height_of(shelf, room), places_on(shelf)
    canvas = Canvas(sum(panel.width + 1 for panel in shelf) - 1, height)
    left = 0
    for panel in shelf:
        trim, inner = (
            f"{'trim' if panel.ground == 'cabinet' else 'faint'}/{panel.ground}",
            panel.width - 2,
        )
        for y in range(height):
            edges = "╭─╮" if y == 0 else "╰─╯" if y == height - 1 else "│ │"
            canvas.put(left, y, edges[0] + edges[1] * inner + edges[2], trim)
        canvas.put(left + 1, 0, f" {panel.title} ", f"brass/{panel.ground}")
        for control in panel.controls:
            x, width = places[control]
            figure = Canvas(width, plate_row(shelf, room) - 1, f"text/{panel.ground}")
            words = control.true_words(state)
            brush = Brush(figure, control, words, panel.ground, works, state, cues.get(control))
            FIGURES[control.kind].paint(brush)
            canvas.paste(figure, x, 1)
            _plate(canvas, control, x, width, plate_row(shelf, room), "  ", f"text/{panel.ground}")
        left += panel.width + 1
    return canvas


def plate_row(shelf: Shelf, room: Room) -> int:
    return height_of(shelf, room) - 1 - (room > Room.TIGHT)


def mark_focus(canvas: Canvas, control: Control, left: int, width: int, y: int) -> None:
    _plate(canvas, control, left, width, y, "▸◂", "black/brass")


def _plate(
    canvas: Canvas, control: Control, left: int, width: int, y: int, ends: str, ink: str
) -> None:
    """A name of two letters cannot be centred on a lever, so it starts right under it."""
    text = ends[0] + clipped(plate_of(control), width - 2) + ends[1]
    canvas.put(left + (width - 1) // 2 - (width_of(text) - 1) // 2, y, text, ink)
