"""`stallverk play`: the console."""

from argparse import Namespace
from typing import TYPE_CHECKING

from core.working.lesson import Tutor
from stallverk.cli import terminal
from stallverk.cli.loading import for_good
from stallverk.cli.opening import keep_in, open_session, wiring_for
from stallverk.desk import SessionDesk
from stallverk.saves import autosave
from stallverk.session import Session

if TYPE_CHECKING:
    from tui.widgets import Look


def play(arguments: Namespace) -> int:
    if not arguments.save:
        session = open_session(arguments, arguments.layout)
        earlier = next(autosave.resumable(session.file.layout.name, session.setup.stations), None)
        if earlier is None:
            return console(arguments, session)
        choices = [("Resume", earlier.said), ("New game", "The other is kept.")]
        choice = choose(arguments, "You have a game of this layout.", choices)
        if choice != 0:
            return 0 if choice is None else console(arguments, session)
        arguments.save = earlier.path
    terminal.require_terminal()
    return console(arguments, open_session(arguments, arguments.layout))


def _look(arguments: Namespace) -> "Look":
    """Get the terminal ready, and say what it can show."""
    terminal.require_terminal()
    terminal.prepare_textual()
    from tui.widgets import Look

    return Look(terminal.colour_depth(), arguments.ascii or not terminal.speaks_utf8())


def choose(arguments: Namespace, question: str, choices: list[tuple[str, str]]) -> int | None:
    look = _look(arguments)
    from tui.menu import Choice, Menu

    terminal.leave_cleanly_when_cut_off(lambda: None)
    return Menu(look, question, [Choice(*each) for each in choices]).run(mouse=False)


def console(arguments: Namespace, session: Session, tutor: Tutor | None = None) -> int:
    """A lesson is not saved: it starts afresh each time."""
    try:
        with for_good():
            look = _look(arguments)
            from tui.app import SignalBoxApp

        wiring = wiring_for(arguments, session)
        with session.lock:  # a port in use leaves no file behind, and nothing crosses unsaved
            session.go_live(wiring)
            if not session.keeper and not tutor:
                arguments.save = autosave.new_path(session.file.layout.name, session.setup.stations)
                keep_in(session, arguments.save)
        terminal.leave_cleanly_when_cut_off(session.close)
        app = SignalBoxApp(SessionDesk(session, tutor), look)
        app.run(mouse=False)
    finally:
        session.close()
    if session.failure:
        raise session.failure
    if not tutor:
        print(f"The game is saved in {arguments.save}")
    return app.return_code or 0
