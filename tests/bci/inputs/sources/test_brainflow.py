"""BrainFlow's own library, with its synthetic and playback boards and ports that do not exist."""

import gc
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

from bci.computer import ports
from bci.errors import SourceError
from bci.inputs.sources import open_source
from bci.inputs.sources.brainflow import SerialPort, advice, link, list_boards
from bci.inputs.sources.brainflow.boards import find_board, load_brainflow
from bci.inputs.sources.live import source as live
from tests.bci.inputs.sources.senders import Reader


def test_the_list_has_the_eeg_boards_and_no_others():
    boards = {board.name: board for board in list_boards()}
    assert {"cyton", "cyton-daisy", "ganglion", "unicorn", "muse-2", "synthetic"} <= set(boards)
    assert not {"callibri-emg", "emotibit", "playback-file", "streaming"} & set(boards)
    assert find_board("CYTON_DAISY_BOARD") == find_board("2") == boards["cyton-daisy"]


def test_the_synthetic_board_streams_and_opens_again_once_closed():
    for _ in range(2):
        with closing(open_source("brainflow:synthetic")) as source:
            samples_uv = Reader(source).up_to(200).samples_uv
            assert (source.info.rate_hz, source.info.origin) == (250, "sim")
            assert source.info.channels[:4] == ("Fz", "C3", "Cz", "C4")
            assert samples_uv.std(axis=1).min() > 1
            with pytest.raises(SourceError, match="It is in use"):
                open_source("brainflow:synthetic")


def test_a_closed_or_failed_link_leaves_the_next_ones_session_alone():
    board = find_board("synthetic")
    old = link._BoardLink(board, "")
    old.close()
    with closing(link._BoardLink(board, "")) as new:
        with pytest.raises(SourceError, match="in use"):
            link._BoardLink(board, "")
        old.close()
        del old
        gc.collect()
        assert new.pull(30)[0].shape[1] > 0


def test_the_stimulators_port_is_never_opened_as_a_headset(tmp_path, monkeypatch):
    stimulator, dongle = str(tmp_path / "ttyUSB0"), str(tmp_path / "ttyUSB1")
    found = [SerialPort(port, "", True, True) for port in (stimulator, dongle)]
    monkeypatch.setattr(ports, "list_ports", lambda: found)
    release = ports.claim(stimulator, "output")
    try:
        with pytest.raises(SourceError, match="port of the stimulator"):
            open_source(f"brainflow:cyton:{stimulator}")
        with pytest.raises(SourceError, match="ttyUSB1"):
            open_source("brainflow:cyton")
    finally:
        release()
    ports.check(dongle, "output")


def test_a_cyton_played_back_needs_placing_shows_its_lost_packets_and_reconnects(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(live, "_STALE_S", 60.0)
    monkeypatch.setattr(live, "_GIVE_UP_S", 0.0)
    index = np.delete(np.arange(405), range(300, 305))
    rows = np.zeros((24, 400))
    rows[0], rows[22] = index % 256, 1.7e9 + index / 250
    rows[1:9] = np.random.default_rng(0).normal(30_000, 15, (8, 400))
    np.savetxt(tmp_path / "cyton.csv", rows.T, delimiter="\t", fmt="%.6f")
    monkeypatch.chdir(tmp_path)
    with closing(open_source("brainflow:playback:cyton:cyton.csv")) as source:
        assert source.info.needs_placement
        # At the file's end the board falls silent, and opening it again starts the file anew.
        reader = Reader(source).up_to(500)
    assert (reader.bridged[0], reader.gaps[0][0]) == ((300, 5), 405)
    measured_uv = np.delete(reader.samples_uv[:, :500], range(300, 305), axis=1)
    np.testing.assert_allclose(measured_uv, np.tile(rows[1:9], 2)[:, :495])


def test_an_ant_amplifier_is_asked_for_the_lowest_rate_that_it_has(monkeypatch):
    brainflow, asked = load_brainflow(), []

    def config_board(text):
        asked.append(text)
        if text.endswith(":500"):
            raise brainflow.BrainFlowError("no such rate", 13)

    shim = SimpleNamespace(
        prepare_session=list, start_stream=asked.append, config_board=config_board
    )
    monkeypatch.setattr(link, "_inert_shim", lambda *_: shim)
    assert link._BoardLink(find_board("ant-neuro-ee-225"), "").description.rate_hz == 512
    assert asked == ["sampling_rate:500", "sampling_rate:512", 30 * 512]


def test_a_serial_port_that_is_not_there_is_named(tmp_path):
    with pytest.raises(SourceError, match=r"error 2\)\.\nThere is no port .*ttyUSB9"):
        open_source(f"brainflow:cyton:{tmp_path / 'ttyUSB9'}")


def test_a_port_that_exists_but_does_not_open_is_busy_or_forbidden(tmp_path, monkeypatch):
    port = str(tmp_path)
    monkeypatch.setattr(advice, "list_ports", lambda: [SerialPort(port, "", True, True)])
    with pytest.raises(SourceError, match=r"in use\. Close the headset's own program"):
        open_source(f"brainflow:cyton:{port}")
    monkeypatch.setattr(advice, "is_permitted", lambda device: False)
    with pytest.raises(SourceError, match="dialout"):
        open_source(f"brainflow:cyton:{port}")


def test_with_no_dongle_a_serial_board_asks_for_its_port(monkeypatch):
    monkeypatch.setattr(ports, "list_ports", list)
    with pytest.raises(SourceError, match="needs its serial port: brainflow:cyton:PORT"):
        open_source("brainflow:cyton")


def test_every_error_code_has_a_next_step_that_fits_the_attachment():
    for name, unfit in (
        ("cyton", "Bluetooth"),
        ("muse-2", "dongle"),
        ("cyton-wifi", "dongle"),
        ("crown", "Bluetooth"),
    ):
        for code in load_brainflow().BrainFlowExitCodes:
            step = advice.next_step(code.value, find_board(name), "absent")
            assert step.endswith(".")
            assert unfit not in step


@pytest.mark.parametrize(
    ("name", "port", "settings"),
    [
        ("ganglion", "COM3", {"serial_port": "COM3", "other_info": "fw:auto"}),
        ("ganglion-native", "", {"serial_number": "", "other_info": "fw:auto"}),
        ("cyton", "COM3", {"serial_port": "COM3"}),
        ("cyton-wifi", "localhost:7000", {"ip_address": "localhost", "ip_port": 7000}),
        ("muse-2", "00:55:DA:B0:00:01", {"mac_address": "00:55:DA:B0:00:01"}),
        ("crown", "0a1b" * 9, {"serial_number": "0a1b" * 9}),
        ("unicorn", "UN-2021.05.36", {"serial_number": "UN-2021.05.36"}),
    ],
)
def test_the_port_goes_into_the_field_that_the_board_reads(name, port, settings):
    assert link.connection_settings(find_board(name), port) == settings
    assert set(settings) <= set(vars(load_brainflow().BrainFlowInputParams()))


@pytest.mark.parametrize(
    ("spec", "words"),
    [("cyten", "Try cyton"), ("epoc", "EmotivPRO"), ("playback:cyton:absent.csv", "no file")],
)
def test_a_wrong_board_says_what_to_use(spec, words):
    with pytest.raises(SourceError, match=words):
        open_source(f"brainflow:{spec}")
