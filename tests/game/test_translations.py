from datetime import date

import font_source_sans_pro
import pytest
from fontTools.ttLib import TTFont

from bci.language import _
from game import translation
from game.records import Store
from game.records.export.regional import separators_of
from game.records.progress.formatting import long_day
from game.screens import words
from game.translation import speaking
from tools import build_translations
from tools.build_translations import (
    ROOT,
    catalogue_path,
    fills_the_same_blanks,
    marked_texts,
    source_folders,
    translations,
)
from tools.windows import texts as installer

TEXTS = {folder: texts for folder in source_folders() if (texts := marked_texts(folder))}
each_folder = pytest.mark.parametrize("folder", TEXTS, ids=lambda f: f.relative_to(ROOT).as_posix())


def in_spanish(text):
    with speaking("es"):
        return _(text)


@each_folder
def test_every_text_has_its_spanish(folder):
    known = translations(catalogue_path(folder))
    assert [text for text in TEXTS[folder] if text not in known] == []


@each_folder
def test_the_compiled_catalogues_say_what_this_one_does(folder):
    """All catalogues are merged, so two may not put one text in two ways."""
    known = translations(catalogue_path(folder))
    assert {text: in_spanish(text) for text in known} == known


@each_folder
def test_spanish_fills_the_same_blanks(folder):
    assert [
        text for text in TEXTS[folder] if not fills_the_same_blanks(text, in_spanish(text))
    ] == []


@pytest.mark.parametrize("name", ["SourceSansPro", "SourceSansProSemibold"])
def test_the_font_has_every_glyph(name):
    with TTFont(font_source_sans_pro.font_files_ttf[name]) as font:
        drawable = {chr(code) for code in font.getBestCmap()}
    used = {c for texts in TEXTS.values() for text in texts for c in text + in_spanish(text)}
    assert "ñ" in used
    assert used - drawable - {"\n"} == set()


def test_no_catalogue_outlives_its_folder():
    names = {path.stem for path in translation.CATALOGUES.glob("*/*")}
    assert names == {catalogue_path(folder).stem for folder in TEXTS}


@pytest.mark.parametrize(
    ("code", "day", "nsis"),
    [("fr", "2 mars 2026", "French"), ("pt-br", "2 de março de 2026", "Portuguese")],
)
def test_a_new_language_is_its_catalogue_and_nothing_else(tmp_path, monkeypatch, code, day, nsis):
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    monkeypatch.setattr(build_translations, "CATALOGUES", tmp_path / "es")
    known = {"English": "Nouveau", "Duck Hunt": "Canards", "Put an icon on the desktop": '"1 $"'}
    build_translations.build(ROOT / "game", known, code)
    assert dict(translation.LANGUAGES) == {"en": "English", code: "Nouveau"}
    with Store.open() as store, speaking(code):
        assert store.patients.add("P1", language=code).language == code
        assert store.settings.update(language=code).language == code
        assert (_("Duck Hunt"), _("Sleep"), words.decimal(1.5)) == ("Canards", "Sleep", "1,5")
        assert long_day(date(2026, 3, 2)) == day
    assert separators_of(code) == (";", ",")
    script = installer.script({"en": "English", code.partition("-")[0]: nsis})
    assert f'LangString OnDesktop ${{LANG_{nsis.upper()}}} "$\\"1 $$$\\""' in script
