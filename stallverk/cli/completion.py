"""`stallverk completion`: a script that lets a shell complete the command line."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Iterator

import shtab

from core.rules.rulebook import RULES
from stallverk.cli.arguments import build_parser
from stallverk.layouts.catalogue import bundled
from stallverk.lessons import lessons

_FILES = ("FILE", "SAVE", "SCRIPT")
_NAMES_AND_FILES = """_stallverk_layout_files() { compgen -W '%s' -f -- "$1"; }"""


def script(arguments: Namespace) -> int:
    # The real parser cannot have these as choices, since a path will do as well as a name.
    names = {"LAYOUT": list(bundled()), "LESSON": list(lessons()), "RULE": list(RULES)}
    parser = build_parser()
    for action in _actions(parser):
        action.choices = names.get(str(action.metavar), action.choices)
        if action.metavar in _FILES:
            vars(action)["complete"] = shtab.FILE
        elif action.metavar == "LAYOUT" and arguments.shell == "bash":  # others get only names
            vars(action)["complete"] = {"bash": "_stallverk_layout_files"}
    preamble = _NAMES_AND_FILES % " ".join(bundled()) if arguments.shell == "bash" else ""
    print(shtab.complete(parser, arguments.shell, preamble=preamble))
    return 0


def _actions(parser: ArgumentParser) -> Iterator[Action]:
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for command in action.choices.values():
                yield from _actions(command)
        else:
            yield action
