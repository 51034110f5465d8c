import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import welch

import bci
from bci.errors import SourceError
from bci.inputs.sources import ReplaySource, SimulatedPatient, open_source
from bci.inputs.sources.pacing import Pacer
from bci.signal.channels import EPOC
from bci.signal.recording import Marker, Recording


def record(profile, cues, *, seed=0, placements=None, **options):
    """Each cue for 4 s, with 3 s between."""
    patient = SimulatedPatient(profile, seed=seed, **options)
    rate, parts = round(patient.info.rate_hz), []
    for cue in cues:
        parts.append(patient.take(3 * rate))
        patient.follow(cue)
        patient.attend(placements.get(cue, 0.0) if placements else 0.0)
        parts.append(patient.take(4 * rate))
        patient.follow(None)
    markers = [Marker(7 * trial + 3, cue, 4) for trial, cue in enumerate(cues)]
    samples_uv = np.hstack([*parts, patient.take(rate)])
    return Recording(rate, list(patient.info.channels), samples_uv, markers)


def trials(recording, cue, channel, from_s=1.0, to_s=4.0):
    row, rate = recording.samples_uv[recording.channels.index(channel)], recording.rate_hz
    starts = [round((m.time_s + from_s) * rate) for m in recording.markers if m.label == cue]
    return np.array([row[at : at + round((to_s - from_s) * rate)] for at in starts])


def power(recording, cue, channel, low_hz, high_hz):
    hz, density = welch(trials(recording, cue, channel), recording.rate_hz, nperseg=128)
    return density[:, (hz >= low_hz) & (hz <= high_hz)].mean()


@settings(max_examples=15)
@given(
    st.lists(st.integers(1, 62), min_size=1, max_size=5),
    st.sampled_from(["good", "eyes", "jaw", "arm"]),
)
def test_the_samples_do_not_depend_on_the_chunks(sizes, profile):
    def run(sizes):
        patient = SimulatedPatient(profile, seed=4, rate_hz=250, channels=("F7", "C3", "C4"))
        cues, parts, given = [(0.25, "left"), (2.002, None), (2.5, "right"), (4.1, "rest")], [], 0
        while given < 1400:
            parts.append(patient.take(sizes[len(parts) % len(sizes)]))
            given += parts[-1].shape[1]
            while cues and cues[0][0] <= given / 250:
                time_s, name = cues.pop(0)
                patient.follow(name, given / 250 - time_s)
        return np.hstack(parts)[:, :1400]

    np.testing.assert_array_equal(run(sizes), run([25]))


def test_a_hand_quietens_the_opposite_motor_cortex_and_nothing_before_a_human_could():
    recording = record("good", ["left", "right", "rest"] * 12)
    for cue, far, near in (("left", "C4", "C3"), ("right", "C3", "C4")):
        for band in ((9, 13), (17, 25)):
            assert power(recording, cue, far, *band) < 0.5 * power(recording, "rest", far, *band)
            assert power(recording, cue, near, *band) > 0.6 * power(recording, "rest", near, *band)
    cued, idle = (record("good", [cue]).samples_uv for cue in ("left", "rest"))
    assert 3.3 <= np.flatnonzero((cued != idle).any(axis=0))[0] / 128 <= 3.65


def test_with_no_control_the_cues_leave_no_trace():
    first, second = (record("none", cues) for cues in (["left", "feet"], ["right", "rest"]))
    np.testing.assert_array_equal(first.samples_uv, second.samples_uv)


def test_eyes_and_jaw_give_artefacts_on_the_cued_side_and_no_imagery():
    eyes, jaw, none = (record(p, ["left", "right"] * 6) for p in ("eyes", "jaw", "none"))
    for cue, near, far in (("left", "F7", "F8"), ("right", "F8", "F7")):
        assert (trials(eyes, cue, near) - trials(none, cue, near)).mean() > 30
        assert power(jaw, cue, near, 30, 45) > 5 * power(jaw, cue, far, 30, 45)
        assert power(eyes, cue, "C4", 9, 13) == pytest.approx(
            power(none, cue, "C4", 9, 13), rel=0.05
        )


