"""What the signal check knows of the stream. It does no drawing."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from queue import SimpleQueue

import numpy as np

from bci.acquisition.judge import SignalJudge
from bci.inputs.sources import Chunk, ReplaySource, Source
from bci.inputs.sources.protocol import Actor
from bci.inputs.sources.simulated import ACTS
from bci.signal.channels import is_muscle
from bci.signal.quality import Electrode, GuidedChecks, troubles
from bci.signal.quality.spectra import envelopes
from bci.signal.recording import Floats

Watch = Callable[[Callable[[Chunk], object]], Callable[[], object]]
"""Registers a listener for the samples that a session reads, and returns what cancels it."""

SHOWN_S = 5.0
_READS_A_FRAME = 16
_ENVELOPE_S, _ENVELOPE_EVERY_S, _REST_KEPT_S = 0.3, 0.05, 30.0


class Feed:
    """Reads `source` without waiting or, with `watch`, is handed what a session reads."""

    def __init__(self, source: Source, watch: Watch | None) -> None:
        if isinstance(source, ReplaySource):
            # Looking must not use up the file that is to be played.
            source, watch = ReplaySource(source.recording), None
        self.source, self.info = source, source.info
        self.cap = [name for name in self.info.channels if not is_muscle(name)]
        self.judge = SignalJudge(self.info, None, None)
        self.monitor = self.judge.monitor
        self._envelopes: deque[Floats] = deque(maxlen=round(_REST_KEPT_S / _ENVELOPE_EVERY_S))
        self._over_rest: dict[str, float] | None = {} if self.info.muscles else None
        self._unmeasured, self._late_s = 0, 0.0
        self.checks: GuidedChecks | None = None
        self.recent_uv = np.empty((len(self.info.channels), 0))
        self.chosen: str | None = None
        """The electrode that the user picked."""
        self._handed: SimpleQueue[Chunk] = SimpleQueue()
        self._cancel = watch(self._handed.put) if watch else None
        self._acting: str | None = None
        if not watch:
            source.skip_to_now()

    @property
    def flowing(self) -> bool:
        return self.source.state == "streaming"

    @property
    def electrodes(self) -> dict[str, Electrode]:
        """Return each electrode's quality by name, or nothing while it cannot be judged."""
        known = self.flowing and self.monitor.ready
        return {each.name: each for each in self.monitor.electrodes} if known else {}

    @property
    def faults(self) -> list[Electrode]:
        """Return the electrodes that are off, then those that are poor."""
        faults = (each for each in self.electrodes.values() if each.state != "good")
        return sorted(faults, key=lambda each: each.state != "off")

    @property
    def troubles(self) -> list[str]:
        """Return sentences about the losses so far, and about a signal that is late now."""
        return troubles(replace(self.judge.judged, late_s=self._late_s))

    def over_rest(self, name: str) -> float:
        """Return a channel's envelope as a multiple of its quietest lately, or 0 with no signal."""
        if self._over_rest is None:
            self._over_rest = {}  # from now on they are measured
        return self._over_rest.get(name, 0.0) if self.flowing else 0.0

    def begin_checks(self) -> None:
        self.checks = GuidedChecks(self.info.channels, self.info.rate_hz)

    def update(self) -> None:
        chunks = self._take()
        if not chunks:
            return
        samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
        kept = round(SHOWN_S * self.info.rate_hz)
        self.recent_uv = np.hstack([self.recent_uv, samples_uv])[:, -kept:]
        self.monitor.push(samples_uv)
        for chunk in chunks:
            self.judge.count(chunk)
        self._late_s = chunks[-1].late_s
        self._measure_muscles(samples_uv.shape[1])
        if self.checks:
            self.checks.push(samples_uv, self.monitor.off)
            self._act(self.checks.step)

    def close(self) -> None:
        self._act(None)
        if self._cancel:
            self._cancel()

    def _measure_muscles(self, count: int) -> None:
        rate_hz = self.info.rate_hz
        self._unmeasured += count
        size = round(_ENVELOPE_S * rate_hz)
        due = self._unmeasured >= _ENVELOPE_EVERY_S * rate_hz and self.recent_uv.shape[1] >= size
        if self._over_rest is not None and due:
            self._unmeasured = 0
            self._envelopes.append(envelopes(self.recent_uv[:, -size:], rate_hz))
            over_rest = self._envelopes[-1] / (np.quantile(self._envelopes, 0.2, axis=0) + 0.05)
            self._over_rest = dict(zip(self.info.channels, over_rest.tolist(), strict=True))

    def _take(self) -> list[Chunk]:
        if self._cancel:
            return [self._handed.get() for _ in range(self._handed.qsize())]
        chunks: list[Chunk] = []
        while len(chunks) < _READS_A_FRAME and (chunk := self.source.read(0)).samples_uv.size:
            chunks.append(chunk)
        return chunks

    def _act(self, step: str | None) -> None:
        """Make a simulated patient do what the step asks."""
        step = step if step in ACTS else None
        if step != self._acting and isinstance(self.source, Actor):
            self._acting = step
            self.source.act(step)
