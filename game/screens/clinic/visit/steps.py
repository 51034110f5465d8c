"""A visit from end to end: the welcome, the headset, each game of the plan, and the farewell."""

from game.records.clinic import at_home
from game.records.clinic.handover import handover
from game.records.progress import agenda
from game.screens import flow
from game.screens.at_home.cap import CapScreen
from game.screens.clinic.handover import HandoverScreen
from game.screens.clinic.plan import PlanScreen
from game.screens.clinic.visit.feelings import FarewellScreen, WelcomeScreen
from game.screens.clinic.visit.games import VisitScreen
from game.screens.clinic.visit.summary import SummaryScreen
from game.screens.shell import KEYBOARD, Shell


def start_visit(app: Shell) -> None:
    """Start the chosen patient's visit, with the handover if it has anything to say."""
    base = app.screen

    def read() -> None:
        app.pop_to(base)
        app.choose_patient(app.store.patients.get(patient))
        _begin(app)

    patient = app.chosen_patient.id
    if handover(app.store, patient).must_be_read:
        app.push(HandoverScreen(app, read))
    else:
        _begin(app)


def start_visit_at_home(app: Shell, day: at_home.Day) -> None:
    """Start today's visit at home, or take it up again."""
    patient = app.chosen_patient.id
    visit_id = (day.visit and day.visit.id) or app.store.visits.begin(patient, at_home=True)
    _Visit(app, visit_id).welcome()


def _begin(app: Shell) -> None:
    """Ask for a plan if there is none. A visit that was left unfinished today goes on."""
    store, patient = app.store, app.chosen_patient
    if store.plans.get(patient.id) is None:

        def planned() -> None:
            app.pop()
            app.choose_patient(store.patients.get(patient.id))
            _begin(app)

        app.push(PlanScreen(app, patient, planned))
        return
    unfinished = store.visits.unfinished_today(patient.id)
    visit_id = (unfinished and unfinished.id) or store.visits.begin(
        patient.id, therapist=app.settings.therapist
    )
    _Visit(app, visit_id).welcome()


class _Visit:
    """Opens each screen of a visit after the one before."""

    def __init__(self, app: Shell, visit_id: int) -> None:
        self._app, self._id, self._base = app, visit_id, app.screen

    def welcome(self) -> None:
        app, visit = self._app, self._app.store.visits.get(self._id)
        # What the computer offered becomes the patient's own, and travels with them.
        luck = app.chosen_patient.luck or app.settings.luck
        app.change_patient(luck=luck, help_after_miss=app.help_after_miss)
        if not visit.repetitions:
            agenda.follow_course(app.store, visit.patient, self._id)
        app.push(WelcomeScreen(app, self._id, self._welcomed))

    def _welcomed(self) -> None:
        app = self._app
        if self._stops_for_pain():
            app.store.visits.update(self._id, ended=True)
            app.pop_to(self._base)
        elif app.at_home and app.last_input != KEYBOARD:
            app.push(CapScreen(app, self._connect))
        else:
            self._connect()

    def _connect(self) -> None:
        app = self._app
        games = agenda.games_of(app.store, app.store.visits.get(self._id))
        classes = next((game.level.classes for game in games if game.level), ("left", "right"))
        flow.choose_input(app, self._play, classes=classes, at_once=True)

    def _play(self) -> None:
        self._app.push(VisitScreen(self._app, self._id, self._finish))

    def _finish(self) -> None:
        self._app.push(FarewellScreen(self._app, self._id, self._end))

    def _end(self) -> None:
        app = self._app
        self._stops_for_pain()
        visit = app.store.visits.update(self._id, ended=True)
        stopped = app.at_home and at_home.day_at_home(app.store, visit.patient).state == "stopped"
        app.pop_to(self._base, then=None if stopped else SummaryScreen(app, visit))

    def _stops_for_pain(self) -> bool:
        return self._app.at_home and at_home.stop_for_pain(self._app.store, self._id)
