"""Walks a carer through fitting the cap and the muscles' electrodes, one picture at a time."""

from collections.abc import Callable
from dataclasses import dataclass

from bci.language import N_, _
from game.engine import theme
from game.engine.ui import Action, Button, Canvas, Card, Column, Label, Page, Widget, enlarged
from game.screens.at_home import drawings
from game.screens.parts import continue_button, facing
from game.screens.shell import AppScreen, Shell


@dataclass(frozen=True)
class _Step:
    title: str
    text: str
    draw: Callable[[drawings.Sheet], None]


_SIT = _Step(
    N_("Sit comfortably"),
    N_("Support the back and the arm. Unplug the headset from its charger before it goes on."),
    drawings.sitting,
)
_CAP = (
    _Step(
        N_("Put the cap on"),
        N_("Look for sore skin first. Hold the front on the forehead, and pull the cap back."),
        drawings.putting_on,
    ),
    _Step(
        N_("Set it straight"),
        N_("Its middle goes halfway between the ears, in line with the nose."),
        drawings.straight,
    ),
    _Step(
        N_("Get through the hair"),
        N_("Part the hair under each electrode. Add gel or water as the therapist showed you."),
        drawings.through_hair,
    ),
)
_MUSCLES = _Step(
    N_("Stick the pads on"),
    N_("Clean and dry the skin. Put each pair along its muscle, where the therapist showed you."),
    drawings.pads,
)
_SWITCH_ON = _Step(
    N_("Switch it on"),
    N_("Clip on any ear electrodes, and switch on. The next screen shows what needs mending."),
    drawings.switching_on,
)


class CapScreen(AppScreen):
    for_patient = True

    def __init__(self, app: Shell, on_done: Action) -> None:
        super().__init__(app)
        focus = app.chosen_patient.focus
        cap = () if focus == "muscle" else _CAP
        muscles = (_MUSCLES,) if focus in ("muscle", "both") else ()
        self._steps, self._index, self._on_done = (_SIT, *cap, *muscles, _SWITCH_ON), 0, on_done

    def back(self) -> None:
        if self._index:
            self._turn(-1)
        else:
            super().back()

    def build(self) -> Widget:
        patient, step = self.app.chosen_patient, self._steps[self._index]
        picture = Canvas(lambda painter, area: step.draw(drawings.Sheet(painter, area)))
        words = Column(
            Label(_(step.title), theme.TITLE), Label(_(step.text), theme.LEAD), justify="center"
        )
        last = step is self._steps[-1]
        go = continue_button(self._on_done if last else lambda: self._turn(1))
        return Page(
            _("Step {number} of {count}").format(number=self._index + 1, count=len(self._steps)),
            facing(
                patient,
                Card(picture.named("picture").sized(grow=1)).sized(620),
                enlarged(words, patient.text_size).sized(grow=1),
                gap=36,
            ),
            on_back=self.back,
            actions=[
                None if last else Button(_("It is on already"), self._on_done),
                go,
            ],
        )

    def _turn(self, by: int) -> None:
        self._index, self.layer.focus = self._index + by, None
        self.refresh()
