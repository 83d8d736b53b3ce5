"""Installs the product in a clean environment outside the checkout, and uses it there.

With no argument it builds the wheel. An argument is handed to pip instead, such as a git URL.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.terminal import Terminal

ROOT = Path(__file__).resolve().parent.parent
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
SCRIPT = """\
layout single-line
X: train 1 on I to Y
X: set b
X: refuse consent-needed clear B
Y: block Mtx
X: block B1/C1
X: clear B
Y: wait until train 1 standing at D
"""


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def install(folder, source):
    if not source:
        output(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        (source,) = folder.glob("*.whl")
    output(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
    output(*PIP, "--python", folder / "venv/bin/python", "install", source)
    return folder / "venv/bin/stallverk"


def package(stallverk):
    python = stallverk.with_name("python")
    home = Path(output(python, "-c", "import stallverk; print(stallverk.__path__[0])").strip())
    assert home.is_relative_to(stallverk.parent.parent), home
    assert (home / "py.typed").exists()
    assert output(python, "-m", "stallverk", "--version") == output(stallverk, "--version")
    assert "single-line" in output(stallverk, "completion", "bash")


def console(stallverk):
    with Terminal([stallverk, "play", "single-line"]) as terminal:
        terminal.expect("? help")
        terminal.send(":set b\r", "Route b is set")
        terminal.send("q")
        assert terminal.exit_status() == 0


def lesson(stallverk):
    with Terminal([stallverk, "learn", "first-train"]) as terminal:
        terminal.expect("give consent with Mtx")
        terminal.send(":Y: block Mtx\r", "set route b")
        terminal.send("q")
        assert terminal.exit_status() == 0


def script(stallverk):
    Path("first.script").write_text(SCRIPT)
    assert "Route b is set" in output(stallverk, "run", "first.script")


def layout(stallverk):
    output(stallverk, "new", "mine.yaml")
    output(stallverk, "check", "mine.yaml")


def proof(stallverk):
    output(stallverk, "verify", "double-line")  # only a finished proof exits with 0


def main(source=""):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        os.environ.pop("PYTHONPATH", None)
        stallverk = install(folder, source)
        # Only now, since pip needs the user's own settings.
        os.environ.update(HOME=name, XDG_CONFIG_HOME=name, XDG_DATA_HOME=name, LC_ALL="C.UTF-8")
        os.chdir(folder)
        for check in (package, console, lesson, script, layout, proof):
            check(stallverk)
            print(f"{check.__name__}: ok", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
