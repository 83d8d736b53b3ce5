"""`stallverk play`, and `stallverk` alone: the console."""

from argparse import Namespace

from stallverk.cli import terminal
from stallverk.cli.arguments import build_parser
from stallverk.cli.opening import open_session, wiring_for
from stallverk.desk import SessionDesk
from stallverk.layouts.catalogue import bundled_folder
from stallverk.session import Session
from stallverk.textfile import read_text


def start(arguments: Namespace) -> int:
    """The first layout, with a train waiting."""
    layout, *scene = read_text(bundled_folder("first-train.script")).splitlines()[1:]
    arguments = build_parser().parse_args(["play", layout.split()[1]])
    session = open_session(arguments, arguments.layout)
    for line in scene:
        SessionDesk(session).command(line, "")
    return _console(arguments, session)


def play(arguments: Namespace) -> int:
    return _console(arguments, open_session(arguments, arguments.layout))


def _console(arguments: Namespace, session: Session) -> int:
    try:
        terminal.require_terminal()
        session.go_live(wiring_for(arguments, session))
        terminal.leave_cleanly_when_cut_off(session.close)
        terminal.prepare_textual()
        from tui.app import SignalBoxApp
        from tui.widgets import Look

        look = Look(terminal.colour_depth(), arguments.ascii or not terminal.speaks_utf8())
        app = SignalBoxApp(SessionDesk(session), look)
        app.run(mouse=False)
    finally:
        session.close()
    if session.failure:
        raise session.failure
    return app.return_code or 0
