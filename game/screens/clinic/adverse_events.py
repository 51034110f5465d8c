"""Recording an adverse event, and a therapist's decision about one."""

from functools import partial

from bci.errors import BciError
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Button,
    Card,
    Choice,
    Column,
    Dialog,
    Field,
    Label,
    ListView,
    Notice,
    Row,
    Select,
    TextField,
    Tile,
    Widget,
)
from game.records import AdverseEvent
from game.records.clinic.adverse_events import DECISIONS, KINDS, SEVERITIES
from game.records.clinic.validation import NOTE_LENGTH, typed_day
from game.records.progress.formatting import short_day
from game.screens.clinic.forms import FormScreen
from game.screens.clinic.plan import PlanScreen
from game.screens.parts import titled
from game.screens.shell import Shell


class AdverseEventsScreen(FormScreen):
    """Lists a patient's adverse events, and records a new one.

    With `visit_id`, an event that is dated today belongs to that visit. At home the list is left
    out, since only a therapist may decide about an event or remove one.
    """

    def __init__(self, app: Shell, visit_id: int | None = None) -> None:
        super().__init__(app)
        self._visit_id, self._today = visit_id, app.store.database.clock().date()
        kinds = {kind: _(title) for kind, title in KINDS.items()}
        self._kind = Select(_("What happened"), kinds, None)
        self._severity = Choice({n: _(title) for n, title in SEVERITIES.items()}, None, equal=True)
        self._day = TextField(self._today.isoformat())
        self._note = TextField(lines=4 if app.at_home else 6, max_length=NOTE_LENGTH)

    @property
    def changed(self) -> bool:
        return bool(self._kind.value or self._severity.value or self._note.text)

    def build(self) -> Widget:
        form = Card(
            Row(
                Field(_("What happened"), self._kind).sized(grow=3),
                Field(_("Date"), self._day).sized(grow=2),
            ),
            Field(_("Severity"), self._severity),
            Field(_("Details, and what was done"), self._note),
        )
        if self.app.at_home:
            urgent = Notice(emergency_text(), tone="bad")
            return self.page(_("Something is wrong"), Column(urgent, form.sized(grow=1)))
        events = self.app.store.adverse_events.list(self.app.chosen_patient.id)[::-1]
        empty = _("None so far. The report lists every one.")
        listed = ListView(events, _row, self._open, row_height=76, empty=empty)
        body = Row(form.sized(grow=4), Card(listed).sized(grow=3), align="stretch", gap=24)
        return self.page(_("Adverse events"), body)

    def store(self) -> None:
        if not (self._kind.value and self._severity.value):
            raise BciError(_("Choose what happened, and how severe it was."))
        day = typed_day(self._day.text)
        self.app.store.adverse_events.add(
            self.app.chosen_patient.id,
            self._kind.value,
            self._severity.value,
            note=self._note.text,
            day=day,
            visit_id=self._visit_id if day == self._today else None,
        )
        self.app.pop()
        self.app.toast(_("The event is recorded."))

    def _open(self, event: AdverseEvent) -> None:
        app = self.app

        def remove() -> None:
            app.store.adverse_events.remove(event.id)
            self.refresh()

        def ask_first() -> None:
            text = _("Remove it only if it was entered by mistake.")
            app.confirm(_("Remove this event?"), text, _("Remove"), remove, danger=True)

        buttons = [
            Button(_("Close")),
            Button(_("Remove"), ask_first if event.is_serious else remove, icon="trash"),
            Button(_("Decide"), lambda: app.push(DecisionScreen(app, event)), kind="primary"),
        ]
        title = f"{event.title} · {short_day(event.day)}"
        app.show(Dialog(title, event.note, decision_text(event), buttons=buttons, width=820))


def harm_button(app: Shell, visit_id: int | None) -> Button:
    """Return the button that records an adverse event, in a carer's words at home."""
    title = _("Something is wrong") if app.at_home else _("Adverse event")
    return Button(title, lambda: app.push(AdverseEventsScreen(app, visit_id)), icon="warning")


def emergency_text() -> str:
    return _("After a seizure or a fall, or if anybody is in danger, call the emergency number.")


def _row(event: AdverseEvent) -> Widget:
    state = _("Not decided") if event.is_open else event.decision_title
    about = " · ".join(filter(None, (short_day(event.day), state, event.note)))
    return titled(event.title, about, max_lines=1)


class DecisionScreen(FormScreen):
    """Asks for a decision, with none chosen beforehand. An easier dose leads on to the plan."""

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
