"""Finds and reads level files: the shipped ones, and a therapist's own in the data folder."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from bci.language import _
from game.bundle import LEVELS
from game.games import game_mistakes, games
from game.therapy.level import Level
from game.therapy.level_text import LevelError, SceneOffer, parse_level

MAX_BYTES = 100_000
# Notepad adds .txt to a name unless it is told not to.
_ENDINGS = (".toml", ".toml.txt")
# English and Spanish have neither four special letters in a row, nor UTF-8's form of an accent.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|\xc3[\x80-\xbf]")


def load_level(name: str | Path, folder: Path | None = None) -> Level:
    """Load a level by its name, or from a path. One in `folder` replaces a shipped namesake."""
    files: dict[str, Path] = {}
    for place in reversed(_places(folder)):
        files |= _files(place)
        if str(name).lower() in files:
            return _read(files[str(name).lower()])
    path = Path(name)
    if _level_id(path) or len(path.parts) > 1:
        return _read(path)
    text = _("There is no level called {name}. Give a TOML file, or one of: {names}.")
    unknown = text.format(name=repr(str(name)), names=", ".join(sorted(files)))
    raise LevelError(" ".join([unknown, *game_mistakes().values()]))  # it may be such a game's


def list_levels(folder: Path | None = None) -> list[Level]:
    """Return every level that loads, by game and grade."""
    found = (item for place in _places(folder) for item in _read_all(place))
    levels = {level.id: level for level in found if isinstance(level, Level)}
    return sorted(levels.values(), key=lambda level: (level.game, level.grade, level.id))


def level_mistakes(folder: Path) -> list[str]:
    """Return a message for each file, and each plug-in's game, that `list_levels` leaves out."""
    found = (item for place in _places(folder) if place != LEVELS for item in _read_all(place))
    return [*game_mistakes().values(), *(str(i) for i in found if isinstance(i, LevelError))]


def _places(folder: Path | None) -> tuple[Path | None, ...]:
    """Return the folders of levels. A later one's file replaces an earlier namesake."""
    return (*(game.levels for game in games().values() if game.levels), LEVELS, folder)


def _read_all(folder: Path | None) -> Iterator[Level | LevelError]:
    try:
        files = _files(folder)
    except LevelError as mistake:
        yield mistake
        return
    for path in files.values():
        try:
            yield _read(path)
        except LevelError as mistake:
            yield mistake


def _files(folder: Path | None) -> dict[str, Path]:
    try:
        paths = sorted(folder.iterdir(), reverse=True) if folder and folder.is_dir() else []
    except OSError as error:
        text = _("The folder {path} cannot be opened ({cause}). Check its permissions.")
        raise LevelError(text.format(path=folder, cause=error.strerror)) from None
    return {_level_id(p): p for p in paths if _level_id(p) and not p.name.startswith(".")}


def _level_id(path: Path) -> str:
    name = path.name.lower()
    return next((name.removesuffix(end) for end in _ENDINGS if name.endswith(end)), "")


def _read(path: Path) -> Level:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        text = _("The level {path} cannot be opened ({cause}). Check the path.")
        raise LevelError(text.format(path=path, cause=error.strerror)) from None
    if len(data) > MAX_BYTES:
        text = _("{path} is over 100 kB, too large for a level. Check the path.")
        raise LevelError(text.format(path=path))
    level_id = _level_id(path) or path.stem.lower()
    return parse_level(_decode(data, path), level_id=level_id, file=path.name, scenes=_scenes())


def _decode(data: bytes, path: Path) -> str:
    """Read any of Notepad's encodings, with any line ends."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            if _NOT_WESTERN.search(data):
                unknown = _("{file}: its encoding is not known. Save it again as UTF-8.")
                raise LevelError(unknown.format(file=path.name)) from None
            # Notepad's "ANSI" on English and Spanish systems. Only the wording depends on it.
            text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")


def _scenes() -> dict[str, SceneOffer]:
    """Return what each scene can draw, so that a level is checked with no window."""
    return {name: SceneOffer(**game.offer) for name, game in games().items()}
