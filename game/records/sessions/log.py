"""Writes one session as it happens."""

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bci.errors import StorageError
from bci.events import REST, Event, Evidence, Origin, Outcome, Status
from game.records.sessions import evidence
from game.records.sessions.tally import Counter
from game.records.storage import codec, folder
from game.records.storage.database import Database
from game.records.storage.locks import Claim

if TYPE_CHECKING:
    from bci.signal.recording import Recording

_EVIDENCE_BATCH = 8
"""Decisions are written this many at a time, so a killed program loses a second of them."""


class SessionLog:
    """Stores a running session's events.

    Each event is committed as it comes, and an `Outcome` also waits for the disk.
    """

    def __init__(
        self,
        database: Database,
        claim: Claim,
        *,
        id: int,
        files: Path,
        classes: Sequence[str],
        origin: Origin,
        alternating: bool = False,
    ) -> None:
        self.id = id
        self._database = database
        self._claim = claim
        self._files = files
        self._classes = classes
        self._origin = origin
        self._counter = Counter(classes, alternating=alternating)
        self._lock = threading.RLock()
        self._evidence = evidence.EvidenceFile(files)
        self._waiting_steps: list[evidence.Step] = []
        self._waiting_rows: list[tuple[object, ...]] = []
        self._recordings: list[dict[str, Any]] = []
        self._position = 0
        self._imported_trials = 0
        self._imported_s = 0.0
        self._closed = False

    def new_recording(
        self,
        *,
        markers: Mapping[str, str] | None = None,
        trial_s: float | None = None,
        start_s: float = 0.0,
    ) -> Path:
        """Return the .vhdr to create. Without `markers`, each class's marker is its own name."""
        with self._lock, folder.writing_to(self._database.home):
            folder.make_folder(self._files)
            names = (f"eeg-{number}" for number in count(len(self._recordings) + 1))
            name = next(name for name in names if not any(self._files.glob(f"{name}.*")))
            path = self._files / f"{name}.vhdr"
            self._recordings.append(
                {
                    "path": path.relative_to(self._database.home).as_posix(),
                    "markers": dict(markers or {name: name for name in (*self._classes, REST)}),
                    "trial_s": trial_s,
                    "start_s": start_s,
                }
            )
            try:
                self._commit(sync=True)
            except StorageError:
                self._recordings.pop()
                raise
            return path

    def import_recording(
        self, recording: "Recording", *, markers: Mapping[str, str], trial_s: float
    ) -> Path:
        """Copy in a recording made elsewhere, and log its trials as `recorded`.

        Only samples, electrodes and markers are kept: a file's name and header may name a person.
        """
        from game.records.sessions import imported

        with self._lock:
            start_s = self._imported_s
            path = self.new_recording(markers=markers, trial_s=trial_s, start_s=start_s)
            imported.copy(recording, path)
            events = imported.trial_events(
                recording,
                markers,
                trial_s=trial_s,
                origin=self._origin,
                start_s=start_s,
                first_trial=self._imported_trials + 1,
            )
            self._imported_trials += len(events) // 2
            self._imported_s += recording.duration_s
            for event in events:
                self._keep(event)
            self.flush()
            return path

    def write(self, event: Event) -> None:
        """Store an event. If the disk refuses, raise `StorageError` and keep it for later."""
        with self._lock:
            self._keep(event)
            if not evidence.can_pack(event):
                self._commit(sync=isinstance(event, Outcome))
            elif len(self._waiting_steps) % _EVIDENCE_BATCH == 0:
                self._append_evidence()

    def flush(self) -> None:
        """Put everything written so far on the disk, or raise `StorageError`."""
        with self._lock:
            self._commit(sync=True)
            self._append_evidence()

    def close(self, status: Status) -> None:
        """End the session, after its recorder. It may be retried after a `StorageError`."""
        with self._lock:
            if self._closed:
                return
            try:
                self._append_evidence()
            except StorageError:
                # The trials matter more, and the database may still have room for them.
                self._commit(sync=True)
                raise
            self._settle_recordings()
            self._commit(sync=True, status=status)
            self.abandon()

    def abandon(self) -> None:
        """Give the session up without a write. Unless it was closed, it counts as interrupted."""
        with self._lock:
            if not self._closed:
                self._closed = True
                self._claim.close()

    def _keep(self, event: Event) -> None:
        if self._closed:
            raise ValueError(f"session {self.id} is closed")
        self._counter.count(event)
        if isinstance(event, Evidence) and evidence.can_pack(event):
            self._waiting_steps.append((self._position, event))
        else:
            self._waiting_rows.append((self.id, self._position, *codec.encode(event)))
        self._position += 1

    def _append_evidence(self) -> None:
        if self._waiting_steps:
            with folder.writing_to(self._database.home):
                self._evidence.append(self._waiting_steps)
            self._waiting_steps.clear()

    def _settle_recordings(self) -> None:
        home = self._database.home
        self._recordings = [each for each in self._recordings if (home / each["path"]).exists()]
        for path in self._files.glob("*"):
            folder.make_private(path)
            with suppress(OSError):
                folder.sync(path)

    def _commit(self, *, sync: bool, status: str = "running") -> None:
        if self._closed:
            return
        rows = self._waiting_rows
        with self._database.writing(sync=sync) as connection:
            # A commit that reported a failure may still have reached the disk.
            connection.executemany("INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?, ?)", rows)
            connection.execute(
                "UPDATE sessions SET status = ?, tally = ?, recordings = ? WHERE id = ?",
                (status, self._counter.tally.dumps(), codec.to_json(self._recordings), self.id),
            )
        rows.clear()
