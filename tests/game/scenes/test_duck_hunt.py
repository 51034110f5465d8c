from itertools import combinations

import numpy as np
import pytest

from bci.events import Cue, Outcome
from game.scenes.duck_hunt.layout import LILIES
from game.scenes.outdoors import SETTINGS
from game.scenes.outdoors.settings import setting_of_round, settings_of_visit
from game.therapy.activities.events import ActivityEnded, ActivityStarted
from game.therapy.events import GetReady, Reward, RoundStarted
from game.therapy.worlds import Growth
from game.therapy.worlds.marsh import WORLD
from tests.game.scenes.pictures import after, changed, nodes, on_screen, pixels, setup
from tools.art.marsh.boat import half_beam
from tools.testing.scene_script import Script


def shown(preview, name):
    return [node for node in preview.world.find_all_matches(f"**/{name}") if not node.is_hidden()]


def test_ducks_fly_further_out_by_degrees_and_stay_in_view(preview):
    places = []
    for placement in (-1, -0.7, -0.4, 0.4, 1):
        name = "left" if placement < 0 else "right"
        preview.load("duck_hunt", setup())
        list(preview.run([Cue(0, 1, name, 7, placement=placement), 6.5]))
        places.append(on_screen(preview, *shown(preview, "flying")).x)
    assert places == sorted(places)
    assert -0.8 < places[0] < -0.6
    assert 0.6 < places[-1] < 0.8


def test_a_lure_runs_from_the_seen_side_to_the_duck_and_ends_with_the_trial(preview):
    after(preview, "duck_hunt", setup(), Cue(0, 1, "left", 7, placement=-1, lure=True), 2.0)
    arrows = [on_screen(preview, arrow).x for arrow in shown(preview, "lure/*")]
    assert max(arrows) > 0
    assert min(arrows) < -0.3
    preview.scene.show(Outcome(0, 1, "left", "void", "sim"))
    assert not shown(preview, "lure/*")


def days(visits, chosen="cycle", rounds=4):
    settings = settings_of_visit(WORLD, Growth(visits), chosen)
    return [setting_of_round(settings, number + 1).name for number in range(rounds)]


def test_rounds_go_through_the_days_that_were_found_and_a_new_one_comes_first():
    assert set(days(4)) == {"day"}
    assert days(5) == ["dawn", "day", "dawn", "day"]
    assert sorted(days(25, rounds=len(SETTINGS))) == sorted(SETTINGS)
    assert days(4, "dusk") == ["dusk"] * 4
    assert days(23, "dusk") == ["winter", "dusk", "dusk", "dusk"]


def test_each_kind_of_day_looks_different_and_is_the_same_whether_it_opens_or_follows(preview):
    preview.load("duck_hunt", setup(growth=Growth(25), reduced_motion=True))
    preview.world.find("**/aboard").stash()
    rounds = {}
    for number, name in enumerate(days(25, rounds=len(SETTINGS)), 1):
        list(preview.run([RoundStarted(0, number, 7, 10), 2.5]))
        rounds[name] = pixels(preview)
    assert min(changed(a, b).mean() for a, b in combinations(rounds.values(), 2)) > 1 / 3
    for name in ("dusk", "winter"):
        named = setup(growth=Growth(25), reduced_motion=True, options={"setting": name})
        preview.load("duck_hunt", named).root.find("aboard").stash()
        preview.advance(0.1)
        assert changed(pixels(preview), rounds[name]).mean() < 0.002


@pytest.mark.parametrize(("name", "side"), [("left", -1), ("right", 1)])
def test_in_a_teaching_trial_the_duck_comes_with_the_outcome_on_its_side(preview, name, side):
    script = Script(("left", "right"), teaches=True)
    after(preview, "duck_hunt", setup(), script.cue(name), 2.0)
    assert not shown(preview, "flying")
    list(preview.run([*script.outcome(name, "hit"), 0.6]))
    assert on_screen(preview, *shown(preview, "flying")).x * side > 0.25


def test_the_slowest_consequence_is_over_before_the_next_cue(preview):
    script = Script(("left", "right"), teaches=True)
    preview.load("duck_hunt", setup())
    before = nodes(preview)
    list(preview.run([script.cue("left"), 1.0, *script.outcome("left", "assisted")]))
    list(preview.run([3.0, GetReady(0, 1.0), 1.0]))
    assert nodes(preview) == before


def test_no_hand_hides_a_lily(preview):
    after(preview, "duck_hunt", setup(), Reward(0, 1, "success", 10, 10, len(LILIES) + 1), 4.0)
    both = pixels(preview)
    preview.world.find("**/hands").stash()
    lilies = pixels(preview)
    for lily in preview.world.find_all_matches("**/flower"):
        lily.stash()
    flowers = changed(lilies, pixels(preview))
    assert flowers.sum() > 300
    assert not (flowers & changed(both, lilies)).any()


def test_the_otters_tail_stays_on_the_deck_in_every_mood(preview):
    preview.load("duck_hunt", setup(plain=True))
    tail, script = preview.world.find("**/tail"), Script(("left", "right"))
    for name in ("left", "rest", "right"):
        preview.scene.show(script.cue(name))
        for _ in range(6):
            preview.advance(0.5)
            low, high = tail.get_tight_bounds(preview.world)
            # Even the corners of its box are inside the rail, which is 5 cm wide.
            assert max(-low.x, high.x) < half_beam(np.array(high.y)) - 0.05


