"""What courses and earlier visits give a game."""

from itertools import pairwise

import pytest

from bci.events import Command, Cue
from bci.inputs.sources import SimulatedPatient
from game.records import Store
from game.records.levels import list_levels
from game.records.progress.worlds import growth_of
from game.therapy.activities.events import ActivityStarted, ChoiceOffered, Chosen
from game.therapy.courses import COURSES
from game.therapy.worlds import Growth, worlds
from tests.game.session.playing import of, run

LEVELS = {level.id: level for level in list_levels()}
HOME = worlds()["hand"]


def games_at(course, visit, *, aphasia, control=True):
    movement_of = (lambda level: LEVELS[level].classes) if aphasia else None
    return course.games_at(visit, has_control=lambda _level: control, movement_of=movement_of)


@pytest.mark.parametrize("aphasia", [False, True])
@pytest.mark.parametrize("course", COURSES.values(), ids=COURSES)
def test_every_course_visits_all_three_worlds(course, aphasia):
    played = [game for n in range(1, 26) for game in games_at(course, n, aphasia=aphasia)]
    assert {LEVELS[level].game for level, _count in played} == {"hand", "duck_hunt", "sit_stand"}


@pytest.mark.parametrize("control", [False, True])
def test_with_aphasia_a_stroke_visit_has_one_movement_in_several_worlds_and_the_same_dose(control):
    for visit in range(1, 26):
        usual, simple = (
            games_at(COURSES["hand"], visit, aphasia=aphasia, control=control)
            for aphasia in (False, True)
        )
        assert len({LEVELS[level].classes for level, _count in simple}) == 1
        assert len({LEVELS[level].game for level, _count in simple}) == len(simple) > 1
        assert sum(count for _level, count in simple) == sum(count for _level, count in usual)


def test_a_wish_changes_the_order_of_finds_and_loses_none():
    for world in worlds().values():
        assert world.found_by_effort(Growth(12)) == world.by_effort[:12]
        growth = Growth(1)
        while growth.visits < 25:
            had, wishes = world.found(growth), world.to_wish_for(growth)
            wish = wishes[-1].id if wishes else ""
            growth = Growth(growth.visits + 1, wishes=(*growth.wishes, wish))
            assert world.found(growth)[:-1] == had
            assert world.newest(growth).id == wish or not wish
        assert set(world.found(growth)) == set(world.by_effort)
        assert growth.wishes.count("") >= 8


def test_visits_in_a_row_share_no_activity_and_the_world_keeps_results_and_wishes(home):
    def wish(session, event):
        if isinstance(event, ChoiceOffered) and event.lit is None:
            session.choose(event.options[-1])

    with Store.open(home) as store:
        store.patients.add("P1")
        begun = []
        for _visit in range(4):
            options = {"visit_id": store.visits.begin("P1"), "choosing": True, "assisted": True}
            events = run(store, "hand-grasp", None, trials=20, react=wish, **options)[1]
            begun.append({event.activity for event in of(ActivityStarted, events)})
        growth = growth_of(store, "P1", "hand")
    assert all(len(one) == 2 and not one & other for one, other in pairwise(begun))
    assert len(growth.made) == 8
    found = [find.id for find in HOME.found(growth)]
    assert found == ["juice", "breakfast", "music_box", "basil"]
    assert HOME.wished_for(growth).id == "soup"


def test_a_patient_chooses_with_their_decoded_signal_and_no_output_hears_of_it(home):
    source = SimulatedPatient(seed=1, speed=None)

    def want_the_second(session, event):
        if isinstance(event, ChoiceOffered):
            source.follow("close" if event.lit == 1 else None, 0.0)
        elif isinstance(event, Cue):
            session.stop()

    with Store.open(home) as store:
        store.patients.add("P1")
        events = run(store, "hand-grasp", source, choosing=True, react=want_the_second)[1]
    (chosen,) = of(Chosen, events)
    assert (chosen.option, chosen.by_patient) == (of(ChoiceOffered, events)[0].options[1], True)
    assert not of(Command, events)
