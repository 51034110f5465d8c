"""A right hand's bones and flesh, in centimetres.

The wrist is the origin, the fingers point along +Y, the back faces +Z and the thumb is at -X.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tools.art.modelling import Array, Joint, facing, rotation, sdf, vector
from tools.art.modelling.sdf import Shape, capsule, sphere, union

CM = 0.01
BARE_ARM_CM = 16.0


@dataclass(frozen=True)
class Digit:
    name: str
    points: Array
    """(4, 3): its three joints and its tip."""
    frames: Array
    """(3, 3, 3): each bone's rotation, with +Y along it and +Z through the nail's side."""
    radii: tuple[float, float, float, float]

    @cached_property
    def shape(self) -> Shape:
        bones, pads = [], []
        for index in range(3):
            start, end, back = self.points[index], self.points[index + 1], self.frames[index][:, 2]
            thick, thin = self.radii[index : index + 2]
            bones.append(capsule(start, end, thick, thin))
            along = np.outer((0.4, 0.85 if index == 2 else 0.62), end - start)
            pad_start, pad_end = start + along - back * 0.23
            pads.append(capsule(pad_start, pad_end, thin * 0.84))
            if index:
                pads.append(sphere(start + back * 0.2, thick * 0.8))
        return union(union(*bones), *pads, blend=0.2)


def _finger(
    name: str,
    knuckle: tuple[float, float, float],
    splay_deg: float,
    lengths: tuple[float, float, float],
    radii: tuple[float, float, float, float],
) -> Digit:
    frames = np.array([rotation(splay_deg, droop) for droop in (-10, -22, -28)])
    steps = frames[:, :, 1] * vector(lengths)[:, None]
    return Digit(name, np.cumsum([knuckle, *steps], axis=0), frames, radii)


def _thumb() -> Digit:
    points = vector([(-1.7, 1.9, -0.6), (-4.9, 4.9, -1.7), (-6.6, 7.5, -2.3), (-7.6, 9.5, -2.7)])
    frames = np.array([facing(step, (-0.75, -0.25, 0.62)) for step in np.diff(points, axis=0)])
    return Digit("thumb", points, frames, (1.55, 1.2, 1.04, 0.88))


SPLAY_DEG = (11, 1, -9, -21)
THUMB = _thumb()
FINGERS = (
    _finger("index", (-2.75, 9.0, 0.1), SPLAY_DEG[0], (4.2, 2.45, 1.65), (1.13, 1.0, 0.87, 0.77)),
    _finger("middle", (-0.65, 9.35, 0.35), SPLAY_DEG[1], (4.6, 2.8, 1.75),
            (1.12, 1.02, 0.89, 0.78)),
    _finger("ring", (1.35, 8.85, 0.15), SPLAY_DEG[2], (4.3, 2.65, 1.7), (1.05, 0.96, 0.84, 0.74)),
    _finger("little", (3.1, 7.95, -0.25), SPLAY_DEG[3], (3.4, 1.95, 1.5), (0.98, 0.86, 0.76, 0.67)),
)  # fmt: skip
DIGITS = (THUMB, *FINGERS)
WRIST, FOREARM, FIRST_DIGIT = range(3)
"""Places in the skeleton. Each digit has three joints."""


def skeleton() -> list[Joint]:
    """Return the hand's joints, in metres.

    The forearm hangs from the wrist, so that a scene places the hand itself.
    """
    joints = [Joint("wrist", None, np.zeros(3)), Joint("forearm", "wrist", np.zeros(3))]
    for digit in DIGITS:
        for index in range(3):
            parent = joints[-1].name if index else "wrist"
            name = f"{digit.name}{index + 1}"
            joints.append(Joint(name, parent, digit.points[index] * CM, digit.frames[index]))
    return joints


def palm() -> Shape:
    knuckles = [finger.points[0] for finger in FINGERS]
    shape = union(
        *(capsule((at[0] * 0.42, 1.6, 0), at - (0, 0.25, 0.1), 1.4, 1.1) for at in knuckles),
        blend=0.9,
    )
    cushions = (
        capsule((-2.6, 9.3, -0.65), (-0.4, 9.7, -0.45), 0.8),
        capsule((-0.4, 9.7, -0.45), (3.1, 8.3, -0.85), 0.8, 0.75),
        capsule((0, 3.5, -0.5), (0.2, 7.2, -0.4), 2.1, 2.7, squash=(1, 1, 0.36)),
    )
    heel = capsule((1.8, 2.3, -0.8), (3.0, 6.4, -0.75), 1.4, 1.05)
    thumb_muscle = capsule((-1.2, 2.5, -1.05), (-3.3, 4.3, -1.6), 1.55, 1.3)
    web = capsule((-2.5, 6.3, -0.3), (-4.4, 5.2, -1.4), 0.85, 0.7)
    shape = union(union(shape, *cushions, blend=0.6), heel, thumb_muscle, web, blend=0.85)
    for at in knuckles:
        tendon = capsule((at[0] * 0.5, 3.5, 0.95), at + vector((0, -0.3, 0.72)), 0.16, 0.22)
        shape = union(shape, sphere(at + vector((0, 0, 0.42)), 0.72), tendon, blend=0.4)
    # A forearm is narrowest just above the wrist, and swells toward the elbow.
    wrist = capsule((0, 0.3, -0.1), (0, -4, -0.1), 2.6, 2.55, squash=(1, 1, 0.74))
    belly = capsule((0, -4.5, -0.1), (0, 2 - BARE_ARM_CM, -0.1), 2.5, 3.35, squash=(1, 1, 0.8))
    arm = union(wrist, belly, blend=0.2)
    return union(shape, arm, sphere((1.6, -1.3, 0.6), 0.75), blend=0.95)


def flesh() -> Shape:
    """Return the whole hand's shape. Digits blend with the palm, and never with each other."""
    body = palm()

    def distance(points: Array) -> Array:
        base = body(points)
        blended = [
            sdf.smooth_min(base, digit.shape(points), 1.0 if digit is THUMB else 0.45)
            for digit in DIGITS
        ]
        return np.asarray(np.min(blended, axis=0))

    bounds = union(body, *(digit.shape for digit in DIGITS))
    return Shape(distance, bounds.low, bounds.high)
