"""What Duck Hunt, the bar and the rover must all do."""

import gc
import weakref
from itertools import combinations

import numpy as np
import pytest

from bci.events import Command, Cue, Evidence, Moved, Outcome, SessionStarted
from game.scenes.central_sign import SIGN_SHARE
from game.therapy.events import Demonstration, GetReady
from game.therapy.worlds import Growth
from tests.game.scenes.pictures import across, after, changed, nodes, on_screen, pixels, setup
from tools.screenshots.preview_scene import FRAME_S
from tools.testing.scene_script import Script, steps_for

SCENES = ["duck_hunt", "bar", "rover"]
CUED = ["duck_hunt", "bar"]


def evidence(**charge):
    return Evidence(0, {}, {"left": 0.0, "right": 0.0} | charge)


@pytest.mark.parametrize("scene", SCENES)
@pytest.mark.parametrize(
    "changes",
    [{}, {"quality": "high", "immersive": True}, {"reduced_motion": True, "plain": True}],
    ids=["low", "immersive", "calm"],
)
def test_every_phase_is_drawn_and_nothing_is_left(preview, scene, changes):
    before = nodes(preview)
    given = setup(growth=Growth(25, 300), **changes)
    built = weakref.ref(preview.load(scene, given))
    seen = [pixels(preview) for _ in preview.run(steps_for(scene, given))]
    assert all(picture.std() > 10 for picture in seen)
    assert len({picture.tobytes() for picture in seen}) > 0.6 * len(seen)
    preview.unload()
    gc.collect()
    assert nodes(preview) == before
    assert built() is None


def outside_the_sign(preview):
    """(rows, columns): the pixels that the central sign's disc does not cover."""
    middle = on_screen(preview, preview.world.find("**/central sign"))
    width, height = preview.picture().size
    rows, columns = np.ogrid[:height, :width]
    assert abs(middle.x) < 1e-3
    assert abs(middle.y) < 0.35
    away = np.hypot(rows + 0.5 - (1 - middle.y) * height / 2, columns + 0.5 - width / 2)
    return away > SIGN_SHARE * height / 2 + 1


@pytest.mark.parametrize("scene", SCENES)
@pytest.mark.parametrize("calibration", [False, True], ids=["play", "calibration"])
def test_trials_that_teach_differ_between_classes_only_in_the_sign(preview, scene, calibration):
    def trial(name, placement, leading):
        """Even with a placement, a lure and evidence for different sides."""
        cue = Cue(0, 1, name, 4, name, placement=placement, lure=True, teaches=not calibration)
        preview.load(scene, setup(calibration=calibration, growth=Growth(23, 300)))
        steps = GetReady(0, 1), 0.3, cue, 0.1, "cue", evidence(**{leading: 0.8}), 2.2, "late"
        return np.array([pixels(preview) for _ in preview.run(steps)])

    trials = trial("left", -1, "left"), trial("right", 1, "right"), trial("rest", 0.5, "left")
    outside = outside_the_sign(preview)
    for first, second in combinations(trials, 2):
        assert (first == second)[:, outside].all()
        assert all(changed(*pair).sum() > 100 for pair in zip(first, second, strict=True))


@pytest.mark.parametrize("scene", SCENES)
def test_the_sign_stays_for_the_whole_trial_and_its_gauge_fills_evenly(preview, scene):
    given, cue = setup(reduced_motion=True), Cue(0, 1, "left", 6, teaches=True)
    early = after(preview, scene, given, 2.0, cue, 0.5)
    preview.advance(5.0)
    assert not changed(early, pixels(preview)).any()
    list(preview.run([evidence(right=0.6), 1.0]))
    filled = changed(early, pixels(preview))
    assert filled.sum() > 300
    assert abs(across(filled)) < 0.01


@pytest.mark.parametrize("scene", SCENES)
@pytest.mark.parametrize(("name", "side"), [("left", -1), ("right", 1)])
def test_a_demonstration_closes_the_named_hand_and_leaves_nothing(preview, scene, name, side):
    # The plain backdrop keeps the scenery's own movement out of it.
    idle = after(preview, scene, setup(calibration=side < 0, plain=True, reduced_motion=True), 2.0)
    steps = Demonstration(0, name, name, 5.0), 1.7, "shut", 0.9, "open", 4.5, "over"
    shut, opened, over = (pixels(preview) for _ in preview.run(steps))
    assert changed(shut, opened).sum() > 1000
    assert across(changed(shut, opened)) * side > 0.15
    assert changed(idle, over).sum() < 60


