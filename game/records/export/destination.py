"""What the exports share: choosing patients, and a folder that appears whole or not at all."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from bci.errors import BciError
from bci.language import _
from game.records.clinic.patients import Patient
from game.records.storage import folder, moves, outside
from game.records.store import Store


@dataclass(frozen=True)
class Export:
    path: Path
    sessions: int
    notes: tuple[str, ...] = ()
    """Sentences on what was left out."""
    subjects: dict[str, str] = field(default_factory=dict)
    """Each patient's label in a BIDS data set. The data set itself does not hold this key."""


def chosen_patients(store: Store, patient: str | None) -> list[Patient]:
    return store.patients.find(archived=None) if patient is None else [store.patients.get(patient)]


def subject_label(patient: Patient) -> str:
    """Return a random label that is the same in every export. The ID might identify a person."""
    return f"sub-{patient.folder}"


@contextmanager
def staged(store: Store, out: Path, *, overwrite: bool) -> Iterator[Path]:
    """Yield a scratch folder. Once it is filled, all its contents move into `out`, or none."""
    folder.refuse_among_records(store.home, out)
    with folder.writing_to(out):
        if out.is_file():
            raise BciError(_("{path} is a file. Name a folder to export to.").format(path=out))
        outside.clear_leftovers(folder.make_folder(out))
        # Not `tempfile`'s: on Windows, what is moved out of that stays closed to colleagues.
        scratch = out / f"{outside.SCRATCH_PREFIX}{secrets.token_hex(4)}"
        try:
            new, old = (folder.make_folder(scratch / name) for name in ("new", "old"))
            yield new
            made = sorted(new.iterdir())
            taken = [out / path.name for path in made if (out / path.name).exists()]
            for path in taken:
                if not (overwrite and path.is_file()):
                    text = _("{path} already exists. Choose another name, or add --overwrite.")
                    raise BciError(text.format(path=path))
            for path in new.rglob("*"):
                folder.make_private(path)
            with moves.all_or_nothing() as move:
                for path in taken:
                    move(path, old / path.name)
                for path in made:
                    move(path, out / path.name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
