"""The end of a visit: what it added to the patient's worlds, its note and its report."""

from functools import partial

from bci.language import _
from game.engine.ui import (
    Button,
    Card,
    Column,
    Divider,
    Label,
    Notice,
    Page,
    Row,
    Scroll,
    Widget,
    enlarged,
)
from game.records import Visit
from game.records.progress import load_course, summary_text
from game.records.progress.agenda import next_place
from game.records.progress.formatting import number
from game.records.progress.worlds import gains_of
from game.screens.clinic.discharge import open_discharge
from game.screens.clinic.saving import copy_button, save_report
from game.screens.parts import facing, figure, scrolling_card
from game.screens.shell import AppScreen, Shell
from game.screens.worlds import deeds_panel
from game.screens.worlds.widgets import find_card


class SummaryScreen(AppScreen):
    def __init__(self, app: Shell, visit: Visit) -> None:
        super().__init__(app)
        self._visit = visit
        listed = [each.id for each in app.store.visits.list(visit.patient)]
        self._number = listed.index(visit.id) + 1 if visit.id in listed else None
        """None for a visit that was left with nothing in it."""
        self._history = (
            load_course(app.store, visit.patient, until=self._number) if self._number else None
        )

    def back(self) -> None:
        self.app.pop_to(self.app.screens[0])

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        with app.to_patient():
            title, theirs = _("Thank you for today"), self._for_patient()
        theirs = enlarged(theirs, patient.text_size).sized(grow=1)
        done = Button(_("Done"), self.back, kind="primary", icon="home")
        if app.at_home:
            return Page(
                title, Column(theirs), actions=[done.autofocus()], text_size=patient.text_size
            )
        report = Button(_("Report"), partial(save_report, app, visit=self._number), icon="file")
        ending = None
        if self._ends_course:
            done.kind = "plain"
            ending = Button(_("End the course"), self._end_course, kind="primary", icon="file")
        (ending or done).autofocus()
        filing = [copy_button(app, self._visit), report] if self._number else []
        return Page(
            title,
            facing(patient, theirs, self._for_therapist().sized(380)),
            actions=[*filing, done, ending],
            text_size=patient.text_size,
        )

    @property
    def _ends_course(self) -> bool:
        place = next_place(self.app.store, self._visit.patient)
        return place is not None and place.visit > place.last_visit

    def _end_course(self) -> None:
        from game.screens.worlds.tour import show_ending

        show_ending(self.app, partial(open_discharge, self.app))

    def _for_patient(self) -> Widget:
        store, visit = self.app.store, self._visit
        if not visit.sessions or self._history is None:
            return Card(Label(_("Nothing was played."), align="center"), justify="center")
        cards = [
            find_card(gain.world, find, caption)
            for gain in gains_of(store, visit.patient, visit.id)
            for finds, caption in (
                (gain.by_hits, _("Earned with your own hits")),
                (gain.by_effort, _("New today")),
            )
            for find in finds
        ]
        size = self.app.chosen_patient.text_size
        did = deeds_panel(visit.sessions, width=440 if len(cards) == 1 else 720, text_size=size)
        if len(cards) == 1:
            parts: list[Widget | None] = [Row(cards[0].sized(260), did, justify="center", gap=24)]
        else:
            sized = (card.sized(min(200, 640 / len(cards))) for card in cards)
            parts = [Row(*sized, justify="center", align="start"), did]
        shown = Column(
            *parts,
            Label(" ".join(summary_text.visit_lines(self._history)), align="center"),
            gap=12,
            justify="center",
        )
        return scrolling_card(shown, pad=20)

    def _for_therapist(self) -> Widget:
        visit = self._visit
        warnings = summary_text.warnings(self._history.last_visit()) if self._history else []
        figures = Row(
            figure(number(visit.repetitions), _("Repetitions")),
            figure(number(visit.treatment_minutes), _("Minutes in all")),
        )
        notices = Column(*(Notice(warning, tone="warn") for warning in warnings), gap=10)
        return Card(figures, Divider(), Scroll(notices).sized(height=100, grow=1), pad=20)
