"""What every source of EEG offers."""

from dataclasses import dataclass, replace
from typing import Literal, Protocol, runtime_checkable

import numpy as np

from bci.signal.bridging import BRIDGED_LABEL, Mask, spans
from bci.signal.channels import is_muscle
from bci.signal.recording import Floats, Marker

SourceState = Literal["streaming", "stalled", "ended"]


@dataclass(frozen=True)
class StreamInfo:
    """What is known of a stream when it opens. It stays the same until it closes."""

    name: str
    origin: Literal["eeg", "sim", "replay"]
    channels: tuple[str, ...]
    """The name of each row of a chunk. They are electrodes of the cap, or muscles."""
    rate_hz: float
    device: str = ""
    """A key that is the same for one device on any day, under which its placement is kept."""
    left_out: tuple[str, ...] = ()
    """The labels of the columns that are not electrodes."""
    needs_placement: bool = False
    """Whether the labels are missing, numbered or a board's defaults."""
    can_wait: bool = False
    """Whether it makes no samples while nobody reads it, as a file does and a headset does not."""
    spare: tuple[str, ...] = ()
    """Those of `left_out` that are free inputs, such as AUX1, and could be wired to a muscle."""

    @property
    def is_file(self) -> bool:
        """Whether it replays a file, whose gaps are known beforehand and are mostly joins."""
        return self.can_wait and self.origin == "replay"

    @property
    def muscles(self) -> tuple[str, ...]:
        """Those of `channels` that carry EMG."""
        return tuple(filter(is_muscle, self.channels))


@dataclass(frozen=True, eq=False)
class Chunk:
    """Consecutive samples from a source."""

    samples_uv: Floats
    """Raw signal in µV, shape (channels, samples). There may be no samples."""
    gap_s: float = 0.0
    """About how much signal was lost just before the first sample."""
    stamp_s: float | None = None
    """When the last sample was taken, on this machine's LSL clock, where that is known."""
    bridged: Mask | None = None
    """Which samples were lost and filled in, shape (channels, samples); None if none were."""
    late_s: float = 0.0
    """How long the signal has lately taken to arrive, if that is long enough to matter."""

    @property
    def losses(self) -> list[tuple[int, int]]:
        """The first sample and the length of each span in which some channel was filled in."""
        return [] if self.bridged is None else spans(np.asarray(self.bridged.any(axis=0)))

    def rows(self, rows: list[int]) -> "Chunk":
        """Return this chunk with only some of its channels."""
        bridged = None if self.bridged is None else self.bridged[rows]
        return replace(self, samples_uv=self.samples_uv[rows], bridged=bridged)

    def markers(self, first: int, rate_hz: float) -> list[Marker]:
        """Mark the bridged spans, for a recording that has `first` samples before this chunk."""
        return [Marker((first + at) / rate_hz, BRIDGED_LABEL, n / rate_hz) for at, n in self.losses]


class Source(Protocol):
    """An open stream. One thread reads it at a time."""

    @property
    def info(self) -> StreamInfo:
        """The stream's name, electrodes and sampling rate."""

    @property
    def state(self) -> SourceState:
        """The state at the last `read`. A stalled source reconnects by itself while it is read."""

    @property
    def notes(self) -> list[str]:
        """Corrections and warnings so far, as sentences: a wrong unit, a rate that is off."""

    def read(self, timeout_s: float) -> Chunk:
        """Wait for new samples.

        Parameters
        ----------
        timeout_s : float
            The longest wait, in seconds.

        Returns
        -------
        Chunk
            As soon as there are any samples, or empty after the wait.
        """

    def skip_to_now(self) -> None:
        """Drop what piled up while nobody was reading."""

    def close(self) -> None:
        """Release the device or the stream."""


@runtime_checkable
class CueFollower(Protocol):
    """A simulated patient, who watches the screen."""

    def follow(self, name: str | None, ago_s: float) -> None:
        """The cue `name` appeared, or with None went away, `ago_s` before the last read ended."""


@runtime_checkable
class Actor(Protocol):
    """A simulated patient, who does as the signal check asks."""

    def act(self, name: str | None) -> None:
        """Begin `blink`, `jaw` or `eyes_closed`, or with None stop. Any thread may ask."""
