"""Turns chunks of EEG into events, timed by the count of samples whatever the chunks' sizes."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Literal, Protocol

from bci.acquisition.judge import SignalJudge
from bci.events import (
    ClockSync,
    Command,
    DecoderNoticed,
    Event,
    Evidence,
    SignalChanged,
    SignalJudged,
)
from bci.inputs.sources.protocol import Chunk, Source
from bci.signal.quality import Electrode
from bci.signal.recording import Floats

if TYPE_CHECKING:
    from bci.decoding.live import Notice, Step

_PIECE_S = 0.25
"""The most that is decoded at once. It is shorter than any wait that follows a command."""

_STALE_S = 3.0
"""A live chunk this long piled up while the computer stood still. Bursts are far shorter."""

_SYNC_EVERY_S = 1.0
_JUDGED_EVERY_S = 5.0
_FROM_STEP = [field.name for field in fields(Evidence) if field.name != "time_s"]


class Decoder(Protocol):
    """A live decoder. Its `notice`, `blank` and `leave_out` are used too, if it has them."""

    @property
    def channels(self) -> Sequence[str]:
        """The electrodes in use."""

    def push(self, chunk_uv: Floats) -> Iterable["Step"]:
        """Decode samples of shape (channels, samples), in µV."""

    def skip_gap(self) -> None:
        """Note that the next sample does not follow the last one."""


class Follower(Protocol):
    """Whatever takes its time from the stream, such as the rules of a session."""

    @property
    def deadline_s(self) -> float:
        """The stream is decoded no further than this before `advance` is called."""

    @property
    def finished(self) -> bool:
        """Whether it wants no more samples."""

    def advance(self, time_s: float) -> None:
        """Move on to `time_s`, in seconds of signal from the stream's start."""

    def interrupt(self) -> None:
        """Signal was lost just now."""


class Acquisition:
    """Watches a source's electrodes, decodes its samples, and publishes what it finds.

    Parameters
    ----------
    source : Source
        The stream. The caller reads it, and hands each chunk to `take`.
    live : Decoder or None
        With None, as in a calibration, the signal is only watched.
    publish : callable
        Called with each `Evidence`, `Command`, `SignalChanged`, `SignalJudged`, `DecoderNoticed`
        and `ClockSync`.
    leave_out : callable, optional
        Has the decoder go on without the named electrodes, in place of its own `leave_out`.
    """

    def __init__(
        self,
        source: Source,
        live: Decoder | None,
        publish: Callable[[Event], None],
        *,
        leave_out: Callable[[Sequence[str]], object] | None = None,
    ) -> None:
        self.source = source
        self.live = live
        self.decoding = True
        """Turned off during a pause, when the decoder must not adapt to fiddling with the cap."""
        self._publish = publish
        self._rate_hz = source.info.rate_hz
        in_use = (lambda: live.channels) if live else None
        self._judge = SignalJudge(
            source.info, in_use, leave_out or getattr(live, "leave_out", None)
        )
        self._taken = self._undecoded = self._blank_until = 0
        self._skipped = False
        self._synced_s = -math.inf
        self._lost = False
        self._reported = SignalChanged(0.0, "good")
        self._told = self.judged
        self._notice: Notice | None = None

    @property
    def time_s(self) -> float:
        """The count of samples taken so far, in seconds."""
        return self._taken / self._rate_hz

    @property
    def electrodes(self) -> tuple[Electrode, ...]:
        """Each electrode's latest grade, or none before the first."""
        monitor = self._judge.monitor
        return monitor.electrodes if monitor.ready else ()

    @property
    def judged(self) -> SignalJudged:
        """What has been wrong with the signal until now."""
        return replace(self._judge.judged, time_s=self.time_s)

    def take(self, chunk: Chunk, follower: Follower) -> None:
        """Check and decode one chunk, and move `follower` to its end.

        Parameters
        ----------
        chunk : Chunk
            The next samples. There may be none.
        follower : Follower
            It is advanced to each decision before that is published.
        """
        samples_uv = chunk.samples_uv
        if chunk.gap_s:
            self._skipped, self._synced_s = True, -math.inf
            # A replay's trials were found between its gaps, and may begin right after one.
            if not self.source.info.is_file:
                follower.interrupt()
        stale = samples_uv.shape[1] > _STALE_S * self._rate_hz
        self._lost = stale or self.source.state == "stalled"
        self._judge.count(chunk)
        self._report()
        self._sync(chunk)
        while samples_uv.shape[1]:
            room_s = min(follower.deadline_s - self.time_s, _PIECE_S)
            size = max(1, math.ceil(room_s * self._rate_hz - 1e-6))
            blanked = max(0, self._blank_until - self._taken)
            size = min(size, blanked or self._judge.monitor.samples_to_grade)
            piece, samples_uv = samples_uv[:, :size], samples_uv[:, size:]
            self._taken += piece.shape[1]
            self._decode(piece, follower)
            follower.advance(self.time_s)
            # A backlog is not graded, so that a slow computer catches up.
            if blanked or stale:
                self._judge.monitor.skip(piece.shape[1])
            elif self._judge.grade(piece, self.time_s, playing=self.decoding):
                self._report()
            self._report_notice()

    def blank(self, seconds: float) -> None:
        """Neither decode nor judge the next `seconds` of signal, as while a stimulator pulses."""
        self._blank_until = max(self._blank_until, self._taken + math.ceil(seconds * self._rate_hz))
        if blank := getattr(self.live, "blank", None):
            blank(seconds)

    def excuse_electrodes(self) -> None:
        """Go on without the electrodes that are off, unless the decoder needs them."""
        self._judge.excuse()
        self._report()

    def _decode(self, piece: Floats, follower: Follower) -> None:
        if self.live is None or not self.decoding:
            self._undecoded += piece.shape[1]
            self._skipped = True
            return
        if self._skipped:
            self.live.skip_gap()
            self._skipped = False
        for step in self.live.push(piece):
            time_s = (round(step.time_s * self._rate_hz) + self._undecoded) / self._rate_hz
            if step.command and 0 <= time_s - follower.deadline_s < 1 / self._rate_hz:
                # A command formed from a trial's last sample still belongs to that trial.
                time_s = follower.deadline_s - 1e-6
            follower.advance(time_s)
            if follower.finished:
                return
            found = {name: getattr(step, name) for name in _FROM_STEP}
            self._publish(Evidence(time_s, **found))
            if step.command:
                self._publish(Command(time_s, step.command, self.source.info.origin))

    def _sync(self, chunk: Chunk) -> None:
        last_s = (self._taken + chunk.samples_uv.shape[1] - 1) / self._rate_hz
        if chunk.stamp_s is not None and last_s - self._synced_s >= _SYNC_EVERY_S:
            self._synced_s = last_s
            self._publish(ClockSync(last_s, chunk.stamp_s))

    def _report(self) -> None:
        off = () if self._lost else self._judge.holding
        state: Literal["good", "bad", "lost"] = "lost" if self._lost else "bad" if off else "good"
        if (state, off) != (self._reported.state, self._reported.electrodes):
            self._reported = SignalChanged(self.time_s, state, off)
            self._publish(self._reported)
        judged, told = self._judge.judged, self._told
        due = judged.left_out != told.left_out or self.time_s - told.time_s >= _JUDGED_EVERY_S
        if due and replace(judged, time_s=told.time_s) != told:
            self._told = self.judged
            self._publish(self._told)

    def _report_notice(self) -> None:
        if (notice := getattr(self.live, "notice", None)) != self._notice:
            self._notice = notice
            self._publish(DecoderNoticed(self.time_s, notice))
