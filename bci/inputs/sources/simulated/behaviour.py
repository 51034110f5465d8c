"""What the simulated patient does: imagine, look, blink and clench, each after a human delay."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bci.inputs.sources.simulated.gestures import REACTION_S, Gesture, perform, release
from bci.inputs.sources.simulated.head import GENERATORS
from bci.language import N_
from bci.signal.recording import Floats

_ROWS = {name: row for row, name in enumerate(GENERATORS)}
_RESTING = np.array([[generator.resting] for generator in GENERATORS.values()])


@dataclass(frozen=True)
class Profile:
    description: str
    depth: tuple[float, float] = (0.0, 0.0)
    """The share of its amplitude that a rhythm loses in imagery: a range, drawn for each trial."""
    lapses: float = 0.0
    """The share of trials in which the mind wanders."""
    looks: bool = False
    clenches: bool = False
    attends: bool = False
    """Visual alpha follows the target, or where a central arrow points, with the eyes still."""
    watches: bool = False
    """The motor rhythm falls on seeing the limb move."""
    other_side: bool = False
    """A hand's rhythm falls in the hemisphere on its own side, as it may after a stroke."""
    arm: Literal["tries", "still"] | None = None
    """What the arm does, if it wears EMG electrodes."""


PROFILES = {
    "good": Profile(N_("Good control"), depth=(0.55, 0.8), lapses=0.05),
    "weak": Profile(N_("Weak control"), depth=(0.1, 0.4), lapses=0.2),
    "none": Profile(N_("No control")),
    "eyes": Profile(N_("Only moves the eyes"), looks=True),
    "jaw": Profile(N_("Only clenches the jaw"), clenches=True),
    "attention": Profile(N_("Only attends to the target's side"), attends=True),
    "watching": Profile(N_("Only reacts to seeing the limb move"), watches=True),
    "other-side": Profile(
        N_("Control from the other hemisphere"), depth=(0.55, 0.8), lapses=0.05, other_side=True
    ),
    "arm": Profile(N_("Good control, and a flicker of muscle"), (0.55, 0.8), 0.05, arm="tries"),
    "still-arm": Profile(N_("Good control, with a still arm"), (0.55, 0.8), 0.05, arm="still"),
}

ACTS = ("blink", "jaw", "eyes_closed")

# How far each rhythm desynchronises. Left and right follow the physiology: the opposite
# hemisphere leads. The other pairs are made separable, which in people they hardly are.
_IMAGERY: dict[str, dict[str, float]] = {
    "left": {"mu_right": 1.0, "beta_right": 0.9, "mu_left": 0.1},
    "right": {"mu_left": 1.0, "beta_left": 0.9, "mu_right": 0.1},
    "close": {"mu_left": 1.0, "mu_right": 1.0, "beta_left": 0.1, "beta_right": 0.1},
    "open": {"beta_left": 1.0, "beta_right": 1.0, "mu_left": 0.1, "mu_right": 0.1},
    "wrist": {"mu_left": 0.9, "mu_right": 0.9, "beta_left": 0.5, "beta_right": 0.5},
    "feet": {"mu_feet": 1.0, "beta_feet": 1.0, "mu_left": -0.2, "mu_right": -0.2},
    "stand": {"beta_feet": 1.1, "mu_left": -0.5, "mu_right": -0.5},
    "sit": {"mu_feet": 1.1, "beta_left": -0.5, "beta_right": -0.5},
}
_SEEN_DEPTH = 0.45
_LEFTWARD = ("left", "close", "wrist", "stand", "feet")


