"""Carries the game's cues to a simulated patient who is streamed from another process."""

import threading
from typing import Any

from bci.computer.station import source_id
from bci.inputs.sources.lsl.library import load_lsl

GAME_MARKERS = "Intenta-Markers"


def marker_outlet(name: str) -> Any:
    """Open an LSL outlet for markers of text. It closes when the last reference to it goes."""
    pylsl = load_lsl()
    return pylsl.StreamOutlet(pylsl.StreamInfo(name, "Markers", 1, 0, "string", source_id(name)))


def cue_stream_name(stream_name: str) -> str:
    """Name the stream that takes the game's cues to a simulation, whatever outputs are on."""
    return f"{stream_name}-Cues"


class CueListener:
    """Hears the cues of the game that reads the stream or, failing that, of any game."""

    def __init__(self, stream_name: str, game_markers: str = GAME_MARKERS) -> None:
        self._lsl = load_lsl()
        self._names = (cue_stream_name(stream_name), game_markers)
        self._inlets: dict[str, Any] = {}
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._search, daemon=True)
        self._thread.start()

    def heard(self) -> list[str]:
        """Return the markers that came since the last call."""
        by_stream = []
        for name in self._names:
            if (inlet := self._inlets.get(name)) is not None:
                try:
                    samples, _stamps = inlet.pull_chunk(0.0, 16, as_numpy=True)
                    by_stream.append([sample[0].decode(errors="replace") for sample in samples])
                except RuntimeError:
                    del self._inlets[name]
                    by_stream.append(["cue/"])
        return by_stream[0] if by_stream else []

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        self._inlets.clear()

    def _search(self) -> None:
        while not self._closed.wait(0.1):
            if self._names[0] in self._inlets:
                continue
            for info in self._lsl.resolve_byprop("type", "Markers", 1024, 0.5):
                try:
                    self._subscribe(info)
                except (RuntimeError, UnicodeDecodeError):
                    continue

    def _subscribe(self, info: Any) -> None:
        wanted = info.name() in self._names and info.name() not in self._inlets
        if wanted and info.channel_format() == self._lsl.cf_string:
            inlet = self._lsl.StreamInlet(info, recover=False)
            inlet.open_stream(2.0)
            self._inlets[info.name()] = inlet
