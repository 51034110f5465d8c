"""Work folders inside the data folder, which the next start clears if their program died.

Files that belong to new rows wait in one. The transaction that adds the rows also names it in
`arrivals`, and from then on its files are moved into place and not cleared.
"""

import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from bci.errors import StorageError
from game.records.storage import folder, moves
from game.records.storage.database import Database
from game.records.storage.locks import Claim

_ARRIVING = "arriving"


@contextmanager
def work_folder(database: Database) -> Iterator[Path]:
    name = secrets.token_hex(6)
    with folder.writing_to(database.home), _locked(database.home, name):
        place = folder.make_folder(database.home / folder.SCRATCH / name)
        try:
            yield place
        finally:
            _settle(database, place)


def arriving(place: Path, relative: str) -> Path:
    """Return where to put a file that is to be at `relative` in the data folder."""
    path = folder.inside(place / _ARRIVING, relative)
    folder.make_folder(path.parent)
    return path


def announce(connection: sqlite3.Connection, place: Path) -> None:
    """Make the files at `arriving` part of the transaction that is open."""
    for path in [*place.rglob("*"), place, place.parent, place.parent.parent]:
        folder.sync(path)
    connection.execute("INSERT INTO arrivals VALUES (?)", (place.name,))


def tidy(database: Database) -> None:
    """Finish or clear the work folders of programs that died."""
    for place in sorted((database.home / folder.SCRATCH).glob("*")):
        # A folder whose lock is held is in use, and filelock's Timeout is an OSError.
        with suppress(OSError, StorageError), _locked(database.home, place.name):
            _settle(database, place)


def _locked(home: Path, name: str) -> closing[Claim]:
    return closing(Claim(home, f"scratch-{name}"))


def _settle(database: Database, place: Path) -> None:
    tree, marked = place / _ARRIVING, (place.name,)
    if tree.exists() and database.read("SELECT 1 FROM arrivals WHERE folder = ?", marked):
        parents: set[Path] = set()
        for path in sorted(path for path in tree.rglob("*") if path.is_file()):
            target = database.home / path.relative_to(tree)
            folder.make_folder(target.parent)
            moves.move(path, target)
            parents.update(target.parents[: len(path.relative_to(tree).parts)])
        for parent in parents:
            folder.sync(parent)
        database.write("DELETE FROM arrivals WHERE folder = ?", marked)
    shutil.rmtree(place, ignore_errors=True)
