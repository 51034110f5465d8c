"""Erases a patient: rows, files, caches, and what SQLite keeps of deleted rows."""

import shutil
from contextlib import closing, suppress
from itertools import product
from pathlib import Path

from bci.errors import BciError, StorageError
from bci.language import _
from game.records.storage import folder, locks, scratch
from game.records.storage.database import Database, held_by_another


def erase(database: Database, patient_folder: str) -> None:
    """Delete a patient's rows in one transaction, and then their files.

    That transaction also notes the erasure, so that the next start finishes it after a crash.
    """
    scratch.tidy(database)
    namesakes = _namesakes(database, patient_folder)
    same_person = [name for name, (_home, sure) in namesakes.items() if sure]
    with database.writing() as connection:
        running = connection.execute(
            "SELECT sessions.id FROM sessions JOIN patients ON patients.id = patient"
            " WHERE status = 'running' AND folder = ?",
            (patient_folder,),
        ).fetchall()
        if any(locks.is_running(database.home, row["id"]) for row in running):
            raise BciError(_("This patient is in a session now. End it, then erase them."))
        connection.execute("DELETE FROM patients WHERE folder = ?", (patient_folder,))
        for name in (patient_folder, *same_person):
            connection.execute("INSERT OR IGNORE INTO erasures VALUES (?)", (name,))
    try:
        unreadable = finish(database)
    except StorageError as error:
        text = _("The patient is removed, but some traces wait until the next start. {reason}")
        raise StorageError(text.format(reason=error)) from error
    if unreadable:
        text = _("The patient is erased, except in {place}, which cannot be opened. Delete it.")
        raise StorageError(text.format(place=unreadable[0]))
    if unsure := [home for home, sure in namesakes.values() if not sure]:
        text = _(
            "The patient is erased. {place}, which a restore set aside, has somebody with the same "
            "ID or name. If that is the same person, delete that folder."
        )
        raise StorageError(text.format(place=unsure[0]))


def _namesakes(database: Database, patient_folder: str) -> dict[str, tuple[Path, bool]]:
    """Find a patient whom a restore dropped, and who was then added again.

    Return, by the name of their old folder, where it is and whether both ID and name agree.
    """
    patients = database.read("SELECT id, name, folder FROM patients")
    known = {row["folder"]: (row["id"], row["name"].casefold()) for row in patients}
    id, name = known.get(patient_folder, ("", ""))
    found = {}
    for home in _set_aside(database.home):
        with suppress(StorageError), closing(Database(home)) as old:
            for row in old.read("SELECT id, name, folder FROM patients"):
                agree = (row["id"] == id, bool(name) and row["name"].casefold() == name)
                if any(agree) and row["folder"] not in known:
                    found[row["folder"]] = home, all(agree)
    return found


def _set_aside(home: Path) -> list[Path]:
    return sorted(path.parent for path in (home / folder.REPLACED).glob(f"*/{folder.DATABASE}"))


def finish(database: Database) -> list[Path]:
    """Remove what is left of erased patients. Return the old databases that still hold one."""
    names = [row["folder"] for row in database.read("SELECT folder FROM erasures")]
    if not names:
        return []
    # What a restore set aside is in the data folder too.
    replaced = sorted((database.home / folder.REPLACED).glob("*"))
    with folder.writing_to(database.home):
        for home, name in product([database.home, *replaced], names):
            if (files := folder.inside(home, f"{folder.PATIENTS}/{name}")).exists():
                shutil.rmtree(files)
        for home in replaced:
            shutil.rmtree(home / folder.SCRATCH, ignore_errors=True)
        old = product(_set_aside(database.home), names)
        unreadable = [home for home, name in old if not _erase_old(home, name)]
    if not database.scrub():
        raise held_by_another()
    with database.writing() as connection:
        connection.executemany("DELETE FROM erasures WHERE folder = ?", [(n,) for n in names])
    return unreadable


def _erase_old(home: Path, name: str) -> bool:
    try:
        with closing(Database(home)) as old:
            if old.read("SELECT 1 FROM patients WHERE folder = ?", (name,)):
                erase(old, name)
            finish(old)
    except StorageError:
        return not any(name.encode() in p.read_bytes() for p in home.glob(f"{folder.DATABASE}*"))
    return True
