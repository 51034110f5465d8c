"""What goes wrong with a stream once it is open, against real outlets."""

import time
from types import SimpleNamespace

import numpy as np
import pylsl
import pytest

from bci.inputs.sources import open_source
from bci.inputs.sources.live import health
from bci.inputs.sources.live import source as live
from bci.signal.quality import QualityMonitor
from tests.bci.inputs.sources.senders import EMOTIV, Outlet, Reader, streaming, unique_name


@pytest.mark.usefixtures("unhurried")
def test_dead_channels_are_named_even_under_an_average_reference():
    outlet = Outlet(("C3", "Cz", "C4", "F3", "F4", "P3", "P4"))
    outlet.data -= outlet.data.mean(axis=0)
    outlet.data[[1, 3, 4]] = [[7.0], [-187_500], [np.nan]]
    outlet.data[6] = outlet.data[5]
    with outlet.opened() as source:
        outlet.send(256)
        monitor = QualityMonitor(source.info.channels, 128)
        monitor.push(Reader(source).up_to(384).samples_uv)
        assert source.notes == []
    faults = {each.name: each.why for each in monitor.electrodes if each.state != "good"}
    assert faults == {"Cz": "flat", "F3": "railed", "F4": "no data", "P4": "copy of P3"}


def test_half_second_bursts_with_one_timestamp_each_lose_nothing_and_are_no_stall(monkeypatch):
    outlet, states = Outlet(), set()
    # The source's clock moves only with the bursts, so that a busy machine cannot lengthen them.
    clock = SimpleNamespace(now_s=0.0, monotonic=lambda: clock.now_s)
    monkeypatch.setattr(live, "time", clock)
    with outlet.opened() as source:
        reader = Reader(source, timeout_s=0).up_to(128)
        for burst in range(12):
            clock.now_s += 0.5
            source.read(0)
            states.add(source.state)
            outlet.send(64, [outlet.start_s + 1.5 + burst / 2] * 64)
            reader.up_to(outlet.at, lambda: time.sleep(0.005))
    assert (reader.gaps, states) == ([], {"streaming"})
    np.testing.assert_array_equal(reader.samples_uv, outlet.data[:, : outlet.at])


def test_two_second_chunks_are_no_stall_once_two_have_come_and_smaller_are_advised(monkeypatch):
    outlet, states = Outlet(), []
    clock = SimpleNamespace(now_s=0.0, monotonic=lambda: clock.now_s)
    monkeypatch.setattr(live, "time", clock)

    def wait(seconds):
        for _ in range(round(4 * seconds)):
            clock.now_s += 0.25
            source.read(0)
        states.append(source.state)

    with outlet.opened() as source:
        reader = Reader(source, timeout_s=0).up_to(128)
        for _ in range(6):
            wait(2)
            outlet.send(256)
            reader.up_to(outlet.at, lambda: time.sleep(0.005))
        assert "chunks of 2.0 s" in " ".join(source.notes)
        wait(3.5)
    assert states[3:] == ["streaming"] * 3 + ["stalled"]
    assert len(reader.gaps) <= 1


@pytest.mark.usefixtures("unhurried")
@pytest.mark.parametrize("in_one_element", [False, True])
def test_names_and_nanovolts_are_read_where_neuroelectrics_puts_them(in_one_element):
    outlet = Outlet(("", "", ""))
    info = pylsl.StreamInfo(outlet.name, "EEG", 3, 128, "double64", "")
    for number, label in enumerate(("C3", "Cz", "C4")):
        if not (number and in_one_element):
            channel = info.desc().append_child("channel")
            channel.append_child_value("unit", "nanovolts")
        channel.append_child_value("name", label)
    true_uv, outlet.data = outlet.data, outlet.data * 1000
    outlet.close()
    outlet.outlet = pylsl.StreamOutlet(info)
    with outlet.opened() as source:
        samples_uv = Reader(source).up_to(128).samples_uv
        assert source.info.channels == ("C3", "Cz", "C4")
    np.testing.assert_allclose(samples_uv, true_uv[:, :128])


