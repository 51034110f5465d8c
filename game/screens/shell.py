"""The app with what its screens share: the store, the settings, the patient and the input."""

from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

from bci.errors import BciError, StorageError
from bci.language import _
from game.engine.app import App
from game.engine.faults import FAULT_LOG
from game.engine.screen import Screen
from game.engine.window import DisplayError, Window
from game.records import Store
from game.records.clinic.at_home import patient_at_home
from game.records.clinic.patients import Details, Patient
from game.screens.display import open_eyes
from game.translation import speaking, use_language

if TYPE_CHECKING:
    from bci.inputs.sources.protocol import Source

KEYBOARD = "keyboard"
_HEADSETS_KEPT = 8


class Shell(App):
    """The app, with the records, the settings, and the chosen patient and input."""

    def __init__(self, window: Window, store: Store, *, display: str | None = None) -> None:
        """`display` stands in for the one in the settings, until that is changed."""
        super().__init__(window, fault_log=store.home / FAULT_LOG)
        self.store = self._lent = store
        self.settings = store.settings.load()
        self.patient: Patient | None = None
        self.at_home = False
        """Whether the computer is handed to one patient, and their screens are the only ones."""
        self.source: Source | None = None
        """The open headset, simulation or replay. None is the keyboard."""
        self.source_spec = ""
        """The input as `--source` would name it. It is empty until one is chosen."""
        self.display = display or self.settings.display
        self.display_refusal = ""
        self._apply_settings()
        self._apply_display()

    @property
    def chosen_patient(self) -> Patient:
        """Return the patient, on a screen that cannot be reached without choosing one."""
        if self.patient is None:
            raise BciError(_("No patient is chosen. Choose one on the home screen."))
        return self.patient

    @property
    def patient_language(self) -> str:
        return (self.patient and self.patient.language) or self.settings.language

    @property
    def therapist_language(self) -> str:
        """At home a carer reads the therapist's part, in the patient's language."""
        return self.patient_language if self.at_home else self.settings.language

    def to_patient(self) -> AbstractContextManager[None]:
        """Return a context in which text is put into the patient's language."""
        return speaking(self.patient_language)

    def to_therapist(self) -> AbstractContextManager[None]:
        """Return a context in which text is put into the therapist's language."""
        return speaking(self.therapist_language)

    def on_top(self, screen: Screen[Any]) -> None:
        self.follow_patient()
        use_language(self.patient_language if screen.for_patient else self.therapist_language)

    @property
    def help_after_miss(self) -> bool:
        own = self.patient and self.patient.help_after_miss
        return self.settings.help_after_miss if own is None else bool(own)

    @property
    def last_input(self) -> str:
        """The input to offer first: the patient's own headset, or else the last one used here."""
        own = self.patient.headsets if self.patient else ()
        return own[0] if own else self.source_spec or self.settings.last_source

    def is_new_headset(self, spec: str) -> bool:
        """Say whether `spec` is a headset that the chosen patient has not worn."""
        return is_headset(spec) and self.patient is not None and spec not in self.patient.headsets

    def remember_input(self, spec: str) -> None:
        """Keep the input that was chosen, and a headset as the patient's own."""
        self.change_settings(last_source=spec)
        if self.patient and is_headset(spec):
            headsets = tuple(dict.fromkeys((spec, *self.patient.headsets)))
            self.change_patient(headsets=headsets[:_HEADSETS_KEPT])

    def change_patient(self, **details: Unpack[Details]) -> None:
        """Store details of the chosen patient. A disk that refuses them stops nothing."""
        try:
            self.choose_patient(self.store.patients.update(self.chosen_patient.id, **details))
        except StorageError as error:
            self.toast(str(error))

    def change_settings(self, **changes: object) -> None:
        """Apply and store settings. They hold until the app closes even if the disk refuses."""
        checked = self.settings.changed(**changes)
        for name in changes:
            setattr(self.settings, name, getattr(checked, name))
        self._apply_settings()
        if changes.keys() & {"display", "stereo_viewer", "eye_distance_mm"}:
            self.display = self.settings.display if "display" in changes else self.display
            self._apply_display()
        try:
            self.store.settings.update(**changes)
        except StorageError as error:
            self.toast(str(error))

    def reload(self) -> None:
        """Read the settings again and forget the patient, after a restore replaced `store`."""
        self.settings = self.store.settings.load()
        self.choose_patient(None)

    def choose_patient(self, patient: Patient | None) -> None:
        self.patient = patient
        self._apply_settings()

    def follow_patient(self) -> None:
        """Take over a change of the chosen patient's ID that another program has made."""
        if self.patient:
            with suppress(StorageError):
                self.patient = replace(self.patient, id=self.store.patients.id_now(self.patient))

    def enter_home_use(self) -> bool:
        """Choose the patient to whom this computer is handed, and return whether there is one."""
        patient = patient_at_home(self.store)
        self.at_home = patient is not None
        self.choose_patient(patient)
        return self.at_home

    def use_source(self, spec: str, source: "Source | None") -> None:
        """Own `source` from now on, and close the one before."""
        if self.source is not None and self.source is not source:
            self.source.close()
        self.source_spec, self.source = spec, source

    def close(self) -> None:
        try:
            super().close()
        finally:
            self.use_source("", None)
            if self.store is not self._lent:
                self.store.close()

    def _apply_display(self) -> None:
        self.stage.use_eyes(None)
        try:
            self.stage.use_eyes(open_eyes(self.stage, self.display, self.settings))
            self.display_refusal = ""
        except DisplayError as refusal:
            self.display_refusal = str(refusal)
            self.toast(self.display_refusal)

    def _apply_settings(self) -> None:
        settings = self.settings
        if self.screens:
            self.on_top(self.screen)
        else:
            use_language(settings.language)
        self.sounds.volume = settings.volume
        self.sounds.music_volume = settings.music_volume
        self.sounds.speech_volume = settings.speech_volume
        self.painter.reduced_motion = settings.reduced_motion
        self.quality.setting = settings.quality
        self.window.set_fullscreen(settings.fullscreen)


def is_headset(spec: str) -> bool:
    """Say whether an input, named as for `--source`, is a real device."""
    return spec.partition(":")[0] not in ("", KEYBOARD, "sim", "replay")


AppScreen = Screen[Shell]
"""The base of every screen here."""
