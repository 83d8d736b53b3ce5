"""Reads the arguments, and only then imports what the subcommand needs."""

import codecs
import io
import os
import sys
from importlib import import_module

from core.errors import BadInput
from core.glyphs import in_ascii
from stallverk.cli.arguments import parse
from stallverk.cli.loading import for_good


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    """For what the locale cannot show: Växjö becomes Vaxjo."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(in_ascii, error.object[error.start : error.end])), error.end


def main(argv: list[str] | None = None) -> int:
    codecs.register_error("stallverk-ascii", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stallverk-ascii")
    arguments = parse(argv)
    module, function = arguments.handler.split(":")
    try:
        with for_good():
            handler = getattr(import_module(f"stallverk.cli.{module}"), function)
        status: int = handler(arguments)
        sys.stdout.flush()
    except BadInput as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `stallverk list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
