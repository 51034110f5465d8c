"""Chooses how well to draw the scene, from the renderer and from how long frames take."""

import math
from statistics import median
from typing import Literal

from game.engine.scene import Quality

_SOFTWARE = ("llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render", "gdi")
_LOWER: dict[Quality, Quality] = {"high": "medium", "medium": "low", "low": "low"}
_SCALES = (1.0, 0.75, 0.6, 0.5)
_SOFTWARE_PIXELS = 1366 * 768
_WORTH_A_COPY = 0.5
"""Enlarging a picture costs a software renderer more than any milder scale than this saves."""
_LONGEST_FRAME_S = 1 / 30
_JUDGED_FRAMES = 30


def is_software(renderer: str) -> bool:
    return any(name in renderer.lower() for name in _SOFTWARE)


class QualityGovernor:
    """Lowers the resolution and the quality preset when frames are slow.

    A new resolution takes effect at once, and a new preset when the next scene is built.
    """

    def __init__(self, renderer: str) -> None:
        self.setting: Quality | Literal["auto"] = "auto"
        self.software = is_software(renderer)
        self._picked: Quality = "low" if self.software else "high"
        self._step = 0
        self._frames_s: list[float] = []
        self._rose = self._settled = False

    def begin_scene(self) -> None:
        """Let the resolution rise again, since this scene may be quicker to draw than the last."""
        self._rose = self._settled = False

    @property
    def preset(self) -> Quality:
        return self._picked if self.setting == "auto" else self.setting

    @property
    def multisamples(self) -> int:
        return 4 if self.preset == "high" else 0

    @property
    def keeps_backdrop(self) -> bool:
        """Say whether far scenery is to be drawn a strip at a time."""
        return self.software and self.setting == "auto"

    def scale(self, size: tuple[int, int]) -> float:
        """Return the share of the window's width and height at which the scene is drawn."""
        if self.setting != "auto":
            return 1.0
        most = math.sqrt(_SOFTWARE_PIXELS / (size[0] * size[1])) if self.software else 1.0
        if self.software and most >= 1 and _SCALES[self._step] > _WORTH_A_COPY:
            return 1.0
        return min(1.0, most) * _SCALES[self._step]

    def record(self, frame_s: float) -> None:
        """Note how long a frame took to draw, and adjust the quality after every 30 frames."""
        self._frames_s.append(frame_s)
        if self.setting != "auto" or len(self._frames_s) < _JUDGED_FRAMES:
            del self._frames_s[:-_JUDGED_FRAMES]
            return
        usual_s, self._frames_s = median(self._frames_s), []
        if usual_s > _LONGEST_FRAME_S:
            if self._picked != "high":
                self._step = min(self._step + 1, len(_SCALES) - 1)
            self._picked = _LOWER[self._picked]
            # A rise that proved too slow is not tried again, or the picture would blur and clear.
            self._settled = self._rose
        elif self._step and not self._settled:
            growth = (_SCALES[self._step - 1] / _SCALES[self._step]) ** 2
            if usual_s * growth < 0.95 * _LONGEST_FRAME_S:
                self._step, self._rose = self._step - 1, True
