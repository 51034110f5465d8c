"""A patient's focus, from the plan to the stored learner."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from bci import BciError
from bci.bus import Bus
from bci.decoding.learning import LiveLearner
from bci.events import REST, Cue, Event, Evidence, Outcome, Paused
from bci.inputs.sources import SimulatedPatient
from game.records import Store
from game.records.decoders import learning
from game.records.levels import load_level
from game.session import Session, SessionPlan
from game.therapy.events import LearnerChanged, Reward
from tests.game.session.playing import of, run, simulate

HAND = ("close",)
EPOC = ["AF3", "F7", "F3", "FC5", "T7", "P7", "O1", "O2", "P8", "T8", "FC6", "F4", "F8", "AF4"]
SIX = ["C3", "Cz", "C4", "CP3", "CP4", "O1"]


def headset(seed=0, **options):
    """The simulation, passed off as a live headset."""
    source = SimulatedPatient(seed=seed, speed=None, **options)
    source.info = replace(source.info, origin="eeg", name="headset")
    return source


def learned(store, **options):
    key = learning.key_for(store, "P1", HAND, **options)
    learner, now = learning.catch_up(store, learning.learning_of(store, key))
    return learner.focus, sum(learner.trials.values()), list(now.unread)


@pytest.fixture(scope="module")
def mid_course(tmp_path_factory):
    """A patient from before there was a choice, after one game on six electrodes."""
    home = tmp_path_factory.mktemp("mid-course") / "home"
    with Store.open(home) as store:
        store.patients.add("P1", focus="any")
        run(store, "hand-grasp", headset(channels=SIX), trials=12)
        return home, learned(store)[1]


@pytest.fixture
def store(mid_course, home):
    shutil.copytree(mid_course[0], home)
    with Store.open(home) as store:
        yield store


@pytest.fixture
def new_store(home):
    with Store.open(home) as store:
        store.patients.add("P1")
        yield store


def test_a_new_patient_plays_motor_from_the_first_trial_where_the_cap_allows(home):
    with Store.open(home) as store:
        store.patients.add("P1", affected_side="left", attempt=True)
        session, events = run(store, "hand-grasp", headset(), trials=1)
        told = store.sessions.get(session.id).as_json()
        assert (told["focus"], told["attempt"], session.plan.side) == ("motor", True, "left")
        assert [(c.warm_up, c.in_view, c.teaches) for c in of(Cue, events)] == [(False, True, True)]
        assert session.notes == []

        session, events = run(store, "hand-grasp", headset(channels=EPOC), trials=1)
        assert (store.sessions.get(session.id).focus, of(Cue, events)[0].in_view) == ("any", False)
        assert "cannot tell the motor cortex" in session.notes[0]
        # It has not learned from the game whose limb was in view.
        assert of(LearnerChanged, events)[0].trials == 0


def test_a_change_of_focus_rebuilds_the_learner_and_can_be_taken_back(store, mid_course):
    cap = headset(channels=SIX).info.channels
    before = learning.learning_of(store, learning.key_for(store, "P1", HAND)).summary
    store.patients.update("P1", focus="motor")
    shares = []
    assert learning.rebuild(store, "P1", shares.append) == []
    rebuilt = learning.learning_of(store, learning.key_for(store, "P1", HAND, channels=cap)).summary
    assert (rebuilt["focus"], shares[-1]) == ("motor", 1.0)
    assert sum(rebuilt["trials"].values()) >= mid_course[1] - 1
    store.patients.update("P1", affected_side="left")
    assert learned(store) == ("motor", 0, [])
    store.patients.update("P1", focus="any")
    assert learning.learning_of(store, learning.key_for(store, "P1", HAND)).summary == before


@pytest.mark.parametrize(
    ("options", "told"),
    [({"focus": "muscle"}, "no muscle channel"), ({"focus": "motor", "fixed": True}, "fixed")],
)
def test_a_focus_that_cannot_be_played_is_refused_and_stores_nothing(store, options, told):
    with pytest.raises(BciError, match=told):
        run(store, "hand-grasp", headset(), **options)
    assert len(store.sessions.list()) == 1


def test_a_frozen_learner_plays_on_its_own_electrodes_of_a_larger_cap_or_says_why_not(store):
    store.learners.freeze(learning.key_for(store, "P1", HAND))
    session, events = run(store, "hand-grasp", headset(1), trials=4)
    assert sum(outcome.result == "hit" for outcome in of(Outcome, events)) >= 3
    assert session.notes == []
    assert "frozen" in run(store, "hand-grasp", headset(channels=EPOC), trials=1)[0].notes[0]


@pytest.mark.parametrize("kept", [0.0, 0.5], ids=["away", "cut short"])
def test_a_recording_that_a_rebuild_lacks_is_named_and_learned_once_it_is_back(
    store, mid_course, intenta, kept
):
    samples = store.sessions.get(1).recording.with_suffix(".eeg")
    whole = samples.read_bytes()
    samples.write_bytes(whole[: int(kept * len(whole))]) if kept else samples.unlink()
    for path in store.home.rglob("*.learner"):
        path.write_bytes(b"damaged")
    session, events = run(store, "hand-grasp", headset(1, channels=SIX), trials=1)
    assert "session 1" in session.notes[0]
    done = intenta("learner", "hand-grasp", "--patient", "P1", "--json")
    assert "session 1" in done.stderr
    assert sum(json.loads(done.stdout)["trials"].values()) < mid_course[1]
    samples.write_bytes(whole)
    assert learned(store) == ("any", mid_course[1] + len(of(Outcome, events)), [])


def test_a_game_goes_on_when_the_patients_id_is_changed(store, mid_course):
    def rename(session, event):
        if isinstance(event, Cue) and event.name != REST and store.patients.exists("P1"):
            store.patients.update("P1", new_id="P2")

    session, events = run(store, "hand-grasp", headset(1, channels=SIX), trials=2, react=rename)
    assert (session.status, session.plan.patient) == ("complete", "P2")
    saved = learning.learning_of(store, learning.key_for(store, "P2", HAND)).summary
    assert sum(saved["trials"].values()) == mid_course[1] + len(of(Outcome, events))


@pytest.mark.parametrize(
    ("focus", "profile", "active"),
    [("muscle", "arm", True), ("both", "arm", True), ("motor", "still-arm", False)],
)
def test_an_arm_is_measured_in_every_trial_with_nothing_learned(new_store, focus, profile, active):
    session, events = simulate(new_store, "hand-grasp", profile=profile, focus=focus, trials=3)
    played = new_store.sessions.get(session.id)
    assert (played.focus, played.attempt, played.hits >= 2) == (focus, active, True)
    assert [(trial.cue, trial.active) for trial in played.muscle_trials] == [
        (cue.name, active and cue.name != REST) for cue in of(Cue, events)
    ]
    assert ("let_go" in [reward.kind for reward in of(Reward, events)]) == active
    assert bool(of(Evidence, events)[-1].parts) == (focus == "both")


def test_a_second_games_effort_is_graded_against_the_days_best(new_store):
    def peak(noise_uv):
        source = SimulatedPatient("arm", seed=0, speed=None)
        take, rows = source.take, len(source.info.muscles)

        def nearer_to_rest(count):
            samples_uv = take(count)
            samples_uv[-rows:] += noise.normal(0, noise_uv, (rows, count))
            return samples_uv

        source.take, noise = nearer_to_rest, np.random.default_rng(0)
        events = run(new_store, "hand-grasp", source, focus="muscle", trials=2)[1]
        return max(step.effort for step in of(Evidence, events))

    assert peak(0.0) > 0.9 > 0.6 > peak(25.0)


def test_swapped_leads_wait_for_the_therapist_and_the_game_is_not_learned(
    store, mid_course, monkeypatch
):
    def react(event):
        if isinstance(event, Cue) and event.trial == 2:
            monkeypatch.setattr(LiveLearner, "notice", "swapped")
        elif isinstance(event, Paused):
            reasons.append(event.reason)
            session.resume()

    plan, reasons = SessionPlan("play", "P1", load_level("hand-grasp"), 0, trials=3), []
    session = Session(plan, store, headset(1, channels=SIX), Bus())
    session.bus.subscribe(Event, react)
    session.run()
    assert (reasons, session.status) == (["swapped"], "complete")
    assert learned(store) == ("any", mid_course[1], [])
