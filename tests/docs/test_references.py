"""Whatever the manual names is there."""

import re
from pkgutil import resolve_name

import pytest
from typer.main import get_command

from game.cli import build_app
from tests.conftest import ROOT
from tests.docs.pages import PAGES, blocks, prose

_OTHER_PAGES = [ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*/*.md"))]
each_page = pytest.mark.parametrize(
    "page", PAGES + _OTHER_PAGES, ids=lambda page: page.relative_to(ROOT).as_posix()
)


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def code(page):
    lines = [line for b in blocks(page) for line in b.text.replace("\\\n", " ").splitlines()]
    return [line.removeprefix("$ ") for line in lines] + re.findall(r"`([^`]+)`", prose(page))


def unknown_words(line):
    command, words = get_command(build_app()), line.split()[1:]
    while words and hasattr(command, "commands") and words[0].islower() and words[0].isalpha():
        if (command := command.commands.get(words.pop(0))) is None:
            return [line]
    known = {name for p in command.params for name in (*p.opts, *p.secondary_opts)} | {"--help"}
    return [option for option in re.findall(r"(?<!\w)--[\w-]+", line) if option not in known]


def unknown_names_and_paths(text):
    """Not `levels/`, which is also in the data folder."""
    start = r"(?<![\w./-])"
    paths = re.findall(
        rf"{start}(?:bci|game|tools|tests|assets|examples|docs|\.ci)/[\w./*-]*", text
    )
    unknown = [path for path in paths if not any(ROOT.glob(path.rstrip("/.")))]
    for name in re.findall(rf"{start}(?:bci|game|tools)(?:\.\w+)+", text):
        try:
            resolve_name(name)
        except (ImportError, AttributeError):
            unknown.append(name)
    return unknown


@each_page
def test_links_and_pictures_resolve(page):
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        file, _hash, anchor = target.partition("#")
        path = page.parent / file if file else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), target


@each_page
def test_commands_and_options_exist(page):
    lines = code(page)
    assert [w for line in lines if line.startswith("intenta ") for w in unknown_words(line)] == []


@each_page
def test_python_names_and_source_paths_exist(page):
    # Python's examples are run, and may have a variable called `game`.
    shown = [block.text for block in blocks(page) if block.language != "python"]
    assert unknown_names_and_paths("\n".join([prose(page), *shown])) == []


@each_page
def test_every_block_says_whether_it_runs(page):
    for block in blocks(page):
        assert block.language, block.text
        assert (ROOT / block.run_by).exists()


def test_a_wrong_command_would_be_noticed():
    assert unknown_words("intenta patients add P1 --colour red") == ["--colour"]
    assert unknown_words("intenta dance") == ["intenta dance"]


def test_a_wrong_name_or_path_would_be_noticed():
    right = "`bci.read(path)`, `game.records.Store.open`, `tools/*.py` and tests/stored/."
    wrong = ["bci/quality.py", "bci.dance", "game.records.Shop", "tools.dance"]
    assert unknown_names_and_paths(" ".join([right, *wrong])) == wrong


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in prose(PAGES[0])] == []
