"""From the options that `play` and `run` share to a session."""

from argparse import Namespace

from core.errors import NOWHERE, Where
from core.names import find
from stallverk.layouts.reader import read_layout
from stallverk.pace import checked_speed
from stallverk.session import Session
from stallverk.wires.addresses import Wiring


def open_session(arguments: Namespace, layout: str, where: Where = NOWHERE) -> Session:
    file = read_layout(layout, where)
    stations = tuple(find(name, file.layout.stations, "station") for name in arguments.station)
    session = Session(file, stations, tuple(arguments.without))
    if arguments.speed:
        session.set_pace(checked_speed(arguments.speed), paused=False)
    return session


def wiring_for(arguments: Namespace, session: Session) -> Wiring | None:
    if not session.channels:
        return None
    return Wiring.of(session.file.layout, arguments.listen, arguments.peer, arguments.secret_file)
