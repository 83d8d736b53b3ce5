"""The terminal's traps: what it can show, what it may send, and how it may vanish."""

import codecs
import contextlib
import locale
import os
import select
import signal
import sys
import threading
from collections.abc import Callable

from core.errors import BadInput
from stallverk.cli.signals import save_on_signals
from tui.paint.inks import FULL, NONE, SIXTEEN

# Mouse and paste reports off, cursor on, plain ink, and back from the second screen.
_RESTORE = (
    b"\x1b[?1000l\x1b[?1003l\x1b[?1006l\x1b[?1004l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[0m\x1b[?1049l"
)


def require_terminal() -> None:
    if not (os.isatty(0) and os.isatty(1)) or os.environ.get("TERM") == "dumb":
        mend = "Over SSH, use 'ssh -t'. 'stallverk run - --layout NAME' works line by line."
        raise BadInput("The console needs a terminal.", mend)


def colour_depth() -> str:
    if os.environ.get("NO_COLOR"):
        return NONE
    rich = os.environ.get("COLORTERM", "").lower() in ("truecolor", "24bit")
    many = os.environ.get("TERM", "").endswith(("256color", "kitty"))
    return FULL if rich or many or sys.platform == "win32" else SIXTEEN


def speaks_utf8() -> bool:
    """By the locale's name if it has one, since Python itself takes plain C for UTF-8."""
    name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "")
    return (
        "utf8" in (name or locale.getencoding()).lower().replace("-", "") or sys.platform == "win32"
    )


def _as_latin1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


def prepare_textual() -> None:
    """Must come before Textual is imported."""
    os.environ.setdefault("TEXTUAL_DISABLE_KITTY_KEY", "1")  # that mode loses AltGr and dead keys
    for fixed_size in ("COLUMNS", "LINES"):  # if exported, they would outlast every resize
        os.environ.pop(fixed_size, None)
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        # Textual's strict decoder dies on a Latin-1 å, and it has no setting for that.
        codecs.register_error("stallverk-latin-1", _as_latin1)
        decoder = codecs.getincrementaldecoder("utf-8")
        vars(linux_driver)["getincrementaldecoder"] = lambda _: lambda: decoder("stallverk-latin-1")


def leave_cleanly_when_cut_off(save: Callable[[], None]) -> None:
    """On SIGHUP, SIGTERM or a lost terminal: save, restore the terminal and exit."""
    if sys.platform == "win32":
        return
    import termios

    settings = termios.tcgetattr(0)

    def restore() -> None:
        try:
            save()
        finally:
            with contextlib.suppress(OSError, termios.error):
                termios.tcsetattr(0, termios.TCSANOW, settings)
                os.write(
                    os.open(os.ttyname(1), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY), _RESTORE
                )

    save_on_signals(restore)

    def watch() -> None:
        hang_ups = select.poll()
        hang_ups.register(0, 0)
        if any(event & select.POLLHUP for _, event in hang_ups.poll()):
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGHUP)

    threading.Thread(target=watch, daemon=True).start()
