"""Make a sheet of frames to check by eye, one strip to a row.

python -m tools.screenshots.strips duck_hunt left,right      a hit, a miss and a rest trial
python -m tools.screenshots.strips hand close --steps all    every task's movement
python -m tools.screenshots.strips sit_stand open --steps sow,water,pick --side left
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from bci.events import REST, Result
from game.engine.scene import SceneSetup
from game.games import games
from game.therapy.activities.events import ActivityStarted
from game.therapy.events import GetReady
from game.therapy.worlds import Growth
from tools.screenshots.preview_scene import Preview, contact_sheet
from tools.testing.scene_script import Script, Step

_WORK = (0.26, 0.24, 0.9, 1.0)
"""The part of the view that a right hand works in: left, top, right and bottom."""


def _trial(script: Script, name: str, result: Result) -> Iterator[Step]:
    """Yield a trial whose evidence rises, and either reaches a hit or fades."""
    leading = script.classes[0] if name == REST else name
    peak, end = (0.55, 1.0) if result == "hit" else (0.7, 0.1)
    yield from (GetReady(0.0, 1.5), 1.5, script.cue(name), 1.0, f"{result}: cue")
    yield from (*script.evidence(leading, 0.0, peak, 1.5), 0.2, f"evidence {peak:.0%}")
    yield from (*script.evidence(leading, peak, end, 2.5), f"evidence {end:.0%}")
    yield from (*script.outcome(name, result), 0.7, "+0.7 s", 1.0, "+1.7 s", 1.6)


def _movement(script: Script, step: str) -> Iterator[Step]:
    name = script.classes[0]
    yield from (GetReady(0.0, 1.5), 1.5, script.cue(name), 0.3, step)
    yield from (*script.evidence(name, 0.0, 0.9, 1.0), 0.3, "evidence 90%")
    yield from (*script.outcome(name, "hit"), 0.5, "+0.5 s", 0.5, "+1 s", 0.6, "+1.6 s")
    yield from (0.7, "+2.3 s", 1.1)


def _cropped(picture: Image.Image, side: str) -> Image.Image:
    left, top, right, bottom = _WORK
    left, right = (1 - right, 1 - left) if side == "left" else (left, right)
    width, height = picture.size
    return picture.crop((left * width, top * height, right * width, bottom * height))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("game")
    add("classes", help="the level's commands, such as close or left,right")
    add("--steps", help="an activity's steps, such as cup,cup,milk, or all")
    add("--goal", default="", help="the activity's find")
    add("--side", choices=["left", "right"], default="right")
    add("--quality", type=float, default=0.8, help="of the hits, from 0 to 1")
    add("--visits", type=int, default=12)
    add("--immersive", action="store_true")
    add("--out", type=Path, default=Path("strips.png"))
    given = parser.parse_args()
    classes = tuple(given.classes.split(","))
    setup = SceneSetup(
        classes,
        affected_side=given.side,
        quality="low",
        immersive=given.immersive,
        growth=Growth(given.visits),
    )
    preview, script = Preview((800, 450)), Script(classes, quality=given.quality)
    preview.load(given.game, setup)
    plays = [_trial(script, classes[0], "hit"), _trial(script, classes[-1], "miss")]
    plays.append(_trial(script, REST, "held"))
    if given.steps:
        known = games()[given.game].offer["steps"][classes[0]]
        steps = tuple(known if given.steps == "all" else given.steps.split(","))
        preview.scene.show(ActivityStarted(0.0, "strips", steps, given.goal))
        plays = [_movement(script, step) for step in steps]
    rows = [[(label, preview.picture()) for label in preview.run(play)] for play in plays]
    preview.close()
    if given.steps and given.game == "hand" and len(classes) == 1 and not given.immersive:
        rows = [[(label, _cropped(each, given.side)) for label, each in row] for row in rows]
    contact_sheet([each for row in rows for each in row], len(rows[0])).save(given.out)


if __name__ == "__main__":
    main()
