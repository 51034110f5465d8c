"""Reads EEG or EMG from an LSL stream."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal

import numpy as np

from bci.errors import SourceError
from bci.inputs.lsl_channels import TAGS, described_channels
from bci.inputs.sources.live import Description, Link, LinkLost, LiveSource
from bci.inputs.sources.live.link import OLDEST_S
from bci.inputs.sources.lsl.cues import cue_stream_name, marker_outlet
from bci.inputs.sources.lsl.finding import FoundStream, find_streams, pick_stream
from bci.inputs.sources.lsl.library import load_lsl
from bci.language import _
from bci.signal.channels import canonical
from bci.signal.recording import Floats

_CONNECT_S = 5.0
_BUFFER_S = 30
_AHEAD_S = 5.0
_ORIGINS: dict[str, Literal["sim", "replay"]] = {"sim": "sim", "replay": "replay"}

# UnicornLSL sends these columns with no labels, under the headset's serial number.
_UNICORN = (
    *("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8", "Accel X", "Accel Y", "Accel Z"),
    *("Gyro X", "Gyro Y", "Gyro Z", "Battery", "Counter", "Validation"),
)
_UNICORN_NAME = re.compile(r"unicorn|^UN-\d{4}", re.IGNORECASE)


def open_lsl(name: str = "", *, muscles: bool = False) -> LiveSource:
    """Open an LSL stream of EEG.

    Parameters
    ----------
    name : str
        ``NAME``, ``NAME@HOST`` or ``NAME@SOURCE_ID``. If it is empty, there must be just one stream
        of EEG.
    muscles : bool
        Where the name leaves a choice, take a stream of EMG.

    Returns
    -------
    LiveSource
        It reconnects if the stream's program restarts.

    Raises
    ------
    SourceError
        If no such stream answers, or several do.
    """
    stream, others = pick_stream(name, muscles=muscles)
    unopened = [_LslLink(stream)]

    def connect() -> _LslLink:
        return unopened.pop() if unopened else _LslLink(_find_again(stream, others))

    # A patient whose muscles are streamed apart is shown the cues through the cap's stream.
    apart = any(stream.name == f"{other.name}-EMG" for other in others)
    if unopened[0].description.origin == "sim" and not apart:
        return _StreamedPatient(connect, stream.name)
    return LiveSource(connect)


def _find_again(lost: FoundStream, others: list[FoundStream]) -> FoundStream:
    """Find a lost stream on its own computer, and never a neighbour's of the same name."""
    neighbours = {mark for s in others for mark in (s.uid, s.source_id)} - {"", lost.source_id}
    alike = [
        stream
        for stream in find_streams(0.6)
        if (stream.name, stream.kind, stream.host) == (lost.name, lost.kind, lost.host)
        and not neighbours & {stream.uid, stream.source_id}
    ]
    # OpenViBE draws a new source ID at each start, so a matching one cannot be required.
    alike = [stream for stream in alike if stream.source_id == lost.source_id] or alike
    if len(alike) != 1 or not alike[0].numeric:
        raise SourceError(_("No LSL stream is called {name}.").format(name=lost.name))
    return alike[0]


class _StreamedPatient(LiveSource):
    """The simulated patient of `intenta stream`, who has to be shown the cues."""

    def __init__(self, connect: Callable[[], Link], name: str) -> None:
        self._cues = marker_outlet(cue_stream_name(name))
        super().__init__(connect)
        self._cues.wait_for_consumers(3.0)

    def follow(self, name: str | None, ago_s: float) -> None:
        self._send(f"cue/{name or ''}")

    def act(self, name: str | None) -> None:
        self._send(f"act/{name or ''}")

    def close(self) -> None:
        super().close()
        self._cues = None

    def _send(self, marker: str) -> None:
        if (outlet := self._cues) is not None:
            outlet.push_sample([marker])


class _LslLink:
    def __init__(self, stream: FoundStream) -> None:
        self._lsl = load_lsl()
        self._offset_s = 0.0
        try:
            # liblsl's own recovery would hide the gap, and needs a source ID that many omit.
            self._inlet = self._lsl.StreamInlet(stream.handle, _BUFFER_S, recover=False)
            self.description = _describe(stream, self._inlet.info(_CONNECT_S))
            self._inlet.open_stream(_CONNECT_S)
        except RuntimeError as error:
            raise SourceError(
                _(
                    "{name} was found but does not answer. "
                    "Restart its program, and let it through the firewall."
                ).format(name=stream.name)
            ) from error

    def pull(self, timeout_s: float) -> tuple[Floats, Floats]:
        if (inlet := self._inlet) is None:
            raise LinkLost
        try:
            values, stamps = inlet.pull_chunk(timeout_s, 4096, min_samples=1, as_numpy=True)
        except RuntimeError as error:
            raise LinkLost from error
        return values.T.astype(np.float64), stamps

    def local_time(self, stamp_s: float) -> tuple[float, float]:
        # The first estimate takes a moment; until then the last one, or none, serves.
        with suppress(RuntimeError):
            self._offset_s = self._inlet.time_correction(0.0) if self._inlet else 0.0
        now_s: float = self._lsl.local_clock()
        age_s = now_s - stamp_s - self._offset_s
        return (now_s - age_s, age_s) if -_AHEAD_S < age_s < OLDEST_S else (now_s, 0.0)

    def close(self) -> None:
        self._inlet = None


def _describe(stream: FoundStream, info: Any) -> Description:
    channels = described_channels(_tree(info.desc()), stream.channel_count, stream.kind)
    labels = channels.labels
    unicorn = _UNICORN_NAME.search(stream.name) or (stream.kind, len(labels)) == ("Data", 17)
    if unicorn and len(labels) in (8, 16, 17) and not any(map(canonical, labels)):
        labels = _UNICORN[: len(labels)]
    return Description(
        name=stream.name,
        device=f"lsl:{stream.name}",
        labels=labels,
        rate_hz=stream.rate_hz,
        units=channels.units,
        gains=channels.gains,
        types=channels.types,
        origin=_ORIGINS.get(_text(info.desc().child("intenta").child("origin")), "eeg"),
    )


def _tree(element: Any, depth: int = 3) -> object:
    """Copy one of liblsl's XML elements into the form that `described_channels` reads."""
    children: dict[str, list[object]] = {}
    for name in TAGS if depth else ():
        child = element.child(name)
        while not child.empty():
            children.setdefault(name, []).append(_tree(child, depth - 1))
            child = child.next_sibling(name)
    return children or _text(element)


def _text(element: Any) -> str:
    try:
        return str(element.child_value()).strip()
    except UnicodeDecodeError as error:
        # Windows programs write the micro sign in their own code page.
        return error.object.decode("latin-1").strip()
