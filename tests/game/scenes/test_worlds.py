"""The catalogues, a patient's growth, and the widgets that show them."""

from datetime import timedelta
from itertools import product
from random import Random

import numpy as np
import pytest

from game.engine.ui import Column
from game.records import Store
from game.records.levels import list_levels, load_level
from game.records.progress.worlds import gains_of, growth_in_play, growth_of, growths_of
from game.scenes.own_picture import cut_out_path, with_patient
from game.scenes.parts import SKIN_TONES
from game.scenes.parts.avatars import AVATARS
from game.screens.shell import AppScreen
from game.screens.worlds import AlbumScreen, world_card
from game.screens.worlds.pictures import find_path, view_path, world_picture
from game.screens.worlds.widgets import coming_panel
from game.therapy.worlds import Growth, world_of, worlds
from tests.game.records.making import save_model
from tests.game.scenes.pictures import across, after, changed, setup
from tools.testing.courses import grow_worlds, store_game
from tools.testing.driver import driven_app

DUCKS = load_level("duck-hunt")
MARSH = world_of("duck_hunt")
every_world = pytest.mark.parametrize("world", worlds().values(), ids=worlds())


@pytest.fixture
def store(home):
    with Store.open(home) as opened:
        opened.patients.add("P1")
        yield opened


def play(store, days_ago, level=DUCKS, **how):
    started_at = store.database.clock() - timedelta(days=days_ago)
    store_game(store, "P1", level, started_at=started_at, **{"hits": 0} | how)


def counts(grown):
    return Growth(grown.visits, grown.hits)


def growth(store):
    return counts(growth_of(store, "P1", "duck_hunt"))


def test_the_five_games_have_a_world_and_every_world_has_a_game():
    assert {"bar", "duck_hunt", "hand", "rover", "sit_stand"} <= set(worlds())
    assert set(worlds()) <= {level.game for level in list_levels()}


@every_world
def test_each_of_fifty_visits_brings_something_new_and_nothing_is_lost(world):
    assert len({find.key for find in world.finds}) == len(world.finds)
    for visit in range(1, 51):
        before, now = world.holds(Growth(visit - 1)), world.holds(Growth(visit))
        assert now - before == {world.of_visit(visit).key}
        assert before < now
    assert world.of_visit(1000) in world.later


@every_world
def test_no_effort_brings_what_takes_hits(world):
    rare = {find.key for _hits, find in world.by_hits}
    assert not rare & world.holds(Growth(1000))
    assert world.holds(Growth(0, 10_000)) == rare
    assert [hits for hits, _find in world.by_hits] == sorted({hits for hits, _ in world.by_hits})


@every_world
def test_every_find_and_every_visit_has_a_picture_of_its_own(world):
    paths = [find_path(world, find) for find in world.finds]
    assert len({path.read_bytes() for path in paths}) == len(paths)
    views = [view_path(world, visits) for visits in range(1, len(world.by_effort) + 1)]
    assert len({path.read_bytes() for path in views}) == len(views)
    assert world_picture(world, Growth(400)) == views[-1]


@pytest.mark.parametrize("game", ["duck_hunt", "rover", "bar"])
def test_the_scene_draws_each_thing_that_its_world_holds_and_no_other(preview, game):
    world = world_of(game)
    things = {f.id for f in world.finds if f.kind not in ("season", "weather")}
    for given in (Growth(0), Growth(12, 30), Growth(25, 300)):
        root = preview.load(game, setup(growth=given)).root
        assert {id for id in things if root.find(f"**/{id}")} == things & world.holds(given)


@pytest.mark.parametrize("game", ["duck_hunt", "rover", "bar"])
def test_visits_after_the_course_still_look_different(preview, game):
    first, second = (after(preview, game, setup(growth=Growth(n)), 0.1) for n in (40, 41))
    assert changed(first, second).mean() > 0.2


def test_effort_counts_each_visit_once_whatever_the_input_or_the_gap(store):
    assert growth(store) == Growth()
    play(store, 400, origin="keyboard")
    play(store, 30)
    play(store, 30, load_level("duck-dusk"))
    play(store, 2, load_level("bar"))
    play(store, 1, trials=0)
    grown = {game: counts(each) for game, each in growths_of(store, "P1").items()}
    assert grown == {"duck_hunt": Growth(2), "bar": Growth(1)}