def test_attention_marks_the_side_of_the_target_or_of_a_central_arrow():
    aside = record("attention", ["left", "right"] * 4, placements={"left": -0.5, "right": 0.5})
    for channel, near, far in (("O1", "left", "right"), ("O2", "right", "left")):
        assert power(aside, far, channel, 9, 12) < 0.5 * power(aside, near, channel, 9, 12)
    central = record("attention", ["left", "right"] * 4)
    np.testing.assert_array_equal(central.samples_uv, aside.samples_uv)


def test_the_rhythm_of_the_other_side_falls_over_the_hand_s_own_side():
    recording = record("other-side", ["right", "close", "rest"] * 4)
    for cue in ("right", "close"):
        kept = [
            power(recording, cue, at, 9, 13) / power(recording, "rest", at, 9, 13)
            for at in ("C3", "C4")
        ]
        assert kept[1] < 0.5 < kept[0]


def test_a_weak_arm_tenses_together_and_is_slow_to_let_go():
    recording = record("arm", ["rest", "close"] * 4, channels=["EMG flexors", "EMG extensors"])
    flexors, extensors = (
        power(recording, "close", name, 60, 110) / power(recording, "rest", name, 60, 110)
        for name in recording.channels
    )
    assert flexors > 1.5 * extensors > 2.5
    sizes = np.diff(trials(recording, "rest", "EMG flexors", -2, 0), 4).std(axis=1)
    assert sizes[1:].min() > 1.1 * sizes[0]


@pytest.mark.parametrize(
    "pair", [("left", "right"), ("close", "open"), ("stand", "sit"), ("feet",)]
)
def test_a_calibration_tells_each_class_from_its_partner_and_rest_on_another_day(pair):
    names = [*pair, "rest"]
    model = bci.calibrate([record("good", names * 14)], classes={name: name for name in names})
    later = record("good", names * 8, seed=1)
    steps = model.start(later.channels, later.rate_hz).push(later.samples_uv)
    right = dict.fromkeys(names, 0)
    for marker in later.markers:
        inside = [s.probabilities for s in steps if 2 <= s.time_s - marker.time_s <= 4]
        right[marker.label] += max(names, key=lambda n: sum(p[n] for p in inside)) == marker.label
    assert min(right.values()) >= 6, right


def test_the_background_falls_with_frequency_and_hums_on_any_montage():
    patient = SimulatedPatient(seed=0, channels=EPOC, rate_hz=256)
    density = np.median(welch(patient.take(256 * 60), 256, nperseg=256)[1], axis=0)
    assert density[2] > 2 * density[6] > 4 * density[35]
    assert density[50] > 3 * density[45]


def test_pacing_follows_the_clock_and_a_pause_drops_nothing():
    now = [0.0]
    pacer = Pacer(100, 1.0, clock=lambda: now[0], sleep=lambda s: now.__setitem__(0, now[0] + s))
    given = sum(pacer.take(1.0) for _ in range(500))
    assert given == pytest.approx(now[0] * 100)
    assert pacer.take(0.0) == 0
    now[0] += 60
    assert pacer.take(0.0) == 25
    pacer.restart()
    assert pacer.take(0.0) == 0


def test_a_replay_gives_every_sample_of_a_real_file_once(shared):
    source = open_source(f"replay:{shared / 'eeg/physionet/S002R01.edf'}", realtime=False)
    assert isinstance(source, ReplaySource)
    chunks = []
    while source.state != "ended":
        chunks.append(source.read(0).samples_uv)
        source.skip_to_now()
    np.testing.assert_array_equal(np.hstack(chunks), source.recording.samples_uv)


@pytest.mark.parametrize(
    ("spec", "advice"),
    [("sim:great", "good, weak"), ("replay", "replay:FILE"), ("emotiv", "lsl"), ("", "sim")],
)
def test_an_unknown_source_lists_the_known_ones(spec, advice):
    with pytest.raises(SourceError, match=advice):
        open_source(spec)
