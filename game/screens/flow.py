"""Chains the screens of free play, of choosing an input, of one game and of a calibration.

Each function opens its screens over the current one, and closes them all before it calls
`on_done`. Going back from the first calls nothing.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bci.bus import Bus
from bci.language import _
from game.engine.ui import Action, Button, Dialog
from game.records import Patient, SessionSummary, StoredModel
from game.records.clinic.handover import handover
from game.records.decoders.training import import_calibration, suggested_markers, train
from game.screens.calibration.importing import MarkerChoice, MarkersScreen, pick_recordings
from game.screens.calibration.setup import CalibrationChoice, CalibrationSetupScreen
from game.screens.calibration.verdict import TrainingScreen, VerdictScreen
from game.screens.clinic.handover import HandoverScreen
from game.screens.clinic.patients import PatientsScreen
from game.screens.play import start_session
from game.screens.play.briefing import Briefing, BriefingScreen
from game.screens.play.games import GamesScreen
from game.screens.play.results import ResultsScreen
from game.screens.play.screen import Finished
from game.screens.shell import Shell
from game.therapy.level import Level
from game.therapy.plan import SessionPlan

if TYPE_CHECKING:
    from bci import Recording
    from game.session import Session


def choose_and_play(app: Shell) -> None:
    """Free play: a patient, a game and a level, then as many games as they like."""
    base = app.screen

    def games() -> None:
        app.pop_to(base, then=GamesScreen(app, chosen))

    def chosen(level: Level) -> None:
        # A headset that is still open may be on the head of the patient who played before.
        if app.source_spec and not app.is_new_headset(app.source_spec):
            brief(app, level)
        else:
            choose_input(app, lambda: brief(app, level), classes=level.classes)

    def picked(patient: Patient) -> None:
        app.choose_patient(patient)
        told = handover(app.store, patient.id)
        if told.events or told.concerns:
            app.push(HandoverScreen(app, games))
        else:
            games()

    if app.patient is None:
        app.push(PatientsScreen(app, _("Who is playing?"), picked))
    else:
        picked(app.patient)


def choose_input(
    app: Shell,
    on_done: Action | None = None,
    *,
    classes: tuple[str, ...] = ("left", "right"),
    at_once: bool = False,
) -> None:
    """Ask which headset or other input to use.

    With `at_once`, the headset that was used last is connected without asking.
    """
    from game.screens.headset import InputScreen

    base = app.screen

    def chosen() -> None:
        app.pop_to(base)
        if on_done:
            on_done()

    app.push(screen := InputScreen(app, chosen, classes=classes))
    if at_once:
        screen.connect_last()


def brief(app: Shell, level: Level, *, trials: int | None = None) -> None:
    """Open the briefing of one game outside a visit, and then the game and its results."""
    base = app.screen

    def start(level: Level, assisted: bool) -> None:
        plan = SessionPlan("play", app.chosen_patient.id, level, trials=trials, assisted=assisted)
        play(app, plan, lambda _summary: app.pop_to(base))

    app.push(BriefingScreen(app, level, make_briefing(app, start)))


def make_briefing(
    app: Shell, on_start: Callable[[Level, bool], object], *, visit_id: int | None = None
) -> Briefing:
    """Return a briefing from which the input can be changed and a calibration run."""
    return Briefing(
        app,
        on_start=on_start,
        on_input=lambda level: choose_input(app, classes=level.classes),
        on_calibrate=lambda level: _Calibration(app, level, visit_id).begin(),
    )


def play(
    app: Shell,
    plan: SessionPlan,
    on_done: Callable[[SessionSummary], object],
    *,
    again: bool = True,
) -> None:
    """Play a game with the app's input, and show its results. `again` offers another go."""
    base = app.screen

    def played(session: "Session", summary: SessionSummary) -> None:
        def leave(then: Action) -> None:
            app.pop_to(base)
            then()

        done = partial(leave, partial(on_done, summary))
        app.follow_patient()
        same = replace(session.plan, patient=summary.patient)
        replay = partial(leave, partial(play, app, same, on_done)) if again else None
        app.pop_to(base, then=ResultsScreen(app, summary, plan.level, done, on_again=replay))

    _run(app, plan, played)


