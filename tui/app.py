"""The Textual application."""

from typing import ClassVar

from textual.app import App
from textual.binding import BindingType
from textual.screen import Screen

from tui.console import Console
from tui.desk import Desk
from tui.paint.inks import FULL
from tui.widgets import Look


class SignalBoxApp(App[None]):
    TITLE = "Ställverk"
    CSS_PATH = "console.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = []

    def __init__(self, desk: Desk, look: Look) -> None:
        super().__init__()
        self._desk, self._look = desk, look
        self.animation_level = "none"
        if look.depth != FULL:
            self.theme = "ansi-dark"

    def get_default_screen(self) -> Screen[None]:
        return Console(self._desk, self._look)
