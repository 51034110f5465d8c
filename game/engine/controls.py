"""Routes the keyboard, the mouse and gamepads to the dialog or the screen on top."""

import sys
from typing import TYPE_CHECKING

from game.engine.controllers import MENU_KEYS
from game.engine.keys import CloseEvent, InputEvent, KeyEvent, TextEvent
from game.engine.ui import Point, TextField

if TYPE_CHECKING:
    from game.engine.app import App

_WHEEL = {"wheel_up": -1, "wheel_down": 1}
_MODIFIERS = ("shift", "control", "alt", "meta")
_ERASERS = ("backspace", "delete")


class InputRouter:
    def __init__(self, app: "App") -> None:
        self._app = app
        self._modifiers: set[str] = set()
        self._pointer: Point | None = None
        self._typing_into: object = None

    def point(self, pixels: Point | None) -> None:
        """Move the pointer to a pixel of the window or, with None, out of it."""
        scale = self._app.painter.fonts.scale
        point = pixels and (pixels[0] / scale, pixels[1] / scale)
        if point != self._pointer:
            self._pointer = point
            self._app.top_layer.move_pointer(point)

    def handle(self, event: InputEvent) -> None:
        layer = self._app.top_layer
        if isinstance(event, CloseEvent):
            self._app.request_quit()
        elif isinstance(event, TextEvent):
            # The space that opened a dialog is not also typed into it.
            typing = self._typing_into in (None, layer) and "meta" not in self._modifiers
            if layer.focus is not None and typing:
                layer.focus.on_text(event.text)
            self._typing_into = None
        elif event.name in _MODIFIERS:
            (self._modifiers.add if event.down else self._modifiers.discard)(event.name)
        elif event.name.startswith(("mouse", "wheel")):
            self._mouse(event)
        elif event.repeat:
            # A weak or a spastic hand cannot let go, so a held key is one press.
            self._announce(event.name)
            if event.name in _ERASERS and isinstance(layer.focus, TextField):
                layer.focus.on_key(event.name)
        elif event.down:
            self._typing_into = layer if event.name == "space" else None
            self._announce(event.name)
            self._key(event.name)

    def _announce(self, key: str) -> None:
        for screen in self._app.screens:
            screen.hear_key(key)

    def _mouse(self, event: KeyEvent) -> None:
        layer, point = self._app.top_layer, self._pointer
        if event.name == "mouse1" and not event.down:
            layer.release_pointer(point)
        elif event.name == "mouse1" and point:
            layer.press_pointer(point)
        elif event.name in _WHEEL and event.down and point:
            layer.turn_wheel(point, _WHEEL[event.name])

    def _key(self, key: str) -> None:
        app = self._app
        dialog = app.dialog
        if key == "v" and self._modifiers in ({"control"}, {"meta"}):
            # On Windows, Panda3D itself types the clipboard's text.
            if sys.platform != "win32":
                app.top_layer.press_key("paste")
            return
        if dialog.intercept(key) if dialog else app.screen.intercept(key):
            return
        key = (
            "shift-tab" if key == "tab" and "shift" in self._modifiers else MENU_KEYS.get(key, key)
        )
        if app.top_layer.press_key(key) or key != "escape":
            return
        if dialog:
            dialog.escape()
        else:
            app.screen.back()
