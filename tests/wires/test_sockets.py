"""A real listener on loopback, and the strangers that call on it."""

import contextlib
import socket
import stat

import pytest

from core.errors import BadInput
from stallverk.session import Session, Setup
from stallverk.wires import sockets
from stallverk.wires.addresses import Wiring, read_secret
from tests.support import eventually, free_port, layout_file


@pytest.fixture
def line():
    """Starts stations. Y listens, and X dials it."""
    port, sessions = free_port(), []

    def station(name):
        session = Session(layout_file("single-line"), Setup((name,)))
        address = f"127.0.0.1:{port}"
        flags = (address, []) if name == "Y" else (None, [f"Y={address}"])
        session.go_live(Wiring.of(session.file.layout, *flags, None))
        sessions.append(session)
        return session

    station.address = "127.0.0.1", port
    yield station
    for session in sessions:
        session.close()


def last_words(stranger):
    """Reads until the station hangs up."""
    stranger.settimeout(30)
    heard = b""
    with contextlib.suppress(ConnectionError):
        while data := stranger.recv(4096):
            heard += data
    return heard


@pytest.mark.parametrize(
    ("sent", "answer"),
    [
        (b"GET / HTTP/1.0\r\n\r\n", b""),
        (b"\xff" * 20_000, b""),
        (b'{"stallverk":99,"nonce":""}\n', b'{"refused":"version"}\n'),
        (b"", b""),
    ],
    ids=["garbage", "endless", "version", "silent"],
)
def test_a_stranger_is_dropped_and_disturbs_nobody(line, sent, answer, monkeypatch):
    y, x = line("Y"), line("X")
    eventually(lambda: x.links_up and y.links_up)
    monkeypatch.setattr(sockets, "HANDSHAKE_S", 0.5)
    with socket.create_connection(line.address) as stranger:
        stranger.sendall(sent)
        assert last_words(stranger) == answer
    assert [event.text for event in y.log] == ["The wire to X is up."]


def test_a_crowd_of_silent_callers_does_not_keep_the_neighbour_out(line, monkeypatch):
    monkeypatch.setattr(sockets, "HANDSHAKE_S", 600)
    y = line("Y")
    with contextlib.ExitStack() as crowd:
        callers = [
            crowd.enter_context(socket.create_connection(line.address))
            for _ in range(sockets.PENDING_MAX + 5)
        ]
        assert last_words(callers[0]) == b""
        line("X")
        eventually(lambda: y.links_up)


def test_a_silent_neighbour_is_given_up_and_dialled_again(line, monkeypatch):
    monkeypatch.setattr(sockets, "SILENCE_S", 0.3)  # shorter than the heartbeat
    y, x = line("Y"), line("X")
    eventually(lambda: sum("is up" in event.text for event in list(x.log)) >= 2)
    assert any("is down" in event.text for event in list(y.log))


def test_a_port_in_use_is_a_clear_error(line):
    line("Y")
    with pytest.raises(BadInput, match=r"Cannot listen on 127\.0\.0\.1"):
        line("Y")


def test_the_own_secret_is_made_once_and_is_private(own_home):
    assert read_secret(None) == read_secret(None)
    (path,) = own_home.glob("config/stallverk/*")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    wiring = Wiring.of(layout_file("single-line").layout, None, [], None)
    assert wiring.usual_address("X")[0] == "127.0.0.1"
