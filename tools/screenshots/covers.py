"""Photograph each level's scene for the menus, into assets/covers.

python -m tools.screenshots.covers [GAME...]
"""

import argparse
from pathlib import Path

from PIL import Image

from game.engine.scene import SceneSetup
from game.games import cover_of
from game.records.levels import list_levels
from game.screens.words import COVERS
from game.therapy.level import Level
from game.therapy.worlds import Growth
from tools.screenshots.preview_scene import Preview
from tools.testing.scene_script import play, self_paced

_DRAWN = (1920, 1080)
_EARLY, _LATE = "hit +0.9 s", "hit +1.7 s"
_SHOTS = {
    "duck-day": ("miss", 7, 0),
    "duck-dusk": ("evidence 95%", 12, 0),
    "duck-neglect": ("far out, with a lure", 4, 0),
    "duck-swans": ("hold still", 8, 0),
    "garden-close": (_LATE, 10, 1),
    "garden-open": ("evidence 95%", 17, 3),
    "garden-wrist": (_LATE, 20, 2),
    "hand-cup": (_EARLY, 8, 1),
    "hand-grasp": (_LATE, 6, 0),
    "hand-open": (_EARLY, 3, 3),
    "hand-open-close": (_EARLY, 12, 5),
    "hand-steady": (_LATE, 19, 1),
    "hand-wrist": (_EARLY, 23, 4),
    "marsh-close": ("evidence 95%", 6, 1),
    "marsh-open": (_EARLY, 13, 3),
    "marsh-wrist": ("evidence 95%", 23, 4),
    "rover": ("moving", 16, 0),
    "sit-stand": (_LATE, 13, 0),
    "sit-stand-harvest": (_LATE, 21, 2),
    "sit-stand-own-eyes": (_LATE, 12, 3),
    "sit-stand-plant": (_LATE, 10, 1),
    "sit-stand-two-ways": (_EARLY, 17, 4),
    "two-hands": (_LATE, 21, 2),
}
"""What shows a level best: a moment of `tools.testing.scene_script`, a visit and an avatar."""
_USUAL_SHOT = ("evidence 95%", 10, 0)
_HOME_LEVEL, _HOME_SHOT = "duck-hunt", ("evidence 50%", 25, 0)
_HITS_A_VISIT = 6


def photograph(preview: Preview, level: Level, shot: tuple[str, int, int]) -> Image.Image:
    moment, visits, avatar = shot
    growth = Growth(visits, _HITS_A_VISIT * visits)
    setup = SceneSetup(
        level.classes, level.look, quality="high", seed=1, avatar=avatar, growth=growth
    )
    preview.load(level.scene, setup)
    script = self_paced if level.scene == "rover" else play
    if moment not in preview.run(script(level.classes)):
        raise ValueError(f"the script has no moment {moment!r}")
    return preview.picture()


def _save(picture: Image.Image, path: Path, width: int) -> None:
    size = width, width * picture.height // picture.width
    picture.resize(size, Image.Resampling.LANCZOS).save(path, quality=84, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("games", nargs="*", metavar="GAME")
    games = parser.parse_args().games
    COVERS.mkdir(exist_ok=True)
    preview, seen = Preview(_DRAWN), set()
    for level in (level for level in list_levels() if level.game in games or not games):
        picture = photograph(preview, level, _SHOTS.get(level.id, _USUAL_SHOT))
        if level.game in seen:
            _save(picture, COVERS / f"{level.game}.{level.id}.jpg", 800)
        else:
            _save(picture, cover_of(level.game), 1024)
        seen.add(level.game)
        if level.id == _HOME_LEVEL:
            _save(photograph(preview, level, _HOME_SHOT), COVERS / "home.jpg", _DRAWN[0])
    preview.close()


if __name__ == "__main__":
    main()
