"""A program in a pseudo-terminal of 80×24, read as bare bytes: emulating a screen takes time."""

import contextlib
import os
import select
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import STALLVERK
from tests.terminal import Terminal

_LAST_WORD = b"quit"  # in the console's last line, and in the baseline's only one
_PATIENCE_S = 30


class Screen:
    def __init__(self, master: int, pid: int, began: float) -> None:
        self._master, self._proc = master, Path(f"/proc/{pid}")
        seen = b""
        while _LAST_WORD not in seen:
            seen += self._await_output()
        self.start_s = time.perf_counter() - began

    def _read(self, timeout_s: float) -> bytes:
        ready = select.select([self._master], [], [], timeout_s)[0]
        return os.read(self._master, 1 << 16) if ready else b""

    def _await_output(self) -> bytes:
        if data := self._read(_PATIENCE_S):
            return data
        raise TimeoutError("The program has drawn nothing.")

    def listen(self, seconds: float) -> int:
        """How many bytes are written in that time."""
        count, end = 0, time.perf_counter() + seconds
        while (left_s := end - time.perf_counter()) > 0:
            count += len(self._read(left_s))
        return count

    def press(self, key: str) -> tuple[float, int]:
        """The time until the screen changes, and the bytes that are written before it rests."""
        self.listen(0.002)
        began = time.perf_counter()
        os.write(self._master, key.encode())
        count = len(self._await_output())
        took_s = time.perf_counter() - began
        while data := self._read(0.03):
            count += len(data)
        return took_s, count

    def cpu_s(self) -> float:
        fields = (self._proc / "stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def memory_mb(self) -> float:
        pages = int((self._proc / "statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


@contextlib.contextmanager
def _opened(command: list[str]) -> Iterator[Screen]:
    with tempfile.TemporaryDirectory() as games:  # with none in it to resume
        began = time.perf_counter()
        with Terminal(command, XDG_DATA_HOME=games, TEXTUAL_DISABLE_KITTY_KEY="1") as terminal:
            yield Screen(terminal.master, terminal.process.pid, began)


def play(*arguments: str) -> contextlib.AbstractContextManager[Screen]:
    return _opened([*STALLVERK, "play", *arguments])


def minimal() -> contextlib.AbstractContextManager[Screen]:
    return _opened([sys.executable, "-m", "benchmarks.minimal_app"])
