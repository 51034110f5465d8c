"""Real EEG through a headset's troubles, on a link that a test feeds and with no waiting."""

from collections import deque
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

import bci
from bci.acquisition import Acquisition
from bci.errors import SourceError
from bci.events import SignalChanged, SignalJudged
from bci.inputs.sources import ReplaySource
from bci.inputs.sources.live import Description, LiveSource, link
from bci.inputs.sources.live import source as live
from bci.inputs.sources.troubles import Troubles
from bci.signal.bridging import BRIDGED_LABEL, bridge
from bci.signal.markers import is_bad
from bci.signal.quality import troubles

RATE = 125


@pytest.fixture(scope="module")
def run(shared):
    whole = bci.read(shared / "eeg/openbci-grasp/S04_R1.edf")
    return bci.Recording(RATE, whole.channels, whole.samples_uv[:, 20 * RATE : 50 * RATE])


class Wire:
    """A link whose packets arrive by a clock of its own, and the source that reads it."""

    def __init__(self, monkeypatch, run, *specs, stamp=lambda n: n / RATE, **described):
        self.now_s, self._stamp = 0.0, stamp
        clock = SimpleNamespace(monotonic=lambda: self.now_s, time=lambda: 1.7e9)
        for module in (live, link):
            monkeypatch.setattr(module, "time", clock)
        labels = (*run.channels, "Counter")
        self.description = Description("cap", "cap", labels, RATE, **described)
        self._troubles = Troubles(specs, run.channels, RATE, seed=0)
        self._due = deque(np.array_split(run.samples_uv, run.samples_uv.shape[1] // 12, axis=1))
        self.source = LiveSource(lambda: self)

    def pull(self, _timeout_s):
        samples_uv = (
            self._due.popleft() if self._due else np.empty((len(self.description.labels) - 1, 0))
        )
        self.now_s += samples_uv.shape[1] / RATE
        packets = [
            np.vstack([x, n % 256, self._stamp(n)]) for x, n in self._troubles.push(samples_uv)
        ]
        values = np.hstack([np.empty((len(samples_uv) + 2, 0)), *packets])
        return values[:-1], values[-1]

    def local_time(self, stamp_s):
        return stamp_s, (self.now_s - stamp_s) % 60

    def close(self):
        pass

    def chunks(self):
        while (chunk := self.source.read(0)).samples_uv.size or self._due:
            yield chunk


class Decoder:
    """Decides nothing, and goes without any electrode if it is `willing`."""

    def __init__(self, channels, willing=True):
        self.channels, self._willing = list(channels), willing

    def push(self, _chunk_uv):
        return []

    def skip_gap(self):
        pass

    def leave_out(self, names):
        self.channels = [name for name in self.channels if not (self._willing and name in names)]


def follow(source, chunks, decoder, meanwhile=lambda acquisition: None):
    """Return the acquisition, its pauses as (time, electrodes), and the count of voided trials."""
    events, voided = [], []
    rules = SimpleNamespace(deadline_s=np.inf, advance=float, interrupt=lambda: voided.append(1))
    acquisition = Acquisition(source, decoder, events.append)
    for chunk in chunks:
        acquisition.take(chunk, rules)
        meanwhile(acquisition)
    told = [event for event in events if isinstance(event, SignalJudged)]
    assert not acquisition.judged.left_out or told[-1].left_out == acquisition.judged.left_out
    pauses = [(e.time_s, e.electrodes) for e in events if isinstance(e, SignalChanged)]
    return acquisition, pauses, len(voided)


def rhythm_error(got_uv, true_uv):
    """The error from 8 to 30 Hz under an average reference, as a share of the signal there."""
    count, sos = got_uv.shape[1], butter(4, [8, 30], "band", fs=RATE, output="sos")
    error, signal = (
        sosfilt(sos, x - x.mean(axis=0)) for x in (got_uv - true_uv[:, :count], true_uv)
    )
    return error[:, 2 * RATE :].std() / signal[:, 2 * RATE :].std()


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ("lost:2", "often lost"),
        ("packets:1", "often lost"),
        ("nan:2", "often lost"),
        ("zeros:C4", "Packets of C4"),
        ("twice:30", "twice"),
        ("order:10", "out of order"),
    ],
)
def test_short_troubles_void_nothing_keep_the_rhythms_and_are_named(
    monkeypatch, run, trouble, words
):
    wire = Wire(monkeypatch, run, f"{trouble}@7", units=("uV",) * 16)
    chunks = list(wire.chunks())
    acquisition, pauses, voided = follow(wire.source, chunks, Decoder(run.channels))
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    assert (pauses, voided, acquisition.judged.gaps) == ([], 0, 0)
    assert samples_uv.shape[1] > 29.8 * RATE
    assert rhythm_error(samples_uv, run.samples_uv) < 0.2
    assert [words in note for note in wire.source.notes] == [True]
    assert {each.state for each in acquisition.electrodes} == {"good"}


