"""A headset as a source, which notices a stall and connects again after a loss."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from bci.errors import SourceError
from bci.inputs.sources.live.continuity import Piece
from bci.inputs.sources.live.health import Health
from bci.inputs.sources.live.link import Connection, Link, LinkLost
from bci.inputs.sources.live.pace import ChunkMeter
from bci.inputs.sources.protocol import Chunk, SourceState
from bci.language import _

_STALL_S = 1.5
_LATE_S = 1.0  # past the usual time between chunks
_GIVE_UP_S = 5.0
_STALE_S = 1.0
# After a stall a program may pour out what it had kept. That is recorded, but is too old to play.
_SETTLE_S = 0.5


class LiveSource:
    """A headset's stream, which outlives its connections.

    Parameters
    ----------
    connect : callable
        Opens a `Link`, or raises `SourceError`. After a loss another thread calls it until it
        succeeds.

    Raises
    ------
    SourceError
        If the first connection fails, or sends no signal.
    """

    def __init__(self, connect: Callable[[], Link]) -> None:
        self._connect = connect
        self._closed = threading.Event()
        self._lock = threading.Lock()
        first = Connection(connect(), self._closed)
        self._connection: Connection | None = first
        self._offered: Connection | None = None
        self._seeker: threading.Thread | None = None
        self.info = first.layout.info
        self.state: SourceState = "streaming"
        self._health = Health(self.info)
        self._health.review(first)
        self._rows = list(range(len(self.info.channels)))
        self._ready: deque[Chunk] = deque()
        self._heard_s = self._read_s = time.monotonic()
        self._given_s: float | None = None
        self._broken = self._with_spare = False
        self._back_s = 0.0

    @property
    def notes(self) -> list[str]:
        return [note for note in list(self._health.notes.values()) if note]

    def read(self, timeout_s: float) -> Chunk:
        deadline_s = time.monotonic() + timeout_s
        if time.monotonic() - self._read_s > _STALE_S and self.state != "ended":
            # The reader stood still. What piled up is given for the record, but is too old to play.
            self.state, self._back_s = "stalled", time.monotonic()
            self._health.restart()
        while not self._ready and not self._closed.is_set():
            self._receive(min(0.1, max(0.0, deadline_s - time.monotonic())))
            if time.monotonic() >= deadline_s:
                break
        self._read_s = time.monotonic()
        return self._ready.popleft() if self._ready else Chunk(np.empty((len(self._rows), 0)))

    def open_spare_inputs(self) -> None:
        """Add the inputs in `info.spare` to the channels, as muscles. Call it before reading."""
        if self._connection:
            self._connection.open_spare_inputs()
            self.info, self._with_spare = self._connection.layout.info, True
            self._rows, self._health = list(range(len(self.info.channels))), Health(self.info)

    def skip_to_now(self) -> None:
        self._ready.clear()
        self._broken, self._given_s = True, None
        self._health.restart()
        self._heard_s = self._read_s = time.monotonic()
        self._adopt_offer()
        if self._connection:
            # The next pull finds the loss again, and deals with it.
            with suppress(LinkLost):
                self._connection.skip()

    def close(self) -> None:
        self.state = "ended"
        self._closed.set()
        with self._lock:
            connections = (self._connection, self._offered)
            self._connection = self._offered = None
        for connection in filter(None, connections):
            connection.link.close()
        if self._seeker:
            self._seeker.join(3.0)

    def _receive(self, wait_s: float) -> None:
        self._adopt_offer()
        if (connection := self._connection) is None:
            self._closed.wait(wait_s)
            return
        try:
            pieces = connection.pull(wait_s)
        except LinkLost:
            self._stall(connection)
            self._seek(connection)
            return
        now_s = time.monotonic()
        if pieces:
            self._accept(connection, pieces, now_s)
            if self.state == "stalled" and now_s - self._back_s >= _SETTLE_S:
                self.state = "streaming"
        elif now_s - self._heard_s > self._stall_s:
            self._stall(connection)
            if now_s - self._heard_s > _GIVE_UP_S:
                self._seek(connection)

    @property
    def _stall_s(self) -> float:
        """How long a silence must last to be a stall, at the pace that this stream keeps."""
        return max(_STALL_S, self._health.chunks.chunk_s + _LATE_S)

    def _stall(self, connection: Connection) -> None:
        if held := connection.release():
            self._accept(connection, held, self._heard_s)
        self.state, self._broken = "stalled", True
        self._health.restart()

    def _accept(self, connection: Connection, pieces: list[Piece], now_s: float) -> None:
        for piece in pieces:
            gap_s, count = piece.gap_s, piece.samples_uv.shape[1]
            self._health.chunks.add(count, now_s)
            if self._broken:
                self._broken, self._back_s = False, now_s
                gap_s = 0.0 if self._given_s is None else max(now_s - self._given_s, 0.01)
            elif gap_s:
                self._health.losses += 1
                if gap_s > _STALL_S:
                    # It cannot have been that long without a stall: the sender changed its clock.
                    gap_s = min(gap_s, max(now_s - self._heard_s, 0.01))
                count += round(gap_s * self.info.rate_hz)
            stamp_s, age_s = connection.link.local_time(piece.stamp_s)
            chunk = Chunk(piece.samples_uv, gap_s, stamp_s, piece.bridged, self._health.late_s)
            self._ready.append(chunk.rows(self._rows))
            self._health.see(self._ready[-1], count, age_s, now_s)
        self._heard_s = self._given_s = now_s
        self._health.review(connection)

    def _seek(self, lost: Connection) -> None:
        self._connection = None
        self._seeker = threading.Thread(target=self._reconnect, args=(lost,), daemon=True)
        self._seeker.start()

    def _reconnect(self, lost: Connection) -> None:
        lost.link.close()
        while not self._closed.wait(0.2):
            try:
                found = Connection(self._connect(), self._closed)
            except SourceError:
                continue
            if self._with_spare:
                found.open_spare_inputs()
            with self._lock:
                if self._fits(found) and not self._closed.is_set():
                    self._offered = found
                    return
            found.link.close()

    def _fits(self, found: Connection) -> bool:
        info = found.layout.info
        fits = (info.rate_hz, info.origin) == (self.info.rate_hz, self.info.origin)
        fits = fits and set(self.info.channels) <= set(info.channels)
        changed = _(
            "{name} came back with other electrodes or another rate. "
            "Set it up as before, or choose the input again."
        ).format(name=info.name)
        self._health.notes["changed"] = None if fits else changed
        return fits

    def _adopt_offer(self) -> None:
        with self._lock:
            if offered := self._offered:
                self._connection, self._offered, self._heard_s = offered, None, time.monotonic()
                self._health.chunks = ChunkMeter(self.info.rate_hz)
                self._rows = [offered.layout.info.channels.index(n) for n in self.info.channels]
