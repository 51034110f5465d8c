"""What the hand and sit/stand show in trials that teach, in demonstrations and when they help."""

import numpy as np
import pytest

from bci.events import REST, Cue, Evidence, Outcome
from game.therapy.events import Demonstration, GetReady, RoundStarted
from game.therapy.worlds import Growth
from tests.game.scenes.pictures import across, after, changed, on_screen, pixels, setup

LEVELS = [
    ("hand", ("close",), {"task": "home"}),
    ("hand", ("open",), {}),
    ("hand", ("wrist",), {}),
    ("hand", ("close", "open"), {"task": "fruit"}),
    ("hand", ("left", "right"), {"task": "home"}),
    ("sit_stand", ("feet",), {"task": "garden"}),
    ("sit_stand", ("stand", "sit"), {"view": "first"}),
]
each_level = pytest.mark.parametrize(("scene", "classes", "options"), LEVELS)


def movement(name):
    return "stand" if name == "feet" else name


def success(name, result):
    return Cue(0, 1, name, 6, movement(name), teaches=True), Outcome(0, 1, name, result, "sim")


def away_from_the_sign(preview, picture):
    """Mark the pixels outside a disc round the sign, which is 28% of the height across."""
    height, width, _ = picture.shape
    rows, columns = np.ogrid[:height, :width]
    row = (1 - on_screen(preview, preview.scene.sign.node).y) * height / 2
    return np.hypot(rows - row, columns - width / 2) > 0.18 * height


@each_level
@pytest.mark.parametrize("calibration", [False, True])
def test_a_trial_that_teaches_differs_between_classes_only_in_the_sign(
    preview, scene, classes, options, calibration
):
    given = setup(classes, options=options, calibration=calibration, growth=Growth(3))
    trials = []
    for name in (*classes, REST):
        # Each class gets the evidence that would move the body most, were it allowed to show.
        charge = {each: 0.9 if name in (each, REST) else 0.1 for each in classes}
        cue = Cue(0, 1, name, 6, movement(name), teaches=not calibration)
        preview.load(scene, given)
        steps = GetReady(0, 0.2), 0.2, cue, 0.1, "cue", Evidence(0, {}, charge), 1.3, "evidence"
        trials.append([pixels(preview) for _ in preview.run(steps)])
    *others, rest = trials
    for other in others:
        for one, two in zip(other, rest, strict=True):
            assert changed(one, two).sum() > 50
            assert not (one != two)[away_from_the_sign(preview, one)].any()
    if not calibration:
        assert changed(*rest)[~away_from_the_sign(preview, rest[0])].sum() > 500, "no gauge filled"


@each_level
def test_a_slow_movement_and_a_new_round_are_over_by_the_next_cue(preview, scene, classes, options):
    given = setup(classes, options=options, reduced_motion=True, growth=Growth(4))
    steps = *success(classes[0], "assisted"), 0.2, RoundStarted(0, 2, 2, 10), GetReady(0, 1.5), 1.5
    at_cue = after(preview, scene, given, *steps, Cue(0, 2, REST, 6, teaches=True), 0.01)
    preview.advance(1.0)
    assert (pixels(preview) == at_cue).all()


@each_level
def test_a_demonstration_moves_and_leaves_everything_as_it_was(preview, scene, classes, options):
    given = setup(classes, options=options, reduced_motion=True, growth=Growth(2))
    before = after(preview, scene, given, GetReady(0, 1.5), 0.1)
    for name in classes:
        preview.scene.show(Demonstration(0, name, movement(name), 5.0))
        early, late = (pixels(preview) for _ in preview.run([0.7, "early", 2.0, "late", 2.3]))
        assert changed(early, late).sum() > 100
    list(preview.run([GetReady(0, 1.5), 1.5]))
    # Where a posture comes to rest depends a little on the path to it.
    assert changed(before, pixels(preview)).sum() < 10


@pytest.mark.parametrize(("side", "sign"), [("left", -1), ("right", 1)])
@pytest.mark.parametrize("name", ["close", "open", "wrist"])
def test_a_demonstration_is_made_by_the_affected_hand(preview, name, side, sign):
    steps = Demonstration(0, name, name, 5.0), 1.0
    light, dark = (
        after(preview, "hand", setup((name,), affected_side=side, skin_tone=tone), *steps)
        for tone in (0, 5)
    )
    assert across(changed(light, dark)) * sign > 0.1


@pytest.mark.parametrize(("scene", "name"), [("hand", "close"), ("sit_stand", "feet")])
def test_help_is_slower_than_a_hit_and_has_no_stars(preview, scene, name):
    left_s, stars = {}, {}
    for result in ("hit", "assisted"):
        picture = after(preview, scene, setup((name,), plain=True), *success(name, result), 0.8)
        left_s[result] = preview.scene.busy_s
        stars[result] = (abs(picture - (255, 207, 77)).max(axis=2) < 3).sum()
    assert left_s["assisted"] > left_s["hit"] + 0.2
    assert stars["hit"] > 20
    assert stars["assisted"] == 0


@pytest.mark.parametrize(
    ("scene", "classes"), [("hand", ("close", "open")), ("sit_stand", ("stand", "sit"))]
)
def test_a_replay_may_ask_for_any_movement_at_any_time(preview, scene, classes):
    played = preview.load(scene, setup(classes))
    for name in np.random.default_rng(0).choice(classes, 40):
        list(preview.run([*success(str(name), "hit"), 0.05]))
        gone_on = played.arms["right"].has_hold if scene == "hand" else played.movement.standing
        assert gone_on == (name == classes[0])
