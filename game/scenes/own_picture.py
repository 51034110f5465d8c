"""Puts the patient's own hand, or the person who stands for them, into a picture of their world."""

from pathlib import Path

from PIL import Image, ImageOps

from game.bundle import ASSETS
from game.engine.drawing import read_image

WITH_A_BODY = ("hand", "sit_stand")
"""The games whose worlds have cut-outs, which `tools.screenshots.worlds` makes."""


def cut_out_path(game: str, avatar: int, skin_tone: int) -> Path:
    return ASSETS / "worlds" / game / f"patient-{avatar}-{skin_tone}.webp"


def with_patient(path: Path, game: str, *, side: str, skin_tone: int, avatar: int) -> Image.Image:
    """Return the picture of a whole world as the patient sees it in play.

    For a left side the home has a left hand, and the whole garden is mirrored.
    """
    picture = read_image(path).convert("RGBA")
    cut_out_file = cut_out_path(game, avatar, skin_tone)
    if game in WITH_A_BODY and path.parent == cut_out_file.parent:
        cut_out = read_image(cut_out_file).convert("RGBA").resize(picture.size)
        if side == "left":
            cut_out = ImageOps.mirror(cut_out)
            picture = ImageOps.mirror(picture) if game == "sit_stand" else picture
        picture.alpha_composite(cut_out)
    return picture.convert("RGB")