def test_troubles_that_come_together_void_nothing_either(monkeypatch, run):
    wire = Wire(
        monkeypatch, run, *(f"{each}@3" for each in ("twice:20", "nan:2", "lost:1", "order:5"))
    )
    chunks = list(wire.chunks())
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    assert not any(chunk.gap_s for chunk in chunks)
    assert 29.8 * RATE < samples_uv.shape[1] <= 30 * RATE
    assert np.isnan(samples_uv).mean() < 0.001


def test_losses_are_counted_marked_and_counted_again_in_a_replay(monkeypatch, run):
    wire = Wire(monkeypatch, run, "lost:2@1-20", "silent@25-25.3")
    chunks = list(wire.chunks())
    acquisition, _pauses, voided = follow(wire.source, chunks, None)
    judged, starts = acquisition.judged, np.cumsum([0, *(c.samples_uv.shape[1] for c in chunks)])
    assert judged.bridged_s == pytest.approx(0.02 * 19, rel=0.3)
    assert (voided, judged.gaps, judged.gap_s) == (1, 1, pytest.approx(0.3, abs=0.04))
    assert f"{judged.losses} short losses" in troubles(judged)[0]
    markers = [
        m for chunk, at in zip(chunks, starts, strict=False) for m in chunk.markers(at, RATE)
    ]
    assert [m.label for m in markers] == [BRIDGED_LABEL] * judged.losses
    assert not is_bad(BRIDGED_LABEL)
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    replay = ReplaySource(bci.Recording(RATE, run.channels, samples_uv, markers), speed=None)
    again = follow(replay, [replay.read(0) for _ in range(125)], None)[0].judged
    assert again.bridged_s == pytest.approx(judged.bridged_s)


def test_a_file_is_bridged_where_it_can_be_and_real_zeros_are_left_alone(run):
    assert bridge(coarse := np.round(run.samples_uv - run.samples_uv[:, :1]), RATE)[0] is coarse
    holed = run.samples_uv.copy()
    holed[:, 500:506] = holed[3, 900] = holed[5, 1500:1512] = holed[:, 2000:2007] = np.nan
    filled_uv, spans = bridge(holed, RATE)
    assert spans == [(500, 6), (900, 1), (1500, 12)]
    assert np.isnan(filled_uv).sum() == 7 * 15
    assert rhythm_error(filled_uv[:, :2000], run.samples_uv) < 0.1


def test_a_late_signal_is_said_to_be_late(monkeypatch, run):
    wire = Wire(monkeypatch, run, stamp=lambda n: n / RATE - 8)
    judged = follow(wire.source, wire.chunks(), None)[0].judged
    assert judged.late_s == pytest.approx(8, abs=0.1)
    assert troubles(judged)[0] in wire.source.notes


def test_stamps_in_milliseconds_that_jitter_are_no_gaps(monkeypatch, run):
    rng = np.random.default_rng(0)
    wire = Wire(monkeypatch, run, stamp=lambda n: 1.7e12 + 8 * n + rng.integers(0, 2, len(n)))
    assert not any(chunk.gap_s for chunk in wire.chunks())


