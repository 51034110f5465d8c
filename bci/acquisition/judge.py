"""The one judgement of a session's signal: what to go without, when to pause, and what was lost."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bci.events import SignalJudged
from bci.inputs.sources.protocol import Chunk, StreamInfo
from bci.signal.channels import canonical, is_muscle
from bci.signal.quality import Electrode, QualityMonitor
from bci.signal.recording import Floats

_SETTLING_S = 4.0
"""How long the monitor can take to call an electrode off."""
_NOISY_FROM_THE_START_S = 7.0
_MOST_LEFT_OUT = 1 / 3
"""More noisy electrodes than this share of the cap are a fault of the whole cap."""


class SignalJudge:
    """Grades the electrodes, has the decoder go without the noisy ones, and counts the losses.

    Parameters
    ----------
    info : StreamInfo
        The stream that it is given.
    in_use : callable or None
        Gives the channels that the decoder uses now. None in a calibration.
    leave_out : callable or None
        Asks the decoder to go on without some channels. It may refuse.
    """

    def __init__(
        self,
        info: StreamInfo,
        in_use: Callable[[], Sequence[str]] | None,
        leave_out: Callable[[Sequence[str]], object] | None,
    ) -> None:
        self.monitor = QualityMonitor(info.channels, info.rate_hz)
        self.judged = SignalJudged(0.0, {})
        self._info, self._in_use, self._leave_out = info, in_use, leave_out
        self._excused: set[str] = set()
        self._needed: set[str] = set()
        self._at_first = self._used()

    @property
    def holding(self) -> tuple[str, ...]:
        """The electrodes that play must wait for."""
        faulty = {*self.monitor.off, *(self._needed & set(self.monitor.noisy))}
        waited_for = faulty & self._used() if faulty else faulty
        return tuple(name for name in self._info.channels if name in waited_for)

    def count(self, chunk: Chunk) -> None:
        """Add a chunk's losses and lateness to `judged`."""
        was = self.judged
        if chunk.gap_s and not self._info.is_file:
            was = replace(was, gaps=was.gaps + 1, gap_s=was.gap_s + chunk.gap_s)
        if chunk.bridged is not None:
            losses = was.losses + len(chunk.losses)
            lost_s = float(chunk.bridged.sum()) / len(chunk.bridged) / self._info.rate_hz
            was = replace(was, losses=losses, bridged_s=was.bridged_s + lost_s)
        self.judged = replace(was, late_s=chunk.late_s) if chunk.late_s > was.late_s else was

    def grade(self, samples_uv: Floats, time_s: float, *, playing: bool) -> bool:
        """Take samples that end at `time_s`, and say whether they completed a grade."""
        graded = samples_uv.shape[1] >= self.monitor.samples_to_grade
        self.monitor.push(samples_uv)
        if not graded:
            return False
        # A spare channel may be dead all day, and calibration and the learner leave it out.
        if time_s <= _SETTLING_S:
            self._go_without(self._off_alone())
        if playing and self._in_use:
            self._drop_noisy(time_s)
        self._note_left_out()
        return True

    def excuse(self) -> None:
        """Go on as the signal is, without the electrodes that are off unless they are needed."""
        self.monitor.accept_cap()
        self._go_without(self._off_alone())
        self._excused |= self._needed
        self._needed = set()
        self._note_left_out()

    def _off_alone(self) -> list[str]:
        grades = self.monitor.electrodes
        return [each.name for each in grades if each.state == "off" and each.reason != "no_eeg"]

    def _go_without(self, names: Sequence[str]) -> None:
        if self._in_use is None:
            self._excused.update(names)
        elif names and self._leave_out:
            self._leave_out(names)

    def _drop_noisy(self, time_s: float) -> None:
        if not self.monitor.noisy:
            return
        used, cap = self._used(), [name for name in self._at_first if not is_muscle(name)]
        noisy = [name for name in self.monitor.noisy if name in used and name not in self._excused]
        if len(noisy) + len(set(cap) - used) <= _MOST_LEFT_OUT * len(cap):
            self._go_without(noisy)
        kept = self._used().intersection(noisy)
        # A decoder that cannot go without one was made with it, so only a change is worth a pause.
        (self._excused if time_s <= _NOISY_FROM_THE_START_S else self._needed).update(kept)

    def _note_left_out(self) -> None:
        gone = self._at_first - self._used() - set(self.judged.left_out)
        faults: list[Electrode] = [e for e in self.monitor.electrodes if e.name in gone]
        if found := {each.name: each.reason for each in faults if each.state != "good"}:
            self.judged = replace(self.judged, left_out={**self.judged.left_out, **found})

    def _used(self) -> set[str]:
        channels = self._info.channels
        if self._in_use is None:
            return {name for name in channels if not is_muscle(name)} - self._excused
        in_use = set(self._in_use())
        return {name for name in channels if name in in_use or canonical(name) in in_use}
