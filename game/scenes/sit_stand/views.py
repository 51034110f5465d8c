"""The three ways to see the scene, in the space of `skeleton`."""

from dataclasses import dataclass
from typing import Literal

from panda3d.core import LPoint3, LVector3, NodePath, TransformState

from game.engine.drawing import Triple
from game.engine.easing import lerp, smooth, span
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.parts.rig import turned
from game.scenes.sit_stand.person import Person
from game.scenes.sit_stand.skeleton import Place

Kind = Literal["side", "first", "headset"]

ONLOOKER = Place(LPoint3(1.75, 1.0, 0), turned(104))
"""Where the patient's own chair is, in a headset."""
_SEATED_EYES = LPoint3(0, -0.245, 1.24)
_OWN_PITCH_DEG = -25.0


@dataclass(frozen=True)
class View:
    viewpoint: Viewpoint
    across: LVector3
    """To the right, as it is seen."""
    toward_sun: Triple = (0.55, 0.4, 0.73)
    stars_at: tuple[LPoint3, LPoint3] = (LPoint3(0, -0.3, 1.65), LPoint3(0, -0.05, 1.76))
    """Above the body, while seated and while standing."""
    burst_m: float = 0.36
    butterfly_size: float = 2.6
    cue_distance_m: float = 1.5
    cue_rise: float = -0.14


def _triple(point: LPoint3) -> Triple:
    return point.x, point.y, point.z


VIEWS: dict[Kind, View] = {
    "side": View(Viewpoint((3.4, 1.45, 1.65), (0, 0.72, 1.02), 42.0), LVector3(-0.25, 0.97, 0)),
    "headset": View(
        Viewpoint(_triple(ONLOOKER.point(_SEATED_EYES)), (0, 0.75, 1.1), 62.0),
        ONLOOKER.turn.get_right(),
    ),
    "first": View(
        Viewpoint((0, 0, 0), _triple(LPoint3(turned(0, _OWN_PITCH_DEG).get_forward())), 68.0),
        LVector3.right(),
        toward_sun=(-0.5, -0.2, 0.84),
        stars_at=(LPoint3(0, 0.7, 0.6), LPoint3(0.05, 0.9, 1.7)),
        burst_m=0.28,
        butterfly_size=1.2,
        cue_distance_m=0.5,
        cue_rise=0.42,
    ),
}


def view_for(setup: SceneSetup) -> Kind:
    """Choose the view.

    One that rises would be sickening in a headset, and is what reduced motion rules out.
    """
    if setup.immersive:
        return "headset"
    return "first" if setup.options.get("view") == "first" and not setup.reduced_motion else "side"


def follow_eyes(world: NodePath, person: Person, reach: float) -> None:
    """Move the world so that the person's eyes are at the origin: on the knees, then the goal."""
    # Leaning brings the head over the knees.
    seated_deg = lerp(-44, -62, smooth(span(person.rise, 0, 0.28)))
    pitch_deg = lerp(lerp(seated_deg, -10, smooth(span(person.rise, 0.3, 0.9))), 4, reach)
    eyes = TransformState.make_pos_hpr(
        person.eye_point(), LVector3(0, pitch_deg - _OWN_PITCH_DEG, 0)
    )
    world.set_transform(eyes.get_inverse())
