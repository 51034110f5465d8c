"""Play with no calibration, and what is kept of it between visits."""

import json
import shutil
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from scipy.stats import binom

from bci import BciError, Marker, Recording
from bci.events import REST, Command, Cue, Evidence, Moved, Outcome, SessionStarted
from bci.inputs.sources import ReplaySource, SimulatedPatient
from game.records import Store
from game.records.decoders.learners import LearnerKey
from game.records.decoders.learning import choose_sessions, learning_of, load_learner, new_learner
from game.records.decoders.teaching import teach_calibration
from game.records.decoders.training import import_calibration, newest_model
from game.records.levels import load_level
from game.therapy.events import ControlPassed, DifficultyChanged, LearnerChanged
from tests.game.session.playing import of, run, simulate
from tools.build_stored_data import STORED

SIM = LearnerKey("P1", ("left", "right"), "sim")
LIVE = replace(SIM, origin="eeg")


def on_day(home, day):
    return Store.open(home, clock=lambda: datetime(2026, 3, day, 10, tzinfo=UTC))


def learned(store, key=SIM):
    return sum(load_learner(store, learning_of(store, key)).trials.values())


def headset(seed):
    """The simulation, passed off as a live headset."""
    source = SimulatedPatient(seed=seed, speed=None)
    source.info = replace(source.info, origin="eeg", name="headset")
    return source


def forget_states(store):
    for path in store.home.rglob("*.learner"):
        path.write_bytes(b"damaged")


@pytest.fixture(scope="module")
def first_visit(tmp_path_factory):
    home = tmp_path_factory.mktemp("first-visit") / "home"
    with on_day(home, 1) as store:
        store.patients.add("P1", focus="any")
        return home, simulate(store, "duck-hunt")[1]


@pytest.fixture
def store(first_visit, home):
    """On the day after the first visit."""
    shutil.copytree(first_visit[0], home)
    with on_day(home, 2) as store:
        yield store


def test_a_first_hit_is_earned_within_three_minutes_and_no_command_comes_before(first_visit):
    events = first_visit[1]
    assert len(of(ControlPassed, events)) == 1
    warm_up = [outcome for outcome in of(Outcome, events) if outcome.warm_up]
    assert {outcome.result for outcome in warm_up} == {"assisted", "held"}
    assert warm_up[-1].time_s < of(Command, events)[0].time_s
    assert next(o.time_s for o in of(Outcome, events) if o.result == "hit") < 180


def test_a_later_visit_has_no_warm_up_and_a_hit_within_three_trials(store):
    events = simulate(store, "duck-photo", seed=1, trials=3)[1]
    assert not [cue for cue in of(Cue, events) if cue.warm_up]
    assert "hit" in [outcome.result for outcome in of(Outcome, events)[:3]]


def test_a_damaged_state_is_rebuilt_from_the_recordings_as_it_was(store):
    def pause_once(session, event):
        if isinstance(event, Cue) and event.trial == 2:
            session.pause()
            session.resume()

    simulate(store, "bar", seed=1, trials=4, react=pause_once)
    before = learning_of(store, SIM).summary
    forget_states(store)
    load_learner(store, learning_of(store, SIM))
    after = learning_of(store, SIM).summary
    assert after == before


def test_a_crash_costs_only_the_open_trial(store):
    def crash(session, event):
        if isinstance(event, Cue) and event.trial == 5:
            raise RuntimeError("a subscriber failed")

    before = learned(store)
    with pytest.raises(RuntimeError):
        simulate(store, "bar", seed=1, react=crash)
    assert learning_of(store, SIM).summary is None
    assert learned(store) == before + 4


def test_the_command_undoes_a_visit_freezes_and_starts_afresh(store, intenta):
    def command(*words):
        done = intenta("learner", "bar", "--patient", "P1", "--input", "sim", *words, "--json")
        told = json.loads(done.stdout)
        return told["sessions"], sum(told["trials"].values())

    first = learned(store)
    second = len(of(Outcome, simulate(store, "bar", seed=1, trials=3)[1]))
    assert command() == ([1, 2], first + second)
    assert command("--undo-visit", "--freeze") == ([1], first)
    events = simulate(store, "bar", seed=2, trials=3)[1]
    assert of(LearnerChanged, events)[0].frozen
    assert "hit" in [outcome.result for outcome in of(Outcome, events)]
    assert command("--unfreeze") == ([1], first)
    assert command("--afresh") == ([], 0)
    assert of(Cue, simulate(store, "bar", trials=1)[1])[0].warm_up
    assert command("--use", 1, "--leave-out", 4) == ([1], first)
    refusal = intenta("learner", "bar", "--patient", "P1", "--use", 1, refused=True)
    assert "session 1" in refusal.stderr


