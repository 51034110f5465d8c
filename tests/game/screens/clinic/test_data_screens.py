"""Sending, receiving, an encrypted backup and a repair, as a therapist does them."""

from game.records import Store
from game.records.storage import encryption
from game.screens.clinic.data.screen import DataScreen
from game.screens.clinic.data.travel import receive_patient, send_patient
from game.screens.clinic.saving import tell_outcome
from tests.game.records.conftest import store
from tests.game.records.making import play
from tools.testing.driver import driven_app

__all__ = ["store"]


def answer(d, *texts):
    for text in texts:
        d.type(text)
        d.press("enter")
    d.settle()


def test_a_patient_and_a_backup_go_under_a_password(store, home, tmp_path, monkeypatch):
    monkeypatch.setattr(encryption, "_MEMORY_BYTES", 1 << 16)
    play(store)
    (stick := tmp_path / "stick").mkdir()
    store.settings.update(last_folder=str(stick))
    received = []
    with driven_app(store) as d, Store.open(tmp_path / "other") as other:
        d.open(DataScreen(d.app))
        send_patient(d.app, "P1")
        answer(d, "two words", "two word")
        assert d.sees("differ")
        assert not d.sees("two word")
        answer(d, "s")
        d.click("Choose")
        d.wait_for("choose Receive there")
        d.click("Close")

        other.patients.add("P1")
        d.app.store = other
        receive_patient(d.app, received.append)
        answer(d, "", "a guess")
        assert d.sees("not this file's password")
        answer(d, "two words")
        assert d.sees("That ID is taken")
        d.click("Continue")
        d.wait_for("Sessions: 1")
        d.click("Close")
        assert [(patient.id, patient.sessions) for patient in received] == [("P1-2", 1)]

        d.click("Encrypted backup")
        answer(d, "other words", "other words")
        d.click("Choose")
        d.wait_for("Saved")
        d.click("Close")
        d.app.store = store
        d.click("Restore")
        d.click("intenta-backup")
        answer(d, "other words")
        d.click("Restore")
        d.wait_for("Restored. Patients: 2.")
        d.click("Repair")
        d.wait_for("is sound")


def test_every_warning_of_a_backup_or_a_merge_is_shown(store):
    warnings = [f"Recording {number} is missing." for number in range(8)]
    with driven_app(store) as d:
        tell_outcome(d.app, "Saved", warnings=warnings)
        assert all(map(d.sees, warnings))