@pytest.mark.parametrize("scene", SCENES)
def test_the_plain_backdrop_is_dark_and_the_same_however_the_world_has_grown(preview, scene):
    new, full = (
        after(preview, scene, setup(plain=True, growth=growth), 0.1)
        for growth in (Growth(1), Growth(25, 300))
    )
    assert (new == full).all()
    assert new[: len(new) // 6].max() < 120


@pytest.mark.parametrize("scene", CUED)
@pytest.mark.parametrize("teaches", [False, True])
def test_help_is_slower_and_plainer_than_a_hit(preview, scene, teaches):
    def consequence(result):
        before = after(preview, scene, setup(plain=True), Cue(0, 1, "left", 6, teaches=teaches), 1)
        quality = 0.5 * (result == "hit")
        list(preview.run([Outcome(0, 1, "left", result, "sim", quality=quality), 0.3]))
        stars = len(preview.world.find_all_matches("**/sparkles/*"))
        preview.advance(1.9)
        if scene == "bar":
            return stars, changed(before, pixels(preview))[:, :190].sum() > 1000
        return stars, not preview.world.find("**/flying").is_hidden()

    stars, still_under_way = consequence("hit")
    assert stars >= 8
    assert not still_under_way
    assert consequence("assisted") == (0, True)


@pytest.mark.parametrize("scene", CUED)
@pytest.mark.parametrize(("calm", "teaches"), [(False, True), (True, False)])
@pytest.mark.parametrize(("name", "result"), [("left", "hit"), ("rest", "held")])
def test_a_success_shows_in_the_next_frame(preview, scene, calm, teaches, name, result):
    trial = Cue(0, 1, name, 6, teaches=teaches), 2.0
    outcome = Outcome(0, 1, name, result, "keyboard", name if result == "hit" else None)
    without = after(preview, scene, setup(reduced_motion=calm), *trial, 1 / 60)
    rewarded = after(preview, scene, setup(reduced_motion=calm), *trial, outcome, 1 / 60)
    assert changed(without, rewarded).sum() > 60


@pytest.mark.parametrize("scene", SCENES)
def test_a_raw_command_does_nothing(preview, scene):
    trial = Cue(0, 1, "left", 6), 1.0
    without = after(preview, scene, setup(), *trial, 0.5)
    assert (after(preview, scene, setup(), *trial, Command(0, "left", "sim"), 0.5) == without).all()


@pytest.mark.parametrize("scene", CUED)
@pytest.mark.parametrize(("name", "side"), [("left", -1), ("right", 1)])
def test_evidence_grows_on_the_cued_side(preview, scene, name, side):
    none, some, much = (
        after(preview, scene, setup(), Cue(0, 1, name, 6), 1, evidence(**{name: charge}), 1)
        for charge in (0, 0.4, 0.9)
    )
    assert 100 < changed(none, some).sum() < changed(none, much).sum()
    assert across(changed(none, much)) * side > 0.2


@pytest.mark.parametrize("scene", CUED)
def test_hit_assisted_and_miss_look_different(preview, scene):
    hit, assisted, miss = (
        after(
            preview,
            scene,
            setup(),
            Cue(0, 1, "left", 6),
            1,
            Outcome(0, 1, "left", result, "sim"),
            0.4,
        )
        for result in ("hit", "assisted", "miss")
    )
    assert changed(hit, assisted).sum() > 100
    assert changed(assisted, miss).sum() > 100


@pytest.mark.parametrize("scene", SCENES)
def test_with_reduced_motion_an_idle_scene_stands_still(preview, scene):
    first = after(preview, scene, setup(reduced_motion=True), 3.0)
    preview.advance(1.3)
    assert not changed(first, pixels(preview)).any()


@pytest.mark.parametrize("scene", CUED)
def test_a_hit_does_not_flash(preview, scene):
    script = Script(("left", "right"))
    after(preview, scene, setup(options={"mode": "photo"}), script.cue("left"), 2.0)
    brightness = [pixels(preview).mean()]
    list(preview.run(script.outcome("left", "hit")))
    for _ in range(12):
        preview.advance(FRAME_S)
        brightness.append(pixels(preview).mean())
    assert 0 < abs(np.diff(brightness)).max() < 0.025 * 255


def test_in_free_play_the_bar_follows_evidence_and_commands(preview):
    start = SessionStarted(0, "play", ("left", "right"), "sim", cued=False)
    idle = after(preview, "bar", setup(), start, 0.3)
    assert across(changed(idle, after(preview, "bar", setup(), start, evidence(left=0.7), 0.3))) < 0
    pressed = after(preview, "bar", setup(), start, Command(0, "right", "keyboard"), 0.3)
    assert across(changed(idle, pressed)) > 0.3


def test_the_rover_drives_only_between_go_and_stop_and_stays_in_view(preview):
    preview.load("rover", setup(("right", "left")))
    robot = preview.world.find("**/body")
    start = robot.get_pos(preview.world)
    list(preview.run([evidence(right=0.99), 2.0]))
    assert robot.get_pos(preview.world) == start
    preview.scene.show(Moved(0, True, "command"))
    places = []
    for _ in range(24):
        preview.advance(1.0)
        places.append(robot.get_x(preview.world))
        assert preview.camera.node().is_in_view(robot.get_pos(preview.camera))
    assert min(places) < -1.5 < 1.5 < max(places)
    stopped_at = robot.get_pos(preview.world)
    list(preview.run([Moved(0, False, "timeout"), 3.0]))
    assert (robot.get_pos(preview.world) - stopped_at).length() < 0.06


def test_the_rover_shows_evidence_on_the_side_of_each_hand(preview):
    given = setup(("right", "left"))
    idle = after(preview, "rover", given, 1.0)
    assert across(changed(idle, after(preview, "rover", given, evidence(right=0.8), 1.0))) > 0
    assert across(changed(idle, after(preview, "rover", given, evidence(left=0.8), 1.0))) < 0


def test_a_charge_that_is_no_number_counts_as_none_for_the_rover_too(preview):
    def shown(charge):
        return after(preview, "rover", setup(plain=True), evidence(left=charge), 0.5)

    assert not changed(shown(float("nan")), shown(0.0)).any()
