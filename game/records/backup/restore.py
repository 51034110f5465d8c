"""Checks a backup from end to end, and only then puts it in the data folder."""

import hashlib
import json
import lzma
import shutil
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from bci.errors import BciError, StorageError
from bci.language import _
from game.records.backup import writing
from game.records.storage import encryption, folder, schema, swap
from game.records.storage.database import Database, connect, is_in_use, newer_data

_LARGEST_MANIFEST_BYTES = 200_000_000
_ALLOWED = (folder.DATABASE, "settings*.json", f"{folder.PATIENTS}/*", f"{folder.LEVELS}/*")
_ZIP_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),
    *(KeyError, TypeError, ValueError, AttributeError, OverflowError),
)

_Listing = dict[str, tuple[int, str]]
"""Each file's size and SHA-256."""
_Files = Iterator[tuple[str, Iterator[bytes]]]


@dataclass(frozen=True)
class Restored:
    home: Path
    patients: int
    sessions: int
    kept: Path | None
    """Where the data that was there before is now."""
    notes: tuple[str, ...] = ()
    """A sentence on the patients who were there before, and whom the backup lacks."""


def verify_backup(
    path: Path,
    *,
    password: encryption.Password | None = None,
    progress: folder.Progress = lambda share: None,
) -> int:
    """Check every file, writing nothing. Return how many there are."""
    names = []
    with _opened(path, password, progress) as (_size_bytes, files):
        for name, blocks in files:
            names.append(name)
            for _block in blocks:
                pass
    if folder.DATABASE not in names:
        raise _bad_backup(path, _("its files are not the ones listed"))
    return len(names)


def restore_backup(
    path: Path,
    home: Path | str | None = None,
    *,
    replace: bool = False,
    password: encryption.Password | None = None,
    progress: folder.Progress = lambda share: None,
) -> Restored:
    """Verify a backup and put it in the data folder, on which no `Store` may be open.

    With `replace`, the data that is there is moved to the folder `replaced`, and kept.
    """
    home = folder.find_home(home)
    verify_backup(path, password=password, progress=lambda share: progress(share / 2))
    swap.finish_interrupted(home)
    with folder.writing_to(home):
        _refuse_unless_free(home, replace=replace)
        folder.make_private(folder.make_folder(home))
        with swap.locked(home), swap.unpacking(home) as place:
            _unpack(path, password, place, lambda share: progress(0.5 + share / 2))
            patients, sessions = _check_database(path, place)
            # Unpacking takes a while, and the program may have been used meanwhile.
            _refuse_unless_free(home, replace=replace)
            if not _holds_data(home):
                _remove_unused(home)
            before, after = _patients_in(home), _patients_in(place)
            dropped = sorted(before[name] for name in before.keys() - after.keys())
            kept = swap.swap_in(home)
    progress(1.0)
    text = _(
        "The backup lacks {ids}. Their records stay in {kept}: "
        "open that folder with INTENTA_HOME to send or erase them."
    )
    notes = (text.format(ids=", ".join(dropped), kept=kept),) if dropped else ()
    return Restored(home, patients, sessions, kept, notes)


def _patients_in(home: Path) -> dict[str, str]:
    """Return each patient's ID by their identity, or none where the database cannot be read."""
    # An ordinary connection would delete the log of a database that has been emptied.
    path = home / folder.DATABASE
    with suppress(sqlite3.Error), closing(connect(path, "mode=ro&immutable=1")) as connection:
        return dict(connection.execute("SELECT folder, id FROM patients"))
    return {}


@contextmanager
def _opened(
    path: Path, password: encryption.Password | None, progress: folder.Progress
) -> Iterator[tuple[int, _Files]]:
    """Yield the size of a backup's files, and the files, which are checked as they are read."""
    with folder.reading_from(path):
        if not path.is_file():
            raise BciError(_("There is no backup at {path}. Check the path.").format(path=path))
    if encryption.is_encrypted(path):
        if password is None:
            raise BciError(_("{path} is encrypted. Give its password.").format(path=path))
        with encryption.opened(path, password, encryption.BACKUP, progress) as reader:
            yield reader.size_bytes, ((_allowed(path, n), blocks) for n, blocks in reader.files())
        return
    with folder.reading_from(path):
        file = path.open("rb")
    with file:
        try:
            archive = zipfile.ZipFile(file)
            listing = _read_listing(path, archive)
        except _ZIP_FAULTS as error:
            raise _bad_backup(path, _("its list of files cannot be read")) from error

        def files() -> _Files:
            for done, name in enumerate(listing):
                progress(done / len(listing))
                yield name, _checked_blocks(path, archive, name, listing[name])

        with archive:
            yield sum(size for size, _digest in listing.values()), files()


