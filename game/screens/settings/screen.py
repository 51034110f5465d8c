"""The settings. Each change holds at once, and is saved."""

from collections.abc import Callable
from functools import partial

from bci.decoding import decoders
from bci.language import N_, _
from game.engine import theme
from game.engine.ui import (
    Card,
    Choice,
    Column,
    Field,
    Label,
    Notice,
    Page,
    Row,
    Select,
    Slider,
    Stepper,
    Toggle,
    Widget,
)
from game.screens import words
from game.screens.clinic.listening import LUCK_LIMITS
from game.screens.parts import side_by_side
from game.screens.settings.outputs import outputs_section
from game.screens.settings.remapping import controls_section
from game.screens.shell import AppScreen, Shell
from game.translation import LANGUAGES

_FALSE_PER_MIN = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0)


class SettingsScreen(AppScreen):
    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._section = next(iter(SECTIONS))

    def build(self) -> Widget:
        tabs = Choice({title: _(title) for title in SECTIONS}, self._section, self._open)
        return Page(_("Settings"), SECTIONS[self._section](self), on_back=self.back, corner=tabs)

    def _open(self, section: str) -> None:
        self._section = section
        self.refresh()


def _change(screen: AppScreen, name: str, value: object) -> None:
    screen.app.change_settings(**{name: value})
    screen.refresh()


def _general(screen: AppScreen) -> Widget:
    app, settings = screen.app, screen.app.settings

    def slider(name: str) -> Widget:
        def set_volume(volume: float) -> None:
            # In tenths, so that a drag does not write the file and sound at every pixel.
            if round(volume, 1) != getattr(settings, name):
                app.change_settings(**{name: round(volume, 1)})
                app.sounds.play("ready")

        return Slider(getattr(settings, name), set_volume)

    speak = partial(_change, screen, "language")
    language = (
        Choice(LANGUAGES, settings.language, speak, equal=True)
        if len(LANGUAGES) <= 3
        else Select(_("Language"), LANGUAGES, settings.language, speak)
    )
    silent = "" if app.sounds.available else _("No sound device was found. The games work without.")
    qualities = {"auto": _("Auto"), "low": _("Low"), "medium": _("Medium"), "high": _("High")}
    quality = Choice(qualities, settings.quality, partial(_change, screen, "quality"), equal=True)
    calm = _("Scenes keep only the movement that the task needs.")
    left = Card(
        Field(_("Language"), language, hint=_("The therapist's. Each patient can have their own.")),
        Field(_("Volume"), slider("volume"), hint=silent),
        Field(_("Music"), slider("music_volume")),
        Field(_("Spoken instructions"), slider("speech_volume")),
        gap=16,
    )
    right = Card(
        Field(_("Picture quality"), quality, hint=_("Auto keeps the movement smooth.")),
        Toggle(_("Full screen"), settings.fullscreen, partial(_change, screen, "fullscreen")),
        Toggle(
            _("Reduced motion"),
            settings.reduced_motion,
            partial(_change, screen, "reduced_motion"),
            hint=calm,
        ),
        gap=22,
    )
    return Column(side_by_side(left, right))


def _decoding(screen: AppScreen) -> Widget:
    settings = screen.app.settings
    names = {name: name for name in decoders.names()} | {
        decoders.DEFAULT: _("Default (recommended)")
    }
    strictness = Stepper(
        sorted({*_FALSE_PER_MIN, settings.false_per_min}),
        settings.false_per_min,
        lambda limit: screen.app.change_settings(false_per_min=limit),
        text=words.decimal,
    )
    luck = Stepper(
        sorted({*LUCK_LIMITS, settings.luck}),
        settings.luck,
        lambda limit: screen.app.change_settings(luck=limit),
        text="{:.0%}".format,
    )
    left = Card(
        Label(_("Strictness"), theme.HEADING),
        Label(_("Allow fewer, and a hit is surer but harder to get."), theme.SMALL),
        Field(
            _("Lucky hits allowed"),
            luck,
            hint=_("For games with cues. It is a new patient's, until their plan changes it."),
        ),
        Field(
            _("False commands a minute, at most"),
            strictness,
            hint=_("While the patient rests. For games with no cues."),
        ),
    )
    decoder = Select(_("Decoder"), names, settings.decoder, partial(_change, screen, "decoder"))
    right = Card(
        Label(_("Decoder"), theme.HEADING),
        Field(_("For the next calibration"), decoder),
        Label(decoders.describe(settings.decoder)) if settings.decoder in names else None,
    )
    return Column(side_by_side(left, right))


def _display(screen: AppScreen) -> Widget:
    app, settings = screen.app, screen.app.settings
    displays = {"desktop": _("Screen"), "stereo": _("Stereo"), "xr": _("VR headset")}
    about = {
        "desktop": _("The games are shown in this window."),
        "stereo": _("The games are shown side by side, one half for each eye. Use full screen."),
        "xr": _("The patient stays seated. This window mirrors the view, and F5 recentres it."),
    }
    chosen = Choice(displays, app.display, partial(_change, screen, "display"), equal=True)
    viewers = {"phone": _("Phone viewer"), "screen": _("3D screen")}
    viewer = Choice(viewers, settings.stereo_viewer, partial(_change, screen, "stereo_viewer"))
    apart = Stepper(
        range(40, 81),
        settings.eye_distance_mm,
        lambda mm: app.change_settings(eye_distance_mm=mm),
        text="{} mm".format,
    )
    stereo = Row(Field(_("Seen through"), viewer), Field(_("Eye distance"), apart), gap=48)
    return Column(
        Card(
            Field(_("Show the games on"), chosen, hint=about[app.display]),
            Notice(app.display_refusal, tone="warn") if app.display_refusal else None,
            stereo if app.display == "stereo" else None,
            gap=28,
        )
    )


SECTIONS: dict[str, Callable[[AppScreen], Widget]] = {
    N_("General"): _general,
    N_("Decoding"): _decoding,
    N_("Controls"): controls_section,
    N_("Display"): _display,
    N_("Outputs"): outputs_section,
}
"""Each tab's title, and what makes its body."""
