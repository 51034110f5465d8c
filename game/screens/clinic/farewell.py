"""After the games: how the patient feels now, the therapist's note, and any adverse event."""

from contextlib import suppress

from bci.errors import BciError
from bci.language import _
from game.engine.ui import Action, Card, Field, Hint, Page, Row, Spacer, TextField, Widget
from game.records.clinic.handover import handover
from game.records.clinic.validation import NOTE_LENGTH
from game.screens.clinic.adverse_events import harm_button
from game.screens.clinic.feelings import FeelingsScreen
from game.screens.clinic.notices import score_notice
from game.screens.parts import continue_button
from game.screens.shell import Shell


class FarewellScreen(FeelingsScreen):
    """The note is stored however the screen is left."""

    after = True

    def __init__(self, app: Shell, visit_id: int, on_done: Action) -> None:
        super().__init__(app, visit_id)
        self._on_done = on_done
        self._note = TextField(self.visit.note, lines=4, max_length=NOTE_LENGTH)

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        events = [
            e for e in app.store.adverse_events.list(patient.id) if e.visit_id == self.visit_id
        ]
        listed = ", ".join(event.title for event in events) or _("None recorded")
        record = harm_button(app, self.visit_id)
        caption = _("A note for the therapist") if app.at_home else _("The therapist's note")
        therapist = Card(
            Field(caption, self._note),
            Row(record, Hint(listed, max_lines=2).sized(grow=1)),
            Spacer(),
            self.notice(),
            None if app.at_home else score_notice(app, handover(app.store, patient.id).score_due),
            gap=12,
        )
        with app.to_patient():
            title = _("How are you now?")
        done = continue_button(self._finish)
        return Page(
            title,
            self.questions_beside(therapist),
            on_back=self.back,
            actions=[done],
            corner=self.therapist(),
            text_size=patient.text_size,
        )

    def on_close(self) -> None:
        with suppress(BciError):
            self._store_note()

    def _store_note(self) -> None:
        self.app.store.visits.update(self.visit_id, note=self._note.text)

    def _finish(self) -> None:
        self._store_note()
        self._on_done()
