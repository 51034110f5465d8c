"""EEG held in memory, with its markers."""

from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Union

import numpy as np
from numpy.typing import NDArray

from bci.signal.channels import is_muscle
from bci.signal.markers import BAD_PREFIX, GAP_LABEL, Marker

if TYPE_CHECKING:
    from mne import BaseEpochs
    from mne.io import BaseRaw

    from bci.inputs.formats.mne_objects import Remainder

__all__ = [
    "BAD_PREFIX",
    "GAP_LABEL",
    "Floats",
    "Marker",
    "Recording",
    "RecordingLike",
    "as_recording",
]

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Recording:
    """Continuous EEG and its markers. `bci.read` makes one from a file, or build it from arrays.

    Parameters
    ----------
    rate_hz : float
        The sampling rate.
    channels : list of str
        The name of each row of `samples_uv`. A muscle's begins with ``EMG``.
    samples_uv : ndarray, shape (channels, samples)
        The signal in microvolts, unfiltered. NaN stands for a sample without a value.
    markers : list of Marker
        Cues, other events and bad spans, in order of time.
    left_out : list of str
        The file's channels or columns that were not taken as EEG.
    notes : list of str
        What the reader guessed, corrected or dropped, as sentences.
    path : Path or None
        The file that it was read from.
    why_left_out : dict of str to str
        For each name in `left_out`, the reason in a few words.
    bad_channels : list of str
        Those of `channels` that the file marks as bad. Calibration and ERD do without them.
    markers_outside : list of str
        The labels of markers that were dropped because they lie outside the time of the EEG.
    cut_short : bool
        The file ends before it should, so some of the signal or the markers are lost.
    """

    rate_hz: float
    channels: list[str]
    samples_uv: Floats
    markers: list[Marker] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    path: Path | None = None
    why_left_out: dict[str, str] = field(default_factory=dict)
    bad_channels: list[str] = field(default_factory=list)
    markers_outside: list[str] = field(default_factory=list)
    cut_short: bool = False
    mne_remainder: "Remainder | None" = field(default=None, repr=False)

    @property
    def duration_s(self) -> float:
        """The length of the signal in seconds."""
        return float(self.samples_uv.shape[1] / self.rate_hz)

    @property
    def muscles(self) -> list[str]:
        """Those of `channels` that carry EMG."""
        return [name for name in self.channels if is_muscle(name)]

    def to_mne(self) -> "BaseRaw":
        """Copy it into an MNE Raw, which `bci.read` turns back into the same recording.

        Returns
        -------
        mne.io.RawArray
            In volts, with muscles typed as EMG, the markers as annotations, the bad channels, and
            the standard places of the electrodes. A recording that came from a Raw gets that
            Raw's names, places, measurement info and other channels back, and its very annotations
            unless the markers were changed.
        """
        from bci.inputs.formats.mne_objects import to_mne

        return to_mne(self)

    def without_bad_channels(self) -> "Recording":
        """Move the electrodes that the file marks as bad to `left_out`.

        Returns
        -------
        Recording
            This very recording where no electrode is marked bad, or all are.
        """
        rows = [row for row, name in enumerate(self.channels) if name not in self.bad_channels]
        if len(rows) in (0, len(self.channels)):
            return self
        return replace(
            self,
            channels=[self.channels[row] for row in rows],
            samples_uv=self.samples_uv[rows],
            left_out=[*self.left_out, *self.bad_channels],
            bad_channels=[],
        )


RecordingLike = Union[Recording, "BaseRaw", "BaseEpochs", str, PathLike[str]]
"""A recording, MNE's Raw or Epochs, or the path of a file."""


def as_recording(given: RecordingLike) -> Recording:
    """Return a recording as it is, and read anything else with `bci.read`, muscles included."""
    if isinstance(given, Recording):
        return given
    from bci.inputs.formats import read

    return read(given, muscles=True)
