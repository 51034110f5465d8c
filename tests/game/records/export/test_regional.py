import subprocess
import sys

import pytest

from bci.errors import BciError
from game.records.export import regional

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


@posix
@pytest.mark.parametrize(
    ("name", "language", "marks"),
    [
        ("es_MX.UTF-8", "es", ",."),
        ("es_PE.UTF-8", "es", ",."),
        ("es_ES@euro", "en", ";,"),
        ("de_DE.UTF-8", "en", ";,"),
        ("en_GB", "es", ",."),
        ("C.UTF-8", "es", ";,"),
        ("POSIX", "en", ",."),
        ("no such thing", "es", ";,"),
    ],
)
def test_the_region_decides_and_the_language_only_without_one(monkeypatch, name, language, marks):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("LC_ALL", name)
    assert regional.regional_separators(language) == tuple(marks)


@posix
@pytest.mark.parametrize(("name", "marks"), [("es_MX\n", ",."), ("en_US@rg=eszzzz\n", ";,")])
def test_macos_is_asked_for_its_region(monkeypatch, name, marks):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(subprocess, "check_output", lambda *_, **__: name)
    assert regional.system_separators() == tuple(marks)


@pytest.mark.parametrize("marks", [",.", ";,", "|,", "|."])
def test_the_decimal_mark_is_always_the_systems(monkeypatch, marks):
    monkeypatch.setattr(regional, "system_separators", lambda: tuple(marks))
    assert regional.regional_separators("en")[1] == marks[1]


def test_any_locale_can_be_named_and_nonsense_is_refused():
    names = ["en", "es", "de-ch", "fr", "pt-br", "es_MX"]
    marks = ["".join(regional.separators_of(name)) for name in names]
    assert marks == [",.", ";,", ";.", ";,", ";,", ",."]
    for name in ("xx", "no such thing", "-", "../en", "é"):
        with pytest.raises(BciError, match="no locale"):
            regional.separators_of(name)