@pytest.mark.usefixtures("unhurried")
def test_lost_packets_and_a_clock_that_jumps_back_are_gaps_on_the_right_samples():
    outlet = Outlet()
    with outlet.opened() as source:
        outlet.send(384)
        outlet.at += 32
        outlet.send(256)
        outlet.start_s -= 3600
        outlet.send(128)
        reader = Reader(source).up_to(896)
    assert [at for at, _gap_s in reader.gaps] == [512, 768]
    assert reader.gaps[0][1] == pytest.approx(0.25, abs=0.01)
    assert reader.chunks[-1].stamp_s == pytest.approx(pylsl.local_clock(), abs=60)


@pytest.mark.usefixtures("unhurried")
def test_emotivs_counter_and_its_made_up_samples_show_losses_that_the_clock_hides():
    outlet = Outlet(EMOTIV)
    outlet.data[1] = (np.arange(15_000) + 3 * (np.arange(15_000) >= 300)) % 128
    outlet.data[2] = 0
    outlet.data[2, 400:402] = outlet.data[2, 500:564] = 1
    with outlet.opened() as source:
        outlet.send(512)
        reader = Reader(source).up_to(640 + 3 - 64)
    assert reader.bridged == [(300, 3), (403, 2)]
    assert reader.gaps == [(503, pytest.approx(64 / 128))]


@pytest.mark.usefixtures("unhurried")
def test_a_wrong_rate_is_warned_of_and_costs_no_samples(monkeypatch):
    monkeypatch.setattr(health, "_RATE_MEASURED_S", 3.0)
    with Outlet().running(speed=1.25) as outlet:
        source = open_source(f"lsl:{outlet.name}")
        reader = Reader(source).until(lambda: source.notes)
        source.close()
    assert "states 128 Hz but sends about 1" in source.notes[0]
    assert reader.gaps == []


def test_signal_that_piled_up_unread_is_kept_but_not_played():
    outlet = Outlet()
    with outlet.opened() as source:
        reader = Reader(source).up_to(128)
        outlet.send(256)
        time.sleep(1.1)
        reader.up_to(129)
        assert source.state == "stalled"
        reader.until(lambda: source.state == "streaming", lambda: outlet.send(2))
    np.testing.assert_array_equal(reader.samples_uv, outlet.data[:, : reader.count])


def test_a_silent_stream_stalls_and_what_it_then_pours_out_is_kept_but_not_played():
    outlet = Outlet()
    with outlet.opened() as source:
        reader = Reader(source).up_to(128).until(lambda: source.state == "stalled")
        outlet.send(512)
        reader.up_to(129)
        assert source.state == "stalled"
        reader.until(lambda: source.state == "streaming", lambda: outlet.send(2))
    assert reader.gaps[0][0] == 128
    assert reader.gaps[0][1] >= 1.5
    np.testing.assert_array_equal(reader.samples_uv, outlet.data[:, : reader.count])


def test_a_restarted_program_is_found_again_in_its_new_order_and_a_neighbour_is_not():
    first = Outlet(source_id="first")
    neighbour = Outlet(name=first.name, source_id="neighbour")
    with first.opened(f"lsl:{first.name}@first") as source:
        reader = Reader(source).up_to(128)
        first.close()
        with Outlet(("C3", "O1"), name=first.name).running() as other_montage:
            reader.until(lambda: source.notes)
        assert "other electrodes" in source.notes[0]
        assert (source.state, reader.count) == ("stalled", 128)
        other_montage.close()
        again = Outlet(("c4", "Pz", "C3..", "Cz"), name=first.name, source_id="drawn anew")
        again.greet()
        reader.up_to(256)
        assert source.notes == []
        assert not neighbour.outlet.have_consumers()
    assert [at for at, _gap_s in reader.gaps] == [128]
    np.testing.assert_array_equal(reader.samples_uv[:, 128:], again.data[[2, 3, 0], :128])


def test_closing_while_the_sender_is_dead_ends_the_search():
    name = unique_name()
    with streaming("sim", "--name", name) as sender:
        source = open_source(f"lsl:{name}")
        sender.kill()
        Reader(source).until(lambda: source.state == "stalled")
    source.close()
    assert (source.state, source.read(0.1).samples_uv.size) == ("ended", 0)
