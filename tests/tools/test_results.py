"""The scoring behind the manual's tables."""

from tools.results import calibrated, headline, muscle, pages, play
from tools.results.people import PEOPLE
from tools.results.scores import Answer, figures


def test_control_is_hits_less_the_larger_of_luck_and_wrong():
    answers = [
        Answer("left", {"left": 2, "right": 1}, [(2.0, "left")]),
        Answer("left", {"left": 2, "right": 1}, [(3.0, "left"), (4.0, "right")]),
        Answer("right", {"left": 2, "right": 1}, [(1.0, "left")]),
        Answer("right", {}),
        *(Answer("rest", {}, sent) for sent in ([(1.0, "left")], [], [], [])),
    ]
    expected = {"accuracy": 0.625, "hits": 0.5, "wrong": 0.25, "luck": 0.125, "control": 0.25}
    assert figures(PEOPLE[0], answers) == expected | {"delay": 2.5}


def test_no_case_streams_a_recording_that_it_learned_from():
    cases = [case for person in PEOPLE for case in calibrated.splits(person)]
    assert len(cases) == 34
    assert all(taught and test not in taught for taught, test in cases)


def test_the_decoders_table_has_every_row_and_one_can_be_redone():
    page = (pages.DOCS / "decoders.md").read_text(encoding="utf-8")
    table = page.partition(pages.start("decoders"))[2].partition(pages.END)[0].strip().splitlines()
    assert {line.split("`")[1] for line in table[2:]} == set(calibrated.ROWS)
    new = "|".join(table[3].split("|")[:2]) + "| 0.5 |"
    assert pages.with_lines(page, [new], key_cells=1, table="decoders") == page.replace(
        table[3], new
    )


def test_the_learner_s_tables_have_every_row_and_the_headlines_repeat_them():
    page = (pages.DOCS / "learning.md").read_text(encoding="utf-8")
    for table, signals in (("play", play.SIGNALS), ("muscle", muscle.SIGNALS)):
        assert set(pages.cells(page, table)) == {(p, s) for p in signals for s in signals[p]}
    today = headline.pages_with(page)
    assert {path.name for path in today} == {"README.md", "therapist.md", "terapeuta.md"}
    changed = headline.pages_with(page.replace(" | 0.", " | 1."))
    for path, text in today.items():
        assert path.read_text(encoding="utf-8") == text != changed[path]
