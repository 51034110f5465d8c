import numpy as np
import pytest
from scipy.signal import welch

import bci
from bci.inputs.sources import SimulatedPatient
from bci.signal.channels import EPOC
from bci.signal.quality import (
    GuidedChecks,
    QualityMonitor,
    assess,
    coverage_warning,
    for_display,
    spectrum,
)
from bci.signal.recording import Recording

RATE = 160
CYTON = ["Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2"]


@pytest.fixture(scope="module")
def real(shared):
    """Half a minute of one person at rest, on the Cyton's electrodes."""
    recording = bci.read(shared / "eeg/physionet/S001R01.edf")
    return recording.samples_uv[[recording.channels.index(name) for name in CYTON], : 30 * RATE]


def hum(x, hz, size_uv):
    return x[2] + size_uv * np.sin(2 * np.pi * hz * np.arange(x.shape[1]) / RATE)


def band_noise(x, low_hz, high_hz, size_uv):
    hz = np.fft.rfftfreq(x.shape[1], 1 / RATE)
    white = np.fft.rfft(np.random.default_rng(0).normal(size=x.shape[1]))
    noise = np.fft.irfft(white * ((hz > low_hz) & (hz < high_hz)))
    return x[2] + noise * size_uv / noise.std()


def hiss(size_uv, shape=30 * RATE):
    return np.random.default_rng(1).normal(0, size_uv, shape)


def faults_of(samples_uv, channels=CYTON, rate_hz=RATE):
    monitor = QualityMonitor(channels, rate_hz)
    monitor.push(samples_uv)
    return {each.name: (each.state, each.why) for each in monitor.electrodes if each.why}


