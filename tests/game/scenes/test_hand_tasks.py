"""Every task of the hand, in the home and the garden, as a physiotherapist would check it."""

import numpy as np
import pytest
from panda3d.core import LPoint3, NodePath

from game.games import games
from game.scenes import build_scene
from game.scenes.hand.reach import ELBOW_M, SHOULDER
from game.scenes.hand.repertoire import TASKS
from game.scenes.parts.hand import UPPER_ARM_M
from game.scenes.sit_stand.potting import RECIPES
from game.therapy.activities import ACTIVITIES
from game.therapy.worlds import Growth
from tests.game.scenes import limbs
from tests.game.scenes.pictures import setup

EVERY_TASK = [
    *(("hand", movement, name, "") for movement in TASKS for name in TASKS[movement]),
    *(("sit_stand", movement, name, "roses") for movement in RECIPES for name in RECIPES[movement]),
    *(("sit_stand", movement, "pick", "plum_tree") for movement in RECIPES),
]
PADS_M = 0.004
"""How far a finger's flesh gives where it presses on a thing."""
STEP_S = 0.17


def table(game, classes, **changes):
    given = setup(classes, plain=True, growth=Growth(25), **changes)
    return build_scene(game, NodePath("world"), given)


@pytest.fixture(scope="module")
def tables():
    return {(game, name): table(game, (name,)) for game in ("hand", "sit_stand") for name in TASKS}


def moments(scene, movement):
    """Stop at each moment of a movement: as evidence builds, through it, and into the next task."""
    (arm,) = scene.arms.values()
    for effort in (0.0, 0.5, 1.0):
        arm.update(0.0, effort)
        yield f"evidence {effort}"
    scene.perform(movement, 1.0)
    for step in range(1, 99):
        arm.update(STEP_S, 0.0)
        yield f"{step * STEP_S:.2f} s"
        if not arm.busy_s:
            return


@pytest.mark.parametrize(("game", "movement", "name", "goal"), EVERY_TASK)
def test_a_task_is_sound_in_every_frame(tables, game, movement, name, goal):
    scene = tables[game, movement]
    (arm,) = scene.arms.values()
    # The last movement is looked at, when the dish is fullest. A different task follows it.
    repeats = 1 if scene.recipes[name].uses == 1 else 2
    other = next(each for each in scene.recipes if each != name)
    scene.begin_activity((*[name] * repeats, other), goal)
    for _ in range(repeats - 1):
        scene.perform(movement, 1.0)
    arm.finish()
    task, touched = arm.task, np.zeros(5, bool)
    for moment in moments(scene, movement):
        wrist, gaps = limbs.wrist_of(arm.hand), limbs.gaps_m(arm)
        least, most = {"close": (12, 30), "open": (8, 25), "wrist": (5, 60)}[movement]
        assert least <= wrist.extension_deg <= most, moment
        assert -10 <= wrist.ulnar_deg <= 22, moment
        assert 5 <= wrist.roll_deg <= 165, moment
        assert ELBOW_M - 0.002 < wrist.elbow.z < ELBOW_M + 0.02, moment
        assert (SHOULDER - wrist.elbow).length() == pytest.approx(UPPER_ARM_M, abs=0.005), moment
        bent = limbs.flexions_deg(arm.hand)
        assert ((bent > -12) & (bent < (80, 95, 65))).all(), moment
        assert limbs.above_table_m(arm) > 0, moment
        assert {thing for thing, gap in gaps.items() if gap.min() < -PADS_M} == set(), moment
        if moment in ("evidence 0.0", "evidence 1.0", "1.19 s"):
            eye = arm.hand.node.get_relative_point(scene.root, LPoint3(*scene.viewpoint.eye))
            seen = limbs.in_sight(arm, np.array(eye))
            assert seen.mean() > 0.35, moment
            assert (seen > 0).sum() >= 4, moment
        if moment == "1.19 s" and movement == "close":
            touched = np.min([gaps[part] for part in gaps if part.startswith(task.held.name)], 0)
            assert (touched < 0.004).all(), "a finger is off what the hand holds"
    assert arm.task is not task
    assert task.done == 1