def test_only_earned_ducks_stay_and_only_for_the_round(preview):
    script = Script(("left", "right"))
    preview.load("duck_hunt", setup())
    for result in ("hit", "miss", "assisted", "hit", "wrong", "void"):
        list(preview.run(script.brief("left", result)))
    preview.advance(2)
    assert len(shown(preview, "afloat")) == 2
    list(preview.run([RoundStarted(0, 2, 4, 10), 3.0]))
    assert not shown(preview, "afloat")


@pytest.mark.parametrize("mode", ["hunt", "photo"])
def test_trials_back_to_back_leave_nothing_behind(preview, mode):
    script = Script(("left", "right"))
    preview.load("duck_hunt", setup(options={"mode": mode}))
    before = nodes(preview)
    for name, result in [
        ("left", "hit"),
        ("rest", "held"),
        ("right", "miss"),
        ("rest", "moved"),
    ] * 7:
        list(preview.run([script.cue(name), 0.4, *script.outcome(name, result)]))
    list(preview.run([RoundStarted(0, 2, 4, 10), 0.5, RoundStarted(0, 3, 4, 10), 5.0]))
    assert nodes(preview) == before


def test_the_photo_mode_makes_a_print_and_no_duck_tumbles(preview):
    def steepest(mode):
        after(preview, "duck_hunt", setup(options={"mode": mode}), Cue(0, 1, "left", 6), 2.0)
        (duck,) = shown(preview, "flying")
        preview.scene.show(Outcome(0, 1, "left", "hit", "sim", "left"))
        assert len(shown(preview, "print")) == (mode == "photo")
        upright = []
        for _ in range(12):
            preview.advance(0.1)
            upright.append(duck.get_quat(preview.world).get_up().z)
        return min(upright)

    assert steepest("hunt") < 0
    assert steepest("photo") > 0.7


def test_a_streak_opens_lilies_and_a_bonus_brings_a_rainbow(preview):
    def celebrated(kind, streak):
        return after(preview, "duck_hunt", setup(), Reward(0, 1, kind, 10, 10, streak), 2.5)

    plain = celebrated("success", 1)
    assert changed(plain, celebrated("success", 5)).sum() > 150
    assert changed(plain, celebrated("bonus", 1))[: len(plain) // 2].sum() > 1000


@pytest.mark.parametrize("heading", [90, 180, 270])
def test_in_a_headset_there_is_marsh_all_round(preview, heading):
    preview.load("duck_hunt", setup(immersive=True))
    preview.camera.set_hpr(heading, 0, 0)
    picture = pixels(preview)
    green = picture[..., 1] > picture[..., 2] + 20
    assert green.any(axis=0).mean() > 0.8


def outing(preview, steps, result, quality, **changes):
    """Stop after each movement of an outing to the heron, made with one hand."""
    script = Script(("close",), quality=quality)
    scene = preview.load("duck_hunt", setup(("close",), plain=True, **changes))
    scene.show(ActivityStarted(0, "outing", steps, "heron"))
    for _ in steps:
        list(preview.run([script.cue("close"), 0.1, *script.outcome("close", result)]))
        scene.update(0.0 if steps == ("photo",) else 4.0)
        yield scene


def test_a_better_stroke_glides_further_and_the_last_always_arrives(preview):
    ways = {
        (result, quality): [
            (scene.voyage.rowed_m, scene.voyage.goal.get_y(preview.world))
            for scene in outing(preview, ("row",) * 3, result, quality)
        ]
        for result, quality in (("miss", 0), ("assisted", 0), ("hit", 1))
    }
    missed, helped, best = map(np.array, ways.values())
    assert not missed[:, 0].any()
    assert (best[:, 0] > 2 * helped[:, 0]).all()
    assert best[0, 1] < helped[0, 1] < missed[0, 1]
    assert best[-1, 1] == pytest.approx(helped[-1, 1])


def test_a_better_effort_takes_a_sharper_photograph_which_stays_in_the_boat(preview):
    def sharpness(quality):
        next(outing(preview, ("photo",), "hit", quality, reduced_motion=True))
        (shot,) = shown(preview, "print")
        shot.set_pos_hpr_scale((0, 3, 1.1), (0, 0, 0), (1, 1, 1))
        return np.percentile(abs(np.diff(pixels(preview)[70:150, 190:290], axis=1)), 99.5)

    assert sharpness(1.0) > 1.3 * sharpness(0.0)
    assert not shown(preview, "album/print")
    preview.scene.show(ActivityEnded(0, "outing", finished=True))
    assert len(shown(preview, "album/print")) == 1


@pytest.mark.parametrize(("side", "sign"), [("left", -1), ("right", 1)])
def test_with_one_hand_the_duck_flies_on_its_side(preview, side, sign):
    after(preview, "duck_hunt", setup(("wrist",), affected_side=side), Cue(0, 1, "wrist", 6), 1.0)
    (hand,) = shown(preview, "*-hand")
    assert on_screen(preview, hand).x * sign > 0.3
    assert on_screen(preview, *shown(preview, "flying")).x * sign > 0.25


def test_on_a_slow_computer_every_plant_still_takes_the_new_season(preview):
    def in_winter(frames):
        scene = preview.load("duck_hunt", setup(growth=Growth(25, 400), reduced_motion=True))
        scene.show(RoundStarted(0.0, 7, 7, 10))
        for _ in range(frames):
            scene.update(2.1 / frames)
        preview.advance(1.2)
        return pixels(preview)

    assert not changed(in_winter(4), in_winter(40)).any()
