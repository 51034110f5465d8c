import shutil
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

import bci
from bci.events import (
    REST,
    Command,
    Cue,
    Evidence,
    Moved,
    Outcome,
    Paused,
    Resumed,
    SessionEnded,
)
from bci.inputs.sources import Chunk, ReplaySource, SimulatedPatient
from game.records import Store
from game.records.decoders.learners import LearnerKey
from game.records.levels import list_levels
from game.therapy.activities.events import ActivityStarted
from game.therapy.events import InputChanged, LearnerChanged, Progress
from game.therapy.wiring import WiredDecoder
from tests.game.session.playing import calibrate, of, run, simulate
from tests.game.therapy.table import level_with

LEVELS = list_levels()


def press_each_cue(session, event):
    if isinstance(event, Cue) and event.name != REST:
        session.press(event.name)
    elif isinstance(event, Progress) and not event.trials and event.time_s % 10 == 0:
        session.press_cued()


def expected_trials(level):
    return 0 if level.self_paced else level.trials.rounds * level.trials.per_round


class Altered(SimulatedPatient):
    """The simulated patient, through other chunk sizes or a faulty headset."""

    def __init__(self, *, sizes=(32,), alter=lambda time_s, chunk: chunk):
        super().__init__(seed=0, speed=None)
        self.sizes, self.alter, self.count, self.reads = sizes, alter, 0, 0

    def read(self, timeout_s):
        samples_uv = self.take(self.sizes[self.reads % len(self.sizes)])
        self.reads, self.count = self.reads + 1, self.count + samples_uv.shape[1]
        return self.alter(self.count / self.info.rate_hz, Chunk(samples_uv))


def hardest_of_each_kind():
    """Levels of one kind differ, for a decoder, only in how much time they allow."""
    easiest_first = sorted(LEVELS, key=lambda each: each.trials.hold_s - each.trials.allowed_s)
    return {
        (each.classes, each.trials.order, each.neglect, each.self_paced): each
        for each in easiest_first
    }.values()


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.id)
def test_every_level_plays_to_its_end_by_keyboard(store, level):
    session, events = run(store, level.id, None, react=press_each_cue)
    played = store.sessions.get(session.id)
    assert (played.status, played.recording) == ("complete", None)
    assert played.trials == played.hits == expected_trials(level)
    assert len(of(Moved, events)) >= 6 * bool(level.self_paced)


@pytest.mark.parametrize("level", hardest_of_each_kind(), ids=lambda level: level.id)
def test_every_kind_of_level_plays_to_its_end_by_simulation(store, level):
    # The simulation plays into the second round, where there is one.
    trials = min(expected_trials(level), 12)
    if len(level.classes) == 2 and "left" not in level.classes:
        # No prior tells two movements of one limb apart.
        calibrate(store, level)
    if level.self_paced:
        level = level_with(level.id, self_paced={"duration_s": 90.0})
    session, events = simulate(store, level, trials=trials or None)
    played = store.sessions.get(session.id)
    assert (played.status, played.trials) == ("complete", trials)
    assert played.hits >= played.trials / 2
    assert len(of(Moved, events)) >= 6 * bool(level.self_paced)


@pytest.mark.parametrize("fixed", [False, True], ids=["learning", "fixed"])
def test_the_same_seed_gives_the_same_session_whatever_the_chunk_sizes(store, fixed):
    def play(sizes):
        session, events = run(store, "duck-hunt", Altered(sizes=sizes), fixed=fixed)
        store.learners.choose(LearnerKey("P1", ("left", "right"), "sim"), {session.id: False})
        # The second game moves on to another activity, and has the first one's bests to beat.
        return [e for e in events if type(e).__module__ != ActivityStarted.__module__]

    whole, ragged = play((32,)), play((1, 7, 0, 29, 13))
    assert [e for e in whole if not isinstance(e, Evidence)] == [
        e for e in ragged if not isinstance(e, Evidence)
    ]
    left = [[e.probabilities["left"] for e in of(Evidence, each)] for each in (whole, ragged)]
    np.testing.assert_allclose(left[0][:900], left[1][:900], atol=1e-6)


