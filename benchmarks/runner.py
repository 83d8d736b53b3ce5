"""Runs one benchmark, and prints its rows."""

import compileall
import os
import tempfile
from importlib import import_module

from benchmarks.measure import Row


def run(module: str, name: str) -> None:
    """In a home of its own, so that no saved game, secret or port is shared with a player."""
    # As pip does on installing. Otherwise PYTHONDONTWRITEBYTECODE would have us time the compiler.
    for package in ("benchmarks", "core", "stallverk", "tui"):
        compileall.compile_dir(import_module(package).__path__[0], quiet=1)
    benchmark = getattr(import_module(f"benchmarks.{module}"), name)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(HOME=home, XDG_CONFIG_HOME=home, XDG_DATA_HOME=home, LC_ALL="C.UTF-8")
        os.environ.pop("NO_COLOR", None)
        row: Row
        for row in benchmark():
            verdict = {True: "met", False: "MISSED", None: ""}[row.met]
            print(line(name, row.what, row.figure, row.baseline, row.goal, verdict), flush=True)


def line(*cells: str) -> str:
    return "{:7}{:42}{:24}{:32}{:18}{}".format(*cells).rstrip()
