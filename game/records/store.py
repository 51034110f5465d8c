"""Opens a data folder, and holds one object for each kind of record in it."""

import logging
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from bci.errors import StorageError
from game.records.clinic.adverse_events import AdverseEvents
from game.records.clinic.patients import Patients
from game.records.clinic.plans import Plans
from game.records.clinic.scores import Scores
from game.records.clinic.screening import Screenings
from game.records.decoders.learners import Learners
from game.records.decoders.models import Models
from game.records.sessions.repository import Sessions
from game.records.sessions.visits import Visits
from game.records.storage import damage, erasure, folder, scratch, swap
from game.records.storage.database import Clock, Database, local_now

if TYPE_CHECKING:
    from game.records.settings import SettingsFile

_QUICKLY_CHECKED_BYTES = 16_000_000


class Store:
    """One data folder. Threads may share a store, and programs may share a folder."""

    def __init__(self, database: Database) -> None:
        self.home = database.home
        self.database = database
        self.patients = Patients(database)
        self.sessions = Sessions(database, self.patients)
        self.models = Models(database, self.patients)
        self.learners = Learners(database, self.patients)
        self.plans = Plans(database, self.patients)
        self.scores = Scores(database, self.patients)
        self.adverse_events = AdverseEvents(database, self.patients)
        self.screenings = Screenings(database, self.patients)
        self.visits = Visits(database, self.patients, self.sessions)
        self.interrupted: list[int] = []
        """The sessions that this start found cut short."""

    @classmethod
    def open(cls, home: Path | str | None = None, *, clock: Clock = local_now) -> Self:
        """Open the folder, creating it if need be, and tidy up after a program that died."""
        place = folder.find_home(home)
        swap.finish_interrupted(place)
        store = cls(Database(place, clock))
        try:
            store.interrupted = store.sessions.mark_interrupted()
            scratch.tidy(store.database)
            store._warn_of_damage()
            with suppress(StorageError):
                erasure.finish(store.database)
        except BaseException:
            store.close()
            raise
        return store

    def _warn_of_damage(self) -> None:
        """Check a small database. A large one would hold up every command, so the app checks it."""
        small = self.database.path.stat().st_size < _QUICKLY_CHECKED_BYTES
        if small and damage.is_damaged(self.database):
            logging.getLogger(__name__).warning(damage.warning(self.database))

    @cached_property
    def settings(self) -> "SettingsFile":
        # pydantic takes longer to import than all the rest, and most commands need no settings.
        from game.records.settings import SettingsFile

        return SettingsFile(self.home)

    def close(self) -> None:
        """Close the database. A session that is still open ends as interrupted."""
        self.sessions.abandon_open_logs()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
