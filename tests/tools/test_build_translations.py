"""The catalogues' builder, as a translator uses it, on a source tree of two folders."""

import gettext
import json
import sys

import pytest

from tools import build_translations as tool


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Gives the folder of the Brazilian catalogues."""
    for name in ("game/first", "game/second", "levels", "translations"):
        (tmp_path / name).mkdir(parents=True)
    (tmp_path / "game/first/a.py").write_text('_("Pain"), N_("{count} trials")')
    (tmp_path / "game/second/b.py").write_text('_("Pain")')
    monkeypatch.setattr(tool, "ROOT", tmp_path)
    monkeypatch.setattr(tool, "CATALOGUES", tmp_path / "translations" / "es")
    return tmp_path / "translations" / "pt-br"


def compiled(folder, text):
    said = {}
    for path in folder.glob("*.mo"):
        with path.open("rb") as file:
            said[path.stem] = gettext.GNUTranslations(file).gettext(text)
    return said


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_is_lacking_is_printed_and_taken_back(folder, tmp_path, monkeypatch, capsys, encoding):
    def run(*words):
        monkeypatch.setattr(sys, "argv", ["build", "--language", "pt_BR", *map(str, words)])
        tool.main()
        return json.loads(capsys.readouterr().out)

    filled = run() | {"Pain": "Dôr"}
    (file := tmp_path / "filled.json").write_text(json.dumps(filled, ensure_ascii=False), encoding)
    assert run("--add", file) == {"{count} trials": ""}
    assert compiled(folder, "Pain") == {"game.first": "Dôr", "game.second": "Dôr"}


def test_the_catalogue_of_a_folder_that_is_gone_goes_and_its_words_stay(folder, tmp_path):
    tool.build_all("pt-br", {"{count} trials": "{count} tentativas"})
    (tmp_path / "game/first").rename(tmp_path / "game/third")
    assert tool.build_all("pt-br", {}) == ["Pain", "Pain"]
    assert {path.stem for path in folder.iterdir()} == {"game.second", "game.third"}
    assert compiled(folder, "{count} trials")["game.third"] == "{count} tentativas"


@pytest.mark.parametrize("name", ["game.first.po", "game.second.po"])
def test_a_correction_in_one_catalogue_holds_for_all(folder, name):
    tool.build_all("pt-br", {"Pain": "Pão"})
    (folder / name).write_text((folder / name).read_text("utf-8").replace("Pão", "Dor"), "utf-8")
    tool.build_all("pt-br", {})
    assert set(compiled(folder, "Pain").values()) == {"Dor"}


@pytest.mark.parametrize("wrong", ["{conta} vezes", "{count vezes", "vezes", "{count} {} vezes"])
def test_a_translation_with_other_blanks_is_refused(folder, wrong):
    with pytest.raises(SystemExit, match="vezes"):
        tool.build_all("pt-br", {"{count} trials": wrong})
    assert not folder.exists()
