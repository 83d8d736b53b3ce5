"""The wire's baseline: commit, send, commit at the far end, and answer. Run, it is the far end."""

import socket
import sqlite3
import sys
from collections.abc import Callable
from pathlib import Path


def committer(name: str) -> Callable[[], object]:
    """As durable as a saved game."""
    db = sqlite3.connect(Path.home() / name, isolation_level=None)
    db.execute("PRAGMA synchronous = FULL")
    db.execute("CREATE TABLE counter AS SELECT 0 AS count")
    return lambda: db.execute("UPDATE counter SET count = count + 1")


def _answer(port: int) -> None:
    commit = committer("far.db")
    with socket.create_connection(("127.0.0.1", port)) as near:
        while message := near.recv(100):
            commit()
            near.sendall(message)


if __name__ == "__main__":
    _answer(int(sys.argv[1]))
