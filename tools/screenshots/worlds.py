"""Photograph each world and each of its finds for the album, into assets/worlds.

python -m tools.screenshots.worlds [GAME...]

A world's pictures have nobody in them. The hand and the person are cut out apart, in every skin
tone and avatar, for `game.scenes.own_picture` to add. With Duck Hunt's, it also retakes the
manual's picture of the marsh as it grows.
"""

import argparse
import shutil
from itertools import product
from pathlib import Path

import font_source_sans_pro
from panda3d.core import NodePathCollection
from PIL import Image, ImageChops, ImageDraw, ImageFont

from game.engine.scene import SceneSetup
from game.scenes.own_picture import WITH_A_BODY, cut_out_path
from game.scenes.parts import SKIN_TONES
from game.scenes.parts.avatars import AVATARS
from game.screens.worlds.pictures import PICTURES, find_path, view_path
from game.therapy.worlds import Growth, World, worlds
from tools.screenshots.preview_scene import Preview
from tools.testing.scene_script import CLASSES

_DRAWN = (1280, 720)
_VIEW, _FIND = (768, 432), (320, 240)
_GROWTH_PICTURE = Path(__file__).parents[2] / "docs" / "images" / "world-growth.jpg"
_GROWTH_SHOWN = (Growth(1), Growth(5, 25), Growth(15, 130), Growth(25, 250))


def load(preview: Preview, world: World, growth: Growth, avatar: int = 0, tone: int = 2) -> None:
    """Build the world's scene at a growth, and let it settle with the hands idle."""
    classes = CLASSES.get(world.game, ("left", "right"))
    setup = SceneSetup(
        classes, quality="high", seed=1, growth=growth, avatar=avatar, skin_tone=tone
    )
    preview.load(world.game, setup).tidy()
    preview.advance(0.2)


def _body(preview: Preview) -> NodePathCollection:
    return preview.world.find_all_matches("**/person") + preview.world.find_all_matches("**/*-hand")


def photograph_views(preview: Preview, world: World) -> None:
    """Replace the pictures of the whole world, and its cut-outs of the patient."""
    for visits in range(len(world.by_effort) + 1):
        load(preview, world, Growth(visits))
        _body(preview).hide()
        _save(preview.picture(), view_path(world, visits), _VIEW)
    looks = product(range(len(AVATARS)), range(len(SKIN_TONES)))
    for avatar, tone in looks if world.game in WITH_A_BODY else ():
        load(preview, world, Growth(0), avatar, tone)
        picture = preview.picture()
        _body(preview).hide()
        changed = ImageChops.difference(picture, preview.picture()).convert("L")
        picture.putalpha(changed.point([0, *[255] * 255]))
        cut_out = picture.resize(_VIEW, Image.Resampling.LANCZOS)
        cut_out.save(cut_out_path(world.game, avatar, tone), quality=85)


def photograph(preview: Preview, world: World) -> None:
    """Replace all the pictures of one world."""
    shutil.rmtree(PICTURES / world.game, ignore_errors=True)
    (PICTURES / world.game).mkdir(parents=True)
    photograph_views(preview, world)
    for find in world.finds:
        load(preview, world, world.growth_at(find))
        preview.look_from(preview.scene.close_up(find))
        picture = preview.picture()
        margin = (picture.width - picture.height * 4 // 3) // 2
        middle = picture.crop((margin, 0, picture.width - margin, picture.height))
        _save(middle, find_path(world, find), _FIND)


def photograph_growth(preview: Preview, world: World) -> None:
    """Put four visits of one world side by side."""
    (width, height), gap = (800, 450), 8
    sheet = Image.new("RGB", (2 * width + gap, 2 * height + gap), "white")
    pen = ImageDraw.Draw(sheet)
    font = ImageFont.truetype(font_source_sans_pro.font_files_ttf["SourceSansProSemibold"], 30)
    for index, growth in enumerate(_GROWTH_SHOWN):
        load(preview, world, growth)
        x, y = index % 2 * (width + gap), index // 2 * (height + gap)
        sheet.paste(preview.picture().resize((width, height), Image.Resampling.LANCZOS), (x, y))
        middle = x + width // 2
        pen.rounded_rectangle((middle - 68, y + 14, middle + 68, y + 60), 23, "#13262b")
        pen.text((middle, y + 37), f"Visit {growth.visits}", "white", font, anchor="mm")
    sheet.save(_GROWTH_PICTURE, quality=86, optimize=True)


def _save(picture: Image.Image, path: Path, size: tuple[int, int]) -> None:
    picture.resize(size, Image.Resampling.LANCZOS).save(path, quality=78, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("games", nargs="*", metavar="GAME", help=", ".join(worlds()))
    games = parser.parse_args().games or list(worlds())
    if unknown := [game for game in games if game not in worlds()]:
        parser.error(f"{unknown[0]} has no world. Choose from {', '.join(worlds())}.")
    preview = Preview(_DRAWN)
    for game in games:
        photograph(preview, worlds()[game])
    if "duck_hunt" in games:
        photograph_growth(preview, worlds()["duck_hunt"])
    preview.close()


if __name__ == "__main__":
    main()
