"""A skinned hand on a sleeved arm."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from panda3d.core import CullFaceAttrib, LPoint3, LQuaternion, LVector3, NodePath

from game.bundle import ASSETS
from game.engine.drawing import Triple, add_model, load_model, rgb, set_finish
from game.engine.easing import clamp
from game.engine.scene import Quality, SceneSetup
from game.scenes.parts.avatars import AVATARS
from game.scenes.parts.rig import control_joints, pointing, turned
from game.scenes.parts.skin_tones import apply_skin_tone

Side = Literal["left", "right"]

SIDES: dict[Side, int] = {"left": -1, "right": 1}
FOREARM_M = 0.26
UPPER_ARM_M = 0.29
DIGITS = ("thumb", "index", "middle", "ring", "little")


@dataclass(frozen=True)
class Grip:
    """Poses from open to closed, for a right hand. A left hand is its mirror image."""

    poses: NDArray[np.float64]
    """(poses, digits, joints, heading pitch roll)"""
    hand_hpr: Triple
    """How the hand is turned when the thing that it holds is upright."""
    centres: tuple[LPoint3, ...]
    """Where that thing is in the hand, at each pose after the open one."""


@cache
def load_grip(name: str) -> Grip:
    text = (ASSETS / "models" / "hand_grips.json").read_text(encoding="utf-8")
    found = json.loads(text)["grips"][name]
    centres = tuple(LPoint3(*centre) for centre in found.get("centres", ()))
    return Grip(np.array(found["poses"]), tuple(found.get("hand_hpr", (0, 0, 0))), centres)


def _model_for(quality: Quality, *, far: bool) -> str:
    if quality != "low":
        return "hand"
    return "hand_far" if far else "hand_low"


def read_hand(quality: Quality, *, far: bool = False) -> Iterator[None]:
    """Read the hand's model, as one step of building a scene."""
    load_model(_model_for(quality, far=far))
    yield


class Hand:
    """A hand in the patient's skin tone and sleeve. One that is seen from `far` is plainer.

    Place `node`: it is the wrist, with the fingers along +Y and the back of the hand up +Z.
    Grips are `fist`, `relax` (flat to loosely curled), `ball`, `cup` and `fruit`.
    """

    def __init__(
        self,
        parent: NodePath,
        side: Side,
        setup: SceneSetup,
        *,
        far: bool = False,
        bare: bool = False,
    ) -> None:
        self.node = parent.attach_new_node(f"{side}-hand")
        self._model = model = add_model(_model_for(setup.quality, far=far), self.node)
        if side == "left":
            model.set_sx(-1)
            model.set_attrib(CullFaceAttrib.make_reverse())
        names = [f"{digit}{joint}" for digit in DIGITS for joint in (1, 2, 3)]
        self.forearm, *self.joints = control_joints(model, ["forearm", *names])
        self._straight = [LQuaternion(joint.get_quat()) for joint in self.joints]
        self._shown: tuple[object, ...] = ()
        skin, self.shadow = model.find("**/skin"), model.find("**/shadow")
        self._upper_arm = model.find("**/upper_arm")
        apply_skin_tone(skin, setup.skin_tone)
        set_finish(skin, "skin")
        self.shadow.hide()
        self._upper_arm.hide()
        if bare:
            model.find("**/sleeve").remove_node()
        else:
            for cloth in (model.find("**/sleeve"), self._upper_arm):
                cloth.set_color_scale(*rgb(AVATARS[setup.avatar].top), 1)
        self.close(0.0)

    def close(self, amount: float, grip: str = "fist", *, loosened: float = 0.0) -> None:
        """Close a grip by an amount, from 0 (open) to 1.

        `loosened` opens the fingers again by a share, while the thumb holds on.
        """
        wanted = (grip, round(amount, 3), round(loosened, 3))
        if wanted == self._shown:
            return
        self._shown, poses = wanted, load_grip(grip).poses
        angles = _along(poses, amount)
        if loosened:
            angles[1:] = _along(poses, amount * (1 - loosened))[1:]
        self._bend(angles)

    def change_grip(
        self, old: str, new: str, share: float, *, closures: tuple[float, float] = (0.0, 0.0)
    ) -> None:
        """Go part of the way from one grip to another, each closed as far as `closures` says."""
        self._shown = ()
        ends = _along(load_grip(old).poses, closures[0]), _along(load_grip(new).poses, closures[1])
        self._bend(_along(np.array(ends), share))

    def aim_forearm(self, elbow: LPoint3) -> None:
        """Bend the wrist, so that the arm leads to a point in the parent's space."""
        local = self._model.get_relative_point(self.node.get_parent(), elbow)
        self.forearm.set_quat(pointing(-LVector3(local), LVector3.up()))

    def hang_from(self, shoulder: LPoint3, elbow: LPoint3) -> None:
        """Show the whole arm, by way of an elbow up to a shoulder in the parent's space."""
        self.aim_forearm(elbow)
        parent = self.node.get_parent()
        self._upper_arm.show()
        self._upper_arm.set_pos(parent, elbow)
        self._upper_arm.look_at(parent, shoulder)

    def _bend(self, angles: NDArray[np.float64]) -> None:
        rows = angles.reshape(-1, 3).tolist()
        for joint, straight, bend in zip(self.joints, self._straight, rows, strict=True):
            joint.set_quat(turned(*bend) * straight)


def _along(poses: NDArray[np.float64], amount: float) -> NDArray[np.float64]:
    place = clamp(amount) * (len(poses) - 1)
    index = min(int(place), len(poses) - 2)
    return np.asarray(poses[index] + (poses[index + 1] - poses[index]) * (place - index))
