"""Finds the pictures of worlds, finds and activities, which `tools.screenshots` takes."""

from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bci.decoding.focus import Side
from game.bundle import ASSETS
from game.engine.scene import SceneSetup
from game.games import cover_of
from game.records import Patient
from game.therapy.activities import Activity
from game.therapy.worlds import Find, Growth, World

PICTURES = ASSETS / "worlds"


def find_path(world: World, find: Find) -> Path:
    """Return where the picture of a find belongs."""
    return PICTURES / world.game / f"{find.key}.jpg"


def view_path(world: World, visits: int) -> Path:
    """Return where the picture of the whole world after so many visits belongs."""
    return PICTURES / world.game / f"visit-{visits:02}.jpg"


def find_picture(world: World, find: Find) -> Path:
    """Return the 4:3 picture of a find, or the game's cover if that is missing."""
    return _first_of(world.game, find_path(world, find))


def activity_picture(activity: Activity) -> Path:
    """Return the 4:3 picture of an activity: its own, or that of the find which it leads to."""
    own = ASSETS / "activities" / f"{activity.id}.jpg"
    return _first_of(activity.game, own, PICTURES / activity.game / f"{activity.result}.jpg")


def world_picture(world: World, growth: Growth) -> Path:
    """Return the latest 16:9 picture of the whole world that shows nothing yet to be found."""
    found = world.found_by_effort(growth)
    shown = next((n for n, find in enumerate(world.by_effort) if find not in found), None)
    counts = range(len(world.by_effort) if shown is None else shown, -1, -1)
    return _first_of(world.game, *(view_path(world, count) for count in counts))


def own_world_picture(world: World, growth: Growth, patient: Patient) -> NDArray[np.uint8]:
    """Return `world_picture` with the patient's own hand or avatar in it, as (rows, columns, 3)."""
    skin_tone = SceneSetup.skin_tone if patient.skin_tone is None else patient.skin_tone
    return _peopled(
        world_picture(world, growth), world.game, patient.side, skin_tone, patient.avatar
    )


@lru_cache(maxsize=3)
def _peopled(path: Path, game: str, side: Side, skin_tone: int, avatar: int) -> NDArray[np.uint8]:
    from game.scenes.own_picture import with_patient

    return np.asarray(with_patient(path, game, side=side, skin_tone=skin_tone, avatar=avatar))


def _first_of(game: str, *paths: Path) -> Path:
    return next((path for path in paths if path.is_file()), cover_of(game))
