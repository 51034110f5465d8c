"""The dialogs of a session that stands still: a pause, a fault and a break."""

from collections.abc import Sequence
from dataclasses import dataclass

from bci.events import Paused
from bci.language import _
from bci.signal.quality import Electrode
from game.engine.ui import Action, Button, Column, Dialog, Grid, Label, Painter, enlarged
from game.engine.ui.fonts import Fonts
from game.engine.ui.layout import Align
from game.screens.play.hud.strip import HEIGHT as STRIP_HEIGHT

_MOST_FAULTS = 3


@dataclass(frozen=True)
class PauseActions:
    """What the pause dialog offers. An action that is None does not apply to this session."""

    resume: Action
    stop: Action
    check_signal: Action | None
    use_keyboard: Action | None
    excuse_electrodes: Action | None
    arm: Action | None = None
    disarm: Action | None = None


def pause_dialog(
    pause: Paused,
    actions: PauseActions,
    *,
    instructions: str,
    text_size: float = 1.0,
    electrodes: Sequence[Electrode] = (),
) -> Dialog:
    """Return the dialog of a pause. That of a fault cannot be closed, and goes with the fault."""
    fault = _fault(pause, electrodes)
    resumable = fault is None or pause.reason in ("display", "swapped")
    excuse = actions.excuse_electrodes if pause.reason == "electrode" else None
    # Nothing can be played without the whole cap, so there the button only denies a false alarm.
    cap_off = excuse and _is_whole_cap(pause.detail, electrodes)
    choices = (
        (_("Continue"), "play", actions.resume if resumable else None),
        (_("Signal check"), "signal", actions.check_signal),
        (_("It is on already") if cap_off else _("Go on without them"), "next", excuse),
        (_("Go on with the keyboard"), "keyboard", actions.use_keyboard),
        (_("Arm the device"), "bolt", actions.arm),
        (_("Disarm the device"), "power", actions.disarm),
        (_("Stop here"), "stop", actions.stop),
    )
    buttons = [Button(words, action, icon=icon) for words, icon, action in choices if action]
    if resumable:
        buttons[0].kind = "primary"
    title, words = fault or (_("Paused"), instructions)
    return Dialog(
        title,
        enlarged(Label(words), 1.0 if fault else text_size) if words else None,
        Column(Grid(*buttons, columns=2, gap=14), pad=6),
        tone="warn" if fault else None,
        escapable=resumable,
        on_escape=actions.resume,
        width=760,
    )


def _fault(pause: Paused, electrodes: Sequence[Electrode]) -> tuple[str, str] | None:
    match pause.reason:
        case "signal":
            return _("The signal is lost"), _(
                "Check that each device is on and in range, and that its program is running. "
                "The session goes on by itself when the signal is back."
            )
        case "electrode":
            return _electrodes_off(pause.detail, electrodes)
        case "swapped":
            return _("Left and right look swapped"), _(
                "Follow the leads from both sides of the cap to the board, and check that the cap "
                "faces forward. Mend it, then stop here and start the game again. "
                "If you continue, nothing is learned from this game. "
                "If the leads are right, start this patient's decoder afresh."
            )
        case "changed":
            return _("The signal is not the one that was learned"), _(
                "Check that the cap is on, straight and snug, and wet the electrodes. "
                "No command is given meanwhile. The game goes on by itself when the signal is back."
            )
        case "disk":
            wait = _("Nothing is lost. The session goes on by itself once it can be saved.")
            return _("The session cannot be saved"), f"{pause.detail}\n{wait}".strip()
        case "display":
            return _("The VR headset is not showing the game"), pause.detail
    return None


def _is_whole_cap(names: str, electrodes: Sequence[Electrode]) -> bool:
    count = sum(each.name in names.split(", ") for each in electrodes)
    return count > 2 and count > 0.75 * len(electrodes)


def _electrodes_off(names: str, electrodes: Sequence[Electrode]) -> tuple[str, str]:
    """Return the title and the words for electrodes that stop a game, with each one's remedy."""
    wait = _("The game goes on by itself when the signal is back.")
    if _is_whole_cap(names, electrodes):
        put_back = _("Put it back on, and check the reference and ground leads.")
        return _("The cap seems to be off"), f"{put_back} {wait}"
    faults: dict[tuple[str, str], list[str]] = {}
    for each in electrodes:
        if each.reason and each.name in names.split(", "):
            faults.setdefault((each.why, each.remedy), []).append(each.name)
    lines = [f"{', '.join(named)}: {why}. {remedy}" for (why, remedy), named in faults.items()]
    press = _("There is no usable signal from {names}. Press it gently onto the skin, or wet it.")
    said = lines[:_MOST_FAULTS] or [press.format(names=names)]
    return _("An electrode is off"), "\n".join([*said, wait])


class BreakDialog(Dialog):
    """Only buttons, in a bottom corner, so that what the round gathered stays in view.

    The HUD tells the patient of the break. With a `side` for the picture, they go on the other.
    """

    def __init__(
        self,
        *,
        skip: Action,
        stop: Action,
        pause: Action,
        disarm: Action | None = None,
        side: str | None = None,
    ) -> None:
        super().__init__("", on_escape=pause)
        buttons = Column(
            Button(_("Stop the device"), disarm, kind="danger", icon="power", large=True)
            if disarm
            else None,
            Button(_("Continue now"), skip, kind="primary", icon="play").autofocus(),
            Button(_("Stop here"), stop, icon="stop"),
            gap=12,
        )
        edge: Align = "start" if side == "right" else "end"
        self.set_children(Column(buttons, align=edge, justify="end", pad=(20, STRIP_HEIGHT + 16)))

    def place_children(self, fonts: Fonts) -> None:
        self.children[0].arrange(fonts, self.rect)

    def paint(self, painter: Painter) -> None:
        """There is no veil."""
