"""What a reader found in a file, before the steps that all formats share (see `finishing`)."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bci.inputs.formats.machinery import limits, triggers
from bci.inputs.formats.options import Picks
from bci.language import _
from bci.signal.channels import kinds
from bci.signal.recording import GAP_LABEL, Floats, Marker
from bci.signal.trials import SHORTEST_TRIAL_S

_RESPONSES = re.compile(r"resp|key|button|press|answer|mouse", re.IGNORECASE)


@dataclass(frozen=True)
class Loss:
    """A gap whose length is known, so that it can be bridged if it is short."""

    time_s: float
    length_s: float
    has_rows: bool = False
    """The file holds made-up samples in its place."""


@dataclass
class RawRecording:
    """The result of a reader.

    Parameters
    ----------
    rate_hz : float
    labels : list of str
        As the file spells them, one for each row of `values`.
    values : ndarray, shape (channels, samples)
        In the file's units. They are later scaled in place.
    units : sequence of str
        One for each channel, or one for all, or none.
    markers : list of Marker
        In any order, timed from the first sample.
    left_out : dict of str to str
        The label of each channel that is not EEG, and the reason.
    notes : list of str
        What the reader guessed, corrected or dropped.
    exact : bool
        The program that wrote it always writes microvolts, so their amplitude is not checked.
    bad : list of str
        The labels of the electrodes that the file marks as bad.
    responses : list of tuple of str and Marker
        Key presses and the like, each with the name of its source. They may share a cue's code.
    joins : int
        How many of the gaps are joins between epochs or runs, where no signal was lost.
    muscles : dict of str to str
        The label of each channel that the file types as EMG, and its name as a muscle.
    cut_short : bool
        The file ends before it should. `note_cut` sets it.
    losses : list of Loss
        Those of the gaps whose length is known. `mark_losses` adds them.
    """

    rate_hz: float
    labels: list[str]
    values: Floats
    units: Sequence[str] = ()
    markers: list[Marker] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    exact: bool = False
    bad: list[str] = field(default_factory=list)
    responses: list[tuple[str, Marker]] = field(default_factory=list)
    joins: int = 0
    muscles: dict[str, str] = field(default_factory=dict)
    cut_short: bool = False
    losses: list[Loss] = field(default_factory=list)

    @classmethod
    def of(
        cls, picks: Picks, rate_hz: float, values: Floats, units: Sequence[str] = ()
    ) -> "RawRecording":
        """Start from the `values` of the picked channels, and list the others as left out."""
        draft = cls(rate_hz, [picks.labels[row] for row in picks.rows], values, units)
        draft.muscles = {picks.labels[row]: name for row, name in picks.muscles.items()}
        loaded = set(picks.rows)
        for row, label in enumerate(picks.labels):
            if row in picks.reasons or row not in loaded:
                reason = picks.reasons.get(row) or _(kinds.kind_by_label(label) or kinds.UNLIKE)
                draft.left_out[label] = reason
        return draft

    def unit_of_each(self) -> list[str]:
        """Return the unit of each channel, or "" where none is stated."""
        if len(self.units) > 1:
            return list(self.units)
        return [self.units[0] if self.units else ""] * len(self.labels)

    def mark_gaps(self, samples: Iterable[int]) -> None:
        """Mark that signal was lost just before each of these samples."""
        self.markers += [Marker(int(at) / self.rate_hz, GAP_LABEL) for at in samples]

    def mark_losses(self, lost: Mapping[int, int]) -> None:
        """Mark how many samples were lost just before each of these. 0 stands for "not known"."""
        self.mark_gaps(lost)
        self.losses += [Loss(at / self.rate_hz, count / self.rate_hz) for at, count in lost.items()]

    def mark_runs(self, starts: Sequence[int]) -> None:
        """Mark the joins between runs that start at these samples, the first at 0."""
        if len(starts) > 1:
            self.mark_gaps(starts[1:])
            self.joins += len(starts) - 1
            note = _("It holds {count} runs. They are joined end to end, with BAD_gap between.")
            self.notes.append(note.format(count=len(starts)))

    def mark_epochs(self, starts: Sequence[int]) -> None:
        """Mark the joins between cut trials, and let each marker last to the end of its own."""
        ends_s = np.array([*starts[1:], self.values.shape[1]]) / self.rate_hz
        for place, marker in enumerate(self.markers):
            own = np.searchsorted(ends_s, marker.time_s + 0.5 / self.rate_hz)
            if own < len(ends_s) and marker.label != GAP_LABEL:
                left_s = float(ends_s[own] - marker.time_s)
                if not SHORTEST_TRIAL_S <= marker.duration_s <= left_s:
                    self.markers[place] = replace(marker, duration_s=left_s)
        self.mark_gaps(starts[1:])
        self.joins += len(starts) - 1
        note = _("It holds {count} cut trials. They are joined end to end, with BAD_gap between.")
        self.notes.append(note.format(count=len(starts)))

    def add_from(self, source: str, markers: Iterable[Marker]) -> None:
        """Add the markers of one stream, channel or type, whose name may say they are responses."""
        if _RESPONSES.search(source):
            self.responses += [(source, marker) for marker in markers]
        else:
            self.markers += markers

    def add_codes(
        self,
        name: str,
        codes: NDArray[np.number],
        rate_hz: float | None = None,
        *,
        held_s: float = 1.0,
    ) -> None:
        """Add the markers of a trigger channel, shape (samples,), which may have its own rate."""
        if not self.holds_markers(name, len(triggers.onsets(codes)), len(codes)):
            return
        markers, idle = triggers.trigger_markers(codes, rate_hz or self.rate_hz, held_s=held_s)
        self.add_from(name, markers)
        if idle:
            note = _("{name} rests at {value}, which is no marker and no part of a code.")
            self.notes.append(note.format(name=name, value=idle))

    def holds_markers(self, name: str, changes: int, samples: int) -> bool:
        """Say whether a channel changes seldom enough to hold markers, and add a note if not."""
        if changes <= min(max(samples // 4, 100), limits.MAX_MARKERS):
            return True
        note = _("{name} changes too often to hold markers, and was left out.")
        self.notes.append(note.format(name=name))
        return False

    def note_marker_file(self, path: Path) -> None:
        """Note that the markers were taken from a file beside the recording."""
        self.notes.append(_("The markers come from {name}.").format(name=path.name))

    def assume_electrodes(self, device: str, names: Sequence[str]) -> None:
        """Give the first channels the names of a device's fixed electrodes, with a note."""
        self.labels[: len(names)] = names
        note = _("The columns are those of {device}, so its electrodes are assumed: {names}.")
        self.notes.append(note.format(device=device, names=", ".join(names)))

    def note_cut(self) -> None:
        """Note that the file ends before its header says."""
        self.cut_short = True
        self.notes.append(_("The file is cut short; what is there was read."))


def on_samples(markers: Iterable[Marker], starts_s: Floats, block_s: float) -> list[Marker]:
    """Move markers from the clock that stamped the EEG to the time of its samples.

    The EEG came in blocks that last `block_s` and start at `starts_s` on that clock. A marker that
    falls in a gap between blocks goes to the sample after it.
    """
    placed = []
    for marker in markers:
        block = max(int(np.searchsorted(starts_s, marker.time_s, side="right")) - 1, 0)
        within_s = marker.time_s - starts_s[block]
        if block < len(starts_s) - 1:
            within_s = min(within_s, block_s)
        placed.append(replace(marker, time_s=block * block_s + within_s))
    return placed


def listed(names: Sequence[str]) -> str:
    """Join the first dozen names with commas."""
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
