"""Puts the patient's own hand, or the person who stands for them, into a picture of their world."""

from pathlib import Path

from PIL import Image, ImageOps

from game.bundle import ASSETS
from game.engine.drawing import unreadable

WITH_A_BODY = ("hand", "sit_stand")
"""The games whose worlds have cut-outs, which `tools.screenshots.worlds` makes."""


def cut_out_path(game: str, avatar: int, skin_tone: int) -> Path:
    return ASSETS / "worlds" / game / f"patient-{avatar}-{skin_tone}.webp"


def with_patient(path: Path, game: str, *, side: str, skin_tone: int, avatar: int) -> Image.Image:
    """Return the picture of a whole world as the patient sees it in play.

    For a left side the home has a left hand, and the whole garden is mirrored.
    """
    picture = _read(path)
    if game in WITH_A_BODY and path.parent == cut_out_path(game, avatar, skin_tone).parent:
        cut_out = _read(cut_out_path(game, avatar, skin_tone)).resize(picture.size)
        if side == "left":
            cut_out = ImageOps.mirror(cut_out)
            picture = ImageOps.mirror(picture) if game == "sit_stand" else picture
        picture.alpha_composite(cut_out)
    return picture.convert("RGB")


def _read(path: Path) -> Image.Image:
    try:
        with Image.open(path) as image:
            return image.convert("RGBA")
    except OSError as error:
        raise unreadable(path) from error
