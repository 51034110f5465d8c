"""Follows each electrode's state over time, steadily enough to pause a game by."""

from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bci.signal.channels import is_muscle
from bci.signal.quality.changes import CapWatch, NoiseWatch
from bci.signal.quality.electrodes import Electrode
from bci.signal.quality.grader import ElectrodeGrader, Second
from bci.signal.quality.likeness import impostors, lossy
from bci.signal.recording import Floats, RecordingLike, as_recording

_HISTORY = 6
_LIKENESS, _LIKENESS_EVERY, _LOSSES = 8, 4, 30  # in grades
_CERTAIN = ("nan", "railed", "flat", "copy", "faint", "counter", "spectrum")
_ASSESSED_WINDOWS = 300


class QualityMonitor:
    """Grades the last second of a stream twice a second. `electrodes` holds the result.

    A dead electrode is off within 2 s. A loud one takes about 3 s, so that a blink or a cough does
    not stop the game. It is back after about 2 s of usable signal. Whether it looks like EEG is
    judged every 2 s, over the last 4. A channel named as a muscle is graded as one.

    Parameters
    ----------
    channels : sequence of str
        The name of each row of the signal.
    rate_hz : float
        The sampling rate.
    """

    def __init__(self, channels: Sequence[str], rate_hz: float) -> None:
        self.electrodes = tuple(Electrode(name) for name in channels)
        self.off: tuple[str, ...] = ()
        self.noisy: tuple[str, ...] = ()
        """The electrodes that are so much louder than the rest that decoding is better without."""
        self._rate_hz = rate_hz
        self._judge = ElectrodeGrader(channels, rate_hz)
        self._history: deque[Second] = deque(maxlen=_LOSSES)
        self._settled = self.electrodes
        self._graded = 0
        self._unlike: dict[int, Electrode] = {}
        self._cap, self._noise = CapWatch(), NoiseWatch(len(channels))
        self._pending = np.empty((len(channels), 0))
        self._passed = 0

    @property
    def ready(self) -> bool:
        """Whether there has been enough signal for `electrodes` to mean anything."""
        return len(self._history) >= 2

    @property
    def samples_to_grade(self) -> int:
        """How many more samples complete the next grade."""
        return int(self._judge.length - self._pending.shape[1])

    def skip(self, count: int = 0) -> None:
        """Leave `count` samples unjudged. The next sample does not follow the last."""
        self._passed += self._pending.shape[1] + count
        self._pending = self._pending[:, :0]

    def accept_cap(self) -> None:
        """Take the signal as it is now for EEG, on the word of somebody who can see the cap."""
        self._cap = CapWatch()

    def push(self, samples_uv: Floats) -> list[tuple[float, tuple[str, ...]]]:
        """Take the next samples.

        Parameters
        ----------
        samples_uv : ndarray, shape (channels, samples)
            Raw signal in µV.

        Returns
        -------
        list of (float, tuple of str)
            For each change, its time in seconds and the electrodes that are off from then on.
        """
        self._pending = np.hstack([self._pending, samples_uv])
        length, changes = self._judge.length, []
        while self._pending.shape[1] >= length:
            self._history.append(self._judge(self._pending[:, :length]))
            self._grade(list(self._history))
            off = tuple(each.name for each in self.electrodes if each.state == "off")
            if off != self.off:
                self.off = off
                changes.append(((self._passed + length) / self._rate_hz, off))
            self._pending = self._pending[:, length // 2 :]
            self._passed += length // 2
        return changes

    def _grade(self, seconds: list[Second]) -> None:
        histories = zip(*(second.grades for second in seconds[-_HISTORY:]), strict=True)
        self._settled = tuple(map(_settle, self._settled, histories))
        cap = [row for row, each in enumerate(self._settled) if not is_muscle(each.name)]
        live = [row for row in cap if seconds[-1].grades[row].reason not in _CERTAIN]
        self._noise.see(seconds[-1], live)
        self._cap.see(seconds[-3:], [row for row in live if row not in self._noise.rows])
        self._graded += 1
        if self._graded > _LIKENESS_EVERY and self._graded % _LIKENESS_EVERY == 1:
            self._unlike = lossy(seconds) | impostors(seconds[-_LIKENESS:], apart=2)
        grades = [_with(each, self._unlike.get(row)) for row, each in enumerate(self._settled)]
        for row in self._noise.rows:
            if grades[row].reason in ("", "muscle"):
                grades[row] = replace(grades[row], state="poor", reason="noise")
        for row in live if self._cap.off else ():
            grades[row] = Electrode(grades[row].name, "off", "no_eeg", size_uv=grades[row].size_uv)
        self.electrodes = tuple(grades)
        loud = (grades[row] for row in live if grades[row].reason in ("noise", "mains", "tone"))
        noisy = {grades[row].name for row in self._noise.rows}
        self.noisy = tuple(each.name for each in loud if each.state == "off" or each.name in noisy)


def _with(by_size: Electrode, fault: Electrode | None) -> Electrode:
    """Name a fault that took several seconds to show, where it says more than the size did."""
    if fault is None or by_size.reason in (*_CERTAIN, "mains"):
        return by_size
    if by_size.reason and fault.reason == "lost":
        return by_size
    state = by_size.state if by_size.reason else fault.state
    return replace(fault, state=state, size_uv=by_size.size_uv)


def _settle(before: Electrode, history: Sequence[Electrode]) -> Electrode:
    latest = history[-1]
    faults = [each for each in history if each.state != "good"]
    if not faults:
        return latest
    offs = [each for each in history[-2:] if each.state == "off"]
    if before.state == "off" and offs:
        return offs[-1]
    if len(offs) == 2 and all(each.reason in _CERTAIN for each in offs):
        return latest
    if sum(each.state == "off" for each in history) == _HISTORY:
        return latest
    lasting = [each for each in faults if each.reason not in _CERTAIN]
    if len(lasting) > max(1, len(history) * 2 // 3 - 1):
        return replace(lasting[-1], state="poor", size_uv=latest.size_uv)
    return Electrode(latest.name, size_uv=latest.size_uv)


def assess(recording: RecordingLike) -> tuple[Electrode, ...]:
    """Grade each electrode over a whole recording.

    An electrode that is off for half of the time is off. One that is off for a tenth, or poor for a
    third, is poor.

    Parameters
    ----------
    recording : Recording, mne.io.Raw, mne.Epochs or path-like
        Up to 300 seconds of it are used, spread evenly.

    Returns
    -------
    tuple of Electrode
        One for each channel.
    """
    recording = as_recording(recording)
    judge = ElectrodeGrader(recording.channels, recording.rate_hz)
    total = recording.samples_uv.shape[1]
    count = min(_ASSESSED_WINDOWS, total // judge.length)
    if count == 0:
        return tuple(Electrode(name) for name in recording.channels)
    starts = np.linspace(0, total - judge.length, count).astype(int)
    seconds = [judge(recording.samples_uv[:, at : at + judge.length]) for at in starts]
    found = lossy(seconds) | (impostors(seconds, apart=1) if count >= 3 else {})
    histories = zip(*(second.grades for second in seconds), strict=True)
    return tuple(_with(_overall(each), found.get(row)) for row, each in enumerate(histories))


def _overall(history: Sequence[Electrode]) -> Electrode:
    size_uv = float(np.median([each.size_uv for each in history]))
    offs = [each for each in history if each.state == "off"]
    faults = [each for each in history if each.state != "good"]
    if len(offs) >= len(history) / 2:
        return replace(Counter(offs).most_common(1)[0][0], size_uv=size_uv)
    if len(offs) >= len(history) / 10 or len(faults) >= len(history) / 3:
        return replace(Counter(faults).most_common(1)[0][0], state="poor", size_uv=size_uv)
    return Electrode(history[0].name, size_uv=size_uv)