FAULTS = [
    (lambda x: x[2] * 0 + 4200, "off", "flat"),
    (lambda x: x[2] * 0 + 187_500, "off", "railed"),
    (lambda x: np.clip(hum(x, 50, 1e6), -187_500, 187_500), "off", "railed"),
    (lambda x: x[2] * np.nan, "off", "no data"),
    (lambda x: x[2] * 0 + np.inf, "off", "no data"),
    (lambda x: x[1] + 30, "off", "copy of Fp2"),
    (lambda x: hum(x, 50, 2000), "off", "50 Hz mains hum"),
    (lambda x: hum(x, 60, 150), "poor", "60 Hz mains hum"),
    (lambda x: band_noise(x, 25, 70, 60), "poor", "muscle"),
    (lambda x: band_noise(x, 1, 25, 90), "poor", "noise"),
    (lambda x: band_noise(x, 1, 70, 800), "off", "noise"),
    (lambda x: hiss(0.3) + 900, "off", "too faint: shorted"),
    (lambda x: hiss(1.0), "poor", "too faint: shorted"),
    (lambda x: np.arange(30 * RATE) % 256, "off", "a counter"),
    (lambda x: hiss(2.5), "poor", "too faint: shorted"),
    (lambda x: hum(x * 0, 20, 40) + hiss(5), "poor", "test tone"),
    (lambda x: -np.arange(30 * RATE) // 4, "off", "a counter"),
    (lambda x: hum(x, 31.25, 80), "poor", "test tone"),
    (lambda x: hum(x * 0, 10.3, 20) + hum(x * 0, 23, 9) + hiss(0.5), "poor", "test tone"),
    (lambda x: 40 * np.sign(hum(x * 0, 1.9, 1)) + hiss(0.5), "poor", "test tone"),
    (lambda x: np.where(np.arange(30 * RATE) % 200 < 6, 0, x[2] + 800), "poor", "lost packets"),
    (lambda x: np.where(np.arange(30 * RATE) % 200 < 6, np.nan, x[2]), "poor", "lost packets"),
]


@pytest.mark.parametrize(("spoil", "state", "why"), FAULTS)
def test_each_fault_is_named_on_its_electrode_alone(real, spoil, state, why):
    samples_uv = real.copy()
    samples_uv[2] = spoil(real)
    monitor = QualityMonitor(CYTON, RATE)
    monitor.push(samples_uv)
    for electrodes in (monitor.electrodes, assess(Recording(RATE, CYTON, samples_uv))):
        faults = [(each.name, each.state, each.why) for each in electrodes if each.state != "good"]
        assert faults == [("C3", state, why)]
        assert electrodes[2].remedy


@pytest.mark.parametrize("noise_uv", [0.2, 1.0])
def test_two_electrodes_joined_by_gel_name_each_other(real, noise_uv):
    samples_uv = real[:, : 6 * RATE].copy()
    samples_uv[4] = samples_uv[2] + 300
    assert faults_of(samples_uv + hiss(noise_uv, samples_uv.shape)) == {
        "C3": ("poor", "gel bridge to P7"),
        "P7": ("poor", "gel bridge to C3"),
    }


def test_bare_noise_and_spectra_are_not_taken_for_eeg():
    assert set(faults_of(hiss(8, (8, 6 * RATE))).values()) == {("poor", "no EEG, only noise")}
    bins = [f"Ch{number}" for number in range(1, 126)]
    amplitudes = np.abs(hiss(10, (125, 2 * RATE))) / np.arange(1, 126)[:, None] ** 0.5
    for spectra in (amplitudes, 20 * np.log10(amplitudes)):
        assert list(faults_of(spectra, bins).values()) == [("off", "spectra, not signal")] * 125


@pytest.mark.parametrize("colour", [0, 1], ids=["white", "pink"])
@pytest.mark.parametrize("size_uv", [3, 40])
def test_a_cap_that_is_taken_off_is_off_within_three_seconds_until_it_is_back(
    real, colour, size_uv
):
    spectra = np.fft.rfft(hiss(1, (8, 8 * RATE)))
    noise = np.fft.irfft(spectra / np.arange(1, spectra.shape[1] + 1) ** (colour / 2))
    samples_uv = real[:, : 22 * RATE].copy()
    samples_uv[:, 8 * RATE : 16 * RATE] = size_uv * noise / noise.std()
    (off_s, off), (back_s, back) = QualityMonitor(CYTON, RATE).push(samples_uv)
    assert (off, back) == (tuple(CYTON), ())
    assert 8 < off_s <= 11
    assert 16 < back_s <= 19


def test_a_working_muscle_is_good_however_loud_and_one_that_came_off_is_not(shared):
    arm = bci.read(shared / "emg/forearm/M01_day01.edf")
    samples_uv = 30 * arm.samples_uv[:, : round(20 * arm.rate_hz)]
    samples_uv[1] = 0
    samples_uv[2] += 9000 * np.sin(2 * np.pi * 50 * np.arange(samples_uv.shape[1]) / arm.rate_hz)
    assert faults_of(samples_uv, arm.channels, arm.rate_hz) == {
        arm.channels[1]: ("off", "flat"),
        arm.channels[2]: ("off", "50 Hz mains hum"),
    }


def test_an_electrode_goes_off_and_comes_back_at_the_same_samples_for_any_chunks(real):
    samples_uv = real.copy()
    samples_uv[3, 10 * RATE : 20 * RATE] = -187_500
    runs = []
    for size in (7, 160, 4800):
        monitor, starts = QualityMonitor(CYTON, RATE), range(0, 4800, size)
        runs.append([c for at in starts for c in monitor.push(samples_uv[:, at : at + size])])
    assert runs[0] == runs[1] == runs[2]
    (went_s, went), (back_s, back) = runs[0]
    assert (went, back) == (("C4",), ())
    assert 10 < went_s <= 12
    assert 20 < back_s <= 22.5


@pytest.mark.parametrize(
    ("file", "poor"),
    [
        ("eeg/physionet/S003R04.edf", 14),
        ("eeg/physionet/S001R03.edf", 0),
        ("eeg/openbci-grasp/S10_R3.edf", 5),
        ("eeg/graz-2b/B0101T.edf", 0),
        ("formats/openbci-gui-v6.txt", 7),
        ("formats/emotiv-testbench.edf", 2),
        ("formats/unicorn.bdf", 0),
    ],
)
def test_real_eeg_with_its_blinks_clenches_hum_and_offsets_is_never_off(shared, file, poor):
    recording = bci.read(shared / file)
    assert QualityMonitor(recording.channels, recording.rate_hz).push(recording.samples_uv) == []
    grades = assess(recording)
    assert "off" not in {each.state for each in grades}
    assert sum(each.state == "poor" for each in grades) == poor


def test_the_spectrum_agrees_with_scipys(real):
    ours, theirs = spectrum(real, RATE), welch(real, RATE, nperseg=RATE, detrend="linear")
    np.testing.assert_allclose(ours[0], theirs[0])
    np.testing.assert_allclose(ours[1][:, 1:-1], theirs[1][:, 1:-1])


def test_the_traces_keep_the_rhythms_and_lose_offset_drift_and_hum():
    time_s = np.arange(5 * RATE) / RATE
    alpha = 20 * np.sin(2 * np.pi * 10 * time_s)
    raw = alpha + 60_000 + 300 * time_s + 200 * np.sin(2 * np.pi * 50 * time_s)
    np.testing.assert_allclose(for_display(raw[None], RATE)[0, 80:-80], alpha[80:-80], atol=3)


def guided(recording, spans_s, off=()):
    """Give each step of the checks its own stretch of a recording."""
    checks = GuidedChecks(CYTON, 250)
    for step, (from_s, to_s) in zip(list(checks.results), spans_s, strict=True):
        for at in range(from_s * 250, to_s * 250, 25):
            if checks.step == step:
                checks.push(recording.samples_uv[:, at : at + 25], off)
    return list(checks.results.values())[1:]


def test_guided_checks_see_real_blinks_clenches_and_alpha_and_only_then(shared):
    # Model-labelled from the traces: blinks at 5 and 16 s, clenches at 9 and 12 s, alpha 30-76 s.
    recording = bci.read(shared / "formats/openbci-gui-v6.txt")
    right = [(76, 82), (3, 15), (7, 19), (60, 76)]
    assert guided(recording, right) == ["passed"] * 3
    assert guided(recording, [(76, 82), (40, 56), (40, 56), (2, 19)]) == ["unseen"] * 3
    assert guided(recording, [*right[:3], (58, 76)], off=CYTON) == ["unseen"] * 3


@pytest.mark.parametrize(("acts", "result"), [(True, "passed"), (False, "unseen")])
def test_the_simulated_patient_passes_the_checks_only_by_acting(acts, result):
    patient = SimulatedPatient(seed=2)
    checks, asked = GuidedChecks(patient.info.channels, 128), None
    while checks.step:
        if acts and asked != checks.step:
            patient.act(asked := checks.step)
        checks.push(patient.take(32))
    assert checks.results["jaw"] == checks.results["eyes_closed"] == result
    assert checks.results["blink"] == "passed" or not acts


@pytest.mark.parametrize(
    ("channels", "classes", "missing"),
    [
        (EPOC, ["left", "right"], "at C3, C4,"),
        (CYTON, ["left", "right", "rest"], None),
        (CYTON, ["feet"], "at Cz,"),
        (["fc3", "EEG CP4-REF"], ["close", "open"], None),
        (["C3", "Ch2"], ["left"], "at C4,"),
    ],
)
def test_a_montage_is_held_against_the_levels_motor_areas(channels, classes, missing):
    warning = coverage_warning(channels, classes)
    assert missing in warning if missing else warning is None
