"""Publishes a source as a real LSL stream with markers, to rehearse without hardware."""

import math
import time
from collections import deque

import numpy as np
from numpy.typing import NDArray

from bci.computer.station import source_id
from bci.errors import SourceError
from bci.inputs.sources.lsl.cues import GAME_MARKERS, CueListener, marker_outlet
from bci.inputs.sources.lsl.library import load_lsl
from bci.inputs.sources.protocol import Source
from bci.inputs.sources.replay import ReplaySource
from bci.inputs.sources.simulated import SimulatedPatient
from bci.inputs.sources.troubles import Troubles
from bci.language import _
from bci.signal.channels import is_muscle
from bci.signal.recording import Floats

_EMOTIV_BEFORE = ("Timestamp", "Counter", "Interpolate")
_EMOTIV_AFTER = ("HardwareMarker", "Markers")
_EMOTIV_LEVEL_UV = 4200.0
_COUNTER_TURN = 2**16


class Publisher:
    """Publishes a source as two LSL streams, one of EEG and one of markers.

    Parameters
    ----------
    source : Source
        Where the samples come from.
    name : str
        The EEG stream's name. The markers go out as `name-Markers`.
    emotiv : bool
        Lay the columns out as EmotivPRO does.
    speed : float
        How many times faster than real time the source runs.
    game_markers : str
        The marker stream whose cues a simulated patient follows.
    troubles : Troubles, optional
        What to do to the signal on its way. The stream then has a counter, as a headset's has.
    muscles_apart : bool
        Send the muscles as a second device would, in `name-EMG`.
    """

    def __init__(
        self,
        source: Source,
        name: str,
        *,
        emotiv: bool = False,
        speed: float = 1.0,
        game_markers: str = GAME_MARKERS,
        troubles: Troubles | None = None,
        muscles_apart: bool = False,
    ) -> None:
        self._lsl = load_lsl()
        self._source, self._emotiv, self._troubles = source, emotiv, troubles
        self._period_s = 1 / (source.info.rate_hz * speed)
        channels = source.info.channels
        apart = [row for row, each in enumerate(channels) if muscles_apart and is_muscle(each)]
        rest = [row for row in range(len(channels)) if row not in apart]
        if muscles_apart and not (apart and rest):
            text = _("{name} needs both electrodes and muscles to be sent as two streams.")
            raise SourceError(text.format(name=source.info.name))
        self._markers = marker_outlet(f"{name}-Markers")
        self._outlets = [
            (rows, self._lsl.StreamOutlet(self._describe(its_name, [channels[r] for r in rows])))
            for its_name, rows in ((name, rest), (f"{name}-EMG", apart))
            if rows
        ]
        recorded = source.recording.markers if isinstance(source, ReplaySource) else []
        self._due = deque(sorted(recorded, key=lambda marker: marker.time_s))
        simulated = isinstance(source, SimulatedPatient)
        self._listener = CueListener(name, game_markers) if simulated else None
        self._start_s = float(self._lsl.local_clock())
        self.sent = 0

    def run(self, duration_s: float = math.inf) -> None:
        """Send until the source ends or `duration_s` of signal has gone."""
        self._start_s = self._lsl.local_clock() - self.sent * self._period_s
        self._source.skip_to_now()
        total = duration_s * self._source.info.rate_hz
        while self._source.state != "ended" and self.sent < total:
            self.step(total - self.sent)
        # liblsl drops what is still on its way when an outlet closes.
        time.sleep(0.3)

    def step(self, most: float = math.inf) -> None:
        """Send the source's next chunk, or its first `most` samples."""
        self._follow_the_game()
        chunk = self._source.read(0.05)
        self._start_s += chunk.gap_s
        if count := math.ceil(min(chunk.samples_uv.shape[1], most)):
            self._send(chunk.samples_uv[:, :count], chunk.stamp_s)

    def wait_for_reader(self, timeout_s: float) -> bool:
        """Wait until the signal has a reader, and say whether it has."""
        return all(outlet.wait_for_consumers(timeout_s) for _rows, outlet in self._outlets)

    def close(self) -> None:
        """Withdraw the streams."""
        if self._listener:
            self._listener.close()
        self._outlets, self._markers = [], None

    def _describe(self, name: str, labels: list[str]) -> object:
        source, kind = self._source.info, "EMG" if all(map(is_muscle, labels)) else "EEG"
        if self._emotiv:
            labels = [*_EMOTIV_BEFORE, *labels, *_EMOTIV_AFTER]
        elif self._troubles:
            labels = [*labels, "Counter"]
        info = self._lsl.StreamInfo(
            name, kind, len(labels), source.rate_hz, "float32", source_id(name)
        )
        channels = info.desc().append_child("channels")
        for label in labels:
            channel = channels.append_child("channel")
            channel.append_child_value("label", label)
            channel.append_child_value("type", "EMG" if is_muscle(label) else "EEG")
            channel.append_child_value("unit", "microvolts")
        # So that a rehearsal is never logged as the patient's own EEG.
        info.desc().append_child("intenta").append_child_value("origin", source.origin)
        return info

    def _send(self, samples_uv: Floats, stamp_s: float | None) -> None:
        rate_hz = self._source.info.rate_hz
        numbers = self.sent + np.arange(samples_uv.shape[1])
        self.sent += len(numbers)
        if stamp_s is not None:
            self._start_s = stamp_s - (self.sent - 1) * self._period_s
        for packet in (
            self._troubles.push(samples_uv) if self._troubles else [(samples_uv, numbers)]
        ):
            self._push(*packet)
        while self._due and self._due[0].time_s * rate_hz < self.sent:
            marker = self._due.popleft()
            at_s = self._start_s + marker.time_s * rate_hz * self._period_s
            self._markers.push_sample([marker.label], at_s)

    def _push(self, samples_uv: Floats, numbers: NDArray[np.int64]) -> None:
        stamps = self._start_s + numbers * self._period_s
        for rows, outlet in self._outlets:
            values = samples_uv[rows]
            if self._emotiv:
                zeros, counts = np.zeros(len(numbers)), numbers % round(self._source.info.rate_hz)
                wall_s = stamps + time.time() - self._lsl.local_clock()
                values = np.vstack([wall_s, counts, zeros, values + _EMOTIV_LEVEL_UV, zeros, zeros])
            elif self._troubles:
                values = np.vstack([values, numbers % _COUNTER_TURN])
            outlet.push_chunk(np.ascontiguousarray(values.T, np.float32), stamps.tolist())

    def _follow_the_game(self) -> None:
        if not (self._listener and isinstance(self._source, SimulatedPatient)):
            return
        for marker in self._listener.heard():
            kind, _slash, name = marker.partition("/")
            if kind == "act":
                self._source.act(name or None)
            elif kind in ("cue", "outcome"):
                cue = name if kind == "cue" else ""
                self._source.follow(cue or None)
                if cue:
                    self._markers.push_sample([cue], self._start_s + self.sent * self._period_s)
