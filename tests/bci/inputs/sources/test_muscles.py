"""EMG on the cap's own board, on a second device, and alone."""

from contextlib import closing

import numpy as np
import pytest

from bci.errors import SourceError
from bci.inputs.sources import Chunk, JoinedSource, StreamInfo, open_source
from bci.inputs.sources.live.layout import Description, lay_out
from tests.bci.inputs.sources.senders import Outlet, Reader

pytestmark = pytest.mark.usefixtures("unhurried")


@pytest.mark.parametrize(
    ("labels", "types", "channels"),
    [
        (("EMG1", "C3", "C4", "EOG", "FCR"), (), ("C3", "C4", "EMG1", "EMG FCR")),
        (("C3", "Cz", "C4", "EMG chin"), (), ("C3", "Cz", "C4")),
        (("", "", "Counter"), ("EMG",) * 3, ("EMG1", "EMG2")),
        (("emg", "emg"), (), ("EMG", "EMG #2")),
        (("EEG C3-Pz", "EEG C4-Pz", "EEG F3-Pz", "EEG X1:-Pz"), (), ("C3", "C4", "F3")),
    ],
)
def test_a_streams_muscles_follow_its_electrodes(labels, types, channels):
    info = lay_out(Description("amp", "lsl:amp", labels, 250, types=types)).info
    assert (info.channels, info.needs_placement) == (channels, False)


def test_a_boards_channels_can_be_placed_on_muscles_and_an_old_placement_still_fits():
    outlet = Outlet(("1", "2", "3", "EMG1"), rate_hz=250)
    with outlet.opened(placement={f"lsl:{outlet.name}/3": ["EMG thigh", "C3", "C4"]}) as source:
        assert source.info.channels == ("C3", "C4", "EMG thigh", "EMG1")
        samples_uv = Reader(source).up_to(250).samples_uv
    np.testing.assert_array_equal(samples_uv, outlet.data[[1, 2, 0, 3], :250])


def test_a_named_caps_free_input_is_left_out_until_it_is_placed_on_a_muscle():
    outlet = Outlet(("C3", "AUX1", "Cz", "C4", "ExG 2", "Accel X"), rate_hz=250)
    kept = {f"lsl:{outlet.name}/3": ["C3", "Cz", "C4", "", "EMG flexors"]}
    info = lay_out(Description("amp", "amp", ("C3", "AUX1", "Cz", "C4", "Accel X"), 250)).info
    assert (info.channels, info.spare) == (("C3", "Cz", "C4"), ("AUX1",))
    with outlet.opened(placement=kept) as source:
        assert source.info.channels == ("C3", "Cz", "C4", "EMG flexors")
        samples_uv = Reader(source).up_to(250).samples_uv
    np.testing.assert_array_equal(samples_uv, outlet.data[[0, 2, 3, 4], :250])


def test_a_cap_is_refused_as_the_device_for_muscles():
    outlet = Outlet()
    outlet.greet()
    with pytest.raises(SourceError, match=r"has no EMG.*name their channels EMG1"):
        open_source(f"emg:lsl:{outlet.name}")


def test_two_real_streams_are_one_source_at_the_faster_rate():
    cap, arm = Outlet(), Outlet(("", ""), rate_hz=200, kind="EMG")
    with cap.running(), arm.running():
        source = open_source(f"lsl:{cap.name}+lsl:{arm.name}")
        with closing(source):
            samples_uv = Reader(source).up_to(100).samples_uv
    assert (source.info.channels[2:], source.info.rate_hz) == (("C4", "EMG1", "EMG2"), 200)
    assert np.isin(samples_uv[3], arm.data[0]).all()


class Device:
    """Sends the time at which each sample was taken, in packets stamped as they arrive."""

    def __init__(self, clock, name, rate_hz, true_hz, packet, jitter_s, silent_s=(0, 0)):
        self.info, self.notes, self.state = (
            StreamInfo(name, "eeg", (name,), rate_hz),
            [],
            "streaming",
        )
        self._clock, self._true_hz, self._packet = clock, true_hz, packet
        self._jitter_s, self._silent_s = jitter_s, silent_s
        self._rng, self._sent, self._due_s, self._gap_s = np.random.default_rng(packet), 0, 0.2, 0.0

    def read(self, _timeout_s):
        if self._clock() < self._due_s:
            return Chunk(np.empty((1, 0)))
        times_s = (self._sent + np.arange(self._packet)) / self._true_hz
        self._sent += self._packet
        stamp_s = times_s[-1] + self._rng.uniform(0, self._jitter_s)
        self._due_s = stamp_s + self._packet / self._true_hz
        if self._silent_s[0] <= times_s[0] < self._silent_s[1]:
            self.state, self._gap_s = "stalled", 1.0
            return Chunk(np.empty((1, 0)))
        gap_s, self._gap_s, self.state = self._gap_s, 0.0, "streaming"
        return Chunk(times_s[None], gap_s, stamp_s)


def joined(cap, arm, seconds):
    """Return each read's time, chunk and state."""
    now = [0.0]
    devices = Device(lambda: now[0], "C3", *cap), Device(lambda: now[0], "EMG1", *arm)
    source, reads = JoinedSource(*devices, clock=lambda: now[0]), []
    for now[0] in np.arange(0, seconds, 0.04):
        reads.append((now[0], source.read(0), source.state, source.notes))
    return reads


@pytest.mark.parametrize(
    ("cap", "arm"),
    [
        ((125, 125, 4, 0.0), (1000, 1000, 20, 0.0)),
        ((250, 251, 10, 0.02), (200, 197, 2, 0.03)),
        ((128, 127.5, 16, 0.03), (250, 250.4, 10, 0.005)),
    ],
)
def test_two_devices_stay_within_20_ms_through_jitter_and_wrong_rates(cap, arm):
    reads = joined(cap, arm, 12)
    taken_s = np.hstack([chunk.samples_uv for _time_s, chunk, *_ in reads])
    assert not any(chunk.gap_s for _time_s, chunk, *_ in reads)
    assert np.abs(taken_s[0] - taken_s[1]).max() < 0.02
    assert np.diff(taken_s).min() > 0
    assert taken_s[0, -1] > 11.7


@pytest.mark.parametrize("which", [0, 1])
def test_a_device_that_drops_out_stalls_both_and_they_line_up_again(which):
    devices = [(125, 125, 4, 0.01), (250, 250, 10, 0.01)]
    devices[which] += ((3, 10),)
    reads = joined(*devices, 13)
    assert {state for time_s, _chunk, state, _notes in reads if 3.2 < time_s < 10} == {"stalled"}
    assert reads[125][3][0].startswith(f"{('C3', 'EMG1')[which]} sends nothing")
    assert [c.gap_s for _time_s, c, *_ in reads if c.gap_s] == [pytest.approx(7, abs=0.2)]
    taken_s = np.hstack([chunk.samples_uv for _time_s, chunk, *_ in reads])
    assert np.abs(taken_s[0] - taken_s[1]).max() < 0.02
    assert reads[-1][2] == "streaming"
