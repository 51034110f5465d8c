from datetime import timedelta

from game.records.progress import control_of
from game.screens.clinic.progress import ProgressScreen
from game.screens.clinic.sessions import SessionsScreen
from tests.game.records.conftest import store
from tests.game.records.progress.courses import store_course
from tools.testing.driver import driven_app
from tools.testing.scripted_patients import STEADY

__all__ = ["store"]


def test_progress_leads_with_the_outcome_and_harm_and_sessions_count_as_the_results_do(store):
    store_course(store, STEADY["good control"], "hand-cup", visits=2)
    for ago, upper in ((60, 14), (1, 24)):
        day = store.database.clock().date() - timedelta(ago)
        store.scores.add("P1", "Fugl-Meyer", {"upper": upper}, day=day)
    store.adverse_events.add("P1", "seizure", "severe")
    with driven_app(store) as d:
        d.app.choose_patient(store.patients.update("P1", goals="To hold my cup"))
        d.open(ProgressScreen(d.app))
        shown = " ".join(d.texts())
        order = ["14 → 24 of 66", "To hold my cup", "Seizure", "Do not play", "above chance"]
        assert sorted(order, key=shown.index) == order
        assert "Go on" not in shown
        assert not d.overflows()
        d.open(SessionsScreen(d.app))
        first = control_of(store.sessions.list("P1")[0])
        assert first.warm_ups
        assert d.sees(f"Hits: {first.hits} of {first.trials} · Repetitions: 20")
