"""Names in any script. Only the font inside Matplotlib is used, as every computer has that one."""

import numpy as np
import pytest

from game import lettering
from game.engine import theme
from game.engine.ui.fonts import Fonts
from game.records.report import write_report
from tests.game.records.progress.courses import text_of_pdf

ARABIC, HEBREW = "محمد عبد الله", "דוד כהן"
WITHOUT_FONT = {
    "李雷": "LiLei",
    "さくら": "sakura",
    "प्रिया": "priya",
    "முருகன்": "murukn",
    "አበበ": "'abebe",
}


@pytest.fixture(autouse=True)
def no_system_font(monkeypatch):
    bundled = lettering.font_files()[-1:]
    monkeypatch.setattr(lettering, "font_files", lambda: bundled)
    lettering.font_with.cache_clear()
    yield
    lettering.font_with.cache_clear()


def runs(line):
    return lettering.runs(line, str.isascii)


@pytest.mark.parametrize("name", [ARABIC, HEBREW])
def test_a_right_to_left_name_stays_whole_and_starts_at_the_right(name):
    before, whole, after = runs(f"P1 {name} (new)")
    assert (before, whole.text, after) == (("P1 ", None), name, (" (new)", None))
    assert [run.text for run in runs(f"{name} 2.")] == [f"{name} 2."]
    first_word = runs(name.split()[0])[0]
    drawn, first = (lettering.ink(run, 80).coverage.sum(axis=0) for run in (whole, first_word))
    places = np.lib.stride_tricks.sliding_window_view(drawn.astype(float), len(first))
    assert np.abs(places - first).sum(axis=1).argmin() >= len(places) - 3


def test_arabic_letters_are_joined():
    joined, apart = (
        lettering.width_em(runs(text)[0]) for text in ("بببب", "ب\u200cب\u200cب\u200cب")
    )
    assert joined < 0.7 * apart


def test_letters_that_no_font_has_are_spelled_in_latin_ones():
    for name, spelled in WITHOUT_FONT.items():
        assert runs(f"P1 {name}") == [(f"P1 {spelled}", None)]
    assert runs("李\u3000雷") == [("Li Lei", None)]
    assert runs("\ue000\u200f") == [("?", None)]


def test_the_screen_measures_and_draws_them():
    fonts = Fonts(1.0)
    assert fonts.width("李雷", theme.BODY) == fonts.width("LiLei", theme.BODY)
    line = fonts.generate(f"P1 {ARABIC}", theme.BODY, theme.INK)
    card = line.get_child(1).get_child(0)
    assert card.get_geom(0).get_bounds().get_radius() > 0.4 * fonts.width(ARABIC, theme.BODY)
    assert all(len(each) < 30 for each in fonts.wrap(f"{ARABIC} " * 9, theme.BODY, 200))


def test_the_pdf_keeps_them_searchable_and_a_long_note_runs_over_pages(store, tmp_path):
    store.patients.update("P1", name="Ωмега 李雷")
    store.adverse_events.add("P1", "other", "mild", note=f"{HEBREW}\n" * 90 + "END")
    printed = text_of_pdf(write_report(store, "P1", tmp_path / "r.pdf").pdf)
    assert "Ωмега LiLei" in printed
    assert printed.count("כהן") + printed.count("כהן"[::-1]) == 90
    assert "END" in printed.partition("Page 1 of")[2]
