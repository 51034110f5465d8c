"""Where the person's bones are. They face +Y, with the origin on the floor between the ankles.

The feet are not bones, since they never move: the knees are worked out from them.
"""

import math
from typing import NamedTuple

from panda3d.core import LPoint3, LQuaternion, LVector3

from game.engine.easing import clamp, lerp, smooth, span
from game.scenes.parts.hand import FOREARM_M, SIDES, UPPER_ARM_M, Side
from game.scenes.parts.rig import between, middle_joint, pointing, turned

THIGH_M = SHIN_M = 0.41
ANKLE = LPoint3(0.115, 0, 0.085)
"""The right one, as with `HIP` and `SHOULDER`."""
HIP = LPoint3(0.088, 0, 0)
"""On the pelvis, as is `WAIST`."""
WAIST = LPoint3(0, 0, 0.15)
SHOULDER = LPoint3(0.172, -0.005, 0.315)
"""On the chest, as is `NECK`."""
NECK = LPoint3(0, 0.0, 0.41)
EYES = LPoint3(0, 0.09, 0.135)
"""On the head."""

LIFT_OFF = 0.3
"""The share of a rise that is spent leaning forward, still on the seat."""
_SEATED, _STANDING = LPoint3(0, -0.335, 0.545), LPoint3(0, -0.008, 0.903)
_DEEPEST_LEAN_DEG = 43.0
_EXTENSION_DEG, _ULNAR_DEG = (10.0, 40.0), (-12.0, 22.0)


class Place(NamedTuple):
    at: LPoint3
    turn: LQuaternion

    def point(self, local: LPoint3) -> LPoint3:
        return LPoint3(self.at + self.turn.xform(LVector3(local)))

    def toward(self, other: "Place", share: float) -> "Place":
        at = self.at + LVector3(other.at - self.at) * share
        return Place(at, between(self.turn, other.turn, share))


def on_side(point: LPoint3, side: Side) -> LPoint3:
    return LPoint3(point.x * SIDES[side], point.y, point.z)


def posture(rise: float) -> tuple[LPoint3, float]:
    """Return the hips' place and the trunk's lean in degrees, from seated (0) to standing (1).

    The nose goes over the toes before the hips leave the seat, and the trunk straightens last.
    """
    forward, up = smooth(span(rise, LIFT_OFF, 0.95)), smooth(span(rise, LIFT_OFF - 0.02, 1))
    hips = LPoint3(0, lerp(_SEATED.y, _STANDING.y, forward), lerp(_SEATED.z, _STANDING.z, up))
    lean = smooth(span(rise, 0, 0.42)) * smooth(span(rise, 1, 0.42))
    return hips, _DEEPEST_LEAN_DEG * lean


def trunk_and_legs(hips: LPoint3, lean_deg: float) -> dict[str, Place]:
    """Return the place of each bone of the trunk and the legs, by name.

    Limbs point along +Y. The pelvis and the chest have the scene's axes while upright.
    """
    pelvis = Place(hips, turned(pitch=-0.7 * lean_deg))
    bones = {"pelvis": pelvis, "chest": Place(pelvis.point(WAIST), turned(pitch=-1.1 * lean_deg))}
    for side, sign in SIDES.items():
        hip, ankle = pelvis.point(on_side(HIP, side)), on_side(ANKLE, side)
        knee = middle_joint(ankle, hip, (SHIN_M, THIGH_M), LVector3(0.05 * sign, 1, 0.3))
        bones[f"{side}_thigh"] = _limb(hip, knee, LVector3.right())
        bones[f"{side}_shin"] = _limb(knee, ankle, LVector3.right())
    return bones


def arm(chest: Place, side: Side, wrist: LPoint3) -> dict[str, Place]:
    shoulder = chest.point(on_side(SHOULDER, side))
    outward = chest.turn.xform(LVector3(0.55 * SIDES[side], -0.6, -0.55))
    elbow = middle_joint(wrist, shoulder, (FOREARM_M, UPPER_ARM_M), LVector3(outward))
    hinge = LVector3(wrist - shoulder).cross(-outward)
    return {
        f"{side}_arm": _limb(shoulder, elbow, hinge),
        f"{side}_forearm": _limb(elbow, wrist, hinge),
    }


def sound_wrist(turn: LQuaternion, forearm: LVector3, side: Side) -> LQuaternion:
    """Return the hand's turn that is nearest to `turn` and within a grasping wrist's range."""
    along = LVector3(turn.conjugate().xform(forearm))
    extension_deg = clamp(math.degrees(math.asin(clamp(-along.z, -1, 1))), *_EXTENSION_DEG)
    ulnar_deg = clamp(SIDES[side] * math.degrees(math.atan2(-along.x, along.y)), *_ULNAR_DEG)
    allowed = turned(SIDES[side] * ulnar_deg, -extension_deg).get_forward()
    axis, correction = allowed.cross(along), LQuaternion()
    if axis.normalize():
        correction.set_from_axis_angle(allowed.angle_deg(along), axis)
    return correction * turn


def _limb(start: LPoint3, end: LPoint3, hinge: LVector3) -> Place:
    along = LVector3(end - start)
    return Place(start, pointing(along, hinge.cross(along)))
