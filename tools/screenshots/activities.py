"""Photograph the home's activities for the cards that offer them, and film one for the README.

python -m tools.screenshots.activities
"""

from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from bci.events import REST
from game.bundle import ASSETS
from game.engine.scene import SceneSetup
from game.therapy.activities import ACTIVITIES, Activity
from game.therapy.activities.events import ActivityEnded, ActivityStarted
from game.therapy.events import GetReady
from game.therapy.worlds import Growth
from game.therapy.worlds.home import WORLD
from tools.screenshots.preview_scene import Preview
from tools.testing.scene_script import Script, Step

_CARD, _SHOWN = (480, 360), (0.22, 0.25, 0.7825, 1.0)
"""A card's size, and the part of the view that it shows: left, top, right and bottom."""
_FILM = Path(__file__).parents[2] / "docs" / "images" / "making-tea.webp"
_FILM_SIZE, _FILM_FRAME_S = (720, 405), 1 / 12


def _steps(activity: Activity) -> tuple[str, ...]:
    return tuple(part.task for part in activity.parts)


def photograph(preview: Preview, activity: Activity) -> Image.Image:
    """Return the height of an activity's last movement, beside what the others have made."""
    classes = (activity.movement or "close",)
    growth = WORLD.growth_at(next(f for f in WORLD.finds if f.id == (activity.needs or "juice")))
    preview.load(activity.game, SceneSetup(classes, quality="high", growth=growth))
    script, steps = Script(classes, quality=1.0), _steps(activity)
    preview.scene.show(ActivityStarted(0.0, activity.id, steps))
    for _step in steps:
        trial = GetReady(0.0, 1.5), 1.5, script.cue(classes[0]), *script.outcome(classes[0], "hit")
        list(preview.run([*trial, 1.75]))
    picture = preview.picture()
    left, top, right, bottom = _SHOWN
    box = left * picture.width, top * picture.height, right * picture.width, bottom * picture.height
    return picture.resize(_CARD, Image.Resampling.LANCZOS, box)


def _making_tea() -> Iterator[Step]:
    activity, script = ACTIVITIES["tea"], Script(("close",), quality=0.9)
    yield ActivityStarted(0.0, activity.id, _steps(activity))
    yield from (1.0, "start")
    for index in range(len(activity.parts)):
        yield from (script.cue("close"), 0.3, *script.evidence("close", 0.0, 0.55, 0.75))
        yield from (*script.evidence("close", 0.55, 0.35, 0.375), *script.evidence("close", 0.35, 1, 0.5))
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
    preview = Preview((1152, 648))
    for activity in (each for each in ACTIVITIES.values() if each.game == "hand"):
        photograph(preview, activity).save(folder / f"{activity.id}.jpg", quality=80, optimize=True)
    first, *others = film(preview)
    preview.close()
    frame_ms = round(1000 * _FILM_FRAME_S)
    first.save(_FILM, save_all=True, append_images=others, duration=frame_ms, loop=0, quality=70)


if __name__ == "__main__":
    main()
