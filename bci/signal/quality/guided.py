"""Checks by blinks, a clenched jaw and closed eyes that the signal comes from this head."""

from collections.abc import Collection, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from bci.signal.channels import is_muscle, position
from bci.signal.quality.spectra import spectrum
from bci.signal.recording import Floats

Step = Literal["still", "blink", "jaw", "eyes_closed"]
Result = Literal["waiting", "running", "passed", "unseen"]

STEPS: tuple[Step, ...] = ("still", "blink", "jaw", "eyes_closed")

_HOP_S = 0.25
_LIMIT_S: dict[Step, float] = {"still": 5.0, "blink": 10.0, "jaw": 10.0, "eyes_closed": 15.0}
# Windows needed: about three blinks, a second of clenching, and three and a half of alpha in five.
_NEEDED: dict[Step, int] = {"blink": 6, "jaw": 5, "eyes_closed": 14}
_RECENT = 20
_BANDS_HZ = ((1, 5), (8, 13), (25, 45))
_SLOW, _ALPHA, _MUSCLE = range(3)


class GuidedChecks:
    """Asks in turn for stillness, blinks, a clenched jaw and closed eyes, and looks for each.

    Each step is compared with the still one, and ends by itself. `step` is the current one, and
    `results` says how each went.

    Parameters
    ----------
    channels : sequence of str
        The name of each row of the signal.
    rate_hz : float
        The sampling rate.
    """

    def __init__(self, channels: Sequence[str], rate_hz: float) -> None:
        self.results: dict[Step, Result] = dict.fromkeys(STEPS, "waiting")
        self.step: Step | None = None
        self._channels, self._rate_hz = list(channels), rate_hz
        self._forward = np.array([(position(name) or (0, 0, 0))[1] for name in channels])
        self._pending = np.empty((len(channels), 0))
        self._still: list[Floats] = []
        self._usual_uv = np.ones((len(channels), len(_BANDS_HZ)))
        self._seen: list[bool] = []
        self._advance()

    @property
    def progress(self) -> float:
        """How near the step is to passing, from 0 to 1."""
        if self.step is None:
            return 1.0
        if self.step == "still":
            return len(self._seen) * _HOP_S / _LIMIT_S["still"]
        counted = self._seen[-_RECENT:] if self.step == "eyes_closed" else self._seen
        return sum(counted) / _NEEDED[self.step]

    def push(self, samples_uv: Floats, off: Collection[str] = ()) -> None:
        """Take the next samples.

        Parameters
        ----------
        samples_uv : ndarray, shape (channels, samples)
            Raw signal in µV.
        off : collection of str
            Electrodes to ignore, because they have no contact.
        """
        if self.step is None:
            return
        self._pending = np.hstack([self._pending, samples_uv])
        usable = np.array([name not in off and not is_muscle(name) for name in self._channels])
        length = round(self._rate_hz)
        while self.step and self._pending.shape[1] >= length:
            hz, density = spectrum(self._pending[:, :length], self._rate_hz)
            bands = [density[:, (hz >= low) & (hz <= high)].sum(axis=1) for low, high in _BANDS_HZ]
            self._pending = self._pending[:, round(_HOP_S * length) :]
            self._judge(self.step, np.sqrt(np.column_stack(bands)), usable)

    def _judge(self, step: Step, sizes_uv: Floats, usable: NDArray[np.bool_]) -> None:
        if step == "still":
            self._still.append(sizes_uv)
            self._usual_uv = np.maximum(np.median(self._still, axis=0), 0.5)
        self._seen.append(bool(usable.any()) and self._shows(step, sizes_uv, usable))
        if self.progress >= 1 or len(self._seen) * _HOP_S >= _LIMIT_S[step]:
            self.results[step] = "passed" if self.progress >= 1 and usable.any() else "unseen"
            self._advance()

    def _shows(self, step: Step, sizes_uv: Floats, usable: NDArray[np.bool_]) -> bool:
        forward, sizes_uv = self._forward[usable], sizes_uv[usable]
        rise = sizes_uv / self._usual_uv[usable]
        front, back = forward >= forward.max() - 0.2, forward <= forward.min() + 0.2
        if step == "jaw":
            return bool(np.any((rise[:, _MUSCLE] > 2.5) & (sizes_uv[:, _MUSCLE] > 8)))
        if step == "blink":
            slow_uv = sizes_uv[:, _SLOW]
            # A tugged cable moves every electrode alike; a blink is largest at the front.
            behind_uv = 0.0 if np.any(front & back) else np.median(slow_uv[back])
            blinking = (rise[:, _SLOW] > 2) & (slow_uv > max(20.0, 1.5 * behind_uv))
            return bool(np.any(blinking & front))
        alpha, muscle = rise[back, _ALPHA].mean(), rise[back, _MUSCLE].mean()
        return bool(alpha > 1.4 * max(1.0, muscle))

    def _advance(self) -> None:
        self.step = next((step for step in STEPS if self.results[step] == "waiting"), None)
        self._seen, self._pending = [], self._pending[:, :0]
        if self.step:
            self.results[self.step] = "running"
