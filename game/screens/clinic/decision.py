"""A therapist's decision about an adverse event."""

from functools import partial

from bci.errors import BciError
from bci.language import _
from game.engine import theme
from game.engine.ui import Card, Column, Field, Label, Notice, Row, TextField, Tile, Widget
from game.records import AdverseEvent
from game.records.clinic.adverse_events import DECISIONS
from game.records.clinic.validation import NOTE_LENGTH
from game.records.progress.formatting import short_day
from game.screens.clinic.forms import FormScreen
from game.screens.clinic.plan import PlanScreen
from game.screens.shell import Shell


class DecisionScreen(FormScreen):
    """Nothing is chosen beforehand. Deciding on an easier dose leads on to the plan."""

    def __init__(self, app: Shell, event: AdverseEvent) -> None:
        super().__init__(app)
        self._event, self._decision = event, ""
        self._by = TextField(app.settings.therapist)
        self._note = TextField(lines=3, max_length=NOTE_LENGTH)

    @property
    def changed(self) -> bool:
        return bool(self._decision or self._note.text)

    def build(self) -> Widget:
        event = self._event
        doctor = _("Ask the patient's doctor before you go on. Stimulation needs a new screening.")
        about = Card(
            Label(event.note, max_lines=4) if event.note else None,
            None if event.is_open else Label(decision_text(event), theme.SMALL, max_lines=3),
            Notice(doctor, tone="bad") if event.is_serious else None,
            Field(_("Who decides"), self._by),
            Field(_("Why, and who was asked"), self._note),
            gap=12,
        )
        tiles = Column(*map(self._tile, DECISIONS), gap=12).sized(440)
        body = Row(tiles, about.sized(grow=1), align="stretch", gap=24)
        return self.page(f"{event.title} · {short_day(event.day)}", body)

    def store(self) -> None:
        app = self.app
        if not self._decision:
            raise BciError(_("Choose one of the four decisions."))
        decided = app.store.adverse_events.decide(
            self._event.id, self._decision, by=self._by.text, note=self._note.text
        )
        if decided.decided_by:
            app.change_settings(therapist=decided.decided_by)
        if decided.decision == "ease":
            app.replace(PlanScreen(app, app.chosen_patient, app.pop, ease=True))
        else:
            app.pop()

    def _tile(self, decision: str) -> Widget:
        return Tile(
            Label(_(DECISIONS[decision]), theme.STRONG),
            action=partial(self._choose, decision),
            selected=decision == self._decision,
            justify="center",
        ).sized(grow=1)

    def _choose(self, decision: str) -> None:
        self._decision = decision
        self.refresh()


def decision_text(event: AdverseEvent) -> str:
    """Say what was decided about an event, or that it is still open."""
    if event.needs_decision:
        return _("A therapist must decide before any play.")
    if event.is_open:
        return _("Not decided")
    day = short_day(event.decided_on) if event.decided_on else ""
    parts = (event.decision_title, event.decided_by, day, event.decision_note)
    return " · ".join(filter(None, parts))
