"""The person on the chair: a skinned body, two hands and a face."""

from collections.abc import Iterator

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.drawing import add_model, load_model, rgb, set_finish, set_shown
from game.engine.easing import bump, smooth, span
from game.engine.scene import SceneSetup
from game.scenes.parts.avatars import AVATARS
from game.scenes.parts.hand import SIDES, Hand, Side, read_hand
from game.scenes.parts.rig import control_joints, turned
from game.scenes.parts.shadows import as_shadow
from game.scenes.parts.skin_tones import apply_skin_tone
from game.scenes.plain import on_dark
from game.scenes.sit_stand import skeleton
from game.scenes.sit_stand.skeleton import Place, on_side

_BLINK_EVERY_S, _BLINK_S = 4.3, 0.22
_PALE_TROUSERS = "#e6ebf0"
"""For a dark plain backdrop, against which the legs must stand out."""
_CLOTHES = {part for avatar in AVATARS for part in avatar.clothes}
_HEAD_PARTS = {part for avatar in AVATARS for part in avatar.head}


def read_person(setup: SceneSetup, *, own: bool) -> Iterator[None]:
    """Read a person's models, one in each step of building a scene."""
    weight = "_low" * (setup.quality == "low")
    for name in (f"person_{AVATARS[setup.avatar].build}{weight}", f"head{weight}"):
        load_model(name)
        yield
    yield from read_hand(setup.quality, far=not own)


class Person:
    """The patient's avatar. To pose it, call `take_posture` and then `place_hand` for each hand.

    With `own`, this is the body that the patient looks down at, and it has no head.
    """

    def __init__(self, parent: NodePath, setup: SceneSetup, *, own: bool) -> None:
        self.node = parent.attach_new_node("person")
        avatar, weight = AVATARS[setup.avatar], "_low" * (setup.quality == "low")
        body = add_model(f"person_{avatar.build}{weight}", self.node)
        trousers = _PALE_TROUSERS if setup.plain and on_dark(setup) else avatar.trousers
        _dress(body, _CLOTHES, {"top": avatar.top, "trousers": trousers} | avatar.clothes)
        as_shadow(body.find("**/shadow"))
        self.hands = {side: Hand(self.node, side, setup, far=not own, bare=True) for side in SIDES}
        self._head = load_model(f"head{weight}")
        _dress(self._head, _HEAD_PARTS, avatar.head)
        self._eyes, self._smile, self._grin = (
            self._head.find(f"**/{part}") for part in ("eyes", "smile", "grin")
        )
        if not own:
            self._head.reparent_to(self.node)
            apply_skin_tone(self._head.find("**/skin"), setup.skin_tone)
            set_finish(self._head.find("**/skin"), "skin")
        self.rise = 0.0
        self.bones = skeleton.trunk_and_legs(*skeleton.posture(0.0))
        names = [*self.bones, *(f"{side}_{bone}" for side in SIDES for bone in ("arm", "forearm"))]
        self._joints = dict(zip(names, control_joints(body, names), strict=True))
        self.look(0.0, 0.0, glad=False)

    def take_posture(self, rise: float, breath_deg: float = 0.0) -> None:
        """Pose the trunk and the legs, from seated (0) to standing (1)."""
        hips, lean_deg = skeleton.posture(rise)
        self.rise, self.bones = rise, skeleton.trunk_and_legs(hips, lean_deg + breath_deg)
        self._move(self.bones)

    def rest(self, rise: float) -> None:
        """Take a posture with both hands idle."""
        self.take_posture(rise)
        for side in SIDES:
            self.place_hand(side, self.resting_hand(side))

    def resting_hand(self, side: Side) -> Place:
        """Return an idle hand's place: on the thigh while seated, and hanging while standing."""
        sign, thigh = SIDES[side], self.bones[f"{side}_thigh"]
        along_m = 0.17 + 0.07 * smooth(span(self.rise, 0, 0.35))
        on_thigh = Place(
            thigh.point(LPoint3(0.02 * sign, along_m, 0.1 - 0.06 * (along_m - 0.17))),
            turned(6 * sign, 0, 10 * sign) * thigh.turn,
        )
        shoulder = self.bones["chest"].point(on_side(skeleton.SHOULDER, side))
        hanging = Place(shoulder + LVector3(0.065 * sign, 0.06, -0.53), turned(0, -78, 0))
        hanging = Place(hanging.at, turned(roll=80 * sign) * hanging.turn)
        share = smooth(span(self.rise, 0.45, 0.95))
        at, turn = on_thigh.toward(hanging, share)
        return Place(at + LVector3(0.03 * sign, 0.03, 0) * bump(share), turn)

    def place_hand(self, side: Side, place: Place) -> None:
        arm = skeleton.arm(self.bones["chest"], side, place.at)
        self._move(arm)
        self.hands[side].node.set_pos_quat(*place)
        self.hands[side].aim_forearm(arm[f"{side}_forearm"].at)

    def place_grasp(self, side: Side, place: Place, held: LPoint3) -> Place:
        """Place a hand with its wrist a little extended, and return its place.

        It turns as little as it must from `place`, about the point `held` of the hand.
        """
        target = place.point(held)
        for _ in range(3):
            forearm = skeleton.arm(self.bones["chest"], side, place.at)[f"{side}_forearm"]
            turn = skeleton.sound_wrist(place.turn, forearm.turn.get_forward(), side)
            place = Place(LPoint3(target - turn.xform(LVector3(held))), turn)
        forearm = skeleton.arm(self.bones["chest"], side, place.at)[f"{side}_forearm"]
        place = Place(place.at, skeleton.sound_wrist(place.turn, forearm.turn.get_forward(), side))
        self.place_hand(side, place)
        return place

    def look(self, right_deg: float, up_deg: float, *, glad: bool) -> None:
        """Turn the head, which keeps most of its bearing as the trunk leans, and set the smile."""
        chest = self.bones["chest"]
        pitch = up_deg + 0.4 * chest.turn.get_hpr().y
        self._head.set_pos_quat(chest.point(skeleton.NECK), turned(-right_deg, pitch))
        set_shown(self._grin, glad)
        set_shown(self._smile, not glad)

    def eye_point(self) -> LPoint3:
        return self.bones["chest"].point(skeleton.NECK) + LVector3(skeleton.EYES)

    def blink(self, time_s: float) -> None:
        self._eyes.set_sz(1 - 0.9 * bump((time_s % _BLINK_EVERY_S) / _BLINK_S))

    def _move(self, bones: dict[str, Place]) -> None:
        for name, place in bones.items():
            self._joints[name].set_pos_quat(*place)


def _dress(model: NodePath, optional: set[str], colours: dict[str, str]) -> None:
    """Colour the parts that are worn, and take the other optional ones away."""
    for part in optional - colours.keys():
        for unworn in model.find_all_matches(f"**/{part}"):
            unworn.remove_node()
    for part, colour in colours.items():
        model.find(f"**/{part}").set_color_scale(*rgb(colour), 1)
