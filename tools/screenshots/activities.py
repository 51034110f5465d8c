"""Photograph the home's activities for the cards that offer them, and film one for the README.

python -m tools.screenshots.activities
"""

from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageOps

from bci.events import REST
from game.bundle import ASSETS
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.hand import HandScene
from game.scenes.hand.dish import Dish
from game.scenes.hand.repertoire import STARTERS
from game.scenes.hand.table import TOP_M
from game.scenes.parts.props import bounds
from game.therapy.activities import ACTIVITIES, Activity
from game.therapy.activities.events import ActivityEnded, ActivityStarted
from game.therapy.events import GetReady
from game.therapy.worlds import Growth
from tools.screenshots.preview_scene import Preview
from tools.testing.scene_script import Script, Step

_CARD = (480, 360)
_STILL_LIFE = Viewpoint((0, 0.17, TOP_M + 0.26), (0, 0.56, TOP_M + 0.05), 36.0)
_TALLEST_M = 0.125
_PLACES = {
    1: ((0, 0),),
    2: ((-0.075, 0.02), (0.075, -0.02)),
    3: ((-0.105, 0.0), (0, 0.1), (0.085, -0.035)),
    4: ((-0.115, 0.0), (-0.055, 0.13), (0.125, 0.1), (0.045, -0.05)),
}
"""Where a card's things stand, by their count. The last is nearest."""
_FILM = Path(__file__).parents[2] / "docs" / "images" / "making-tea.webp"
_FILM_SIZE, _FILM_FRAME_S = (640, 360), 1 / 12


def _steps(activity: Activity) -> tuple[str, ...]:
    return tuple(part.task for part in activity.parts)


def photograph(preview: Preview, activity: Activity) -> Image.Image:
    """Return a still life of what an activity makes. It has no hand, so it suits every patient."""
    scene = preview.load(activity.game, SceneSetup((activity.movement or "close",), quality="high"))
    assert isinstance(scene, HandScene)
    scene.arms["right"].node.hide()
    if scene.shelves is not None:
        scene.shelves.lend(STARTERS)
    # A cup that is drunk from or handed over leaves no dish, and the one that is filled stands in.
    dishes = (scene.recipes[step].dish.replace("saucer", "") or "mug" for step in _steps(activity))
    names = list(dict.fromkeys(dishes))[-max(_PLACES) :]
    for name, (x, y) in zip(names, _PLACES[len(names)], strict=True):
        dish = Dish(scene.props, scene.world, name)
        dish.garnish()
        dish.node.set_scale(min(1, _TALLEST_M / bounds(dish.thing, dish.node)[1].z))
        dish.node.set_pos(x, y + _STILL_LIFE.look_at[1], TOP_M)
    preview.look_from(_STILL_LIFE)
    return ImageOps.fit(preview.picture(), _CARD, Image.Resampling.LANCZOS)


def _making_tea() -> Iterator[Step]:
    activity, script = ACTIVITIES["tea"], Script(("close",), quality=0.9)
    yield ActivityStarted(0.0, activity.id, _steps(activity))
    yield from (1.0, "start")
    for index in range(len(activity.parts)):
        yield from (script.cue("close"), 0.3, *script.evidence("close", 0.0, 0.55, 0.75))
        yield from (
            *script.evidence("close", 0.55, 0.35, 0.375),
            *script.evidence("close", 0.35, 1, 0.5),
        )
        yield from (*script.outcome("close", "hit"), 3.0)
        if index == len(activity.parts) - 1:
            yield from (ActivityEnded(0.0, activity.id, finished=True), 2.6)
            return
        yield from (GetReady(0.0, 0.9), 0.9)
        if index == 1:
            yield from (script.cue(REST, duration_s=2.0), *script.evidence("close", 0.0, 0.1, 2.0))
            yield from (*script.outcome(REST, "held"), 1.4, GetReady(0.0, 0.7), 0.7)


def film(preview: Preview) -> list[Image.Image]:
    """Return the frames of making tea, with scripted evidence and shortened waits."""
    preview.load("hand", SceneSetup(("close",), quality="high", avatar=1, growth=Growth(15, 60)))
    frames: list[Image.Image] = []
    rolling, due_s = False, 0.0
    for step in _making_tea():
        if isinstance(step, str):
            rolling = True
        elif not isinstance(step, float):
            preview.scene.show(step)
        elif not rolling:
            preview.advance(step)
        else:
            due_s += step
            while due_s >= _FILM_FRAME_S:
                due_s -= _FILM_FRAME_S
                preview.advance(_FILM_FRAME_S)
                frames.append(preview.picture().resize(_FILM_SIZE, Image.Resampling.LANCZOS))
    return frames


def main() -> None:
    folder = ASSETS / "activities"
    folder.mkdir(exist_ok=True)
    preview = Preview((1120, 630))
    for activity in (each for each in ACTIVITIES.values() if each.game == "hand"):
        photograph(preview, activity).save(folder / f"{activity.id}.jpg", quality=80, optimize=True)
    first, *others = film(preview)
    preview.close()
    frame_ms = round(1000 * _FILM_FRAME_S)
    first.save(
        _FILM, save_all=True, append_images=others, duration=frame_ms, loop=0, quality=60, kmax=0
    )


if __name__ == "__main__":
    main()
