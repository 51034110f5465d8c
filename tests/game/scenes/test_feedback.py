"""The limb follows the evidence in every game, and stillness is what a rest rewards."""

import numpy as np
import pytest
from panda3d.core import NodePath

from bci.events import REST, Cue, Evidence, Outcome, SessionStarted
from game.engine.drawing import rgb
from game.scenes import build_scene
from game.scenes.feedback import Feedback
from game.scenes.gauge import CALM
from game.scenes.signs import GOLD
from tests.game.scenes import limbs
from tests.game.scenes.pictures import after, changed, pixels, setup

FRAME_S = 1 / 60
ONE_HAND = [
    (game, (name,))
    for game in ("hand", "sit_stand", "duck_hunt")
    for name in ("close", "open", "wrist")
]
LEVELS = [
    *ONE_HAND,
    ("hand", ("close", "open")),
    ("sit_stand", ("feet",)),
    ("sit_stand", ("stand", "sit")),
    *((game, ("right", "left")) for game in ("hand", "duck_hunt", "bar")),
]


def curve(charges, *, focus="motor", cue=None, **changes):
    """The level in each frame, with a new charge every eighth."""
    feedback, levels = Feedback(setup(("close",), **changes)), []
    feedback.show(SessionStarted(0, "play", ("close",), "sim", focus=focus))
    feedback.show(cue or Cue(0, 1, "close", 6, teaches=True, in_view=True))
    for charge in charges:
        feedback.show(Evidence(0, {}, {"close": charge}))
        for _ in range(8):
            feedback.update(FRAME_S)
            levels.append(feedback.level("close"))
    return np.array(levels)


def test_the_decoders_steps_become_a_smooth_rise_and_fall():
    levels = curve([0.2, 0.4, 0.6, 0.8, 0.8, 0.8, 0.8, *[0.0] * 9])
    assert levels.max() > 0.75
    assert levels[-1] == 0
    assert abs(np.diff(levels[:56])).max() < 0.03


def test_a_charge_out_of_range_cannot_bend_a_limb_too_far():
    levels = curve([7.0] * 9 + [float("nan"), -3.0])
    assert ((levels >= 0) & (levels <= 1)).all()


def test_a_muscle_shows_within_three_frames():
    assert curve([1.0], focus="muscle")[2] > 0.8


def test_nothing_shows_in_a_calibration_or_a_trial_that_is_not_in_view():
    assert not curve([0.9], cue=Cue(0, 1, "close", 6, teaches=True)).any()
    assert not curve([0.9], calibration=True).any()


def test_a_decision_left_over_from_the_last_trial_does_not_twitch_the_limb():
    assert not curve([0.9], cue=Cue(0, 1, "close", 6, reaction_s=0.75)).any()


def run(scene, *steps):
    for step in steps:
        if isinstance(step, float):
            for _ in range(round(step / 0.1)):
                scene.update(0.1)
        else:
            scene.show(step)


def posture_deg(scene, name):
    """The angle that a movement changes, counted in the movement's direction."""
    if hasattr(scene, "person"):
        return -scene.person.bones["chest"].turn.get_hpr().y
    hand = scene.arms["right"].hand if hasattr(scene, "arms") else scene.hands.arms[name].hand
    if name == "wrist":
        return limbs.wrist_of(hand).extension_deg
    return limbs.flexions_deg(hand).sum(axis=1).mean() * (-1 if name == "open" else 1)


@pytest.mark.parametrize(("game", "classes"), LEVELS)
def test_the_limb_rises_and_sinks_with_the_evidence_at_rest_as_on_a_cue(game, classes):
    scene = build_scene(game, NodePath("world"), setup(classes, plain=True, reduced_motion=True))
    name, angles = classes[0], {}
    for cue, result in ((name, "miss"), (REST, "held")):
        run(scene, Cue(0, 1, cue, 9, "stand" if cue == "feet" else cue, teaches=True, in_view=True))
        angles[cue] = []
        for charge in (0.0, 0.3, 0.6, 0.9, 0.0):
            run(scene, Evidence(0, {}, {name: charge}), 1.2)
            angles[cue].append(posture_deg(scene, name))
        run(scene, Outcome(0, 1, cue, result, "sim"), 0.5)
    idle, *rising, faded = angles[name]
    assert (np.diff([idle, *rising]) > 4).all()
    assert rising[-1] - idle > 18
    assert faded == pytest.approx(idle, abs=0.5)
    assert angles[REST] == pytest.approx(angles[name], abs=0.5)


def test_a_hand_that_has_hold_loosens_as_the_evidence_to_open_grows():
    scene = build_scene(
        "hand", NodePath("world"), setup(("close", "open"), options={"task": "fruit"})
    )
    run(scene, Cue(0, 1, "close", 6), Outcome(0, 1, "close", "hit", "sim"), 3.0, Cue(0, 2, REST, 6))
    holding_deg = posture_deg(scene, "open")
    run(scene, Evidence(0, {}, {"open": 0.9}), 1.2)
    assert posture_deg(scene, "open") > holding_deg + 30


def coloured(picture, colour):
    return (abs(picture - 255 * np.array(colour)).max(axis=2) < 3).sum()


@pytest.mark.parametrize(("game", "name"), [("hand", "close"), ("duck_hunt", "left")])
def test_at_rest_the_ring_fills_with_stillness_and_evidence_earns_no_gold(preview, game, name):
    def rest(charge):
        steps = Cue(0, 1, REST, 2), Evidence(0, {}, {name: charge}), 1.8
        return after(preview, game, setup((name,), plain=True), *steps)

    still, restless = rest(0.0), rest(0.9)
    assert coloured(still, CALM) > 4 * coloured(restless, CALM) + 50
    assert coloured(restless, GOLD) == 0


@pytest.mark.parametrize(
    ("game", "classes"), [*ONE_HAND, ("sit_stand", ("feet",)), ("hand", ("left", "right"))]
)
def test_no_sign_ring_or_butterfly_covers_the_limb(preview, game, classes):
    given = setup(classes, plain=True, skin_tone=0, options={"task": "fruit"})
    preview.load(game, given)
    body = preview.world.find_all_matches("**/person")
    body += preview.world.find_all_matches("**/*-hand")
    for cue in (classes[0], REST):
        evidence = Evidence(0, {}, dict.fromkeys(classes, 0.1 if cue == REST else 1.0))
        list(preview.run([Cue(0, 1, cue, 1, "stand" if cue == "feet" else cue), evidence, 1.2]))
        body.set_color_scale(*rgb("#ff00ff"), 1)
        shown = pixels(preview)
        over = [
            node
            for name in ("central sign", "gauge", "butterfly")
            for node in preview.world.find_all_matches(f"**/{name}")
        ]
        over = [node for node in over if not node.is_hidden()]
        for node in over:
            node.hide()
        bare = pixels(preview)
        limb = bare[..., ::2].min(axis=2) > bare[..., 1] + 50
        assert limb.sum() > 1000
        assert changed(shown, bare).sum() > 500
        assert not (changed(shown, bare) & limb).any()
        for node in over:
            node.show()
