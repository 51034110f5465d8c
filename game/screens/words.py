"""What the screens call classes, inputs and games, and the pictures of the levels."""

from pathlib import Path

from bci.events import CLASS_TITLES, Origin
from bci.language import N_, _
from game import games
from game.bundle import ASSETS
from game.records import Patient
from game.therapy.level import Level

COVERS = ASSETS / "covers"

_ORIGINS: dict[str, tuple[str, str]] = {
    "eeg": (N_("Headset"), "headset"),
    "sim": (N_("Simulation"), "signal"),
    "replay": (N_("Recording"), "file"),
    "keyboard": (N_("Keyboard"), "keyboard"),
    "mouse": (N_("Mouse"), "mouse"),
    "gamepad": (N_("Gamepad"), "gamepad"),
    "switch": (N_("Switch"), "target"),
}
GAMES = games.BUILT_IN


def class_title(name: str) -> str:
    return _(CLASS_TITLES.get(name, name))


def origin_title(origin: Origin | str) -> str:
    return _(_ORIGINS[origin][0])


def origin_icon(origin: Origin | str) -> str:
    return _ORIGINS[origin][1]


def game_title(game: str) -> str:
    return _(games.games()[game].title) if game in games.games() else game


def level_title(level: Level) -> str:
    return f"{game_title(level.game)} · {_(level.title)}"


def patient_title(patient: Patient) -> str:
    return f"{patient.id} · {patient.name}" if patient.name else patient.id


def cover(level: Level) -> Path:
    """Return a level's picture. A therapist's own level borrows that of its game."""
    own = COVERS / f"{level.game}.{level.id}.jpg"
    return own if own.is_file() else games.cover_of(level.game)


def decimal(value: float, places: int = 1) -> str:
    """Write a number with the current language's decimal mark."""
    from game.records.progress.formatting import number

    return number(value, places)


def clock(seconds: float) -> str:
    minutes, rest = divmod(max(0, round(seconds)), 60)
    return f"{minutes}:{rest:02}"
