"""Reads EEG from a BrainFlow board."""

import re
import sys
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from bci.computer import ports
from bci.computer.installation import lacking_library_advice
from bci.errors import SourceError
from bci.inputs.sources.brainflow.advice import next_step, ports_found
from bci.inputs.sources.brainflow.boards import Board, find_board, load_brainflow
from bci.inputs.sources.live import Description, LinkLost, LiveSource
from bci.inputs.sources.live.link import OLDEST_S
from bci.inputs.sources.lsl.library import load_lsl
from bci.language import _
from bci.signal.recording import Floats

_POLL_S = 0.002
_BUFFER_S = 30
_WIFI_LOCAL_PORT = 6987
_ANT_RATES_HZ = (500, 512, 1000, 1024, 2000)
_GANGLIONS = ("ganglion", "ganglion-native")
_GANGLION_PACKETS = 100  # the hundreds of its packet number tell how the samples were compressed
_MAC_ADDRESS = re.compile(r"(?:[0-9a-f]{2}[:-]){5}[0-9a-f]{2}|[0-9a-f-]{36}", re.IGNORECASE)


def open_brainflow(spec: str, *, muscles: bool = False) -> LiveSource:
    """Open a board through BrainFlow.

    Parameters
    ----------
    spec : str
        ``BOARD[:PORT]``, or ``playback:BOARD:FILE`` for a file that BrainFlow recorded.
    muscles : bool
        Read the channels that BrainFlow gives for EMG, if the board has any.

    Returns
    -------
    LiveSource
        It reconnects after a dropout.

    Raises
    ------
    SourceError
        If the board is unknown or does not open, or its port is the stimulator's.
    """
    name, _colon, port = spec.partition(":")
    if name.lower() != "playback":
        board = find_board(name)
        # Looked for at each connection: a dongle that is plugged in again may get another name.
        return LiveSource(lambda: _BoardLink(board, port or _only_port(board), muscles=muscles))
    name, _colon, file = port.partition(":")
    if not Path(file).is_file():
        raise SourceError(
            _("There is no file {path} to play. Use brainflow:playback:BOARD:FILE.").format(
                path=repr(file)
            )
        )
    if sys.platform == "win32" and not file.isascii():
        text = _("BrainFlow cannot open a path with accents. Play the file as replay:FILE instead.")
        raise SourceError(text)
    return LiveSource(lambda: _BoardLink(find_board(name), file, playback=True, muscles=muscles))


def _only_port(board: Board) -> str:
    if board.attachment != "serial":
        return ""
    dongles = [
        port.device for port in ports.list_ports() if port.usb and not ports.is_output(port.device)
    ]
    if len(dongles) != 1:
        problem = _("{board} needs its serial port: brainflow:{name}:PORT.")
        raise SourceError(problem.format(board=board.title, name=board.name) + "\n" + ports_found())
    return dongles[0]


def connection_settings(board: Board, port: str) -> dict[str, str | int]:
    """Return the fields of BrainFlowInputParams that open this board at `port`."""
    # Unless it is asked to look, BrainFlow unpacks a Ganglion's samples as firmware 3 packs them.
    firmware = {"other_info": "fw:auto"} if board.name in _GANGLIONS else {}
    return _address(board, port) | firmware


def _address(board: Board, port: str) -> dict[str, str | int]:
    if board.attachment == "serial":
        return {"serial_port": port}
    if board.attachment == "network":
        address, _colon, number = port.partition(":")
        default = _WIFI_LOCAL_PORT if board.name.endswith("wifi") else 0
        return {"ip_address": address, "ip_port": int(number) if number.isdecimal() else default}
    if board.attachment == "broadcast":
        return {"serial_number": port}
    return {"mac_address" if _MAC_ADDRESS.fullmatch(port) else "serial_number": port}


