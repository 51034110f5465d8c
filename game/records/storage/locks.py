"""Tells running work from dead work, by a lock that the system frees with its process."""

from contextlib import suppress
from pathlib import Path

from game.records.storage import folder


class Claim:
    """A lock that a process holds while it records a session or uses a work folder."""

    def __init__(self, home: Path, name: str) -> None:
        """Take the lock. If another holds it, raise filelock's `Timeout`, which is an `OSError`."""
        from filelock import FileLock

        self._path = _lock_path(home, name)
        folder.make_folder(self._path.parent)
        self._lock = FileLock(self._path, mode=0o600, thread_local=False)
        self._lock.acquire(timeout=0)

    def close(self) -> None:
        self._lock.release()
        with suppress(OSError):
            self._path.unlink()


def session_lock(session_id: int) -> str:
    return f"session-{session_id}"


def is_running(home: Path, session_id: int) -> bool:
    """Return whether some live process is still recording this session."""
    from filelock import Timeout

    if not _lock_path(home, session_lock(session_id)).exists():
        return False
    try:
        Claim(home, session_lock(session_id)).close()
    except Timeout:
        return True
    except OSError:
        # Nobody records on a disk where a lock cannot be opened.
        return False
    return False


def _lock_path(home: Path, name: str) -> Path:
    return home / folder.LOCKS / f"{name}.lock"
