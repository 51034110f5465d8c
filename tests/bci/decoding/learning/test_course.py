"""The learner over a course: other electrodes, one-sided visits, no control, and real EEG."""

import numpy as np
import pytest

import bci
from bci.decoding.learning import memory
from bci.decoding.learning.forecast import Record, control_shown
from bci.decoding.learning.state import State
from tests.bci.decoding.learning.conftest import SIDES
from tests.bci.decoding.learning.playing import CHANNELS, RATE, blocks, hits, play, record
from tests.bci.decoding.runs import WITH_REST, shuffled, simulated
from tools.results import play as results
from tools.results.people import PEOPLE


def dead(value):
    return lambda x: np.where(np.arange(len(x))[:, None] == CHANNELS.index("FC3"), value, x)


@pytest.mark.parametrize(
    ("channels", "change"),
    [
        ([f"EEG {name.upper()}-REF" for name in CHANNELS[::-1]], lambda x: x[::-1]),
        (CHANNELS[:-1], lambda x: x[:-1]),
        ((*CHANNELS[:-1], "CP6"), lambda x: x),
        (CHANNELS, dead(187_500.0)),
        (CHANNELS, dead(np.nan)),
        (CHANNELS, lambda x: x * np.linspace(0.6, 1.6, len(x))[:, None] + 4200),
    ],
    ids=["respelled", "missing", "moved", "railed", "no data", "other contact"],
)
def test_a_changed_headset_keeps_what_was_learned(taught, second_visit, channels, change):
    assert hits(play(taught, second_visit[:12], channels, change=change), "left", "right") >= 0.75


def test_an_electrode_that_dies_is_waited_for_then_left_out_until_the_next_visit(
    taught, second_visit
):
    live, sent = taught.start(CHANNELS, RATE), []
    for number, trial in enumerate(second_visit):
        change = dead(0.0) if number >= 3 else np.asarray
        live.push(change(trial.pause_uv))
        assert ("FC3" in live.channels) == (number <= 3)
        live.open_trial(4.0)
        sent.append(
            (trial.name, [s.command for s in live.push(change(trial.samples_uv)) if s.command])
        )
        live.close_trial(trial.name)
    assert sent[3][1] == []
    assert hits(sent[6:], "left", "right") >= 0.75
    assert "FC3" in taught.start(CHANNELS, RATE).channels


def test_another_headset_starts_with_no_claim_of_control(taught):
    assert taught.forecast.in_control
    taught.start(["AF3", "F3", "FC5", "T7", "T8", "FC6", "F4", "AF4"], RATE)
    assert taught.forecast.grade == "learning"


def test_a_one_sided_course_fills_no_more_memory_and_keeps_the_other_side(
    taught, second_visit, monkeypatch
):
    monkeypatch.setattr(memory, "_MOST_TRIALS", 36)
    sizes = []
    for visit in (2, 3):
        one_sided = record(blocks(["left"] * 3 + ["rest"], 6, visit), seed=visit)
        assert hits(play(taught, one_sided), "left") >= 0.75
        sizes.append(len(taught._state.examples))
    assert sizes == [36, 36]
    assert hits(play(taught, second_visit), "right") >= 0.8


@pytest.mark.parametrize("profile", ["none", "eyes", "jaw"])
def test_no_imagery_gains_no_control(profile):
    learner, played = bci.Learner(("close", "rest")), []
    for visit in range(2):
        played += play(learner, record(blocks(["close", "rest"], 15, visit), profile, visit))
        assert not learner.forecast.in_control
    assert learner.forecast.grade == ("suspect" if profile == "jaw" else "none")
    assert hits(played, "close") <= 0.25


def test_looking_after_every_trial_seldom_finds_control_in_guesses():
    """The guesses are confident, and lean to the commoner class, which is the worst case."""
    rng, claimed = np.random.default_rng(0), 0
    for _course in range(40):
        state = State(("close", "rest"), 0.12)
        for _trial in range(100):
            share = rng.beta(3, 1.5)
            state.note(Record(int(rng.random() < 0.25), None, (share, 1 - share), (0.0, 0.0)))
            if state.shown:
                claimed += 1
                break
    assert claimed <= 3


def test_a_calibration_is_a_head_start_and_serves_play_with_no_cues():
    learner = bci.Learner(SIDES)
    run = simulated(shuffled(0, left=10, right=10, rest=10), channels=CHANNELS)
    learner.learn_from(run, classes=WITH_REST)
    assert learner.forecast.in_control
    later = simulated(shuffled(1, left=4, right=4), seed=1, between_s=6, channels=CHANNELS)
    steps = learner.start_uncued(CHANNELS, RATE).push(later.samples_uv)
    sent = [(step.time_s, step.command) for step in steps if step.command]
    first = [next((c for t, c in sent if 0.75 < t - m.time_s < 4.5), None) for m in later.markers]
    assert np.mean([c == m.label for c, m in zip(first, later.markers, strict=True)]) >= 0.75
    assert sum(t % 10 < 5.5 and t % 10 > 1 for t, _command in sent) <= 3


@pytest.mark.parametrize(
    ("player", "signal", "low", "high"),
    [("any", "imagery", 0.4, 1), ("motor", "imagery", 0.3, 1), ("motor", "sham", -1, 0.15)],
)
def test_real_eeg_gives_control_and_the_same_with_scrambled_phases_gives_none(
    shared, player, signal, low, high
):
    person = next(each for each in PEOPLE if each.files[0].startswith("S002"))
    (shared / "eeg" / person.group / person.files[0]).stat()
    figures = results.score(person, shared, player, signal)
    assert low <= figures["control"] <= high
    assert figures["luck"] <= 0.2


def test_control_is_withdrawn_when_the_likelihoods_or_the_hits_no_longer_show_it():
    def kept(*, right, hit):
        def trial(label):
            likelihoods = (right, 1 - right) if label == 0 else (1 - right, right)
            return Record(label, 0 if hit and label == 0 else None, likelihoods, (0.0, 0.0))

        records = [trial(number % 2) for number in range(40)]
        return control_shown(records, ("close", "rest"), judged=40, before=True)

    assert kept(right=0.7, hit=True)
    assert not kept(right=0.48, hit=True)
    assert not kept(right=0.7, hit=False)