@pytest.mark.parametrize("movement", TASKS)
def test_a_left_hand_is_the_mirror_image_of_a_right_one(movement):
    tips = {}
    for side in ("left", "right"):
        scene = table("hand", (movement,), affected_side=side)
        scene.perform(movement, 1.0)
        scene.animate(0.0, 1.4)
        hand = scene.arms[side].hand
        matrix = np.array(hand.node.get_mat(scene.root))
        tips[side] = limbs.beads(hand)[0] @ matrix[:3, :3] + matrix[3, :3]
    assert tips["left"] * (-1, 1, 1) == pytest.approx(tips["right"], abs=1e-5)


def test_the_steps_on_offer_are_the_tasks_that_exist():
    for game, recipes in (("hand", TASKS), ("sit_stand", RECIPES)):
        offered = games()[game].offer["steps"]
        assert all(sorted(offered[name]) == sorted(recipes[name]) for name in recipes)


def play(scene, steps, quality, goal=""):
    """Yield the task at which each step was made."""
    scene.begin_activity(steps, goal)
    for index in range(len(steps)):
        name = scene.setup.classes[index % len(scene.setup.classes)]
        arm = scene.arms.get(name, scene.arms["right"])
        arm.finish()
        yield arm.order.name
        scene.perform(name, quality)
    for arm in scene.arms.values():
        arm.finish()


def test_each_movement_of_each_activity_does_its_step_and_the_result_stays(tables):
    for activity in (each for each in ACTIVITIES.values() if each.game == "hand"):
        scene = tables["hand", activity.movement]
        steps = tuple(part.task for part in activity.steps(6))
        assert tuple(play(scene, steps, 0.5)) == steps
        arm, dish = scene.arms["right"], scene.recipes[steps[-1]].dish
        assert not dish or dish in arm.served.names, activity.id
        assert arm.node.get_num_children() <= 9, "what was cleared away is still in the scene"


@pytest.mark.parametrize("classes", [("close", "open"), ("left", "right")])
def test_two_commands_share_an_activity(classes):
    steps = ("soup",) * 4 + ("fruit",) * 2
    scene = table("hand", classes)
    assert tuple(play(scene, steps, 0.5)) == steps
    assert all("soup" in arm.served.names for arm in scene.arms.values())


def test_an_activity_with_an_unknown_step_leaves_the_levels_own_tasks():
    scene = table("hand", ("close",), options={"task": "ball"})
    assert set(play(scene, ("soup", "juggle"), 0.5)) == {"ball"}


@pytest.mark.parametrize(("game", "name"), [("hand", "cup"), ("sit_stand", "water")])
@pytest.mark.parametrize("movement", ["close", "wrist"])
def test_a_better_effort_fills_more_and_help_least(tables, game, name, movement):
    scene, levels = tables[game, movement], []
    for quality in (None, 0.5, 1.0):
        steps = play(scene, (name, name), quality)
        next(steps)
        dish = scene.arms["right"].task.dish
        list(steps)
        levels.append(dish.level)
    assert 0 < levels[0] < levels[1] - 0.1 < levels[2] - 0.2


def test_what_is_sown_is_the_plant_that_is_watered(tables):
    scene = tables["sit_stand", "close"]
    dishes = [scene.arms["right"].task.dish for _ in play(scene, ("sow", "water"), 1.0, "roses")]
    assert dishes[0] is dishes[1]
    assert dishes[0].plant.find("**/roses")


@pytest.mark.parametrize("step", ["sow", "water", "pick"])
def test_the_person_who_stands_up_keeps_a_sound_wrist_too(step):
    scene = table("sit_stand", ("feet",))
    scene.begin_activity((step,) * 4, "")
    for movement in ("stand", "sit") * 2:
        scene.perform(movement, 1.0)
        for _ in range(16):
            scene.animate(0.0, 0.2)
            wrist = limbs.wrist_of(scene.person.hands["right"])
            assert 9 < wrist.extension_deg < 41
            assert -13 < wrist.ulnar_deg < 23
