"""The home and the garden: what they hold, and the tasks that they open."""

import pytest

from bci.events import Cue, Outcome
from game.scenes.hand.repertoire import STARTERS, TASKS, repertoire
from game.scenes.sit_stand.chores import chores_for
from game.therapy.activities import ACTIVITIES
from game.therapy.activities.events import ActivityStarted
from game.therapy.worlds import Growth, world_of
from tests.game.scenes.pictures import after, changed, nodes, pixels, setup

GAMES = [("hand", "close"), ("sit_stand", "feet")]
HOME = world_of("hand")


def hit(preview, name, movement=""):
    preview.scene.show(Cue(0, 1, name, 6, movement or name, teaches=True))
    preview.scene.show(Outcome(0, 1, name, "assisted", "sim"))


@pytest.mark.parametrize(("game", "name"), GAMES)
def test_every_visit_and_every_step_of_hits_adds_something_that_shows(preview, game, name):
    world = world_of(game)
    growths = [Growth(visits) for visits in range(len(world.by_effort) + 3)]
    growths += [Growth(growths[-1].visits, hits) for hits, _find in world.by_hits]
    # A task that stays the same leaves the world itself to make the difference.
    options = {"task": "ball" if game == "hand" else "fruit"}
    pictures = [after(preview, game, setup((name,), options=options, growth=g)) for g in growths]
    for growth, before, now in zip(growths[1:], pictures, pictures[1:], strict=False):
        assert changed(before, now).sum() > 40, growth


def test_every_thing_of_the_course_opens_a_task_and_no_task_is_out_of_reach():
    with_tasks = {thing for tasks in TASKS.values() for thing in tasks}
    of_activities = {part.task for each in ACTIVITIES.values() for part in each.parts}
    assert with_tasks - of_activities <= {*STARTERS, "ball", *(find.id for find in HOME.by_effort)}
    assert with_tasks >= {*STARTERS, *(find.id for find in HOME.by_effort)}


@pytest.mark.parametrize("movement", TASKS)
def test_the_home_offers_only_what_it_has_opened_and_the_newest_first(movement):
    for visits in range(60):
        given = setup((movement,), options={"task": "home"}, growth=Growth(visits))
        things = repertoire(given)
        opened = {*STARTERS, *(find.id for find in HOME.by_effort[:visits])}
        assert sorted(things) == sorted(opened & TASKS[movement].keys())
        if visits and (today := HOME.of_visit(visits).id) in TASKS[movement]:
            assert things[0] == today


@pytest.mark.parametrize(
    ("task", "things"),
    [
        ("ball", ["ball"]),
        ("cup", ["tea"]),
        ("fruit", ["fruit"]),
        ("cycle", ["ball", "tea", "fruit"]),
    ],
)
def test_a_level_that_names_its_task_gets_it_in_any_home(task, things):
    for growth in (Growth(), Growth(25)):
        given = setup(("close",), options={"task": task}, growth=growth)
        assert repertoire(given) == things


def test_every_chore_achieves_something_and_gives_way_to_the_next(preview):
    given = setup(("feet",), options={"task": "garden"}, growth=Growth(25), plain=True)
    scene = preview.load("sit_stand", given)
    count = nodes(preview)
    for _ in chores_for(given):
        chore, before = scene.chore, pixels(preview)
        for movement in ("stand", "sit") * 5:
            hit(preview, "feet", movement)
        scene.animate(0.0, 3.19)
        assert scene.chore is chore
        assert changed(before, pixels(preview)).sum() > 40
        while scene.busy_s:
            scene.animate(0.0, 9.0)
        assert scene.chore is not chore
    assert nodes(preview) == count


@pytest.mark.parametrize(
    ("game", "name", "made"),
    [
        ("hand", "wrist", ("soup", "album", "serve")),
        ("sit_stand", "feet", ("roses", "pear_tree")),
        ("sit_stand", "open", ("roses", "pear_tree")),
        ("duck_hunt", "close", ("heron", "jetty")),
    ],
)
def test_what_was_made_on_other_days_is_there_and_an_unknown_name_is_no_fault(
    preview, game, name, made
):
    bare, kept = (after(preview, game, setup((name,), made=each)) for each in ((), made))
    assert changed(bare, kept).sum() > 300
    preview.load(game, setup((name,), made=("", "../gone", "ball")))


def test_standing_up_sows_waters_and_picks_in_an_activitys_order(preview):
    scene, chores = preview.load("sit_stand", setup(("feet",))), []
    steps = ("sow",) * 4 + ("water",) * 2 + ("pick",) * 2
    scene.show(ActivityStarted(0, "roses", steps, "roses"))
    for movement in ("stand", "sit") * 4:
        hit(preview, "feet", movement)
        chores.append(type(scene.chore).__name__)
    assert chores == ["Plant"] * 4 + ["Water"] * 2 + ["Pick"] * 2
    assert scene.root.find("**/made/roses")
