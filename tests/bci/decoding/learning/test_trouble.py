"""One bad visit stays one bad visit."""

import numpy as np
import pytest

import bci
from tests.bci.decoding.learning.playing import CHANNELS, RATE, blocks, hits, play, record

SIDES = ("left", "right", "rest")


def crossed(*pairs):
    order = list(range(len(CHANNELS)))
    for left, right in ((CHANNELS.index(a), CHANNELS.index(b)) for a, b in pairs):
        order[left], order[right] = right, left
    return lambda samples_uv: samples_uv[order]


MIRRORED = crossed(("F7", "F8"), ("FC3", "FC4"), ("C3", "C4"), ("CP3", "CP4"))


@pytest.fixture(scope="module", params=["any", "motor"])
def stored_by_focus(request, stored, first_visit):
    if request.param == "any":
        return stored
    learner = bci.Learner(SIDES, focus="motor")
    play(learner, first_visit[:21])
    return learner.to_bytes()


@pytest.mark.parametrize("change", [MIRRORED, crossed(("C3", "C4"))], ids=["all", "one pair"])
def test_swapped_leads_are_noticed_early_not_learned_and_can_be_put_right(
    stored_by_focus, second_visit, change
):
    learner = bci.Learner.from_bytes(stored_by_focus)
    before = (learner.trials, learner.forecast)
    live, sent = learner.start(CHANNELS, RATE), []
    for number, trial in enumerate(second_visit):
        if number == 9:
            assert (live.notice, learner.trials, learner.forecast) == ("swapped", *before)
            change = np.asarray
            live.skip_gap()
        live.push(change(trial.pause_uv))
        live.open_trial(4.0)
        steps = live.push(change(trial.samples_uv))
        sent.append((trial.name, [step.command for step in steps if step.command]))
        live.close_trial(trial.name)
    assert live.notice is None
    assert hits(sent[14:], "left", "right") >= 0.66


def test_a_tense_visit_teaches_nothing_and_leaves_the_next_one_unsuspected(taught, second_visit):
    before = taught.trials
    tense = record(blocks(SIDES, 6), seed=2)
    for number, trial in enumerate(tense):
        noise_uv = np.random.default_rng(number).normal(0, 5, trial.samples_uv.shape)
        trial.samples_uv += np.diff(noise_uv, append=0) * (trial.name != "rest")
    play(taught, tense)
    assert (taught.forecast.suspect, taught.trials) == (True, before)
    assert hits(play(taught, second_visit[:6]), "left", "right") >= 0.75
    assert taught.forecast.grade == "good"


def test_a_frozen_learner_keeps_to_its_electrodes_on_a_larger_headset(taught):
    larger = (*CHANNELS, "F3", "F4", "Fz", "T7", "T8", "P3", "P4", "Pz", "P7", "P8", "C1")
    taught.frozen = True
    played = play(taught, record(blocks(SIDES, 3), seed=1, channels=larger), larger)
    assert taught.channels == CHANNELS
    assert hits(played, "left", "right") >= 0.66


@pytest.mark.parametrize(
    "spoil",
    [
        lambda x: 0.5 * x,
        lambda x: 2.5 * x,
        lambda x: x * np.where(np.array(CHANNELS) == "C3", 0.4, 1)[:, None],
        lambda x: np.random.default_rng(0).normal(0, 8, x.shape),
    ],
    ids=["shrinks", "swells", "one electrode shrinks", "cap off"],
)
def test_with_no_cues_a_changed_signal_gives_a_notice_and_no_command(stored_by_focus, spoil):
    (trial,) = record(["rest"], seed=5, pause_s=46)
    samples_uv = trial.pause_uv - trial.pause_uv.mean(axis=1, keepdims=True)
    before, during, after = np.split(samples_uv, [20 * RATE, 36 * RATE], axis=1)
    live = bci.Learner.from_bytes(stored_by_focus).start_uncued(CHANNELS, RATE)
    live.push(before)
    assert live.notice is None
    assert not any(step.command for step in live.push(spoil(during)))
    assert live.notice == "changed"
    live.push(after)
    assert live.notice is None


def test_a_lost_packet_is_bridged_and_a_long_loss_is_not(taught, second_visit):
    def spoiled(count):
        samples_uv = second_visit[1].samples_uv.copy()
        samples_uv[:, 300 : 300 + count] = np.nan
        return sum(step.spoiled for step in taught.start(CHANNELS, RATE).push(samples_uv))

    assert spoiled(0) == spoiled(4) < spoiled(30)
