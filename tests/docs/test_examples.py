"""Every example in the manual runs as it is written."""

import pytest

from tests.conftest import ROOT
from tests.docs.pages import PAGES, blocks, unseen


def examples(page):
    return [b for b in blocks(page) if b.language in ("sh", "python") and not b.run_by]


@pytest.fixture
def reader(python):
    """Runs a block of commands or some code, and gives what each printed."""

    def run(example, *, cwd, source=ROOT):
        if isinstance(example, str):
            calls = [["-c", example]]
        else:
            assert {words[0] for words in example.commands} == {"intenta"}
            calls = [["-m", "game", *unseen(words[1:])] for words in example.commands]
        printed = []
        for call in calls:
            done = python(*call, cwd=cwd, env={"PYTHONPATH": str(source)})
            assert done.returncode == 0, f"{call}\n{done.stderr}"
            printed.append(done.stdout)
        return printed

    return run


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p)], ids=lambda page: page.name)
def test_the_examples_run(page, desk, reader):
    folder = desk(page)
    for block in examples(page):
        if block.language == "sh":
            reader(block, cwd=folder)
    if code := [block.text for block in examples(page) if block.language == "python"]:
        reader("\n".join(code), cwd=folder)
