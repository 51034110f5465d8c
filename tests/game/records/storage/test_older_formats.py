"""A data folder written by each version of the formats opens whole."""

import json
import zipfile

import pytest

from game.records import Store
from game.records.backup.restore import restore_backup
from game.records.decoders.learners import LearnerKey
from game.records.decoders.learning import learning_of, load_learner
from game.records.progress.agenda import begin_course
from game.records.progress.worlds import growth_of
from game.records.storage import schema
from game.records.travel.receiving import receive_patient
from tests.game.records.making import play
from tools.build_stored_data import PASSWORD, STORED, describe


def assert_holds(found, expected, where="folder"):
    """A later version may say more than the one that wrote the folder, but nothing else."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in found, where
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for index, value in enumerate(expected):
            assert_holds(found[index], value, f"{where}[{index}]")
    else:
        assert found == (
            pytest.approx(expected, abs=1e-3) if type(expected) is float else expected
        ), where


def test_every_version_of_the_schema_has_a_stored_folder():
    for version in range(1, schema.latest_version() + 1):
        assert (STORED / f"v{version}" / "backup.zip").is_file()


@pytest.mark.parametrize("way", ["as a folder", "as a backup"])
@pytest.mark.parametrize("version", sorted(STORED.glob("v*")), ids=lambda path: path.name)
def test_a_stored_folder_opens_whole_and_takes_new_sessions(home, version, way):
    if way == "as a backup":
        restore_backup(version / "backup.zip")
    else:
        with zipfile.ZipFile(version / "backup.zip") as archive:
            archive.extractall(home)
    with Store.open() as store:
        assert len(store.interrupted) == 1
        assert_holds(describe(store), json.loads((version / "expected.json").read_bytes()))
        assert store.settings.problems == []
        assert play(store).hits == 1


@pytest.mark.parametrize("path", sorted(STORED.glob("v*/*.intenta")), ids=lambda p: p.parent.name)
def test_a_stored_patients_file_is_received(store, path):
    received = receive_patient(store, path, PASSWORD)
    assert (received.patient.name, received.patient.sessions) == ("Viajera", 1)
    assert [event.kind for event in store.adverse_events.list("P9")] == ["fall"]


def test_a_released_patient_gets_a_world_a_learner_and_a_course_and_can_be_erased(home):
    restore_backup(STORED / "v1" / "backup.zip")
    with Store.open() as store:
        patient = store.patients.get("P1")
        assert (patient.onset, patient.aphasia, patient.text_size) == (None, False, 1.0)
        assert growth_of(store, "P1", "duck_hunt").visits == 1
        learning = learning_of(store, LearnerKey("P1", ("left", "right"), "sim"))
        assert min(load_learner(store, learning).trials.values()) > 0
        begin_course(store, "P1", "hand", visits_per_week=3)
        assert [plan.course for plan in store.plans.history("P1")] == [None, "hand"]
        store.adverse_events.add("P1", "fall", "severe")
        store.patients.erase("P1")
        assert not [path for path in (home / "patients").rglob("*") if path.is_file()]
