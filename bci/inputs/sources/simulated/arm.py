"""The simulated patient's weak arm, as surface EMG shows it after a stroke.

Its muscles never fall silent, are slow to let go, tense together, and differ in size from day to
day. Mains hum, the heartbeat and knocks on the cable lie over them.
"""

from collections.abc import Sequence

import numpy as np

from bci.inputs.sources.simulated.gestures import REACTION_S, Gesture, perform, release
from bci.signal.channels.kinds import AGONIST_WORDS
from bci.signal.recording import Floats

DEFAULT_MUSCLES = ("EMG flexors", "EMG extensors")

_FIRST_IF_UNNAMED = ("close", "left", "sit")
_TONE_UV, _BAND_HZ = 5.0, (20.0, 250.0)
_EFFORT = (1.5, 3.5)  # over the tone
_TOGETHER, _LINGERS, _LINGER_S = 0.35, 0.25, 7.0
_HEART_UV, _HEART_HZ = 25.0, 1.2
_KNOCK_UV, _HUM_UV, _MAINS_HZ = 600.0, 15.0, 50.0


class Arm:
    """Makes the EMG of some muscles, shape (muscles, samples), from the cues so far.

    An arm that does not try knocks its cable at each cue instead, which also stirs the hum.
    """

    def __init__(
        self, muscles: Sequence[str], rate_hz: float, rng: np.random.Generator, *, tries: bool
    ) -> None:
        from scipy.signal import butter  # slow to load, and the first screen lists the profiles

        self._muscles, self._tries = muscles, tries
        self._rows = {name: row for row, name in enumerate((*muscles, "knock"))}
        self._trial_rng, self._noise_rng = rng.spawn(2)
        self._sizes_uv = _TONE_UV * rng.lognormal(0, 0.4, (len(muscles), 1))
        self._strength = rng.lognormal(0, 0.25)
        edges_hz = (_BAND_HZ[0], min(_BAND_HZ[1], 0.45 * rate_hz))
        self._sections = butter(2, edges_hz, "bandpass", fs=rate_hz, output="sos")
        self._gain = np.sqrt(rate_hz / 2 / (edges_hz[1] - edges_hz[0]))
        self._state = np.zeros((len(self._sections), len(muscles), 2))
        self._gestures: list[Gesture] = []

    def follow(self, name: str | None, time_s: float) -> None:
        """Begin the effort of a class after a human delay, or let go with None or rest."""
        rng, gestures = self._trial_rng, self._gestures
        start_s = time_s + rng.uniform(*REACTION_S)
        held = [each.amounts for each in gestures if each.stop_s > start_s + 1 and each.fall_s < 1]
        release(gestures, start_s)
        for amounts in held:
            # Letting go makes a burst of its own, in every muscle.
            burst = dict.fromkeys(self._muscles, max(amounts.values()) / 2)
            gestures.append(Gesture(burst, start_s, 0.1, 0.2, start_s + 0.15))
        if name in (None, "rest"):
            return
        if not self._tries:
            gestures.append(Gesture({"knock": 1.0}, start_s, 0.03, 0.25, start_s + 0.03))
            return
        effort, acting = self._strength * rng.uniform(*_EFFORT), self._acting(name or "")
        amounts = {each: effort * (1.0 if each in acting else _TOGETHER) for each in self._muscles}
        gestures.append(Gesture(amounts, start_s, rng.uniform(0.15, 0.4), 0.5))
        tone = {each: _LINGERS * amount for each, amount in amounts.items()}
        gestures.append(Gesture(tone, start_s, 1.0, _LINGER_S))

    def take(self, times_s: Floats) -> Floats:
        from scipy.signal import sosfilt

        scales = np.ones((len(self._rows), len(times_s)))
        perform(self._gestures, times_s, scales, self._rows)
        knock = scales[-1] - 1
        white = self._noise_rng.standard_normal((len(times_s), len(self._muscles))).T
        noise, self._state = sosfilt(self._sections, white, zi=self._state)
        beat_s = (times_s * _HEART_HZ % 1 - 0.5) / _HEART_HZ
        heart_uv = _HEART_UV * (1 - (beat_s / 0.015) ** 2) * np.exp(-((beat_s / 0.015) ** 2) / 2)
        hum_uv = _HUM_UV * (1 + 0.5 * np.sin(times_s / 5) + 10 * knock)
        others_uv = heart_uv + _KNOCK_UV * knock + hum_uv * np.sin(2 * np.pi * _MAINS_HZ * times_s)
        return np.asarray(self._sizes_uv * self._gain * scales[:-1] * noise + others_uv)

    def _acting(self, name: str) -> Sequence[str]:
        """Return the muscles that make a movement: by their names, or else every other one."""
        words = AGONIST_WORDS.get(name, ("thigh",))
        named = [each for each in self._muscles if any(word in each.lower() for word in words)]
        return named or self._muscles[name not in _FIRST_IF_UNNAMED :: 2] or self._muscles
