"""Writing a command's result to the terminal or to a file."""

import sys
from argparse import Namespace
from collections.abc import Iterable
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
        if arguments.form:  # in the locale's nearest letters, text could turn into a formula
            sys.stdout.buffer.write(text.encode())
        else:
            sys.stdout.write(text)
        return 0
    # Spreadsheets take a CSV file without the mark for some other encoding.
    encoding = "utf-8-sig" if arguments.form == "csv" else "utf-8"
    write_file(arguments.output, text, read or [getattr(arguments, "save", "")], encoding)
    return 0


def write_file(path: Path, text: str, read: Iterable[str], encoding: str = "utf-8") -> None:
    try:
        for source in map(Path, read):
            if path.exists() and source.exists() and path.samefile(source):
                cause = "That would overwrite the file that was read."
                raise BadInput(cause, where=Where(str(source)))
        path.write_text(text, encoding)
    except OSError as error:
        raise BadInput(f"It cannot be written: {error.strerror}.", where=Where(str(path))) from None