@pytest.mark.parametrize(
    ("unit", "gain", "to_uv", "first"),
    [
        ("volts", 1, 1e6, 400),
        ("", 1, 1e6, 400),
        ("", 1, 1e3, 400),
        ("mV", 1, 1e3, 2000),
        ("uV", 1, 1, 0.002),
        ("uV", 0.1, 0.1, 1),
    ],
)
def test_neither_a_loose_cap_nor_shorted_inputs_settle_the_unit(
    monkeypatch, run, unit, gain, to_uv, first
):
    true_uv = np.random.default_rng(0).normal(0, 13, (15, 18 * RATE))
    values = true_uv / to_uv
    values[:, : 12 * RATE] *= first
    sent = bci.Recording(RATE, run.channels, values)
    wire = Wire(monkeypatch, sent, units=(unit,) * 16, gains=(gain,) * 16)
    last_uv = np.hstack([chunk.samples_uv for chunk in wire.chunks()])[:, -4 * RATE :]
    assert last_uv.std() == pytest.approx(13, rel=0.05)


def test_a_proved_unit_stays_when_the_cap_then_comes_loose(monkeypatch, run):
    values = np.random.default_rng(0).normal(0, 13e-6, (15, 8 * RATE))
    values[:, 4 * RATE :] *= 1000
    wire = Wire(monkeypatch, bci.Recording(RATE, run.channels, values), units=("V",) * 16)
    assert list(wire.chunks())[-1].samples_uv.std() > 10_000


@pytest.mark.parametrize("size_uv", [40, 150, 900])
def test_an_electrode_that_turns_noisy_is_left_out_and_named_with_no_pause(run, size_uv):
    samples_uv = run.samples_uv.copy()
    noise = np.random.default_rng(0).normal(0, size_uv, 15 * RATE)
    samples_uv[run.channels.index("F7"), 15 * RATE :] += noise
    source = ReplaySource(bci.Recording(RATE, run.channels, samples_uv), speed=None)
    decoder = Decoder(run.channels)
    acquisition, pauses, _voided = follow(source, [source.read(0) for _ in range(100)], decoder)
    assert (pauses, set(run.channels) - set(decoder.channels)) == ([], {"F7"})
    assert troubles(acquisition.judged)[0].startswith("Left out: F7 (noise). Wet it")


@pytest.mark.parametrize("trouble", ["noisy:F7", "loose:F7"])
def test_play_waits_for_an_electrode_that_the_decoder_cannot_go_without(monkeypatch, run, trouble):
    wire = Wire(monkeypatch, run, f"{trouble}@10-22")
    _acquisition, pauses, _voided = follow(wire.source, wire.chunks(), Decoder(run.channels, False))
    assert [names for _time_s, names in pauses] == [("F7",), ()]


def test_a_cap_taken_off_pauses_and_loses_no_electrode(monkeypatch, run):
    wire, decoder = Wire(monkeypatch, run, "cap-off@10-20"), Decoder(run.channels)
    _acquisition, pauses, _voided = follow(wire.source, wire.chunks(), decoder)
    assert [names for _time_s, names in pauses] == [tuple(run.channels), ()]
    assert decoder.channels == run.channels


def test_a_stimulators_artefact_is_not_blamed_on_an_electrode(monkeypatch, run):
    def stimulate(acquisition):
        if 9.5 < acquisition.time_s < 20:
            acquisition.blank(0.5)

    wire, decoder = Wire(monkeypatch, run, "noisy@10-20", "loose@10-20"), Decoder(run.channels)
    assert follow(wire.source, wire.chunks(), decoder, stimulate)[1] == []
    assert decoder.channels == run.channels


@pytest.mark.parametrize(
    "spec", ["", "lost:0", "lost:nan", "late:1e9", "noisy:nose", "shrink:2", "lost@9-3", "lost@x"]
)
def test_a_trouble_that_makes_no_sense_is_refused(spec):
    with pytest.raises(SourceError, match=r"Give|Choose|Write"):
        Troubles([spec], ["C3", "C4"], RATE)
