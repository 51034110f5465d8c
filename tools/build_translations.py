"""Keep a language's catalogues in step with the source: one catalogue for each source folder.

    python tools/build_translations.py [--language CODE]    print what has no translation, as JSON
    python tools/build_translations.py --add FILE           take that JSON back, filled in

Both write assets/translations/CODE/FOLDER.po, which can also be edited, and compile its .mo. The
language is Spanish unless another is named. A new one needs nothing else. Translate the text
"English" as the language's own name, which the settings show.
"""

import argparse
import ast
import gettext
import json
import re
import sys
import tomllib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path
from string import Formatter

from babel import Locale, UnknownLocaleError
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = ROOT / "assets" / "translations" / "es"
LEVEL_TEXTS = ("title", "goal", "instructions")
# A fixed date, so that building twice gives the same bytes.
STAMP = datetime(2026, 1, 1, tzinfo=UTC)


def source_folders() -> list[Path]:
    files = (path for top in ("bci", "game") for path in (ROOT / top).rglob("*.py"))
    return sorted({path.parent for path in files} | {ROOT / "levels"})


def marked_texts(folder: Path) -> list[str]:
    return sorted({text for path in folder.iterdir() for text in _texts_in(path)})


def _texts_in(path: Path) -> Iterator[str]:
    if path.suffix == ".toml":
        level = tomllib.loads(path.read_text(encoding="utf-8"))
        yield from (level[key] for key in LEVEL_TEXTS if key in level)
    elif path.suffix == ".py":
        # Not Babel's extractor, which misses the calls inside f-strings below Python 3.12.
        for node in ast.walk(ast.parse(path.read_bytes())):
            match node:
                case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(text))]):
                    yield text


def catalogue_path(folder: Path, language: str = "es") -> Path:
    return CATALOGUES.with_name(language) / (".".join(folder.relative_to(ROOT).parts) + ".po")


def translations(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {str(m.id): str(m.string) for m in read_po(file) if m.id and m.string}


def all_translations(language: str = "es") -> dict[str, str]:
    """Return what every catalogue knows, so that a text which moves keeps its translation.

    A text may stand in several. Where a translator has corrected one, that holds for all.
    """
    known: dict[str, str] = {}
    corrected: dict[str, str] = {}
    for path in sorted(CATALOGUES.with_name(language).glob("*.po")):
        written, compiled = translations(path), _compiled(path.with_suffix(".mo"))
        known |= written
        corrected |= {text: new for text, new in written.items() if compiled.gettext(text) != new}
    return known | corrected


def _compiled(path: Path) -> gettext.NullTranslations:
    if not path.exists():
        return gettext.NullTranslations()
    with path.open("rb") as file:
        return gettext.GNUTranslations(file)


def fills_the_same_blanks(text: str, translation: str) -> bool:
    """Say whether both have the same {blanks}. A screen would fail on one that is misspelt."""

    def blanks(words: str) -> set[object]:
        named = {(name, spec) for _, name, spec, _ in Formatter().parse(words) if name is not None}
        return {*named, *re.findall(r"%\(\w+\)s", words)}

    try:
        return blanks(text) == blanks(translation)
    except ValueError:  # a brace without its partner
        return False


def build(folder: Path, known: Mapping[str, str], language: str = "es") -> list[str]:
    """Write the folder's catalogue, and return the texts that it still lacks."""
    path, texts = catalogue_path(folder, language), marked_texts(folder)
    if not texts:
        path.unlink(missing_ok=True)
        path.with_suffix(".mo").unlink(missing_ok=True)
        return []
    locale = Locale.parse(language, sep="-")
    credit = ", model-translated" * (language == "es")
    path.parent.mkdir(exist_ok=True)
    catalogue = Catalog(
        locale,
        header_comment=f"# Intenta in {locale.english_name}{credit}.",
        project="Intenta",
        version="",
        msgid_bugs_address="none",
        last_translator="none",
        language_team="none",
        creation_date=STAMP,
        revision_date=STAMP,
        fuzzy=False,
    )
    for text in texts:
        catalogue.add(text, known.get(text, ""))
    with path.open("wb") as po, path.with_suffix(".mo").open("wb") as mo:
        write_po(po, catalogue, width=100)
        write_mo(mo, catalogue)
    return [text for text in texts if not known.get(text)]


def build_all(language: str, added: Mapping[str, str]) -> list[str]:
    """Write every catalogue, remove those of folders that are gone, and return what is lacking."""
    known = all_translations(language) | {text: new for text, new in added.items() if new}
    if wrong := [new for text, new in known.items() if not fills_the_same_blanks(text, new)]:
        sys.exit("\n".join(["Give these the same {blanks} as their English has:", *wrong]))
    folders = source_folders()
    lacking = [text for folder in folders for text in build(folder, known, language)]
    wanted = {catalogue_path(folder).stem for folder in folders}
    for path in CATALOGUES.with_name(language).glob("*.[pm]o"):
        if path.stem not in wanted:
            path.unlink()
    return lacking


def language_code(typed: str) -> str:
    """Return the code as the app and the settings spell it, such as fr or pt-br."""
    code = typed.lower().replace("_", "-")
    try:
        Locale.parse(code, sep="-")
    except (UnknownLocaleError, ValueError):
        raise argparse.ArgumentTypeError("give a language's code, such as fr or pt-BR") from None
    return code


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--language", type=language_code, default="es", metavar="CODE")
    parser.add_argument("--add", type=Path, metavar="FILE")
    asked = parser.parse_args()
    try:
        # As bytes, since Notepad and PowerShell write a byte order mark, or UTF-16.
        added = json.loads(asked.add.read_bytes()) if asked.add else {}
    except (OSError, ValueError) as error:
        sys.exit(f"{asked.add} cannot be read as JSON in UTF-8: {error}")
    lacking = dict.fromkeys(build_all(asked.language, added), "")
    # A Windows console's own encoding lacks some of the signs.
    sys.stdout.buffer.write(json.dumps(lacking, indent=1, ensure_ascii=False).encode() + b"\n")


if __name__ == "__main__":
    main()
