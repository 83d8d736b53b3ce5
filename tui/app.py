"""The Textual application."""

from typing import TypeVar

from textual.app import App
from textual.screen import Screen

from tui.console import Console
from tui.desk import Desk
from tui.paint.inks import FULL
from tui.widgets import Look

T = TypeVar("T")


class PlainApp(App[T]):
    """Textual with nothing that blinks, slides or needs more colours than there are."""

    TITLE = "Ställverk"
    CSS_PATH = "console.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.animation_level = "none"
        if look.depth != FULL:
            self.theme = "ansi-dark"


class SignalBoxApp(PlainApp[None]):
    def __init__(self, desk: Desk, look: Look) -> None:
        super().__init__(look)
        self._desk = desk

    def get_default_screen(self) -> Screen[None]:
        return Console(self._desk, self.look)