def _allowed(path: Path, name: str) -> str:
    if not folder.stays_inside(name) or not any(fnmatchcase(name, p) for p in _ALLOWED):
        reason = _("{name} does not belong in a data folder").format(name=ascii(name[:80]))
        raise _bad_backup(path, reason)
    return name


def _read_listing(path: Path, archive: zipfile.ZipFile) -> _Listing:
    with archive.open(writing.MANIFEST) as member:
        manifest = json.loads(member.read(_LARGEST_MANIFEST_BYTES))
    if manifest["format"] != encryption.BACKUP:
        raise ValueError(manifest["format"])
    if manifest["version"] > writing.VERSION or manifest["schema"] > schema.latest_version():
        raise newer_data(path)
    listing = {name: (int(f["bytes"]), str(f["sha256"])) for name, f in manifest["files"].items()}
    held = [name for name in archive.namelist() if not name.endswith("/")]
    if sorted(held) != sorted([*listing, writing.MANIFEST]) or folder.DATABASE not in listing:
        raise _bad_backup(path, _("its files are not the ones listed"))
    return {_allowed(path, name): listed for name, listed in listing.items()}


def _checked_blocks(
    path: Path, archive: zipfile.ZipFile, name: str, listed: tuple[int, str]
) -> Iterator[bytes]:
    digest, size = hashlib.sha256(), 0
    damaged = _bad_backup(path, _("{name} fails its checksum").format(name=name))
    try:
        with archive.open(name) as member:
            while size <= listed[0] and (block := member.read(folder.BLOCK_BYTES)):
                digest.update(block)
                size += len(block)
                yield block
    except _ZIP_FAULTS as error:
        raise damaged from error
    if (size, digest.hexdigest()) != listed:
        raise damaged


def _unpack(
    path: Path, password: encryption.Password | None, place: Path, progress: folder.Progress
) -> None:
    with _opened(path, password, progress) as (size_bytes, files):
        if size_bytes > shutil.disk_usage(place).free:
            raise folder.disk_full(place.parent)
        for name, blocks in files:
            target = folder.inside(place, name)
            folder.make_folder(target.parent)
            # Always a plain new file, whatever the archive says of links and permissions.
            with open(target, "xb", opener=folder.private) as file:
                file.writelines(blocks)
            folder.sync(target)


def _check_database(path: Path, place: Path) -> tuple[int, int]:
    try:
        with closing(Database(place)) as database:
            if database.read("PRAGMA quick_check(1)")[0][0] == "ok":
                query = "SELECT (SELECT count(*) FROM patients), (SELECT count(*) FROM sessions)"
                patients, sessions = database.read(query)[0]
                return patients, sessions
    except StorageError as error:
        raise _bad_backup(path, _("its database does not open")) from error
    raise _bad_backup(path, _("its database does not open"))


def _refuse_unless_free(home: Path, *, replace: bool) -> None:
    if not replace and _holds_data(home):
        text = _(
            "{home} already holds data, so nothing was restored.\n"
            "Add --replace to set it aside (it is kept), or --to FOLDER to restore elsewhere."
        )
        raise BciError(text.format(home=home))
    if is_in_use(home):
        raise BciError(_("Intenta is open on {home}. Close it, then restore.").format(home=home))


def _holds_data(home: Path) -> bool:
    """Return whether the folder has a patient, a level or a setting that a restore would hide."""
    folders = (home / folder.PATIENTS, home / folder.LEVELS)
    if (home / folder.SETTINGS).exists() or any(any(each.glob("*")) for each in folders):
        return True
    if not (home / folder.DATABASE).exists():
        return any(home.glob(f"{folder.DATABASE}-*"))
    try:
        with closing(Database(home)) as database:
            return bool(database.read("SELECT 1 FROM patients LIMIT 1"))
    except StorageError:
        return True


def _remove_unused(home: Path) -> None:
    for path in home.glob(f"{folder.DATABASE}*"):
        if path.name.removeprefix(folder.DATABASE) in ("", "-wal", "-shm"):
            path.unlink()
    for path in (home / folder.PATIENTS, home / folder.LEVELS):
        if path.exists():
            path.rmdir()


def _bad_backup(path: Path, reason: str) -> StorageError:
    text = _(
        "{path} is damaged or is not an Intenta backup: {reason}.\n"
        "Nothing was changed. Try another backup."
    )
    return StorageError(text.format(path=path, reason=reason))
