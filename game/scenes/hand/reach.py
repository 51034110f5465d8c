"""Where a right arm's joints go, so that every task is done as a therapist would teach it.

A task says where a thing is and how the forearm is turned. The wrist's angles are then set, never
left to chance, and the elbow stays on the table. Points are from the middle of the work.
"""

import math
from typing import NamedTuple

from panda3d.core import LPoint3, LQuaternion, LVector3

from game.engine.easing import clamp, lerp
from game.scenes.parts.hand import FOREARM_M, UPPER_ARM_M
from game.scenes.parts.rig import pointing, turned

SHOULDER = LPoint3(0.19, -0.4, 0.25)
ELBOW_M = 0.044
"""The height of an elbow that rests on the table."""
GRASP_DEG = 20.0
"""The wrist's extension in a grasp, at which the fingers are strongest."""
THUMB_UP_DEG = 90.0
_MOST_ULNAR_DEG, _MOST_RADIAL_DEG = 20.0, 10.0
_PASSES = 7


class Bearing(NamedTuple):
    """How the hand is carried on the forearm."""

    roll_deg: float = THUMB_UP_DEG
    """The forearm's turn: 0 is palm down, and 180 palm up."""
    extension_deg: float = GRASP_DEG
    upright: float = 0.0
    """How far the wrist bends sideways to keep a cup level as the forearm rises, from 0 to 1."""

    def toward(self, other: "Bearing", share: float) -> "Bearing":
        return Bearing(*(lerp(mine, its, share) for mine, its in zip(self, other, strict=True)))


class Reach(NamedTuple):
    """Where the wrist is, and how the hand is turned."""

    wrist: LPoint3
    turn: LQuaternion
    bearing: Bearing

    def point(self, in_hand: LVector3 | LPoint3) -> LPoint3:
        return LPoint3(self.wrist + self.turn.xform(LVector3(in_hand)))


def elbow_for(wrist: LPoint3) -> LPoint3:
    """Return the elbow's place: on the table or, in a long reach, as near to it as can be."""
    line = SHOULDER - wrist
    length_m = min(line.length(), FOREARM_M + UPPER_ARM_M - 1e-3)
    line.normalize()
    along_m = (FOREARM_M**2 - UPPER_ARM_M**2 + length_m**2) / (2 * length_m)
    middle, radius_m = wrist + line * along_m, math.sqrt(FOREARM_M**2 - along_m**2)
    outward = LVector3.up().cross(line).normalized()
    down = outward.cross(line)
    lowered = clamp((ELBOW_M - middle.z) / (radius_m * down.z), -1, 0.95)
    return middle + (down * lowered + outward * math.sqrt(1 - lowered**2)) * radius_m


def from_wrist(wrist: LPoint3, bearing: Bearing) -> Reach:
    """Return the reach that has its wrist at a place."""
    forearm = (wrist - elbow_for(wrist)).normalized()
    rise_deg = math.degrees(math.asin(forearm.z)) * math.sin(math.radians(bearing.roll_deg))
    ulnar_deg = clamp(rise_deg * bearing.upright, -_MOST_RADIAL_DEG, _MOST_ULNAR_DEG)
    bent = turned(-ulnar_deg, bearing.extension_deg) * turned(roll=bearing.roll_deg)
    return Reach(wrist, bent * pointing(forearm, LVector3.up()), bearing)


def reach(in_hand: LVector3 | LPoint3, target: LPoint3, bearing: Bearing) -> Reach:
    """Return the reach that brings a point of the hand to a target."""
    wrist = target + LVector3(0.06, -0.06, 0)
    for _ in range(_PASSES):
        turn = from_wrist(wrist, bearing).turn
        wrist += (target - turn.xform(LVector3(in_hand)) - wrist) * 0.8
    return Reach(LPoint3(target - turn.xform(LVector3(in_hand))), turn, bearing)
