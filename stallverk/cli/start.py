"""`stallverk` alone, and `stallverk learn`: the start screen and the lessons."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from itertools import islice

from stallverk.cli import terminal
from stallverk.cli.arguments import build_parser
from stallverk.cli.opening import open_session
from stallverk.cli.play import choose, console, resume_or_begin
from stallverk.layouts.catalogue import bundled, summary
from stallverk.layouts.reader import read_layout
from stallverk.lessons import lessons, locate_lesson, open_lesson
from stallverk.saves import autosave

_RESUMABLE_MAX = 3
Option = tuple[str, str, Callable[[], int | None]]  # None goes back to the menu


def _menu(arguments: Namespace, question: str, options: list[Option]) -> int | None:
    while (choice := choose(arguments, question, [each[:2] for each in options])) is not None:
        if (status := options[choice][2]()) is not None:
            return status
    return None


def start(arguments: Namespace) -> int:
    terminal.require_terminal()
    games = islice(autosave.resumable(), _RESUMABLE_MAX)
    options: list[Option] = [
        (
            "First lesson",
            "A train is waiting, and you are told each step.",
            partial(_lesson, arguments, "1"),
        ),
        *(
            ("Resume", game.said, partial(_play, arguments, "", f"--save={game.path}"))
            for game in games
        ),
        (
            "Choose a layout",
            "Work one station to its timetable. The rest is automatic.",
            partial(_layouts, arguments),
        ),
        (
            "All lessons",
            "Station block, keys, bridges, the power frame and more.",
            partial(_lessons, arguments),
        ),
    ]
    return _menu(arguments, "Welcome. What would you like to do?", options) or 0


def learn(arguments: Namespace) -> int:
    return _lesson(arguments, arguments.lesson) if arguments.lesson else _lessons(arguments) or 0


def _lessons(arguments: Namespace) -> int | None:
    options: list[Option] = [
        (n, summary(path), partial(_lesson, arguments, n)) for n, path in lessons().items()
    ]
    return _menu(arguments, "Which lesson?", options)


def _lesson(outer: Namespace, name: str) -> int:
    path = locate_lesson(name)
    saved_as = f"lesson {path.stem.lstrip('0123456789-')}"
    news = "You have begun this lesson."
    return resume_or_begin(_to_play(outer, ""), open_lesson(path), saved_as, news)


def _layouts(arguments: Namespace) -> int | None:
    options: list[Option] = [
        (n, summary(path), partial(_stations, arguments, n)) for n, path in bundled().items()
    ]
    return _menu(arguments, "Which layout?", options)


def _stations(arguments: Namespace, layout: str) -> int | None:
    stations = read_layout(layout).layout.stations

    def working(*own: str) -> Callable[[], int]:
        others = (f"--auto={name}" for name in stations if name not in own)
        return partial(_play, arguments, layout, "--timetable", *others)

    options: list[Option] = [
        (name, plan.title or ", ".join(post.kind for post in plan.posts.values()), working(name))
        for name, plan in stations.items()
    ]
    if len(stations) > 1:
        options.append(("All of them", "Go from one to the next with s.", working(*stations)))
    options.append(("None", "Watch, and take over with a when you like.", working()))
    return _menu(arguments, "Which station will you work?", options)


def _play(outer: Namespace, layout: str, *options: str) -> int:
    arguments = _to_play(outer, layout, *options)
    return console(arguments, open_session(arguments, layout))


def _to_play(outer: Namespace, layout: str, *options: str) -> Namespace:
    arguments = build_parser().parse_args(["play", layout, *options])
    arguments.ascii = outer.ascii
    return arguments
