"""The last screen before a game: what the patient is to do, and what the game will listen to."""

from collections.abc import Callable
from functools import partial

from bci.events import REST
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Button,
    Card,
    Column,
    Divider,
    Hint,
    Icon,
    Image,
    Label,
    Notice,
    Page,
    Row,
    Spacer,
    Toggle,
    Widget,
    enlarged,
)
from game.records import Patient
from game.scenes.central_sign import sign_picture
from game.screens import keymap, words
from game.screens.learning import basis_card, why_not_playable
from game.screens.parts import captioned, facing, level_picture
from game.screens.play.instructions import asked, goal_of, instructions_of
from game.screens.play.practice import can_practise, start_practice
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level


class Briefing:
    """The body of a briefing. It keeps with the patient whether the game helps after a miss."""

    def __init__(
        self,
        app: Shell,
        *,
        on_start: Callable[[Level, bool], object],
        on_input: Callable[[Level], object],
        on_calibrate: Callable[[Level], object],
    ) -> None:
        self._app = app
        self._on_start, self._on_input, self._on_calibrate = on_start, on_input, on_calibrate

    def body(self, level: Level) -> Widget:
        """Return the patient's card on their seeing side, and the therapist's beside it."""
        app = self._app
        basis = (
            basis_card(app, level, on_calibrate=lambda: self._on_calibrate(level))
            if app.source
            else self._keys(level)
        )
        hint = _("The game shows the movement anyway. It never counts as a hit.")
        helping = Toggle(_("Help after a miss"), app.help_after_miss, self._set_help, hint=hint)
        setup = Card(
            self._input(level),
            Divider(),
            basis,
            Notice(refusal, tone="warn") if (refusal := why_not_playable(app, level)) else None,
            Spacer(),
            None if level.self_paced or app.at_home else helping,
            gap=10,
            pad=(20, 16),
        )
        with app.to_patient():
            theirs = _instructions(app, level)
        return facing(app.chosen_patient, theirs.sized(grow=1), setup.sized(470))

    def start_button(self, level: Level) -> Button:
        def start() -> None:
            self._on_start(level, self._app.help_after_miss and not level.self_paced)

        ready = not why_not_playable(self._app, level)
        return Button(_("Start"), start, kind="primary", icon="play", enabled=ready)

    def _set_help(self, wanted: bool) -> None:
        self._app.change_patient(help_after_miss=wanted)

    def _input(self, level: Level) -> Widget:
        source = self._app.source
        origin = source.info.origin if source else "keyboard"
        name = source.info.name if source and origin == "eeg" else words.origin_title(origin)
        change = Button(_("Change"), lambda: self._on_input(level))
        return captioned(words.origin_icon(origin), _("Input"), name, change)

    def _keys(self, level: Level) -> Widget:
        settings = self._app.settings
        titles: dict[str, str] = {name: words.class_title(name) for name in level.classes}
        if settings.single_switch:
            titles = {"switch": _("Whatever the cue asks for")}
        lines = (
            _key_line(*keymap.first_key(a, settings.key_map), title) for a, title in titles.items()
        )
        other = Hint(_("A gamepad or the buttons on screen work too."))
        return Column(*lines, _key_line("Esc", None, _("Pause")), other, gap=8)


class BriefingScreen(AppScreen):
    """The briefing of one game outside a visit."""

    def __init__(self, app: Shell, level: Level, briefing: Briefing) -> None:
        super().__init__(app)
        self._level, self._briefing = level, briefing

    def on_enter(self) -> None:
        self.layer.focus = None

    def build(self) -> Widget:
        return Page(
            words.level_title(self._level),
            self._briefing.body(self._level),
            on_back=self.back,
            actions=[self._briefing.start_button(self._level).autofocus()],
            text_size=self.app.chosen_patient.text_size,
        )


def _instructions(app: Shell, level: Level) -> Widget:
    """Return the game's picture and signs over its text, which aphasia cuts to one line."""
    patient = app.chosen_patient
    task = asked(*level.classes, attempt=patient.attempt)
    more = "" if patient.aphasia else instructions_of(level, attempt=patient.attempt)
    more = more if more or patient.aphasia else goal_of(level, attempt=patient.attempt)
    names = sorted(level.movements, key=lambda name: name == "right")
    names += [] if level.self_paced else [REST]
    signs = (_sign(name, patient, 108 if len(names) < 3 else 76) for name in names)

    def say() -> None:
        with app.to_patient():
            app.sounds.say(task, more)

    listen = Button("", say, icon="sound").named(_("Listen")) if app.sounds.available else None
    practise = Button(_("Practise"), partial(start_practice, app, level))
    lead = Row(
        enlarged(Label(task, theme.STRONG), patient.text_size).sized(grow=1),
        listen,
        practise if can_practise(app, level) else None,
        gap=8,
    )
    pictures = Row(
        level_picture(level, patient).sized(grow=1),
        enlarged(Column(*signs, gap=6, justify="center"), patient.text_size).sized(280),
        align="stretch",
    )
    text = enlarged(Label(more), patient.text_size) if more else None
    return Card(pictures.sized(grow=1), Column(lead, text, gap=4, pad=(8, 0)), pad=14, gap=8)


def _sign(name: str, patient: Patient, size: float) -> Widget:
    picture = Image(sign_picture(name, patient.side), radius=0).sized(size, size)
    return Row(picture, Label(words.class_title(name), theme.SMALL_STRONG).sized(grow=1), gap=10)


def _key_line(key: str, icon: str | None, title: str) -> Widget:
    face = Icon(icon, 26) if icon else Label(key, theme.STRONG, max_lines=1)
    cap = Row(face, pad=(6, 0), justify="center", fill=theme.WELL).sized(104, 44)
    return Row(cap, Label(title))
