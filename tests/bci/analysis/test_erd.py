from dataclasses import replace

import mne
import numpy as np
import pytest
from scipy.interpolate import interp1d

from bci.analysis import erd
from bci.errors import BciError, StorageError
from bci.signal.channels import EPOC, flat_position
from bci.signal.recording import Marker
from tests.cued_runs import GRASP, HANDS, named, shuffled, synthetic

SIDES = named("left", "right")


@pytest.fixture(scope="module")
def halved():
    """Each hand halves the rhythm of the opposite side."""
    return synthetic(shuffled(SIDES, 10), depth=0.5)


@pytest.mark.parametrize(
    ("file", "classes", "labels", "to_uv"),
    [
        ("physionet/S002R04.edf", HANDS, ["C3..", "Cz..", "C4.."], 1e6),
        ("openbci-grasp/S04_R1.edf", GRASP, ["C3", "Cz", "C4"], 1),
    ],
    ids=["160 Hz", "125 Hz"],
)
def test_real_eeg_gives_what_mne_gives(shared, file, classes, labels, to_uv):
    name, marker = next(iter(classes.items()))
    ours = erd.analyse(shared / "eeg" / file, classes, channels=labels, reject=False)
    with mne.use_log_level("ERROR"):
        raw = mne.io.read_raw(shared / "eeg" / file, preload=True).pick(labels)
        raw.apply_function(lambda signal: to_uv * (signal - signal.mean()))
        whole = raw.compute_tfr("morlet", ours.freqs_hz, n_cycles=7, zero_mean=True)
    cues_s = raw.annotations.onset[raw.annotations.description == marker]
    assert ours.trials[name] == len(cues_s)
    # Each epoch starts on the sample nearest to its cue; the 50 ms grid falls between samples.
    rate_hz = raw.info["sfreq"]
    instants_s = np.round(cues_s[:, None] * rate_hz) / rate_hz + ours.times_s
    power = interp1d(whole.times, whole.data)(instants_s).mean(axis=2)
    percent = 100 * mne.baseline.rescale(power, ours.times_s, (-1, -0.05), "percent", verbose=False)
    alpha = power[:, (ours.freqs_hz >= 8) & (ours.freqs_hz <= 13)]
    # MNE's wavelets have unit energy, which weighs each frequency by its inverse.
    alpha = (alpha * np.arange(8, 14)[:, None]).mean(axis=1)
    courses = 100 * (alpha / alpha[:, ours.times_s < 0].mean(axis=1, keepdims=True) - 1)
    for row, label in enumerate(labels):
        differences = ours.time_frequency(name, label) - percent[row]
        assert np.abs(differences).mean() < 1
        assert np.corrcoef(ours.time_frequency(name, label).flat, percent[row].flat)[0, 1] > 0.999
        np.testing.assert_allclose(ours.time_course(name, label), courses[row], atol=3)
        expected = courses[row, ours.times_s >= 0.5].mean()
        assert ours.change(name).at(label) == pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize("rate_hz", [125.0, 250.5, 1000.0])
def test_a_halved_rhythm_is_an_erd_near_75_percent_at_any_rate(rate_hz):
    found = erd.analyse(synthetic(shuffled(SIDES, 10), depth=0.5, rate_hz=rate_hz), SIDES)
    at_12_hz = found.freqs_hz == 12
    during = (found.times_s > 1) & (found.times_s < 3)
    power = found.power_uv2["right"][2, at_12_hz][0]
    assert power[during].mean() == pytest.approx(15**2 / 2, rel=0.05)
    assert found.time_frequency("left", "c4")[at_12_hz, during].mean() == pytest.approx(-72, abs=4)
    assert abs(found.change("left").at("C3")) < 8


def test_laterality_is_positive_for_the_opposite_hemisphere(halved):
    found = erd.analyse(halved, SIDES | {"close": "none"})
    assert found.trials == {"left": 10, "right": 10}
    assert found.laterality("left") > 0.85
    assert found.laterality("right") > 0.85
    assert found.laterality("left", hand="right") == pytest.approx(-found.laterality("left"))
    assert erd.analyse(halved, {"close": "left"}).laterality("close") is None
    assert erd.analyse(halved, SIDES, channels=["C3", "Cz"]).laterality("left") is None


def test_an_epoc_is_read_at_fc5_and_fc6():
    assert erd.analyse(synthetic(["left"], channels=EPOC), SIDES).motor_pair == ("FC5", "FC6")


def test_the_standard_error_is_the_scatter_between_recordings():
    runs = [synthetic(["left"] * 12, seed=seed) for seed in range(30)]
    changes = [erd.analyse(run, SIDES, channels=["Cz"]).change("left") for run in runs]
    scatter = np.std([change.percent for change in changes])
    assert np.mean([change.error for change in changes]) == pytest.approx(scatter, rel=0.3)


