"""The therapist's side of a stimulator or a robot: the questions, arming, and stopping."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from bci.errors import BciError
from bci.events import OutputChanged
from bci.language import N_, _
from game.engine.ui import Action, Button, Choice, Column, Dialog, Hint, Label, Notice, Row, Widget
from game.records.clinic.screening import REASONS, Screening
from game.screens import keymap
from game.screens.play.hud.parts import HudButton
from game.screens.shell import Shell

if TYPE_CHECKING:
    from game.session import Session

_WHY_DISARMED = {
    "focus lost": N_("The device was disarmed, as another window took the keys."),
    "window hung": N_("The device was disarmed, as the window stood still."),
    "no answer": N_("The device was disarmed, as the game stood still."),
}


class DeviceControls:
    """The controls that arm and stop a stimulator or a robot during play.

    `ask` pauses the game and shows a question, and `ask(None)` closes it and goes on.
    """

    def __init__(
        self, app: Shell, session: "Session", ask: Callable[[Dialog | None], object]
    ) -> None:
        self._app, self._session, self._ask = app, session, ask
        self._told: set[str] = set()

    def watch(self) -> None:
        """Call it in every frame. A device stays armed only while the stop keys can be heard."""
        outputs = self._session.outputs
        if outputs.armed and not self._app.window.has_keys:
            outputs.disarm("focus lost")
        outputs.hear_frame()
        for problem in set(outputs.problems) - self._told:
            self._told.add(problem)
            self._app.toast(problem)

    def hear(self, change: OutputChanged) -> None:
        if change.state == "disarmed" and change.reason in _WHY_DISARMED:
            again = _("To arm it again, pause the game.")
            self._app.toast(f"{_(_WHY_DISARMED[change.reason])} {again}")

    def stop(self) -> None:
        self._session.outputs.disarm("stop key")

    def stop_button(self) -> Widget:
        """Return the large red button, to be shown while the device is armed."""
        key = keymap.first_key("disarm", self._app.settings.key_map)[0]
        title = f"{_('Stop the device')} ({key})"
        button = HudButton(title, self.stop, kind="danger", icon="power", large=True)
        return button.named("disarm").sized(230, 130)

    def offer_arming(self) -> None:
        """Ask whether to arm. Before a patient's first arming, the questions come in between."""
        with self._app.to_therapist():
            self._offer_arming()

    def _offer_arming(self) -> None:
        screening = self._app.store.screenings.in_force(self._session.plan.patient)
        leave = partial(self._ask, None)
        off = Button(_("Leave it off"), leave).autofocus()
        again = Button(_("Answer again"), self._ask_questions) if screening else None
        if screening and screening.reasons:
            title, arm = _("The device stays off"), None
            body: list[str | Widget] = [
                _("This patient's record gives a reason not to stimulate:"),
                *(Notice(reason, tone="bad") for reason in screening.reasons),
            ]
        else:
            title = _("Arm the device?")
            arm = Button(_("Arm"), self._arm if screening else self._ask_questions, kind="danger")
            body = [self._warning(), *([_answered(screening)] if screening else [])]
        self._ask(Dialog(title, *body, buttons=[off, again, arm], tone="warn", on_escape=leave))

    def _warning(self) -> str:
        keys = keymap.keys_for("disarm", self._app.settings.key_map)
        return _(
            "Once armed, the stimulator or robot follows the hits of this game. Check that it is "
            "set up safely, and stay with the patient. To stop it, press {keys} or the red button."
        ).format(keys=", ".join(map(keymap.key_title, keys)))

    def _ask_questions(self) -> None:
        def save(answers: Mapping[str, bool]) -> None:
            try:
                self._app.store.screenings.add(self._session.plan.patient, answers)
            except BciError as refusal:
                self._app.toast(str(refusal))
            self.offer_arming()

        with self._app.to_therapist():
            self._ask(_questions(save, cancel=partial(self._ask, None)))

    def _arm(self) -> None:
        self._ask(None)
        try:
            with self._app.to_therapist():
                self._session.arm()
        except BciError as refusal:
            self._app.toast(str(refusal))


def _answered(screening: Screening) -> Widget:
    text = _("No reason against it was known on {day}. Look at the skin again today.")
    day = screening.asked_at.date().isoformat()
    return Hint(text.format(day=day))


def _questions(save: Callable[[Mapping[str, bool]], object], *, cancel: Action) -> Dialog:
    """Return the questions before stimulation. No answer is filled in, and Save waits for all."""
    answers: dict[str, bool] = {}
    done = Button(_("Save"), partial(save, answers), kind="primary", enabled=False)

    def answer(name: str, value: str) -> None:
        answers[name] = value == "yes"
        done.enabled = len(answers) == len(REASONS)

    def row(name: str) -> Widget:
        choice = Choice({"no": _("No"), "yes": _("Yes")}, None, partial(answer, name), equal=True)
        return Row(Label(_(REASONS[name])).sized(grow=1), choice.named(name).sized(220))

    return Dialog(
        _("Before the device is armed"),
        _("Does the patient have any of these? The answers are stored in their record."),
        Column(*map(row, REASONS), gap=14, pad=(8, 6)),
        buttons=[Button(_("Leave it off"), cancel), done],
        tone="warn",
        on_escape=cancel,
        width=880,
    )