@pytest.fixture(scope="module")
def without_control(tmp_path_factory):
    """A folder with the calibration of a patient who has no imagery, and its verdict."""
    home = tmp_path_factory.mktemp("without-control") / "home"
    with Store.open(home) as store:
        store.patients.add("P1")
        calibration = simulate(store, "duck-hunt", profile="none", kind="calibration", seed=1)
        return home, calibration[0].train().verdict


@pytest.mark.parametrize("fixed", [False, True], ids=["learning", "fixed"])
def test_a_patient_with_no_control_hits_no_more_than_chance_and_is_told_so(
    without_control, home, fixed
):
    calibrated, verdict = without_control
    with Store.open(shutil.copytree(calibrated, home)) as store:
        level = level_with(trials={"rest_max_s": 3.0, "ready_s": 0.5, "break_s": 0.0})
        session, events = simulate(store, level, profile="none", trials=60, fixed=fixed)
        played = store.sessions.get(session.id)
    assert (verdict["above_chance"], verdict["forecast"]["grade"]) == (False, "none")
    assert {outcome.quality for outcome in of(Outcome, events)} == {0}
    assert played.trials == 60
    assert played.hits <= binom.ppf(0.95, 60, played.overall.chance_rate())
    tried = [outcome for outcome in of(Outcome, events) if outcome.cue != REST]
    commands = [each.first_command == each.cue for each in tried if each.first_command]
    assert sum(commands) <= binom.ppf(0.95, len(commands), 0.5)


def test_a_command_that_the_rules_ignore_does_not_block_a_fixed_decoders_trial():
    class Waiting:
        """Stands in for a decoder that is in its wait after a command."""

        waiting = True

        def rearm(self):
            self.waiting = False

        def set_strictness(self, **limits):
            raise AssertionError("nothing here changes the difficulty")

    live = Waiting()
    decoding = WiredDecoder(live, 128.0, ())
    decoding.hear(Cue(10.0, 1, "left", 6.0, reaction_s=0.75))
    assert not live.waiting
    for time_s, blocked in [(10.5, False), (12.0, True)]:
        live.waiting = True
        decoding.hear(Command(time_s, "left", "eeg"))
        assert live.waiting == blocked


def test_a_replay_of_joined_epochs_voids_no_trial(store):
    source = SimulatedPatient(seed=3, speed=None)
    names, epochs = ["left", "rest", "right"] * 3, []
    for name in names:
        source.follow(name)
        epochs.append(source.take(4 * 128))
    markers = [bci.Marker(4.0 * n, name) for n, name in enumerate(names)]
    markers += [bci.Marker(4.0 * n, "BAD_gap") for n in range(1, len(names))]
    joined = bci.Recording(128.0, list(source.info.channels), np.hstack(epochs), markers)
    cues = {name: name for name in names}
    session, events = run(store, "bar", ReplaySource(joined, speed=None), markers=cues, focus="any")
    assert [outcome.cue for outcome in of(Outcome, events) if outcome.result != "void"] == names
    assert of(LearnerChanged, events)[-1].trials == len(names)
    stored = bci.read(store.sessions.get(session.id).recording).markers
    assert sum(marker.label == "BAD_gap" for marker in stored) == len(names) - 1


def test_every_event_is_stored_with_the_model_and_the_level(store):
    session, events = simulate(store, "duck-hunt", trials=3)
    stored = store.sessions.events(session.id)
    assert [type(event) for event in stored] == [type(event) for event in events]
    assert of(Cue | Command | Outcome, stored) == of(Cue | Command | Outcome, events)
    assert store.sessions.get(session.id).model_id == session.model.id
    assert store.sessions.settings(session.id)["level"]["trials"]["allowed_s"] == 6


def test_keys_do_nothing_until_the_therapist_switches_to_them(store):
    def react(session, event):
        press_each_cue(session, event)
        if isinstance(event, Progress) and event.trials_done == 4:
            session.use_keyboard()

    session, events = simulate(store, "duck-hunt", react=react)
    (switch,) = of(InputChanged, events)
    commands = of(Command, store.sessions.events(session.id))
    assert {(c.origin, c.time_s > switch.time_s) for c in commands} == {
        ("sim", False),
        ("keyboard", True),
    }
    summary = store.sessions.get(session.id)
    assert {k: v.counts.trials for k, v in summary.by_origin.items()} == {"sim": 4, "keyboard": 6}
    assert bci.read(summary.recording).duration_s == pytest.approx(switch.time_s)