class _Calibration:
    """Leads through a calibration: its set-up, a run or an import, training and the verdict."""

    def __init__(self, app: Shell, level: Level, visit_id: int | None) -> None:
        self._app, self._level, self._visit_id = app, level, visit_id
        self._base, self._patient = app.screen, app.chosen_patient.id
        importing = partial(pick_recordings, app, self._map_markers)
        self._setup = CalibrationSetupScreen(app, level, self._chosen, on_import=importing)

    def begin(self) -> None:
        self._app.push(self._setup)

    def _chosen(self, choice: CalibrationChoice) -> None:
        app = self._app
        if choice.record:
            plan = SessionPlan(
                "calibration",
                self._patient,
                self._level,
                preset=choice.preset,
                executed=choice.executed,
                basis=choice.basis,
                visit_id=self._visit_id,
            )
            _run(app, plan, self._recorded)
            return
        origin = app.source.info.origin if app.source else "eeg"
        stored = partial(train, app.store, self._patient, self._level, origin=origin)
        self._train(partial(stored, basis=choice.basis, executed=choice.executed))

    def _recorded(self, session: "Session", summary: SessionSummary) -> None:
        if summary.status == "complete":
            self._train(session.train)
            return
        self._app.pop_to(self._setup)
        if summary.trials and not session.error:
            text = _("Its {count} trials are kept. Intenta can try to learn from them now.")
            learn = Button(
                _("Learn from them"), partial(self._train, session.train), kind="primary"
            )
            title, body = _("The calibration was stopped"), text.format(count=summary.trials)
            self._app.show(Dialog(title, body, buttons=[Button(_("Not now")), learn]))

    def _map_markers(
        self, paths: list[Path], recordings: "list[Recording]", rate_hz: float | None
    ) -> None:
        def chosen(choice: MarkerChoice) -> None:
            work = partial(
                import_calibration,
                *(self._app.store, self._patient, self._level, paths, choice.markers),
                trial_s=choice.trial_s,
                rate_hz=rate_hz,
                executed=choice.executed,
                visit_id=self._visit_id,
            )
            self._app.push(TrainingScreen(self._app, work, self._trained))

        self._app.push(MarkersScreen(self._app, self._level, recordings, chosen))

    def _train(self, work: Callable[[], StoredModel]) -> None:
        self._app.pop_to(self._setup, then=TrainingScreen(self._app, work, self._trained))

    def _trained(self, model: StoredModel) -> None:
        self._setup.after_run()
        done = partial(self._app.pop_to, self._base)
        verdict = VerdictScreen(self._app, model, done, on_again=self._app.pop)
        self._app.pop_to(self._setup, then=verdict)


def _run(app: Shell, plan: SessionPlan, on_done: Finished) -> None:
    """Start a session. For a replay whose markers are not known, ask for them first."""
    if any(event.blocks_play for event in app.store.adverse_events.list(plan.patient)):
        app.push(HandoverScreen(app, app.pop))
        return
    recording = getattr(app.source, "recording", None)
    if (
        recording is not None
        and plan.markers is None
        and not (plan.level.self_paced and plan.kind == "play")
    ):
        known = suggested_markers(plan.level, recording)
        if not set(plan.level.classes) <= set(known):

            def chosen(choice: MarkerChoice) -> None:
                app.pop()
                _run(app, replace(plan, markers=choice.markers, trial_s=choice.trial_s), on_done)

            app.push(MarkersScreen(app, plan.level, [recording], chosen))
            return
    start_session(app, partial(_make_session, app, plan), on_done)


def _make_session(app: Shell, plan: SessionPlan, bus: Bus) -> "Session":
    """Make the session. With its imports this is slow, so it runs off the main thread."""
    from bci.inputs.sources import ReplaySource
    from game.session import Session

    source = app.source
    if isinstance(source, ReplaySource):
        # Every session plays the file from its beginning.
        source = ReplaySource(source.recording)
    outputs = () if app.at_home else tuple(app.settings.outputs)
    return Session(replace(plan, outputs=outputs, choosing=True), app.store, source, bus)