def test_a_level_whose_file_is_gone_still_counts(store):
    play(store, 1, DUCKS.model_copy(update={"id": "thrown-away"}))
    assert growth(store).visits == 1


@pytest.mark.parametrize("origin", ["keyboard", "sim", "replay"])
def test_only_live_eeg_earns_hits(store, origin):
    play(store, 2, hits=20, origin=origin)
    assert growth(store) == Growth(1, 0)
    play(store, 1, hits=20)
    assert growth(store).hits >= 10


def test_suspect_hits_and_real_movement_earn_none(store):
    model = save_model(store, verdict={"suspect": True})
    play(store, 2, hits=20, model_id=model.id)
    play(store, 1, hits=20, executed=True)
    assert growth(store) == Growth(2, 0)


def test_a_course_of_lucky_hits_earns_no_rare_find(store):
    rng = Random(0)
    for days_ago in range(25, 0, -1):
        # Each of the two commands comes in a fifth of the trials, whatever the cue.
        hits, lucky = (sum(rng.random() < p for _ in range(n)) for p, n in ((0.2, 20), (0.4, 10)))
        play(store, days_ago, hits=hits, lucky_rests=lucky)
    assert sum(session.hits for session in store.sessions.list("P1")) > 80
    assert growth(store).visits == 25
    assert not MARSH.found_by_hits(growth(store))


def test_a_bad_day_takes_nothing_back(store):
    play(store, 2, hits=20)
    earned = growth(store).hits
    play(store, 1, hits=0, lucky_rests=10)
    assert growth(store) == Growth(2, earned)


@pytest.mark.parametrize("guided", [False, True])
def test_the_visit_under_way_is_counted_once_and_its_gain_is_told(store, guided):
    play(store, 3)
    visit = store.visits.begin("P1") if guided else None
    assert gains_of(store, "P1", visit) == []
    for _ in range(2):
        assert growth_in_play(store, "P1", "duck_hunt", visit).visits == 2
        play(store, 0, hits=10, trials=10, visit_id=visit)
    (gain,) = gains_of(store, "P1", visit)
    assert [find.id for find in (*gain.by_effort, *gain.by_hits)] == ["iris", "kingfisher"]


def test_the_widgets_name_what_was_found_and_keep_the_next_a_surprise(store):
    class Summary(AppScreen):
        def build(self):
            card = world_card(MARSH, Growth(2, 6), lambda: d.open(AlbumScreen(self.app, MARSH)))
            return Column(coming_panel(MARSH, Growth(2, 6)), card.sized(grow=1))

    grow_worlds(store, "P1", [DUCKS], 2)
    with driven_app(store) as d:
        d.app.choose_patient(store.patients.get("P1"))
        d.open(Summary(d.app))
        told = {"A surprise", "Something rare", "Earned hits to go: 14"}
        assert told <= set(d.texts())
        d.click("Your marsh")
        assert {"Album", "Grey heron", "Yellow iris"} <= set(d.texts())
        assert not d.sees("The jetty")


@pytest.mark.parametrize(("game", "right_is"), [("hand", 1), ("sit_stand", -1)])
def test_a_worlds_picture_has_the_patients_own_side_skin_and_avatar(game, right_is):
    def picture(side, skin_tone, avatar):
        path = world_picture(world_of(game), Growth(9))
        own = with_patient(path, game, side=side, skin_tone=skin_tone, avatar=avatar)
        return np.asarray(own).astype(int)

    for side, sign in (("right", right_is), ("left", -right_is)):
        light, dark = picture(side, 0, 0), picture(side, 5, 0)
        skin = changed(light, dark)
        assert across(skin) * sign > 0.1
        assert light[skin].mean() > dark[skin].mean() + 40
        assert changed(light, picture(side, 0, 4)).sum() > 300
    looks = product(range(len(AVATARS)), range(len(SKIN_TONES)))
    assert all(cut_out_path(game, *look).is_file() for look in looks)
