"""The sit/stand avatar and the virtual hand."""

import gc
import weakref
from itertools import combinations

import numpy as np
import pytest
from PIL import Image

from bci.events import Command, Cue, Evidence, Outcome
from game.engine.drawing import rgb
from game.scenes.parts import SKIN_TONES, sizes
from game.scenes.parts.avatars import AVATARS, portrait
from game.scenes.sit_stand import skeleton
from game.therapy.worlds import Growth
from tests.game.scenes.pictures import across, after, changed, nodes, pixels, setup
from tools.testing.scene_script import steps_for

TASKS = [("sit_stand", "feet", "stand"), ("hand", "close", "close")]
each_task = pytest.mark.parametrize(("scene", "name", "movement"), TASKS)


@pytest.mark.parametrize(
    ("scene", "classes", "changes"),
    [
        ("sit_stand", ("feet",), {}),
        ("sit_stand", ("stand", "sit"), {"options": {"view": "first"}}),
        ("sit_stand", ("feet",), {"immersive": True, "quality": "high"}),
        ("hand", ("close",), {"immersive": True, "quality": "high"}),
        ("hand", ("close", "open"), {"affected_side": "left", "skin_tone": 5}),
        ("hand", ("left", "right"), {"reduced_motion": True}),
        ("hand", ("open",), {"plain": True}),
        ("hand", ("wrist",), {"growth": Growth(40, 300)}),
    ],
)
def test_every_phase_is_drawn_and_nothing_is_left(preview, scene, classes, changes):
    before, given = nodes(preview), setup(classes, **changes)
    built = weakref.ref(preview.load(scene, given))
    seen = [pixels(preview) for _ in preview.run(steps_for(scene, given))]
    assert len({picture.tobytes() for picture in seen}) > 0.6 * len(seen)
    preview.unload()
    gc.collect()
    assert (nodes(preview), built()) == (before, None)


@each_task
def test_evidence_and_a_hit_show_and_a_raw_command_does_not(preview, scene, name, movement):
    def picture(*steps):
        return after(preview, scene, setup((name,)), Cue(0, 1, name, 6, movement), 1.0, *steps)

    idle = picture(1.0)
    some, much = (picture(Evidence(0, {}, {name: charge}), 1.0) for charge in (0.4, 0.95))
    assert 50 < changed(idle, some).sum() < changed(idle, much).sum()
    assert (picture(Command(0, name, "sim"), 1.0) == idle).all()
    assert changed(picture(1 / 60), picture(Outcome(0, 1, name, "hit", "sim"), 1 / 60)).sum() > 30


@pytest.mark.parametrize(("side", "sign"), [("left", -1), ("right", 1)])
def test_the_hand_is_on_the_affected_side_in_the_chosen_tone(preview, side, sign):
    light, dark = (
        after(preview, "hand", setup(("close",), affected_side=side, skin_tone=tone), 0.1)
        for tone in (0, 5)
    )
    skin = changed(light, dark)
    assert across(skin) * sign > 0.1
    assert light[skin].mean() > dark[skin].mean() + 40


def test_a_rise_leans_first_keeps_the_shins_whole_and_never_sinks_into_the_seat():
    seated, _lean = skeleton.posture(0)
    for rise in np.linspace(0, 1, 41):
        hips, lean_deg = skeleton.posture(rise)
        bones = skeleton.trunk_and_legs(hips, lean_deg)
        assert (bones["right_shin"].at - skeleton.ANKLE).length() == pytest.approx(0.41, abs=2e-3)
        assert seated.z <= hips.z + 1e-6
        assert hips.z > sizes.SEAT_HEIGHT_M
    assert skeleton.posture(0.25) == (seated, pytest.approx(28, abs=5))
    assert skeleton.posture(1)[1] == 0


def test_no_two_avatars_look_alike_and_each_has_a_portrait_in_every_tone(preview):
    numbers = range(len(AVATARS))
    people = [after(preview, "sit_stand", setup(("feet",), avatar=number)) for number in numbers]
    assert all(changed(one, other).sum() > 500 for one, other in combinations(people, 2))
    paths = [portrait(number, tone) for number in numbers for tone in range(len(SKIN_TONES))]
    assert len({path.read_bytes() for path in paths}) == len(paths)
    with Image.open(paths[0]) as picture:
        assert picture.width == picture.height


@pytest.mark.parametrize("tone", range(len(SKIN_TONES)))
@pytest.mark.parametrize(("scene", "name"), [("hand", "close"), ("sit_stand", "feet")])
def test_a_plain_backdrop_has_no_scenery_and_stands_out_from_the_skin(preview, scene, name, tone):
    given = setup((name,), plain=True, skin_tone=tone, growth=Growth(25, 300))
    picture = after(preview, scene, given)
    sides = np.concatenate([picture[:, :90], picture[:200, -60:]], axis=None).reshape(-1, 3)
    backdrop = np.unique(sides, axis=0)
    assert len(backdrop) <= 2

    def luminance(colour):
        return (np.asarray(colour) ** 2.2) @ (0.2126, 0.7152, 0.0722) + 0.05

    ratios = luminance(backdrop / 255) / luminance(rgb(SKIN_TONES[tone]))
    assert np.maximum(ratios, 1 / ratios).min() > 3
