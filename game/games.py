"""The games: the built-in ones, and those that plug-ins add. Listing them loads no scene.

A game is a package that exports its scene as `SCENE`, with a scene.toml beside it that says what a
level may ask of it. A plug-in's scene.toml also gives its `title` and `line`, and its folder holds
its `levels` and a `cover.jpg`.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from bci.computer.plugins import Entry, PluginError, Registry
from bci.errors import BciError
from bci.language import N_, _
from game.bundle import ASSETS, SCENES

BUILT_IN = {
    "duck_hunt": (N_("Duck Hunt"), N_("Left hand or right hand, on a quiet marsh.")),
    "sit_stand": (N_("Sit and stand"), N_("Rise from a chair, and sit down again.")),
    "hand": (N_("Virtual hand"), N_("Grasp, lift and let go of everyday things.")),
    "rover": (N_("Rover"), N_("Drive a small robot at your own pace.")),
    "bar": (N_("Graz bar"), N_("The classic cross, arrow and bar.")),
}
"""The title and line of each package of `game.scenes`, in the order shown."""

_PLAIN_COVER = ASSETS / "covers" / "bar.jpg"
_OFFER: dict[str, tuple[type, ...]] = {
    "classes": (list, list, str),
    "look": (dict, list, str),
    "order": (dict, str),
}
"""The keys of a plug-in's scene.toml, each with the types of its value from the outside in."""


@dataclass(frozen=True)
class Game:
    """What is known of a game before its scene is loaded."""

    title: str
    line: str
    offer: Mapping[str, Any]
    """What a level may ask of its scene."""
    cover: Path
    levels: Path | None = None
    """The folder of a plug-in's own levels."""


def _scene_of(_entry: Entry, package: Any) -> Any:
    return package.SCENE


REGISTRY = Registry("games", {name: f"game.scenes.{name}" for name in BUILT_IN}, _scene_of)


def games() -> dict[str, Game]:
    """Map the name of each game whose description can be read to it, built-in ones first."""
    return {name: game for name, game in _described().items() if isinstance(game, Game)}


def game_mistakes() -> dict[str, str]:
    """Map each plug-in that `games` leaves out to the message that says why."""
    return {name: str(game) for name, game in _described().items() if isinstance(game, BciError)}


def cover_of(name: str) -> Path:
    """Return a game's picture, or a plain one for a game that is not installed."""
    return games()[name].cover if name in games() else _PLAIN_COVER


def find_game(name: str) -> Entry:
    """Return a game's entry, or refuse one whose plug-in is missing."""
    if entry := REGISTRY.find(name):
        return entry
    text = _("The game {name} is not installed. Install its plug-in, or choose another game.")
    raise PluginError(text.format(name=name))


def scene_class(name: str) -> Any:
    """Import a game's scene, or refuse one whose plug-in is missing or broken."""
    return REGISTRY.load(find_game(name))


@cache
def _described() -> dict[str, Game | BciError]:
    found: dict[str, Game | BciError] = {
        name: Game(*words, _facts(SCENES / name), ASSETS / "covers" / f"{name}.jpg")
        for name, words in BUILT_IN.items()
    }
    for name, entry in REGISTRY.plugins().items():
        try:
            with entry.blamed():
                found[name] = _plugged(entry)
        except BciError as refusal:
            found[name] = refusal
    return found


def _plugged(entry: Entry) -> Game:
    spec = find_spec(entry.target)
    if not spec or not spec.submodule_search_locations:
        raise ImportError(f"{entry.target} is no package")
    folder = Path(spec.submodule_search_locations[0])
    facts = _facts(folder)
    title, line = str(facts.pop("title", entry.name)), str(facts.pop("line", ""))
    for key, value in facts.items():
        if key not in _OFFER:
            raise ValueError(f"scene.toml cannot have {key}")
        if not _has_shape(value, _OFFER[key]):
            shape = " of ".join(kind.__name__ for kind in _OFFER[key])
            raise ValueError(f"{key} in scene.toml must be a {shape}")
    cover = folder / "cover.jpg"
    return Game(title, line, facts, cover if cover.is_file() else _PLAIN_COVER, folder / "levels")


def _has_shape(value: Any, kinds: tuple[type, ...]) -> bool:
    if not isinstance(value, kinds[0]):
        return False
    items: Any = value.values() if isinstance(value, dict) else value
    return len(kinds) == 1 or all(_has_shape(item, kinds[1:]) for item in items)


def _facts(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "scene.toml").read_text(encoding="utf-8-sig"))