class _BoardLink:
    def __init__(
        self, board: Board, port: str, *, playback: bool = False, muscles: bool = False
    ) -> None:
        self._brainflow = brainflow = load_brainflow()
        rows = brainflow.BoardShim.get_board_descr(board.board_id)
        if muscles and rows.get("emg_channels"):
            rows = rows | {"eeg_channels": []}
        self._stamp_row = rows["timestamp_channel"]
        self._rows = [*_signal_rows(rows), rows["package_num_channel"]]
        self.description = _describe(board, rows)
        params, board_id = brainflow.BrainFlowInputParams(), board.board_id
        if playback:
            params.file, params.master_board = port, board_id
            board_id = brainflow.BoardIds.PLAYBACK_FILE_BOARD.value
            self.description = replace(self.description, origin="replay")
        else:
            vars(params).update(connection_settings(board, port))
        self._wraps = board.name in _GANGLIONS
        serial = board.attachment == "serial" and not playback
        self._release_port = ports.claim(port, "headset") if serial else lambda: None
        self._shim = _inert_shim(brainflow, board_id, params)
        self._prepared = False
        self._start(board, port)
        self._lsl = None
        with suppress(SourceError):
            self._lsl = load_lsl()

    def _start(self, board: Board, port: str) -> None:
        if self.description.origin == "eeg" and (advice := lacking_library_advice(board.name)):
            self.close()
            raise SourceError(
                _("{board} cannot be opened.").format(board=board.title) + "\n" + advice
            )
        try:
            self._shim.prepare_session()
            self._prepared = True
            if board.name.startswith("ant-neuro") and self.description.origin == "eeg":
                self._slow_down()
            self._shim.start_stream(round(_BUFFER_S * self.description.rate_hz))
        except self._brainflow.BrainFlowError as error:
            self.close()
            cause = _("{board} cannot be opened (BrainFlow error {code}).").format(
                board=board.title, code=error.exit_code
            )
            raise SourceError(f"{cause}\n{next_step(error.exit_code, board, port)}") from error

    def _slow_down(self) -> None:
        """Ask for the first rate that the amplifier has. It would start at up to 16,000 Hz."""
        for rate_hz in _ANT_RATES_HZ:
            with suppress(self._brainflow.BrainFlowError):
                self._shim.config_board(f"sampling_rate:{rate_hz}")
                self.description = replace(self.description, rate_hz=float(rate_hz))
                return

    def pull(self, timeout_s: float) -> tuple[Floats, Floats]:
        if not self._prepared:
            raise LinkLost
        deadline_s = time.monotonic() + timeout_s
        try:
            while not self._shim.get_board_data_count() and time.monotonic() < deadline_s:
                time.sleep(_POLL_S)
            data = self._shim.get_board_data()
        except self._brainflow.BrainFlowError as error:
            raise LinkLost from error
        if self._wraps:
            data[self._rows[-1]] %= _GANGLION_PACKETS
        return data[self._rows], data[self._stamp_row]

    def local_time(self, stamp_s: float) -> tuple[float | None, float]:
        """Convert BrainFlow's wall-clock timestamp to the LSL clock."""
        age_s = time.time() - stamp_s
        age_s = age_s if 0 < age_s < OLDEST_S and self.description.origin != "replay" else 0.0
        return (float(self._lsl.local_clock()) - age_s if self._lsl else None), age_s

    def close(self) -> None:
        prepared, self._prepared = self._prepared, False
        if prepared:
            with suppress(self._brainflow.BrainFlowError):
                self._shim.release_session()
        self._release_port()


def _inert_shim(brainflow: Any, board_id: int, params: Any) -> Any:
    """Return a BoardShim that does nothing when it is collected.

    BrainFlow knows a session by its board and parameters, not by its shim. An old shim's destructor
    would release the session that a new one has opened.
    """
    return type("Shim", (brainflow.BoardShim,), {"__del__": lambda _self: None})(board_id, params)


def _signal_rows(rows: dict[str, Any]) -> list[int]:
    return list(rows.get("eeg_channels") or rows["emg_channels"])


def _describe(board: Board, rows: dict[str, Any]) -> Description:
    names = rows.get("eeg_names", "").split(",")
    electrodes = len(rows.get("eeg_channels", ()))
    muscles = (f"EMG{number + 1}" for number in range(len(_signal_rows(rows)) - electrodes))
    labels = (*(names if len(names) == electrodes else [""] * electrodes), *muscles, "Counter")
    return Description(
        name=board.title,
        device=f"brainflow:{board.name}",
        labels=labels,
        rate_hz=float(board.rate_hz),
        units=("uV",) * len(labels),
        origin="sim" if board.name == "synthetic" else "eeg",
    )
