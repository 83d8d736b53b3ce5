"""The manual is true: its scripts run, its links lead somewhere, and its diagrams are fresh."""

import re

import pytest

from core.working.language import layout_named
from docs import pictures
from tests.support import Played

PAGES = pictures.pages()
FENCED = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def scripts():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for block in FENCED.finditer(text):
            if block[1].strip() == "script":
                line = text.count("\n", 0, block.start()) + 1
                yield pytest.param(block[2], id=f"{page.name}:{line}")


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("script", list(scripts()))
def test_script_runs_without_refusal_or_accident(script):
    first, *lines = script.splitlines()
    assert first.startswith("layout ") and layout_named(first)
    played = Played(first.split()[1])
    for line in lines:
        played.game.do(line)
    assert played.of_kind("accident") == []


@every_page
def test_links_and_pictures_exist(page):
    for link in re.findall(r"\]\(([^)\s]+)[^)]*\)", prose(page)):
        if not re.match(r"[a-z]+:", link):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists(), link
            if anchor and target.suffix == ".md":
                assert anchor in anchors(target), link


@every_page
def test_diagrams_are_fresh(page):
    text = page.read_text(encoding="utf-8")
    assert pictures.refreshed(text) == text, "Run: python -m docs.pictures"


def test_refreshing_rewrites_plans_and_nothing_else():
    before, after = "```text\nkept\n```\n```text plan single-line X\n", "```\n```text\nkept\n```\n"
    fresh = f"{before}{pictures.plan('single-line', 'X')}\n{after}"
    for content in ("", "stale\n"):
        assert pictures.refreshed(before + content + after) == fresh


@pytest.mark.parametrize("picture", pictures.PICTURES, ids=lambda picture: picture.file)
def test_picture_can_be_painted(picture):
    assert pictures.painted(picture).lines()
    assert (pictures.DOCS / "pictures" / picture.file).exists()
