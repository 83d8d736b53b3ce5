"""Writing a command's result to the terminal or to a file."""

import sys
from argparse import Namespace
from pathlib import Path

from core.errors import BadInput, Where
from stallverk.cli.terminal import speaks_utf8
from tui.paint.canvas import Canvas


def canvas_text(canvas: Canvas, arguments: Namespace) -> str:
    plain = arguments.ascii or not (arguments.output or speaks_utf8())
    return "\n".join(canvas.lines(ascii_only=plain)) + "\n"


def write(text: str, arguments: Namespace, *read: str) -> int:
    """`read` names the files that the text was made from, if not a saved game."""
    if not arguments.output:
        sys.stdout.write(text)
        return 0
    try:
        for source in map(Path, read or [getattr(arguments, "save", "")]):
            if arguments.output.exists() and source.exists() and arguments.output.samefile(source):
                cause = "That would overwrite the file that was read."
                raise BadInput(cause, where=Where(str(source)))
        # Spreadsheets take a CSV file without the mark for some other encoding.
        arguments.output.write_text(text, "utf-8-sig" if arguments.form == "csv" else "utf-8")
    except OSError as error:
        raise BadInput(
            f"It cannot be written: {error.strerror}.", where=Where(str(arguments.output))
        ) from None
    return 0
