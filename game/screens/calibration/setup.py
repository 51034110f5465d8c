"""Setting up a calibration. The instructions are written, and the same at every visit."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from bci.events import REST
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Caption,
    Card,
    Choice,
    Column,
    Field,
    Hint,
    Image,
    Label,
    Page,
    Row,
    Select,
    Spacer,
    Widget,
)
from game.records.decoders.training import past_calibrations
from game.scenes.central_sign import sign_picture
from game.screens import words
from game.screens.headset import SignalCheckScreen
from game.screens.parts import side_by_side
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level, PresetName
from game.therapy.plan import Basis
from game.therapy.protocols import (
    EXECUTED_INSTRUCTIONS,
    IMAGINED_INSTRUCTIONS,
    MOVEMENTS,
    PROTOCOLS,
    calibration_minutes,
)

_READ_ALOUD = theme.TextStyle(25)
_FULL_PRESETS: tuple[PresetName, ...] = ("graz", "hand", "stand-sit")


@dataclass(frozen=True)
class CalibrationChoice:
    executed: bool
    preset: PresetName
    basis: Basis
    record: bool = True
    """False trains again on what is stored, with no new run."""


class CalibrationSetupScreen(AppScreen):
    def __init__(
        self,
        app: Shell,
        level: Level,
        on_done: Callable[[CalibrationChoice], object],
        *,
        on_import: Action,
    ) -> None:
        super().__init__(app)
        self._level, self._on_done, self._on_import = level, on_done, on_import
        self._origin = app.source.info.origin if app.source else "eeg"
        # A first visit begins with real movement, so that the person learns what to imagine.
        first = self._origin == "eeg" and not (self._days(True) or self._days(False))
        self._choice = CalibrationChoice(first, self._level.calibration, self._advised(first))

    def after_run(self) -> None:
        """Set the next run to imagined movement, whatever the last one was."""
        self._choice = replace(self._choice, executed=False, basis=self._advised(False))

    def build(self) -> Widget:
        choice = self._choice
        if choice.basis == "top-up":
            choice = replace(choice, preset="top-up")
        minutes = round(calibration_minutes(self._level, PROTOCOLS[choice.preset]))
        text = _("Start ({minutes} min)").format(minutes=minutes)
        start = Button(text, lambda: self._on_done(choice), kind="primary", icon="play")
        reuse = Button(_("Use stored runs"), lambda: self._on_done(replace(choice, record=False)))
        load = Button(_("Import a recording"), self._on_import, icon="folder")
        body = side_by_side(self._instructions(), self._options())
        actions = [load, reuse if self._days(choice.executed) else None, start.autofocus()]
        title = f"{_('Calibration')} · {words.game_title(self._level.game)}"
        return Page(title, body, on_back=self.back, actions=actions)

    def _days(self, executed: bool) -> int:
        """Return on how many days the patient has calibrated with, or without, real movement."""
        store, patient = self.app.store, self.app.chosen_patient.id
        past = past_calibrations(
            store, patient, self._level, origin=self._origin, executed=executed
        )
        return len({session.started_at.date() for session in past})

    def _advised(self, executed: bool) -> Basis:
        days = self._days(executed)
        return "top-up" if days >= 3 else "last-three" if days == 2 else "today"

    def _instructions(self) -> Widget:
        heading = Caption(_("Read this to the patient"))
        with self.app.to_patient():
            return Card(heading, *self._words_for_patient(), gap=12)

    def _words_for_patient(self) -> list[Widget]:
        level, choice = self._level, self._choice
        chained = PROTOCOLS[choice.preset].chained and choice.basis != "top-up"
        names = [*(level.movements if chained else level.classes), REST]
        signs = [("ready", _("Get ready")), *((name, words.class_title(name)) for name in names)]
        side = self.app.chosen_patient.side
        movements = " ".join(_(MOVEMENTS[name]) for name in names if name != REST)
        tries = choice.executed or self.app.chosen_patient.attempt
        lead = _("Do or try this: {movements}") if tries else _("Imagine this: {movements}")
        text = EXECUTED_INSTRUCTIONS if tries else IMAGINED_INSTRUCTIONS
        return [
            Label(lead.format(movements=movements), theme.STRONG, color=theme.ACCENT),
            Label(_(text), _READ_ALOUD),
            Spacer(),
            Row(*(_sign(name, title, side) for name, title in signs), align="start", gap=8),
        ]

    def _options(self) -> Widget:
        choice = self._choice
        usual = _("As in the games") if self.app.chosen_patient.attempt else _("Imagined")
        ways = {False: usual, True: _("Made or attempted")}
        hint = _("At a first visit, begin with real or attempted movement.")
        presets = {name: _(PROTOCOLS[name].title) for name in (*_FULL_PRESETS, choice.preset)}
        protocol = Select(_("Protocol"), presets, choice.preset, self._choose_preset)
        return Card(
            Field(_("Movement"), Choice(ways, choice.executed, self._choose_way), hint=hint),
            self._basis() if self._days(choice.executed) else None,
            None if choice.basis == "top-up" else Field(_("Protocol"), protocol),
            Spacer(),
            self._signal_check(),
            gap=16,
        )

    def _signal_check(self) -> Widget:
        def check() -> None:
            app.push(SignalCheckScreen(app, app.pop, classes=self._level.classes))

        app = self.app
        text = Hint(_("A good signal matters most."))
        return Row(text.sized(grow=1), Button(_("Signal check"), check, icon="signal"))

    def _basis(self) -> Widget:
        titles: dict[Basis, str] = {
            "today": _("Today"),
            "last-three": _("Last three visits"),
            "top-up": _("Top-up"),
        }
        hints = {
            "today": _("A full run, and only today's signal."),
            "last-three": _("A full run, together with the two visits before."),
            "top-up": _("A short run, together with the last three visits."),
        }
        basis = self._choice.basis
        advised = titles[self._advised(self._choice.executed)]
        hint = hints[basis] + " " + _("Suggested: {choice}.").format(choice=advised)
        return Field(_("Learn from"), Choice(titles, basis, self._choose_basis), hint=hint)

    def _choose_way(self, executed: bool) -> None:
        self._choice = replace(self._choice, executed=executed, basis=self._advised(executed))
        self.refresh()

    def _choose_preset(self, preset: PresetName) -> None:
        self._choice = replace(self._choice, preset=preset)
        self.refresh()

    def _choose_basis(self, basis: Basis) -> None:
        self._choice = replace(self._choice, basis=basis)
        self.refresh()


def _sign(name: str, title: str, side: str) -> Widget:
    """Return the very sign that the scene will show, over its meaning."""
    picture = Image(sign_picture(name, side)).sized(88, 88)
    label = Label(title, theme.SMALL, align="center")
    return Column(picture, label, align="center", gap=4).sized(grow=1)
