"""Puts the game on the desktop, in stereo or in a VR headset, as the settings say."""

from bci.language import _
from game.engine.view.eyes import Eyes, SideBySide
from game.engine.view.quality import is_software
from game.engine.view.stage import Stage
from game.engine.window import DisplayError
from game.records.settings import Settings

_SOFTWARE_SCALE = 0.5


def open_eyes(stage: Stage, display: str, settings: Settings) -> Eyes | None:
    """Return the two cameras, or None for the desktop. Raise `DisplayError` with no headset."""
    window = stage.window
    if display == "stereo":
        phone, apart_m = settings.stereo_viewer == "phone", settings.eye_distance_mm / 1000
        return SideBySide(stage.root, window.output, phone=phone, apart_m=apart_m)
    if display != "xr":
        return None
    if window.offscreen:
        raise DisplayError(_("VR needs a window, so the desktop view is used."))
    from game.engine.xr import HeadsetEyes
    from game.engine.xr.runtime import Runtime

    # The runtime takes over whichever OpenGL context is current.
    window.render()
    scale = _SOFTWARE_SCALE if is_software(window.renderer) else 1.0
    return HeadsetEyes(stage.root, window, Runtime(scale=scale))
