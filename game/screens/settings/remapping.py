"""The settings' tab for keys, gamepad buttons and the single switch."""

from collections.abc import Callable
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Button,
    Card,
    Column,
    Dialog,
    Grid,
    Hint,
    Label,
    Row,
    Tile,
    Toggle,
    Widget,
)
from game.screens import keymap, words
from game.screens.shell import AppScreen


class _Listening(Dialog):
    """Takes the next key or gamepad button. Esc cancels."""

    def __init__(self, title: str, on_key: Callable[[str], object]) -> None:
        text = _("Press the key or the gamepad button to use. Esc cancels.")
        super().__init__(title, text, buttons=[Button(_("Cancel"))])
        self._on_key = on_key

    def intercept(self, key: str) -> bool:
        if key != "escape":
            self.close()
            self._on_key(key)
        return key != "escape"


def controls_section(screen: AppScreen) -> Widget:
    app, settings = screen.app, screen.app.settings

    def save(key_map: dict[str, list[str]]) -> None:
        app.change_settings(key_map=key_map)
        screen.refresh()

    def listen(action: str, title: str) -> None:
        app.show(_Listening(title, lambda key: save(keymap.rebind(action, key, settings.key_map))))

    def tile(action: str) -> Widget:
        title = _(keymap.GENERAL[action]) if action in keymap.GENERAL else words.class_title(action)
        keys = ", ".join(map(keymap.key_title, keymap.keys_for(action, settings.key_map)))
        return Tile(
            Label(title, theme.STRONG),
            Hint(keys or _("No key"), max_lines=1),
            action=partial(listen, action, title),
            pad=(18, 14),
            gap=0,
        )

    switch = Toggle(
        _("Play with a single switch"),
        settings.single_switch,
        lambda on: app.change_settings(single_switch=on),
        hint=_("One key or button sends whatever the cue asks for."),
    )
    usual = Button(_("Usual keys"), partial(save, {}), icon="refresh")
    pads = ", ".join(app.controllers.names) or _("none yet; plug one in at any time")
    note = _("Choose an action to change its key. Gamepads and switches: {names}.")
    return Column(
        Card(Row(switch.sized(grow=1), usual), pad=(24, 14)),
        Hint(note.format(names=pads), max_lines=2),
        Grid(*map(tile, keymap.USUAL), columns=5),
    )
