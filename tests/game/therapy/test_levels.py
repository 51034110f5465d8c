import re
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci import BciError
from game.bundle import LEVELS
from game.records.levels import level_mistakes, list_levels, load_level

TEXT = (LEVELS / "duck-hunt.toml").read_text(encoding="utf-8").replace("First flight", "Otoño")


def edited(old, new):
    text, count = re.subn(f"(?m)^{old}", new, TEXT)
    assert count == 1
    return text


def test_every_shipped_level_loads_and_each_game_has_five_grades():
    assert level_mistakes(LEVELS) == []
    grades = Counter(game for game, _ in {(level.game, level.grade) for level in list_levels()})
    assert min(grades[game] for game in ("duck_hunt", "sit_stand", "hand")) >= 5
    named = "duck-hunt sit-stand hand-grasp hand-open-close two-hands bar rover"
    assert [load_level(name).id for name in named.split()] == named.split()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["Mine.toml", "mine.toml.txt"])
def test_a_file_saved_by_notepad_loads(tmp_path, encoding, name):
    (tmp_path / name).write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    expected = load_level("duck-hunt").model_copy(update={"id": "mine", "title": "Otoño"})
    assert load_level("mine", tmp_path) == load_level(tmp_path / name) == expected


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("allowed_s = 6.0", "allowed_s = 90", ["trials.allowed_s", "90", "3 to 30"]),
        ("allowed_s = 6.0", "allowed_s = nan", ["trials.allowed_s", "3 to 30"]),
        ("allowed_s = 6.0", "allowed_s = 6,5", ["line 2", "6,5", "with a point"]),
        ("allowed_s", "alowed_s", ["trials.alowed_s", "allowed_s, hold_s"]),
        ("rounds = 1", "rounds = 1.5", ["trials.rounds", "whole number from 1 to 50"]),
        ("rest_max_s = 5.0", "rest_max_s = 2", ["trials.rest_max_s", "3 to 60"]),
        ("rest_min_s = 3.0", "rest_min_s = 9", ["[trials]", "at least rest_min_s"]),
        ('schedule = "fixed"', 'schedule = "often"', ["rewards.schedule", "fixed, variable"]),
        (r"stars = \[.*\]", "stars = [0.5]", ["rewards.stars", "three shares"]),
        ("enabled = true", 'enabled = "maybe"', ["shaping.enabled", "true, false"]),
        ('scene = "duck_hunt"', 'scene = "os"', ["scene", "bar, duck_hunt, hand"]),
        ('scene = "duck_hunt"', "", ["scene is missing"]),
        (r"classes = \[.*\]", 'classes = ["nose"]', ["classes", "left, right, close"]),
        (r"classes = \[.*\]", 'classes = ["feet"]', ["classes", "['left', 'right']"]),
        ('mode = "hunt"', 'mode = "paint"', ["look.mode", "hunt, photo"]),
        ('mode = "hunt"', "mode = 3", ["look.mode", "text in quotes"]),
        (r"\[shaping\]", "[shapping]", ["shapping", "shaping"]),
        ("format = 1", "format = 2", ["newer Intenta"]),
    ],
)
def test_a_mistake_names_the_file_the_field_and_what_is_allowed(tmp_path, old, new, told):
    (tmp_path / "mine.toml").write_text(edited(old, new), encoding="utf-8")
    with pytest.raises(BciError) as refusal:
        load_level("mine", tmp_path)
    assert [part for part in ["mine.toml", *told] if part not in str(refusal.value)] == []
    assert level_mistakes(tmp_path) == [str(refusal.value)]
    assert list_levels(tmp_path) == list_levels()


@pytest.mark.parametrize(
    "title", ["Утиная охота".encode("cp1251"), "打鸭子".encode("gbk"), "Otoño".encode() + b"\xe9"]
)
def test_another_code_page_is_refused_and_not_misread(tmp_path, title):
    (tmp_path / "mine.toml").write_bytes(TEXT.encode().replace("Otoño".encode(), title))
    with pytest.raises(BciError, match=r"mine\.toml.*UTF-8"):
        load_level("mine", tmp_path)


def test_letter_case_and_pasted_spaces_do_not_matter(tmp_path):
    typed = TEXT.replace('"graz"', '"Graz"').replace('"left"', '"LEFT"').replace('"hunt"', '"Hunt"')
    (tmp_path / "duck-hunt.toml").write_text(typed.replace(" = ", " =\xa0"), encoding="utf-8")
    expected = load_level("duck-hunt").model_copy(update={"title": "Otoño"})
    assert load_level("duck-hunt", tmp_path) == expected


def test_a_therapists_copy_replaces_the_shipped_level(tmp_path):
    (tmp_path / "duck-hunt.toml").write_text(edited("rounds = 1", "rounds = 3"), encoding="utf-8")
    assert load_level("duck-hunt", tmp_path).trials.rounds == 3
    assert len(list_levels(tmp_path)) == len(list_levels())


def test_a_huge_or_missing_file_is_refused(tmp_path):
    (tmp_path / "big.toml").write_bytes(b"#" * 200_000)
    with pytest.raises(BciError, match="too large"):
        load_level(tmp_path / "big.toml")
    with pytest.raises(BciError, match="cannot be opened"):
        load_level(tmp_path / "none.toml")


@given(st.integers(0, len(TEXT)), st.integers(0, 60), st.binary(max_size=8))
def test_a_damaged_file_gives_a_level_or_a_refusal(tmp_path, at, cut, noise):
    data = TEXT.encode()
    (tmp_path / "mine.toml").write_bytes(data[:at] + noise + data[at + cut :])
    with suppress(BciError):
        assert load_level("mine", tmp_path).scene == "duck_hunt"
