"""The on-screen buttons with which the mouse gives commands."""

from collections.abc import Callable
from functools import partial

from bci.language import _
from game.engine.ui import Row, Spacer, Widget, enlarged
from game.records.settings import Settings
from game.screens import keymap
from game.screens.play.hud.parts import HudButton, Part
from game.screens.play.state import PlayState
from game.screens.words import class_title
from game.therapy.level import Level

_ARROWS = {"stand": "up", "sit": "down"}


def command_buttons(
    level: Level,
    state: PlayState,
    settings: Settings,
    press: Callable[[str | None], object],
    *,
    text_size: float,
) -> Part:
    """Return the buttons, in the bottom corners, where they cover nothing of the task.

    `press` is given the class, or None for the single switch.
    """

    def movement_of(name: str) -> str:
        """Leg imagery stands up and sits down in turn, so its button follows the cue."""
        if name in level.movements:
            return name
        return state.movement if state.movement in level.movements else level.movements[0]

    def button(title: str, name: str | None) -> Widget:
        key, icon = keymap.first_key(name or "switch", settings.key_map)
        words = f"{title} ({key})" if key and not icon else title
        if name and name not in level.movements:
            icon = _ARROWS.get(movement_of(name), icon)
        return HudButton(words, partial(press, name), icon=icon).named(name or "switch")

    def make() -> Widget:
        if settings.single_switch:
            row = Row(Spacer(), button(_("Now!"), None))
        else:
            made = {name: button(class_title(movement_of(name)), name) for name in level.classes}
            left = made.pop("left", None)
            row = Row(left, Spacer(), *made.values())
        return enlarged(row, text_size).sized(grow=1)

    return Part(lambda: [movement_of(name) for name in level.classes], make)
