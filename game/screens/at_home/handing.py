"""The form with which a therapist hands this computer to one patient."""

from functools import partial

from bci.errors import BciError
from bci.language import _
from game.engine.ui import Button, Card, Field, Hint, Label, Notice, Row, Stepper, TextField, Widget
from game.records.clinic import at_home
from game.records.clinic.patients import DAILY_MINUTES
from game.screens import flow
from game.screens.clinic.data.passwords import choose_password
from game.screens.clinic.forms import FormScreen
from game.screens.parts import captioned
from game.screens.shell import Shell


class HandingScreen(FormScreen):
    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        patient = app.chosen_patient
        at_home.check_hand_over(app.store, patient.id)
        self._contact = TextField(patient.contact, placeholder=_("A name and a telephone number"))
        self._minutes = patient.daily_minutes
        self._pins = [TextField(secret=True, max_length=12) for _twice in range(2)]

    @property
    def changed(self) -> bool:
        was = self.app.chosen_patient
        edited = (self._contact.text, self._minutes) != (was.contact, was.daily_minutes)
        return edited or any(field.text for field in self._pins)

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        limits = sorted({*range(DAILY_MINUTES[0], DAILY_MINUTES[1] + 1, 5), self._minutes})
        limit = Stepper(limits, self._minutes, self._set_minutes, text="{} min".format)
        headset = patient.headsets[0].partition(":")[2] if patient.headsets else _("Not tried yet")
        check = Button(_("Try it here"), partial(flow.choose_input, app))
        no_headset = _("Until a headset is tried, they can play only by keyboard or switch.")
        others = len(app.store.patients.find(archived=None)) - 1
        warning = _(
            "This computer holds other patients too ({count}). The PIN hides them in the app, "
            "but does not protect their files."
        )
        use = Card(
            Field(_("Whom to call"), self._contact),
            Row(Label(_("Most play in a day")).sized(grow=1), limit),
            captioned("headset", _("Their headset"), headset, check),
            None if patient.headsets else Notice(no_headset, tone="warn"),
            Notice(warning.format(count=others), tone="warn") if others else None,
        )
        lock = Card(
            Field(_("Your PIN"), self._pins[0], hint=_("4 to 12 digits, to leave home use.")),
            Field(_("Your PIN again"), self._pins[1]),
            Hint(_("Next you choose the password of the file that comes back to the clinic.")),
        )
        body = Row(use.sized(grow=1), lock.sized(440), align="stretch", gap=24)
        return self.page(_("Hand this computer to {patient}").format(patient=patient.id), body)

    def store(self) -> None:
        app, (pin, again) = self.app, (field.text for field in self._pins)
        if pin != again:
            raise BciError(_("The two PINs differ. Type them again."))
        patient = app.store.patients.update(
            app.chosen_patient.id, contact=self._contact.text, daily_minutes=self._minutes
        )
        at_home.check_terms(patient, pin)

        def lock(password: str) -> None:
            from game.records.storage.encryption import Key

            at_home.hand_over(
                app.store, patient.id, pin=pin, key=Key.from_password(password).dumps()
            )
            app.pop_to(app.screens[0])

        choose_password(app, lock)

    def _set_minutes(self, minutes: int) -> None:
        self._minutes = minutes