def test_nothing_but_own_live_imagery_reaches_the_live_decoder_unasked(store):
    level, short = load_level("bar"), {"kind": "calibration", "trials": 12}
    executed = run(store, "bar", headset(1), executed=True, **short)[0]
    executed.train()
    file = store.sessions.get(executed.id).recording
    imported = import_calibration(store, "P1", level, [file], {n: n for n in (*SIM.classes, REST)})
    assert (learned(store, LIVE), newest_model(store, LIVE)) == (0, None)
    with pytest.raises(BciError, match="Calibrate first"):
        run(store, "bar", headset(2), fixed=True)
    with pytest.raises(BciError, match="cued games"):
        run(store, "rover", headset(2))
    with pytest.raises(BciError, match="cannot learn from session 1"):
        choose_sessions(store, LIVE, {1: True})
    choose_sessions(store, LIVE, dict.fromkeys(imported.session_ids, True))
    assert (learned(store, LIVE), newest_model(store, LIVE)) == (18, imported)


def recorded(names, seed):
    source, parts = SimulatedPatient(seed=seed, speed=None), []
    for name in names:
        parts.append(source.take(2 * 128))
        source.follow(name)
        parts.append(source.take(4 * 128))
        source.follow(None)
    markers = [Marker(6.0 * n + 2, name) for n, name in enumerate(names)]
    return Recording(128.0, list(source.info.channels), np.hstack(parts), markers)


def test_a_replay_with_no_rest_trials_is_learned_too_unless_it_has_one_movement(store):
    def replay(level, seed, **markers):
        source = ReplaySource(recorded(["left", "right", "right", "left"] * 4, seed), speed=None)
        return store.sessions.get(run(store, level, source, markers=markers)[0].id)

    replay("bar", 1, left="left", right="right")
    assert replay("bar", 2, left="left", right="right").hits >= 12
    with pytest.raises(BciError, match="marker of rest"):
        replay("hand-grasp", 3, close="left")


def test_classes_that_were_recorded_in_blocks_are_not_learned():
    learner = new_learner(SIM)
    teach_calibration(learner, recorded(["left"] * 8 + ["right"] * 8 + [REST] * 8, 1), 4.0)
    assert sum(learner.trials.values()) == 0


def test_a_level_with_no_cues_is_driven_by_what_cued_play_taught(store):
    assert len(of(Moved, simulate(store, "rover", seed=1)[1])) >= 6


def test_a_limit_in_false_commands_a_minute_bounds_the_learners_luck(store):
    def luck(**options):
        return of(DifficultyChanged, simulate(store, "bar", trials=1, **options)[1])[0].luck

    assert (luck(), luck(luck=0.2)) == (0.12, 0.2)
    # Two commands, at 1 a minute together, in the 4.25 s of a trial in which they count.
    assert luck(false_per_min=1.0) == pytest.approx(4.25 / 60 / 2, abs=0.002)
    store.patients.update("P1", luck=0.05)
    assert luck(false_per_min=2.0) == 0.05


def test_a_learner_goes_on_without_a_dead_electrode(store):
    class Unplugged(SimulatedPatient):
        def take(self, count):
            samples_uv = super().take(count)
            samples_uv[self.info.channels.index("O1")] = 0.0
            return samples_uv

    events = run(store, "bar", Unplugged(seed=1, speed=None), trials=6)[1]
    assert sum(outcome.result == "hit" for outcome in of(Outcome, events)) >= 3
    assert sum(step.spoiled for step in of(Evidence, events)) < len(of(Evidence, events)) / 2


def test_the_calibrations_of_the_first_release_seed_the_learner(home):
    with zipfile.ZipFile(STORED / "v1" / "backup.zip") as archive:
        archive.extractall(home)
    with Store.open(home) as store:
        old = next(s for s in store.sessions.list() if s.kind == "calibration" and s.model_id)
        key = LearnerKey(old.patient, old.classes, old.origin)
        assert learned(store, key) >= old.trials


@pytest.mark.parametrize(
    ("profile", "focus"),
    [("eyes", "any"), ("jaw", "any"), ("attention", "motor"), ("watching", "motor")],
)
def test_the_eyes_the_jaw_attention_and_watching_gain_no_control(home, profile, focus):
    """`tools.simulated_courses` does the same for ten visits."""
    with on_day(home, 1) as store:
        store.patients.add("P1", focus=focus)
        events = simulate(store, "duck-hunt", profile=profile, trials=45)[1]
    assert not of(LearnerChanged, events)[-1].in_control
    results = [outcome.result for outcome in of(Outcome, events) if outcome.cue != REST]
    assert set(results) <= {"assisted", "hit"}
    # Commands count after the warm-up, so hits come as often as the limit on luck allows.
    assert results.count("hit") <= binom.ppf(0.99, len(results), 0.12)


def test_markers_mean_nothing_to_a_source_that_is_no_file(store):
    session, events = simulate(store, "duck-hunt", trials=1, markers={"left": "T1", "right": "T2"})
    # With no marker for rest, a replay would be played by the calibrated model.
    assert of(SessionStarted, events)[0].learning
    assert store.sessions.settings(session.id)["markers"] is None
