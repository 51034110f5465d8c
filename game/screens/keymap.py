"""Which keys and gamepad buttons do what in a game."""

from collections.abc import Mapping, Sequence

from bci.language import N_, _
from game.engine.controllers import PAD

Changes = Mapping[str, Sequence[str]]
"""For some actions, the keys and buttons that replace the usual ones."""

USUAL: dict[str, tuple[str, ...]] = {
    "left": ("arrow_left", "a", "pad_left"),
    "right": ("arrow_right", "d", "pad_right"),
    "close": ("arrow_down", "s", "pad_down"),
    "open": ("arrow_up", "w", "pad_up"),
    "wrist": ("arrow_up", "w", "pad_up"),
    "stand": ("arrow_up", "w", "pad_up"),
    "sit": ("arrow_down", "s", "pad_down"),
    "feet": ("arrow_up", "arrow_down", "pad_up", "pad_down"),
    "switch": ("space", "enter", "pad_0"),
    "pause": ("p", "pad_7"),
    "signal": ("f2",),
    "keyboard": ("f3",),
    "disarm": ("x", "f4"),
    "recentre": ("f5",),
}
GENERAL = {
    "switch": N_("Single switch"),
    "pause": N_("Pause"),
    "signal": N_("Therapist's strip"),
    "keyboard": N_("Go on with the keyboard"),
    "disarm": N_("Stop the device"),
    "recentre": N_("Recentre VR"),
}
"""The actions that every level has. The others are the classes."""

_FIXED = {"escape": "pause", "f4": "disarm"}
"""These always do the same, whatever the settings say."""
_PAIRS = ({"left", "right"}, {"close", "open"}, {"close", "wrist"}, {"stand", "sit"})
_ARROWS = {"left": "←", "right": "→", "up": "↑", "down": "↓"}
_ARROW_ICONS = {"arrow_left": "back", "arrow_right": "next", "arrow_up": "up", "arrow_down": "down"}
_NAMED = {"space": N_("Space"), "enter": N_("Enter"), "escape": "Esc"}


def keys_for(action: str, changes: Changes) -> list[str]:
    """Return the action's keys. A usual key that the user gave to another action is left out."""
    taken = {key for keys in changes.values() for key in keys} if action in GENERAL else set()
    keys = list(changes.get(action, [key for key in USUAL[action] if key not in taken]))
    return keys + [key for key, kept in _FIXED.items() if kept == action and key not in keys]


def action_for(key: str, classes: Sequence[str], changes: Changes) -> str | None:
    """Return the class or the general action that a key stands for in this level."""
    if key in _FIXED:
        return _FIXED[key]
    return next((a for a in (*classes, *GENERAL) if key in keys_for(a, changes)), None)


def rebind(action: str, key: str, changes: Changes) -> dict[str, list[str]]:
    """Return the changes with `key` as the action's one key or button, and taken from any rival."""
    changed = {name: list(keys) for name, keys in changes.items()}
    if key in _FIXED:
        return changed
    for other in USUAL:
        meet = action in GENERAL or other in GENERAL or {action, other} in _PAIRS
        if meet and key in keys_for(other, changes):
            changed[other] = [kept for kept in keys_for(other, changes) if kept != key]
    others = [k for k in keys_for(action, changes) if k.startswith(PAD) != key.startswith(PAD)]
    changed[action] = [*others, key] if key.startswith(PAD) else [key, *others]
    return changed


def key_title(key: str) -> str:
    kind, _separator, which = key.partition("_")
    if kind == "arrow":
        return _ARROWS.get(which, key)
    if key.startswith(PAD):
        button = str(int(which) + 1) if which.isdecimal() else _ARROWS.get(which, which)
        return _("Pad {button}").format(button=button)
    return _(_NAMED[key]) if key in _NAMED else key.replace("_", " ").capitalize()


def first_key(action: str, changes: Changes) -> tuple[str, str | None]:
    """Return the title of the action's first key and, for an arrow, its icon."""
    key = next(iter(keys_for(action, changes)), "")
    return key_title(key), _ARROW_ICONS.get(key)
