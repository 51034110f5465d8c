"""The motor cortex, muscle, and both together, on simulated patients and on real signals."""

from dataclasses import replace
from itertools import cycle

import numpy as np
import pytest
from scipy.signal import resample_poly

import bci
from bci.decoding.beams import Beams
from bci.decoding.learning import hears_motor_cortex, hemisphere_powers, usable_focus
from bci.errors import CalibrationError
from bci.inputs.sources import SimulatedPatient
from bci.inputs.sources.simulated import DEFAULT_CHANNELS
from bci.signal.channels import EPOC
from bci.signal.head import direction, lead_fields
from tests.bci.decoding.learning.playing import CHANNELS, RATE, blocks, hits, play, record
from tools.results import play as results
from tools.results.people import RESTERS, scrambled

GRASP = ("close", "rest")
HAND = ("close", "wrist", "rest")
MUSCLES = ("EMG flexors", "EMG extensors")
EIGHT = ("C3", "C4", "FC1", "FC2", "CP5", "CP6", "Cz", "POz")


def session(learner, profile, cues, *, seed=0, channels=MUSCLES, trial_s=2, change=None, size=None):
    """Play a simulated arm at 256 Hz, and return each trial's class and steps."""
    patient = SimulatedPatient(profile, seed=seed, speed=None, channels=channels, rate_hz=256)
    live, played = learner.start(patient.info.channels, 256), []
    live.push(patient.take(3 * 256))
    for name in cues:
        live.push(patient.take(2 * 256))
        patient.follow(name)
        live.open_trial(trial_s)
        samples_uv = patient.take(trial_s * 256)
        samples_uv = change(live, name, samples_uv) if change else samples_uv
        pieces = np.array_split(samples_uv, size or 1, axis=1)
        played.append((name, [step for piece in pieces for step in live.push(piece)]))
        live.close_trial(name)
        patient.follow(None)
    return played


def commands(played):
    return [(name, [step.command for step in steps if step.command]) for name, steps in played]


def test_the_head_model_with_one_conductivity_is_the_known_single_sphere(monkeypatch):
    monkeypatch.setattr(bci.signal.head, "_CONDUCTIVITIES", (1.0, 1.0, 1.0))
    monkeypatch.setattr(bci.signal.head, "_shell_gains", bci.signal.head._shell_gains.__wrapped__)
    cosines, depth = np.array([direction(name)[2] for name in EPOC]), 0.6
    distances = np.sqrt(1 + depth**2 - 2 * depth * cosines)
    known = 2 * (cosines - depth) / distances**3 + (1 / distances - 1) / depth
    found = lead_fields(EPOC, direction("Cz")[None], depth)[:, 0, 2]
    np.testing.assert_allclose(found, known - known.mean(), atol=1e-6)


@pytest.mark.parametrize("cap", results.CAPS)
def test_eight_electrodes_with_c3_and_c4_hear_the_motor_cortex_and_an_epoc_does_not(cap):
    channels = results.CAPS[cap].split()
    assert hears_motor_cortex(channels) == (cap != "EPOC")
    assert usable_focus("motor", channels) == ("any" if cap == "EPOC" else "motor")


@pytest.mark.parametrize(
    "channels", [("C3", "Cz", "C4"), ("TP9", "AF7", "AF8", "TP10"), ("1", "2")]
)
def test_too_few_far_or_unplaced_electrodes_do_not(channels):
    assert not hears_motor_cortex(channels)


def test_a_beam_passes_its_own_site_whatever_the_signal_and_the_reference():
    beams, rng = Beams(EIGHT), np.random.default_rng(0)
    signal = rng.normal(size=(8, 8)) @ rng.normal(size=(8, 500))
    filters = beams.filters(np.cov(signal))
    np.testing.assert_allclose(beams.filters(np.cov(signal - signal[6])), filters, atol=1e-9)
    np.testing.assert_allclose(filters.sum(axis=1), 0, atol=1e-9)


@pytest.fixture(scope="module")
def motor():
    learner = bci.Learner(GRASP, focus="motor")
    played = play(learner, record(["rest", *blocks(GRASP, 10)]))
    return learner.to_bytes(), played


def test_the_motor_focus_gives_hits_from_the_first_trials_and_on_another_cap(motor):
    stored, played = motor
    assert hits(played[:9], "close") >= 0.75
    learner = bci.Learner.from_bytes(stored)
    assert (learner.focus, learner.forecast.in_control) == ("motor", True)
    later = play(learner, record(["rest", *blocks(GRASP, 4)], seed=1, channels=EIGHT), EIGHT)
    assert hits(later, "close") >= 0.75
    assert (learner.forecast.in_control, learner.drivers().motor_like) == (True, True)


