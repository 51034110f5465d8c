import json
import subprocess
import sys
import typing
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import bci
from bci import events
from bci.errors import BciError
from bci.events import Event, Evidence, Outcome, Paused, Resumed
from bci.signal.recording import Marker, Recording
from game.records import Performance
from game.therapy import events as rules
from game.therapy.activities import events as activities
from game.therapy.events import DifficultyChanged, FalseCommand, RestCounted, Reward, RoundEnded
from tests.conftest import ROOT
from tests.game.records.making import (
    CHANNELS,
    RATE_HZ,
    begin,
    noise,
    play,
    save_model,
    trial,
    write,
)

NUMBERS = st.floats(0, 1e6)
STRATEGIES = {
    float: NUMBERS,
    float | None: st.none() | NUMBERS,
    int: st.integers(0, 10**6),
    Mapping[str, Any] | None: st.none() | st.dictionaries(st.just("electrodes"), st.just(["C3"])),
    Mapping[str, float]: st.dictionaries(st.sampled_from(events.CLASS_NAMES), NUMBERS),
}
KINDS = [
    kind
    for module in (events, rules, activities)
    for kind in vars(module).values()
    if isinstance(kind, type) and issubclass(kind, Event)
]


def any_event(kind):
    hints = typing.get_type_hints(kind).items()
    made = {n: STRATEGIES[hint] if hint in STRATEGIES else st.from_type(hint) for n, hint in hints}
    return st.builds(kind, **made)


# Shrinking an example of every kind at once would take minutes.
@settings(phases=[Phase.generate])
@given(st.tuples(*map(any_event, KINDS), st.lists(any_event(Evidence), max_size=12)))
def test_every_kind_of_event_comes_back_the_same(store, drawn):
    log = begin(store)
    written = write(log, drawn[:-1], trial(1), drawn[-1])
    log.close("stopped")
    assert store.sessions.events(log.id) == written


def test_numpy_numbers_and_a_huge_seed_are_stored(store):
    log = begin(store, seed=2**70, settings={"gain": np.float32(0.5)})
    outcome = Outcome(np.float64(2), np.int64(1), "left", "hit", "eeg", "left", np.float32(1.5))
    log.write(outcome)
    assert store.sessions.events(log.id) == [outcome]
    assert store.sessions.get(log.id).seed == 2**70
    assert store.sessions.settings(log.id) == {"gain": 0.5}


def test_unknown_kinds_and_fields_do_not_break_reading(store):
    @dataclass(frozen=True)
    class Invented(Event):
        what: str

    log = begin(store)
    write(log, [Invented(0.5, "x"), Paused(1, "user"), Resumed(2)], trial(1))
    log.close("complete")
    with store.database.writing() as connection:
        connection.execute("UPDATE events SET data = json_set(data, '$.new', 1) WHERE time_s = 1")
        connection.execute("UPDATE events SET data = '{' WHERE kind = 'Command'")
        connection.execute("UPDATE sessions SET tally = json_set(tally, '$.new', 1)")
    kept = [event for event in trial(1) if not isinstance(event, events.Command)]
    assert store.sessions.events(log.id) == [Paused(1, "user"), Resumed(2), *kept]
    assert store.sessions.get(log.id).hits == 1


def test_evidence_that_is_cut_short_or_damaged_costs_only_itself(store, home):
    log = begin(store)
    written = write(log, *map(trial, range(1, 9)))
    log.close("complete")
    [path] = home.rglob("evidence.bin")
    data = path.read_bytes()
    path.write_bytes(data[:40] + bytes(8) + data[48:-5])
    steps = [event for event in written if isinstance(event, Evidence)]
    assert store.sessions.events(log.id) == [e for e in written if e not in steps[:8] + steps[-8:]]
    path.unlink()
    assert store.sessions.events(log.id) == [event for event in written if event not in steps]


def test_the_summary_keeps_inputs_and_results_apart(store):
    log = begin(store)
    write(
        log,
        [DifficultyChanged(0, 1, 5, 0.5, 2)],
        trial(1),
        [Reward(10.5, 1, "success", 100, 100, 1), FalseCommand(12, "right", "eeg")],
        trial(2, "right", "wrong"),
        trial(3, "right", "assisted"),
        trial(4, "rest", "held"),
        trial(5, "left", "void"),
        [RestCounted(43, 30, "eeg"), Paused(43, "user"), Resumed(47)],
        trial(6, origin="keyboard"),
        [Reward(51, 6, "success", 50, 150, 2), DifficultyChanged(52, 2, 4, 0.5, 2)],
        [RoundEnded(64, 1, 2, 4, 2)],
    )
    assert store.sessions.get(log.id).status == "running"
    log.close("complete")
    session = store.sessions.get(log.id)
    expected = {"trials": 4, "hits": 2, "wrong": 1, "false_commands": 1, "score": 150, "stars": 2}
    expected |= {"assisted": 1, "void": 1, "minutes": 1, "difficulty": 2, "recording": None}
    assert expected.items() <= json.loads(json.dumps(session.as_json())).items()
    assert session.origins == ("eeg", "keyboard")
    own = session.own
    assert (own.counts.trials, own.counts.hits, own.counts.delay_s, own.held) == (3, 1, 2.5, 1)
    assert (own.by_class["right"].trials, own.by_class["right"].hits) == (2, 0)
    assert own.false_per_min == 2
    assert Performance.total([own, own]).counts.trials == 6
    trials = store.sessions.trials(log.id)
    assert [t.result for t in trials] == ["hit", "wrong", "assisted", "held", "void", "hit"]
    assert [(t.points, t.difficulty) for t in trials[::5]] == [(100, 1), (50, 1)]