def test_bad_swamped_and_missing_signal_is_left_out(halved):
    signal = np.vstack([halved.samples_uv, np.zeros(halved.samples_uv.shape[1])])
    signal[:, 3 * 128 : 4 * 128] *= 100
    signal[1, 14 * 128] = np.nan
    too_early = Marker(0.2, "left" if halved.markers[0].label == "right" else "right")
    markers = [*halved.markers, Marker(23.0, "BAD_gap"), too_early]
    spoiled = replace(halved, channels=[*halved.channels, "Pz"], samples_uv=signal, markers=markers)
    found = erd.analyse(spoiled, SIDES)
    assert (found.left_out, sum(found.trials.values())) == (4, 17)
    assert found.channels == ("C3", "Cz", "C4")
    clean = erd.analyse(halved, SIDES).change("right")
    np.testing.assert_allclose(found.change("right").percent, clean.percent, atol=5)


def test_a_pop_takes_only_its_own_electrode_out_of_the_trial(halved):
    signal = halved.samples_uv.copy()
    signal[1, 4 * 128 : 4 * 128 + 3] += 1000
    popped, name = replace(halved, samples_uv=signal), halved.markers[0].label
    found, plain = erd.analyse(popped, SIDES), erd.analyse(halved, SIDES)
    assert found.left_out == 0
    assert found.time_course(name, "Cz").max() < 50
    assert erd.analyse(popped, SIDES, reject=False).time_course(name, "Cz").max() > 200
    assert found.change(name).at("C3") == plain.change(name).at("C3")
    assert np.isfinite(found.change(name).error).all()


def test_an_average_reference_removes_what_all_electrodes_share(halved):
    hum = 50 * np.sin(np.arange(halved.samples_uv.shape[1]) / 2)
    plain, humming = (
        erd.analyse(replace(halved, samples_uv=halved.samples_uv + x), SIDES, reference="average")
        for x in (0, hum)
    )
    np.testing.assert_allclose(plain.power_uv2["left"], humming.power_uv2["left"], rtol=1e-3)


def test_executed_against_imagined(halved):
    executed = erd.analyse(synthetic(shuffled(SIDES, 10), seed=3, depth=0.9), SIDES)
    found = erd.compare(executed, erd.analyse(halved, SIDES), "left")
    assert found.difference.at("C4") == pytest.approx(22, abs=6)
    assert found.similarity > 0.95


def test_real_movement_desynchronises_the_motor_cortex(shared):
    folder = shared / "eeg" / "physionet"
    executed, imagined = (
        erd.analyse([folder / f"S001R{run:02}.edf" for run in runs], HANDS, reference="average")
        for runs in ((3, 7), (4, 8))
    )
    found = erd.compare(executed, imagined, "right")
    assert found.executed.at("C3") < -10
    assert len(found.difference.channels) == 64


def test_a_scalp_map_passes_through_its_electrodes_and_invents_nothing():
    values = {"C3": -40.0, "C4": 10.0, "Fz": 0.0}
    image = erd.scalp_map([*values, "EOG"], [*values.values(), 999], size=201)
    for name, value in values.items():
        x, y = flat_position(name)
        assert image[round(100 - 100 * y), round(100 + 100 * x)] == pytest.approx(value, abs=0.5)
    assert np.isnan(image[[0, 195], [0, 100]]).all()
    assert np.nanmax(erd.scalp_map(["O9", "I1"], [5, 5])) == 5


def test_a_stored_analysis_comes_back_whole_or_is_refused(halved):
    found = erd.analyse(halved, SIDES)
    stored = found.to_bytes()
    again = erd.Erd.from_bytes(stored)
    assert (again.time_frequency("left", "C4") == found.time_frequency("left", "C4")).all()
    assert again.laterality("right") == found.laterality("right")
    for damaged in (b"", b"text", stored[:500], stored[:900] + bytes(50) + stored[950:]):
        with pytest.raises(StorageError, match="again"):
            erd.Erd.from_bytes(damaged)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda run: erd.analyse(run, {"left": "T1"}), "marked T1"),
        (lambda run: erd.analyse(run, {"left": "left", "right": "left"}), "of its own"),
        (lambda run: erd.analyse(run, SIDES, trial_s=1e9), "1 to 60"),
        (lambda run: erd.analyse(run, SIDES, channels=["Oz"]), "no usable electrode"),
        (lambda run: erd.analyse(run, SIDES).time_course("left", "Oz"), "C3, Cz, C4"),
        (lambda run: erd.analyse(run, SIDES).change("feet"), "left, right"),
        (lambda run: erd.analyse(run, SIDES).change("left", band_hz=(60, 90)), "6 to 35"),
        (lambda run: erd.scalp_map(["1", "2"], [0, 0]), "known place"),
    ],
)
def test_refusals_say_what_to_do(halved, ask, message):
    with pytest.raises(BciError, match=message):
        ask(halved)