def test_a_rhythm_on_the_other_side_soon_outweighs_the_prior():
    sides = ("left", "right", "rest")
    played = play(bci.Learner(sides, focus="motor"), record(blocks(sides, 9), "other-side"))
    assert hits(played[12:], "left", "right") >= 0.8


def test_the_damaged_hemisphere_alone_does_not_hear_the_other():
    trials = record(["rest", *blocks(GRASP, 10)], "other-side")
    learners = [
        bci.Learner(GRASP, focus="motor", side=x, hemispheres="damaged") for x in ("left", "right")
    ]
    heard, unheard = (hits(play(each, trials), "close") for each in learners)
    assert heard >= 0.8
    assert unheard <= 0.4


def test_attention_to_a_central_arrow_is_heard_by_any_electrode_but_not_by_the_beams():
    channels, sides = (*CHANNELS, "P3", "P4", "O1", "O2"), ("left", "right", "rest")
    trials = record(blocks(sides, 14), "attention", channels=channels)
    learners = [bci.Learner(sides, focus=focus) for focus in ("any", "motor")]
    for learner in learners:
        play(learner, trials, channels)
    assert [learner.forecast.in_control for learner in learners] == [True, False]


def test_each_hemisphere_s_rhythm_is_given_live_and_from_a_recording():
    trials = record(["rest", "right"] * 4, channels=DEFAULT_CHANNELS)
    samples_uv = np.hstack([part for t in trials for part in (t.pause_uv, t.samples_uv)])
    live = bci.Learner(GRASP, focus="motor").start(DEFAULT_CHANNELS, RATE)
    last = live.push(samples_uv)[-1].rhythm
    assert last["left"] < 0.7 < last["right"]
    recording = bci.Recording(RATE, list(DEFAULT_CHANNELS), samples_uv)
    powers = hemisphere_powers(recording, [(6 * n + 3, 6 * n + 6) for n in range(8)])
    left, right = np.nanmean(powers[1::2], axis=0) - np.nanmean(powers[::2], axis=0)
    assert left < -0.5 < right


@pytest.fixture(scope="module")
def arm():
    learner = bci.Learner(HAND, luck=0.05, focus="muscle")
    played = session(learner, "arm", blocks(HAND, 6))
    return learner.to_bytes(), played


def test_a_weak_arm_plays_at_once_within_a_second_and_on_a_new_day(arm):
    stored, played = arm
    assert hits(commands(played), "close", "wrist") >= 0.8
    firsts = [n for _name, steps in played for n, step in enumerate(steps) if step.command]
    assert np.median(firsts) < 16
    later = commands(session(bci.Learner.from_bytes(stored), "arm", blocks(HAND, 3, 1), seed=1))
    assert hits(later, "close", "wrist") >= 0.8
    assert not any(sent for name, sent in later if name == "rest")


def test_effort_and_letting_go_are_graded(arm):
    _stored, played = arm
    ends = {name: [steps[-1] for cue, steps in played if cue == name] for name in HAND}
    assert (
        np.mean([s.effort for s in ends["close"]]) > 0.4 > np.mean([s.effort for s in ends["rest"]])
    )
    assert np.mean([step.relaxed for step in ends["close"]]) < 0.25
    assert all(s.muscles["EMG flexors"] > s.muscles["EMG extensors"] for s in ends["close"])
    assert np.mean([step.relaxed for step in ends["rest"]]) > 0.6


def test_an_arm_with_no_flicker_keeps_near_the_limit_on_luck_from_its_first_game():
    cues = [bci.Marker(6.0 * n + 3, name) for n, name in enumerate(blocks(GRASP, 10))]
    shares = []
    for seed, muscles in enumerate((1, 1, 2, 2, 8, 8)):
        learner = bci.Learner(GRASP, luck=0.12, focus="muscle")
        noise_uv = np.random.default_rng(seed).normal(0, 5, (muscles, 125 * 200))
        noise = bci.Recording(200, [f"EMG{n}" for n in range(muscles)], noise_uv, cues)
        learner.learn_from(noise, classes={name: name for name in GRASP})
        shares += [learner.forecast.hits, learner.forecast.luck]
    assert np.mean(shares) <= 0.16


def added(make):
    def change(_live, name, samples_uv):
        times_s = np.arange(samples_uv.shape[1]) / 256 - 0.5
        return samples_uv + make(times_s) * (times_s > 0) * (name != "rest")

    return change


def pulses(live, name, samples_uv):
    if name != "rest":
        live.blank(2.0)
        samples_uv[:, ::8] += 5000
    return samples_uv