@pytest.mark.parametrize("per_min", [{"left": 2, "right": 2}, {"left": 12, "right": 1}])
def test_chance_is_what_random_commands_hit(store, per_min):
    rng = np.random.default_rng(0)
    log = begin(store)
    write(log, trial(1, "left", "miss"), trial(2, "right", "miss"), [RestCounted(20, 1200, "eeg")])
    write(log, *([FalseCommand(20, name, "eeg")] * 20 * rate for name, rate in per_min.items()))
    waits_s = {name: rng.exponential(60 / rate, 200_000) for name, rate in per_min.items()}
    first_s = np.minimum(*waits_s.values())
    own = store.sessions.get(log.id).own
    for name in per_min:
        hit = (waits_s[name] == first_s) & (first_s < 4.0)
        assert own.chance_rate(name) == pytest.approx(hit.mean(), abs=0.005)


def test_a_short_quiet_rest_does_not_make_chance_zero(store):
    log = begin(store)
    write(log, trial(1))
    assert store.sessions.get(log.id).own.chance_rate() is None
    log.write(RestCounted(20, 10, "eeg"))
    assert store.sessions.get(log.id).own.chance_rate() > 0.05


def test_standing_persists_and_the_keyboard_sets_no_difficulty_for_eeg(store):
    for origin, level, step in [("eeg", "bar", 2), ("keyboard", "bar", 6), ("eeg", "rover", 1)]:
        log = begin(store, origin=origin, level=level)
        write(log, trial(1, origin=origin), [Reward(11, 1, "success", 1, 1, step)])
        write(log, [DifficultyChanged(12, step, 5, 0.5, 2), RoundEnded(13, 1, 1, 1, 3)])
        log.close("complete")
    standing = store.sessions.standing("P1", "bar", origin="eeg")
    assert (standing.stars, standing.best_stars, standing.total_stars) == (6, 3, 9)
    assert (standing.step, standing.best_streak) == (2, 6)


def test_an_imported_calibration_keeps_its_recordings_and_shows_its_verdict(store):
    markers = {"left": "T1", "right": "T2", "rest": "T0"}
    cues = [Marker(1.0, "T0"), Marker(5.0, "T1"), Marker(9.0, "T2"), Marker(10.0, "other")]
    log = begin(store, kind="calibration", origin="replay")
    for seed in (1, 2):
        recording = Recording(RATE_HZ, CHANNELS, noise(15, seed), cues)
        log.import_recording(recording, markers=markers, trial_s=4.0)
    log.close("complete")
    save_model(store, session_ids=[log.id], verdict={"accuracy": 0.7, "kappa": float("nan")})
    session = store.sessions.get(log.id)
    assert (session.trials, session.hits, session.overall.rest_trials) == (4, 0, 2)
    assert session.verdict == {"accuracy": 0.7, "kappa": None}
    second = session.recordings[1]
    assert (second.markers, second.trial_s, second.start_s) == (markers, 4.0, 15.0)
    assert np.array_equal(bci.read(second.path).samples_uv, noise(15, 2))
    assert bci.read(second.path).markers == cues


def test_a_game_shows_the_verdict_of_its_model(store):
    real, simulated = save_model(store), save_model(store, origin="sim", verdict={"accuracy": 0.6})
    assert store.models.list("P1") == [real, simulated]
    assert play(store, model_id=real.id).verdict == real.verdict


def test_what_is_not_stored_is_refused(store):
    with pytest.raises(BciError, match="no session 7"):
        store.sessions.events(7)
    with pytest.raises(BciError, match="no longer stored"):
        begin(store, visit_id=7)
    assert store.sessions.list() == []


def test_the_store_imports_nothing_slow():
    code = "import sys, game.records as r; r.Store.open().close(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "sqlite3" in loaded
    assert not {"numpy", "scipy", "mne", "pydantic"} & set(loaded)


def test_a_field_that_a_later_version_added_to_the_signals_judgement_is_skipped(store):
    play(store)
    later = '{"time_s": 1, "left_out": {}, "losses": 2, "invented": 1}'
    store.database.write(
        "UPDATE sessions SET tally = json_set(tally, '$.signal', json(?))", [later]
    )
    assert store.sessions.list("P1")[0].as_json()["signal"]["losses"] == 2
