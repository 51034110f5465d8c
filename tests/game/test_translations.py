import re
from datetime import date
from string import Formatter

import font_source_sans_pro
import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from fontTools.ttLib import TTFont

from bci.language import _
from game import translation
from game.records import Store
from game.records.progress.formatting import long_day
from game.screens import words
from game.translation import speaking
from tools.build_translations import (
    ROOT,
    catalogue_path,
    marked_texts,
    source_folders,
    translations,
)

TEXTS = {folder: texts for folder in source_folders() if (texts := marked_texts(folder))}
each_folder = pytest.mark.parametrize("folder", TEXTS, ids=lambda f: f.relative_to(ROOT).as_posix())


def in_spanish(text):
    with speaking("es"):
        return _(text)


def fields(text):
    named = {(name, spec) for _text, name, spec, _conversion in Formatter().parse(text) if name}
    return named | set(re.findall(r"%\(\w+\)s", text))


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
    assert [text for text in TEXTS[folder] if fields(in_spanish(text)) != fields(text)] == []


@pytest.mark.parametrize("name", ["SourceSansPro", "SourceSansProSemibold"])
def test_the_font_has_every_glyph(name):
    with TTFont(font_source_sans_pro.font_files_ttf[name]) as font:
        drawable = {chr(code) for code in font.getBestCmap()}
    used = {c for texts in TEXTS.values() for text in texts for c in text + in_spanish(text)}
    assert "ñ" in used
    assert used - drawable - {"\n"} == set()


def test_a_new_language_is_its_catalogue_and_nothing_else(tmp_path, monkeypatch):
    catalogue = Catalog("fr")
    for text, french in {"English": "Français", "Pain": "Douleur"}.items():
        catalogue.add(text, french)
    (tmp_path / "fr").mkdir()
    with (tmp_path / "fr" / "all.mo").open("wb") as file:
        write_mo(file, catalogue)
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    assert dict(translation.LANGUAGES) == {"en": "English", "fr": "Français"}
    with Store.open() as store, speaking("fr"):
        store.patients.add("P1", language="fr")
        assert store.settings.update(language="fr").language == "fr"
        assert (_("Pain"), _("Sleep"), words.decimal(1.5)) == ("Douleur", "Sleep", "1,5")
        assert long_day(date(2026, 3, 2)) == "2 mars 2026"