@pytest.mark.parametrize(
    "change",
    [
        None,
        added(lambda t: 300 * np.sin(2 * np.pi * 60 * t)),
        added(lambda t: 150 * np.exp(-(((t % 0.5 - 0.1) / 0.02) ** 2))),
        added(lambda t: 5e4 + 2000 * np.sin(2 * np.pi * 50 * t) + 40 * np.sin(t**2 * 900)),
        added(lambda t: np.where(t > 0, np.nan, 0)),
        pulses,
    ],
    ids=["knocks", "hum", "heartbeat", "electrode off", "no data", "stimulator"],
)
def test_what_is_not_muscle_earns_nothing_even_when_it_follows_the_cues(arm, change):
    learner = bci.Learner.from_bytes(arm[0])
    played = session(learner, "still-arm", blocks(HAND, 3), seed=2, change=change)
    assert not any(sent for _name, sent in commands(played))


def test_both_needs_the_cortex_and_the_muscle_and_shows_each():
    def played(profile, **options):
        learner = bci.Learner(GRASP, focus="both")
        channels = (*CHANNELS, *MUSCLES)
        found = session(learner, profile, blocks(GRASP, 6), channels=channels, trial_s=4, **options)
        return found, bci.Learner.from_bytes(learner.to_bytes())

    together, learner = played("arm")
    assert hits(commands(together), "close") >= 0.8
    assert learner.forecast.hits >= 0.8
    assert played("arm", size=37)[0] == together
    still, learner = played("still-arm")
    assert hits(commands(still), "close") == 0
    assert not learner.forecast.in_control
    ends = [steps[-2].parts for name, steps in still if name == "close"]
    assert np.median([end["motor"] - end["muscle"] for end in ends]) > 0.5


def test_both_on_one_person_s_eeg_with_another_s_emg_needs_each(shared):
    eeg = next(p for p in RESTERS if p.files[0].startswith("S06")).read(shared)[0]
    emg = bci.read(shared / "emg" / "forearm" / "M01_day01.edf")
    eeg = replace(
        eeg, rate_hz=200.0, samples_uv=resample_poly(eeg.samples_uv, 8, 5, axis=1, padtype="line")
    )

    def pieces(name, length):
        firsts = [round(m.time_s * 200) for m in emg.markers if m.label == name]
        return [emg.samples_uv[:, first : first + length] for first in firsts]

    still = np.tile(pieces("rest", 400)[2], 300)[:, : eeg.samples_uv.shape[1]]
    trying, fists = still.copy(), cycle(pieces("close", 800))
    for first in (round(m.time_s * 200) for m in eeg.markers if m.label == "close"):
        trying[:, first : first + 800] = next(fists)

    def forecast(head, arm_uv):
        learner = bci.Learner(GRASP, focus="both")
        both = replace(
            head,
            channels=[*eeg.channels, *emg.channels],
            samples_uv=np.vstack([head.samples_uv, arm_uv]),
        )
        learner.learn_from(both, classes={name: name for name in GRASP})
        return learner.forecast

    together = forecast(eeg, trying)
    assert together.hits - together.luck >= 0.4
    assert forecast(eeg, still).hits <= 0.1
    # With no imagery the cortex agrees only by luck, which 20 trials measure roughly.
    shams = [forecast(scrambled(eeg, np.random.default_rng(seed)), trying) for seed in range(3)]
    assert np.mean([sham.hits for sham in shams]) <= 0.25
    assert not any(sham.in_control for sham in shams)


def test_the_motor_focus_watches_muscles_that_it_does_not_decode():
    learner = bci.Learner(GRASP, focus="motor")
    ((_name, steps),) = session(learner, "arm", ["close"], channels=(*CHANNELS, *MUSCLES))
    assert steps[-1].muscles["EMG flexors"] > 1.5
    assert set(learner.channels) == set(CHANNELS)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: bci.Learner(GRASP, focus="eyes"), "any, motor, muscle, both"),
        (lambda: bci.Learner(GRASP, side="both"), "left, right"),
        (lambda: bci.Learner(GRASP, focus="muscle").start(CHANNELS, 250), "no muscle channel"),
        (lambda: bci.Learner(GRASP, focus="muscle").start(MUSCLES, 128), "from 200"),
        (
            lambda: bci.Learner(GRASP, focus="muscle").start([f"EMG{n}" for n in range(17)], 250),
            "16",
        ),
        (lambda: bci.Learner(GRASP, focus="motor").start(["Ch1", "Ch2"], 250), "places"),
        (lambda: usable_focus("both", [*EPOC, *MUSCLES]), "cannot tell"),
    ],
)
def test_a_mistake_is_refused_with_the_next_step(mistake, words):
    with pytest.raises(CalibrationError, match=words):
        mistake()
