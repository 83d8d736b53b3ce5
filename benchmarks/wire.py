"""From a block button in one process to the window in another, with both saving."""

import contextlib
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from itertools import cycle
from pathlib import Path

from benchmarks.bare_wire import committer
from benchmarks.measure import STALLVERK, Row, medians, ratio_row

_REST_S = 0.03  # for acknowledgements to be saved, as they are between a person's moves


class _End:
    def __init__(self, stack: contextlib.ExitStack, name: str) -> None:
        options = "--layout", "single-line", "--timeout", "30", "--station", name
        command = [*STALLVERK, "run", "-", *options, "--save", str(Path.home() / name)]
        pipe = subprocess.PIPE
        process = stack.enter_context(subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True))
        stack.callback(process.kill)
        assert process.stdin and process.stdout
        self._in, self._out = process.stdin, process.stdout

    def give(self, *lines: str) -> None:
        print(*lines, sep="\n", file=self._in, flush=True)

    def await_line(self, words: str) -> None:
        if not any(words in line for line in self._out):
            raise EOFError(f"The station ended without saying '{words}'.")


def _blocking(stack: contextlib.ExitStack) -> Callable[[], float]:
    """Consent is given and handed back, turn about."""
    x, y = _End(stack, "X"), _End(stack, "Y")
    turns = cycle([(y, "Mtx", x, "Mfy"), (x, "Mfy", y, "Mtx")])

    def trial() -> float:
        near, button, far, window = next(turns)
        far.give(f"wait until field {window} released", f"show field {window}")
        time.sleep(_REST_S)
        began = time.perf_counter()
        near.give(f"block {button}")
        far.await_line(f"{window} released")
        return time.perf_counter() - began

    return trial


def _bare(stack: contextlib.ExitStack) -> Callable[[], float]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        command = [sys.executable, "-m", "benchmarks.bare_wire", str(listener.getsockname()[1])]
        stack.enter_context(subprocess.Popen(command))
        far = stack.enter_context(listener.accept()[0])
    commit = committer("near.db")

    def trial() -> float:
        time.sleep(_REST_S)
        began = time.perf_counter()
        commit()
        far.sendall(b"block\n")
        far.recv(100)
        return time.perf_counter() - began

    return trial


def wire() -> Iterator[Row]:
    with contextlib.ExitStack() as stack:
        ours, base = medians(80, _blocking(stack), _bare(stack))
    yield ratio_row("Block button to far window", ours, "TCP and 2 commits", base, 3)