class Behaviour:
    """Gives the amplitude of each signal generator over time, from the cues so far."""

    def __init__(self, profile: Profile, rng: np.random.Generator) -> None:
        self._profile = profile
        # Apart, so that the order of cues and reads changes none of the draws.
        self._trial_rng, self._blink_rng, self._jaw_rng = rng.spawn(3)
        self._next_blink_s = self._blink_rng.uniform(2, 8)
        self._next_swallow_s = self._jaw_rng.uniform(30, 120)
        self._cued: list[Gesture] = []
        self._seen: list[Gesture] = []
        self._shown: str | None = None
        self._acted: list[Gesture] = []
        self._blinks: list[Gesture] = []
        self._swallows: list[Gesture] = []

    def follow(self, name: str | None, time_s: float) -> None:
        start_s = time_s + self._trial_rng.uniform(*REACTION_S)
        release(self._cued, start_s)
        self._shown = name
        if name is None or name not in _IMAGERY or self._profile.attends:
            return
        profile, rng = self._profile, self._trial_rng
        depth = rng.uniform(*profile.depth) * (0.1 if rng.random() < profile.lapses else 1.0)
        amounts = {rhythm: -depth * share for rhythm, share in self._rhythms(name).items()}
        self._cued.append(Gesture(amounts, start_s, rng.uniform(0.3, 0.7), 0.6))
        if profile.looks:
            gaze = rng.uniform(0.7, 1.3) * (-1 if name in _LEFTWARD else 1)
            self._cued.append(Gesture({"gaze": gaze}, start_s, 0.05, 0.05))
            self._cued.append(_blink(start_s + rng.uniform(0.1, 1.5), rng.uniform(0.7, 1.2)))
        if profile.clenches:
            near, far = ("jaw_left", "jaw_right")[:: 1 if name in _LEFTWARD else -1]
            force = rng.uniform(0.5, 1.1)
            self._cued.append(Gesture({near: force, far: force / 5}, start_s, 0.15, 0.15))

    def attend(self, placement: float, time_s: float) -> None:
        """Attend to a target at `placement`, from -1 (left) to 1, until the next `follow`.

        Any target lowers occipital alpha a little. One at a side lowers it over the opposite
        hemisphere and raises it over the same one, and so does a movement's sign in the centre.
        """
        if self._profile.attends:
            pointed = (-1 if self._shown in _LEFTWARD else 1) * (self._shown in _IMAGERY)
            shift = 0.6 * float(np.sign(placement) or pointed)
            amounts = {"alpha_left": -0.15 - shift, "alpha_right": -0.15 + shift}
            self._cued.append(Gesture(amounts, time_s + REACTION_S[0], 0.3, 0.6))

    def watch(self, name: str, extent: float, time_s: float, length_s: float) -> None:
        """See the limb make a share `extent` of a class's movement, for `length_s`."""
        if self._profile.watches and name in _IMAGERY and extent:
            depth, start_s = _SEEN_DEPTH * extent, time_s + REACTION_S[0]
            amounts = {rhythm: -depth * share for rhythm, share in _IMAGERY[name].items()}
            self._seen.append(Gesture(amounts, start_s, 0.125, 0.125, start_s + length_s))

    def act(self, name: str | None, time_s: float) -> None:
        start_s = time_s + REACTION_S[1]
        self._acted = [gesture for gesture in self._acted if gesture.start_s < start_s]
        release(self._acted, start_s)
        if name == "blink":
            self._acted += [_blink(start_s + 0.9 * count, 1.1) for count in range(6)]
        elif name == "jaw":
            self._acted.append(Gesture({"jaw_left": 1, "jaw_right": 1}, start_s, 0.15, 0.15))
        elif name == "eyes_closed":
            self._acted.append(Gesture({"alpha_left": 2, "alpha_right": 2}, start_s, 0.8, 0.5))

    def scales(self, times_s: Floats) -> Floats:
        """Return the amplitudes at `times_s`, shape (generators, samples). Time only goes on."""
        self._fidget(times_s[-1])
        scales = np.repeat(_RESTING, len(times_s), axis=1)
        for gestures in (self._cued, self._seen, self._acted, self._blinks, self._swallows):
            perform(gestures, times_s, scales, _ROWS)
        return scales

    def _rhythms(self, name: str) -> dict[str, float]:
        shares = _IMAGERY[name]
        if not self._profile.other_side:
            return shares
        if name in ("left", "right"):
            return _IMAGERY["right" if name == "left" else "left"]
        return {rhythm: share for rhythm, share in shares.items() if not rhythm.endswith("left")}

    def _fidget(self, until_s: float) -> None:
        while self._next_blink_s <= until_s:
            self._blinks.append(_blink(self._next_blink_s, self._blink_rng.uniform(0.6, 1.1)))
            self._next_blink_s += 2 + self._blink_rng.exponential(6)
        while (start_s := self._next_swallow_s) <= until_s:
            force = self._jaw_rng.uniform(0.2, 0.6)
            amounts = {"jaw_left": force, "jaw_right": force}
            self._swallows.append(Gesture(amounts, start_s, 0.1, 0.2, start_s + 0.4))
            self._next_swallow_s += self._jaw_rng.uniform(45, 150)


def _blink(start_s: float, size: float) -> Gesture:
    return Gesture({"eyelids": size}, start_s, 0.12, 0.24, start_s + 0.12)
