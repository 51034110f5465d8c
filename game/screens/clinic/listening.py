"""The part of a plan that says what the game listens to, and how strict and helpful it is."""

from functools import partial

from bci.decoding.focus import Focus, Hemispheres
from bci.language import N_, _
from game.engine.ui import (
    Action,
    Alert,
    Card,
    Choice,
    Column,
    Field,
    Hint,
    Label,
    Notice,
    Row,
    Stepper,
    Tile,
    Toggle,
    Widget,
)
from game.records import Patient
from game.records.clinic.patients import Details
from game.records.progress.labels import FOCUSES
from game.screens.clinic.saving import with_progress
from game.screens.parts import titled
from game.screens.shell import Shell

LUCK_LIMITS = (0.03, 0.05, 0.08, 0.12, 0.16, 0.2, 0.25, 0.3)
_ABOUT: dict[Focus, str] = {
    "motor": N_("For a limb that cannot move. It follows the brain's motor rhythm."),
    "both": N_("For a first flicker. A hit needs the two together. It needs EMG."),
    "muscle": N_("For a limb that begins to move. It needs EMG, and no cap."),
    "any": N_("It may reward attention and not movement, so the limb waits for the outcome."),
}
_WITH_MUSCLE = ("muscle", "both")


class Listening:
    """Holds the therapist's choices until they are stored. It calls `on_change` to be rebuilt."""

    def __init__(self, app: Shell, patient: Patient, on_change: Action) -> None:
        self._app, self._patient, self._on_change = app, patient, on_change
        settings, helped = app.settings, patient.help_after_miss
        self._at_first = Details(
            focus=patient.focus,
            hemispheres=patient.hemispheres,
            attempt=patient.attempt,
            luck=patient.luck or settings.luck,
            help_after_miss=settings.help_after_miss if helped is None else helped,
        )
        self._chosen = self._at_first.copy()
        self._by_hand = False

    @property
    def changed(self) -> bool:
        return self._chosen != self._at_first

    def suggest(self, focus: Focus | None) -> None:
        """Take a course's focus, or go back with None, unless the therapist has chosen one."""
        if not self._by_hand:
            self._chosen["focus"] = focus or self._at_first["focus"]

    def store(self, *, then: Action) -> None:
        """Store the choices. If the learner is to hear something else, rebuild it first."""
        app, patient, chosen = self._app, self._patient, self._chosen
        rebuilds = self._rebuilds
        chosen["attempt"] |= chosen["focus"] in _WITH_MUSCLE
        stored = app.store.patients.update(patient.id, **chosen)
        self._at_first = chosen.copy()
        if app.patient and app.patient.id == patient.id:
            app.choose_patient(stored)
        if not rebuilds:
            then()
            return
        from game.records.decoders.learning import rebuild

        def rebuilt(warnings: list[str]) -> None:
            then()
            if warnings:
                app.show(Alert(_("Good to know"), *warnings, tone="warn"))

        with_progress(
            app,
            _("Learning again from their recordings"),
            lambda progress: rebuild(app.store, patient.id, progress=progress),
            rebuilt,
        )

    def body(self) -> Widget:
        chosen, focus = self._chosen, self._chosen["focus"]
        tiles = Column(*map(self._tile, _ABOUT), gap=10)
        tasks = {False: _("Imagines it"), True: _("Tries to make it")}
        task = Choice(tasks, chosen["attempt"], self._set_attempt, equal=True)
        # Both count unless the therapist says otherwise, since a stroke moves the rhythm.
        sides: dict[Hemispheres, str] = {"both": _("Both"), "damaged": _("Only the damaged one")}
        heard = Choice(sides, chosen["hemispheres"], self._set_hemispheres, equal=True)
        limit = chosen["luck"] or self._app.settings.luck
        luck = Stepper(sorted({*LUCK_LIMITS, limit}), limit, self._set_luck, text="{:.0%}".format)
        allowed = Column(
            Label(_("Lucky hits allowed")),
            Hint(_("Fewer makes a hit surer, and harder.")),
            gap=0,
        )
        again = _("On saving, the game learns again from their recordings. Nothing is lost.")
        card = Card(
            None if focus in _WITH_MUSCLE else Field(_("The movement: the patient"), task),
            Field(_("Hemispheres that count"), heard) if focus in ("motor", "both") else None,
            Row(allowed.sized(grow=1), luck),
            Toggle(_("Help after a miss"), bool(chosen["help_after_miss"]), self._set_help),
            self._side_notice(),
            Notice(again) if self._rebuilds else None,
            gap=12,
        )
        return Row(tiles.sized(480), card.sized(grow=1), align="stretch", gap=20)

    @property
    def _rebuilds(self) -> bool:
        now, was = self._chosen, self._at_first
        differs = (now["focus"], now["hemispheres"]) != (was["focus"], was["hemispheres"])
        return differs and self._patient.sessions > 0

    def _side_notice(self) -> Widget | None:
        alone = self._chosen["hemispheres"] == "damaged" and self._chosen["focus"] != "any"
        if not alone or self._patient.affected_side in ("left", "right"):
            return None
        text = _("No single affected side is on record, so the left hemisphere is taken.")
        return Notice(text, tone="warn")

    def _tile(self, focus: Focus) -> Widget:
        return Tile(
            titled(_(FOCUSES[focus]), _(_ABOUT[focus])),
            action=partial(self._set_focus, focus),
            selected=focus == self._chosen["focus"],
            pad=(20, 6),
            justify="center",
        ).sized(grow=1)

    def _set_focus(self, focus: Focus) -> None:
        self._chosen["focus"], self._by_hand = focus, True
        self._on_change()

    def _set_hemispheres(self, hemispheres: Hemispheres) -> None:
        self._chosen["hemispheres"] = hemispheres
        self._on_change()

    def _set_attempt(self, attempt: bool) -> None:
        self._chosen["attempt"] = attempt

    def _set_luck(self, limit: float) -> None:
        self._chosen["luck"] = limit

    def _set_help(self, wanted: bool) -> None:
        self._chosen["help_after_miss"] = wanted
