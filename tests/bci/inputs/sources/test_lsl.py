"""Finding and opening real LSL streams, in the layouts that headsets' programs send."""

import sys

import numpy as np
import pylsl
import pytest

from bci.errors import SourceError
from bci.inputs.sources import open_source
from bci.inputs.sources.live import link
from bci.inputs.sources.lsl import find_streams, finding
from bci.signal.channels import EPOC
from tests.bci.inputs.sources.senders import EMOTIV, Outlet, Reader, unique_name

pytestmark = pytest.mark.usefixtures("unhurried")


def test_emotivpro_gives_its_electrodes_and_names_what_was_left_out():
    outlet = Outlet(EMOTIV)
    outlet.data[3:17] += 4200
    outlet.data[:3] = [[1.7e9], [0], [0]]
    with outlet.opened() as source:
        reader = Reader(source).up_to(128)
        assert source.info.channels == EPOC
        assert source.info.left_out == (*EMOTIV[:3], *EMOTIV[-2:])
        assert (source.info.origin, source.info.needs_placement) == ("eeg", False)
        assert source.notes == []
    np.testing.assert_array_equal(reader.samples_uv, outlet.data[3:17, :128])


def test_openvibe_spellings_are_electrodes_and_a_wrong_unit_is_corrected_aloud():
    labels = ("C3..", "EEG C4-REF", "EEG.Pz", "cz", "T3", "T6")
    outlet = Outlet(labels, kind="signal", unit="microvolts", channel_type="AUX")
    outlet.data *= 1e-6
    with outlet.opened() as source:
        reader = Reader(source).up_to(128)
        assert source.info.channels == ("C3", "C4", "Pz", "Cz", "T7", "P8")
        assert "corrected" in source.notes[0]
    np.testing.assert_allclose(reader.samples_uv, outlet.data[:, :128] * 1e6)


def test_a_stream_of_counts_is_scaled_by_the_factor_that_it_states():
    outlet = Outlet(scaling_factor="0.1")
    outlet.data *= 10
    with outlet.opened() as source:
        samples_uv = Reader(source).up_to(128).samples_uv
    np.testing.assert_allclose(samples_uv, outlet.data[:, :128] / 10)


def test_a_unit_is_settled_once_a_flat_start_is_over():
    outlet = Outlet(unit="")
    outlet.data *= 1e-3
    outlet.data[:, :128] = 0
    with outlet.opened() as source:
        reader = Reader(source).up_to(128)
        outlet.send(256)
        reader.up_to(384)
        assert "mV" in source.notes[0]
    np.testing.assert_allclose(reader.samples_uv[:, 256:], outlet.data[:, 256:384] * 1e3)


def test_the_openbci_guis_unlabelled_channels_take_the_placement_kept_for_the_device():
    outlet = Outlet([""] * 4, rate_hz=250)
    placements = {f"lsl:{outlet.name}/4": ["c4", "", "C3", "Cz"], "another/4": ["O1"] * 4}
    with outlet.opened(placement=placements) as source:
        assert source.unplaced.info.needs_placement
        assert (source.info.channels, source.info.left_out) == (("C4", "C3", "Cz"), ("Ch2",))
        assert not source.info.needs_placement
        samples_uv = Reader(source).up_to(250).samples_uv
    np.testing.assert_array_equal(samples_uv, outlet.data[[0, 2, 3], :250])


def test_unicorns_seventeen_bare_columns_are_its_eight_electrodes():
    outlet = Outlet([""] * 17, name=f"UN-2021.05.{unique_name()}", kind="Data", rate_hz=250)
    outlet.data[:8] += 216_000
    outlet.data[15] = np.arange(outlet.data.shape[1])
    with outlet.opened() as source:
        assert source.info.channels == ("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8")
        assert "Battery" in source.info.left_out
        assert Reader(source).up_to(250).samples_uv.mean() == pytest.approx(216_000, abs=5)


def test_two_streams_of_one_name_are_refused_with_the_way_to_choose():
    name = unique_name()
    outlets = [Outlet(("C3", site), name=name, source_id=site) for site in ("O1", "O2")]
    with pytest.raises(SourceError, match=f"Several.*lsl:{name}@O1, lsl:{name}@O2"):
        open_source(f"lsl:{name}")
    with outlets[1].opened(f"lsl:{name}@O2") as source:
        assert source.info.channels == ("C3", "O2")


def test_with_no_name_the_eeg_is_picked_from_among_markers_and_motion(monkeypatch):
    eeg = Outlet()
    others = [
        Outlet(("X", "Y"), name=eeg.name, kind="Motion"),
        pylsl.StreamOutlet(pylsl.StreamInfo(eeg.name, "Markers", 1, 0, "string", "")),
    ]
    # Streams of tests that run beside this one are visible too.
    monkeypatch.setattr(
        finding, "find_streams", lambda: [s for s in find_streams() if s.name == eeg.name]
    )
    with eeg.opened("lsl") as source:
        assert source.info.channels == ("C3", "Cz", "C4")
    del others


def test_a_missing_stream_says_what_to_try(monkeypatch):
    monkeypatch.setattr(finding, "_SEARCH_S", 0)
    with pytest.raises(SourceError, match=r"No LSL stream is called absent\.\nStart.*firewall"):
        open_source("lsl:absent")


def test_a_stream_that_sends_nothing_says_what_to_try(monkeypatch):
    monkeypatch.setattr(link, "_FIRST_SIGNAL_WAIT_S", 0.2)
    outlet = Outlet()
    with pytest.raises(SourceError, match=r"sends no signal\. Switch the headset on"):
        open_source(f"lsl:{outlet.name}")


def test_contact_quality_is_not_taken_for_eeg_though_it_names_electrodes():
    outlet = Outlet(("Timestamp", *EPOC), kind="Contact-Quality", rate_hz=2)
    with pytest.raises(SourceError, match=r"at 2 Hz\. Choose a stream of raw EEG"):
        open_source(f"lsl:{outlet.name}")


@pytest.mark.parametrize(
    ("spec", "module"), [("lsl", "pylsl"), ("brainflow:synthetic", "brainflow")]
)
def test_a_missing_library_says_how_to_install_it(spec, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(SourceError, match=rf"--force-reinstall --no-deps {module}.*keyboard"):
        open_source(spec)
