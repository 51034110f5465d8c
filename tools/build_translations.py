"""Keep a language's catalogues in step with the source: one catalogue for each source folder.

    python tools/build_translations.py [FOLDER...]            list the text with no translation
    python tools/build_translations.py FOLDER --add FILE      take some from JSON {English: Spanish}

Both update assets/translations/es/FOLDER.po, which can also be edited, and compile its .mo.
With `--language CODE` they do so for another language, which needs no code.
"""

import argparse
import ast
import json
import tomllib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path

from babel import Locale
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = ROOT / "assets" / "translations" / "es"
LEVEL_TEXTS = ("title", "goal", "instructions")
# A fixed date, so that building twice gives the same bytes.
STAMP = datetime(2026, 1, 1, tzinfo=UTC)


def source_folders() -> list[Path]:
    files = (p for top in ("bci", "game") for p in (ROOT / top).rglob("*"))
    return sorted({p.parent for p in files if p.suffix == ".py"} | {ROOT / "levels"})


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
    """Return what every catalogue knows, so that a text which moves keeps its translation."""
    paths = sorted(CATALOGUES.with_name(language).glob("*.po"))
    return {text: found for path in paths for text, found in translations(path).items()}


def build(folder: Path, known: Mapping[str, str], language: str = "es") -> list[str]:
    """Write the folder's catalogue, and return the texts that it still lacks."""
    path, texts = catalogue_path(folder, language), marked_texts(folder)
    if not texts:
        path.unlink(missing_ok=True)
        path.with_suffix(".mo").unlink(missing_ok=True)
        return []
    credit = ", model-translated" * (language == "es")
    path.parent.mkdir(exist_ok=True)
    catalogue = Catalog(
        language,
        header_comment=f"# Intenta in {Locale.parse(language).english_name}{credit}.",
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--add", type=Path, metavar="FILE")
    parser.add_argument("--language", default="es", metavar="CODE")
    args = parser.parse_args()
    added = json.loads(args.add.read_text(encoding="utf-8")) if args.add else {}
    folders = [folder.resolve() for folder in args.folders] or source_folders()
    known = all_translations(args.language) | added
    missing = {text: "" for folder in folders for text in build(folder, known, args.language)}
    print(json.dumps(missing, indent=1, ensure_ascii=False))


if __name__ == "__main__":
    main()
