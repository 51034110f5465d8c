"""Watches how a stream arrives, and words what is wrong with that."""

from collections import deque

import numpy as np

from bci.inputs.sources.live.link import Connection
from bci.inputs.sources.live.pace import ChunkMeter, RateMeter
from bci.inputs.sources.protocol import Chunk, StreamInfo
from bci.language import _
from bci.signal.quality.electrodes import fault_words
from bci.signal.quality.summary import late_words

_SLOW_CHUNK_S = 0.75
_LATE_S, _LATE_FOR_S = 0.5, 3.0
_RATE_TOLERANCE = 0.02
_RATE_MEASURED_S = 8.0
_OFTEN = 3
_MOST_NAMED = 3


class Health:
    """Keeps a stream's notes. A note's text holds no running count, so that it is said once."""

    def __init__(self, info: StreamInfo) -> None:
        self.notes: dict[str, str | None] = {}
        self.chunks = ChunkMeter(info.rate_hz)
        self.losses = 0
        self.late_s = 0.0
        self._info = info
        self._lost_alone = np.zeros(len(info.channels), int)
        self.restart()

    def restart(self) -> None:
        """Forget the pace, as after a stall."""
        self._meter = RateMeter()
        self._ages: deque[tuple[float, float]] = deque()

    def see(self, chunk: Chunk, count: int, age_s: float, now_s: float) -> None:
        """Note a chunk that stands for `count` samples, the last of them `age_s` old."""
        self._meter.add(count, now_s)
        if chunk.bridged is not None:
            self.losses += len(chunk.losses)
            self._lost_alone += (chunk.bridged & ~chunk.bridged.all(axis=0)).any(axis=1)
        self._ages.append((now_s, age_s))
        if now_s - self._ages[0][0] >= _LATE_FOR_S:
            # The youngest sample tells, since a backlog in this program makes only some look old.
            least_s = min(age for _at, age in self._ages)
            if least_s < _LATE_S or abs(least_s - self.late_s) > 0.2 * least_s:
                self.late_s = round(least_s, 1) if least_s >= _LATE_S else 0.0
            self._ages.clear()

    def review(self, connection: Connection) -> None:
        """Bring the notes up to date."""
        notes, order = self.notes, connection.order
        notes["unit"] = connection.scale.check.note
        notes["late"] = late_words(self.late_s) if self.late_s else None
        notes["spectra"] = None
        if connection.sends_spectra:
            cause = _("The stream holds spectra, not signal.")
            notes["spectra"] = f"{cause} {fault_words('', 'spectrum')[1]}"
        self._note_pace()
        if self.losses >= _OFTEN:
            notes["losses"] = f"{self._loss_words()} {fault_words('', 'lost')[1]}"
        if order.repeated >= _OFTEN:
            notes["repeated"] = _(
                "Packets often come twice, and the copies are dropped. "
                "Close any second copy of the headset's program."
            )
        if order.overdue >= _OFTEN:
            notes["overdue"] = _(
                "Packets often come out of order, and are put back. "
                "Run the headset's program on this computer, or use a network cable."
            )

    def _loss_words(self) -> str:
        rows = np.flatnonzero(self._lost_alone >= _OFTEN).tolist()
        if 0 < len(rows) <= _MOST_NAMED:
            text = _("Packets of {names} are often lost, or come as zeros. They are bridged.")
            return text.format(names=", ".join(self._info.channels[row] for row in rows))
        return _("Packets are often lost. Short losses are bridged.")

    def _note_pace(self) -> None:
        true_hz, stated_hz = self._meter.rate_hz, self._info.rate_hz
        if true_hz and self._meter.span_s >= _RATE_MEASURED_S:
            self.notes["rate"] = None
            if abs(true_hz / stated_hz - 1) > _RATE_TOLERANCE:
                self.notes["rate"] = _(
                    "The stream states {stated:g} Hz but sends about {true:.0f} Hz. "
                    "Correct the rate in the headset's program."
                ).format(stated=stated_hz, true=true_hz)
        self.notes["chunks"] = None
        if self.chunks.chunk_s >= _SLOW_CHUNK_S:
            self.notes["chunks"] = _(
                "The signal comes in chunks of {seconds:.1f} s, so the game answers late. "
                "Choose a chunk size of 16 samples or fewer in the headset's program."
            ).format(seconds=self.chunks.chunk_s)