def test_a_pause_voids_the_trial_and_stopping_keeps_what_was_played(store):
    def react(session, event):
        if isinstance(event, Cue) and event.trial in (2, 5):
            session.pause() if event.trial == 2 else session.stop()
        elif isinstance(event, Paused):
            session.resume()

    session, events = simulate(store, "bar", react=react)
    assert [o.result == "void" for o in of(Outcome, events)] == [False, True, False, False, True]
    summary = store.sessions.get(session.id)
    assert (summary.status, summary.trials) == ("stopped", 3)
    labels = Counter(marker.label for marker in bci.read(summary.recording).markers)
    assert (labels["BAD_void"], labels["BAD_pause"]) == (2, 1)


def test_an_electrode_that_comes_off_holds_commands_until_it_is_back(store):
    def unplug(time_s, chunk):
        if 20 < time_s <= 40:
            chunk.samples_uv[source.info.channels.index("C3")] = 187_500.0
        return chunk

    source = Altered(alter=unplug)
    session, events = run(store, "duck-hunt", source)
    (paused,), (resumed,) = of(Paused, events), of(Resumed, events)
    assert (paused.reason, paused.detail) == ("electrode", "C3")
    assert 20 < paused.time_s <= 22.5
    assert 40 < resumed.time_s <= 44
    assert not [e for e in of(Command | Cue, events) if paused.time_s < e.time_s < resumed.time_s]
    assert store.sessions.get(session.id).hits >= 7


def test_a_gap_voids_its_trial_and_is_marked(store):
    first = of(Cue, simulate(store, "duck-hunt", trials=1)[1])[0]

    def lose(time_s, chunk):
        return replace(chunk, gap_s=0.3) if 1 <= time_s - first.time_s < 1.25 else chunk

    session, events = run(store, "duck-hunt", Altered(alter=lose), trials=1)
    assert of(Outcome, events)[0].result == "void"
    summary = store.sessions.get(session.id)
    (gap,) = [m for m in bci.read(summary.recording).markers if m.label == "BAD_gap"]
    assert gap.time_s == pytest.approx(of(Outcome, events)[0].time_s)
    assert summary.trials == 1


def test_signal_that_piled_up_is_recorded_but_never_played(store):
    source = Altered(sizes=[32] * 20 + [128 * 30] + [32] * 10_000)
    source.follow = lambda name, ago_s: None
    session, events = run(store, "duck-hunt", source, trials=1)
    assert not [e for e in of(Evidence | Cue, events) if 5 < e.time_s <= 35]
    assert bci.read(store.sessions.get(session.id).recording).samples_uv.shape[1] == source.count


def test_a_crash_ends_the_session_as_interrupted_with_its_trials(store):
    heard = []

    def react(session, event):
        heard.append(event)
        if isinstance(event, Cue) and event.trial == 3:
            raise RuntimeError("a subscriber failed")

    with pytest.raises(RuntimeError):
        simulate(store, "bar", react=react)
    summary = store.sessions.list("P1")[-1]
    assert (summary.status, summary.trials) == ("interrupted", 2)
    assert of(SessionEnded, heard)[0].status == "interrupted"


def test_the_keyboard_can_take_over_during_a_pause(store):
    def react(session, event):
        if isinstance(event, Cue) and event.trial == 1:
            session.pause()
        elif isinstance(event, Paused):
            session.use_keyboard()
            session.resume()

    session, _events = simulate(store, "duck-hunt", trials=2, react=react)
    assert store.sessions.get(session.id).status == "complete"
    assert session.origin == "keyboard"


def test_with_no_cues_a_signal_that_shrinks_pauses_the_game_until_it_is_back(store):
    def shrink(time_s, chunk):
        return Chunk(chunk.samples_uv * (0.4 if 20 < time_s <= 40 else 1))

    def stop(session, event):
        if isinstance(event, Resumed) or event.time_s > 70:
            session.stop()

    session, events = run(store, "free-play", Altered(alter=shrink), react=stop)
    (paused,), (resumed,) = of(Paused, events), of(Resumed, events)
    assert (paused.reason, 20 < paused.time_s < 30, resumed.time_s > 40) == ("changed", True, True)
    assert not [each for each in of(Command, events) if paused.time_s < each.time_s < 40]
    assert store.sessions.get(session.id).as_json()["notices"] == ["changed"]
