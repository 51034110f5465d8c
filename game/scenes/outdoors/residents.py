"""The painted plants, animals and buildings of a world. None comes or goes during a game."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from panda3d.core import LPoint3, LVector3, NodePath, SamplerState, Texture

from game.bundle import ASSETS
from game.engine.drawing import set_shown
from game.engine.scene import Viewpoint
from game.engine.view.backdrop import keep_in_front
from game.scenes.outdoors.painted import backdrop, cards, load_picture, order_at
from game.scenes.outdoors.settings import Setting
from game.therapy.worlds import Growth, World

Kind = Literal["animal", "swimmer", "plant", "thing"]

_PLAN = (1280, 720)
_ANIMALS = ("animal", "swimmer")
_SKY_M = 120.0
_NEAR_M = 7.0
"""What floats past the boat goes behind those that stand nearer than this."""
_REFLECTION = (0.55, 0.66, 0.74, 0.46)
_REFLECTIONS_ORDER = 12


@dataclass(frozen=True)
class Spot:
    """Where a picture stands, in the pixels of a 1280x720 view from the scene's viewpoint."""

    picture: str
    """Its name under assets/pictures."""
    x: float
    """Of its middle."""
    y: float
    """Of its foot, from the top. Above the horizon it is in the sky."""
    height: float
    """A negative height mirrors it from left to right."""
    kind: Kind = "animal"
    """Plants sway, and swimmers drift. Animals keep out of each other's close-ups."""
    find: str = ""
    """The find that brings it. With none it is always there."""

    @classmethod
    def of(cls, find: str, x: float, y: float, height: float, kind: Kind = "animal") -> "Spot":
        """Return the spot of a find whose picture has its name."""
        return cls(f"finds/{find}", x, y, height, kind, find)


def spots_held(
    spots: Sequence[Spot], world: World, growth: Growth, near: tuple[float, float, float]
) -> list[Spot]:
    """Return the spots of all that a world holds.

    After the course, the day's find stands larger and nearer, and animals make way for it.
    `near` gives its x, its y and its greatest height, in pixels.
    """
    held, today = world.holds(growth), world.newest(growth)
    spots = [spot for spot in spots if not spot.find or spot.find in held]
    if today.variety is None:
        return spots
    (sitter,) = (spot for spot in spots if spot.find == today.id)
    crowding = [spot for spot in spots if spot.kind in _ANIMALS and abs(spot.x - near[0]) < 150]
    others = [spot for spot in spots if spot is not sitter and spot not in crowding]
    height = min(2.1 * abs(sitter.height), near[2])
    return [*others, replace(sitter, x=near[0], y=near[1], height=height)]


@dataclass
class _Resident:
    spot: Spot
    node: NodePath
    foot: LPoint3
    size_m: tuple[float, float]
    lamps: NodePath | None
    foliage: str = ""


class Residents:
    """Draws what stands at some spots. `root` must give them the shader input `time_s`."""

    def __init__(self, root: NodePath, viewpoint: Viewpoint, *, water: bool) -> None:
        self._viewpoint, self._water = viewpoint, water
        self._lit = root.attach_new_node("lamps")
        self._node = root.attach_new_node("residents")
        self._all: list[_Resident] = []
        self._foliage = ""

    def settle(
        self, spots: Iterable[Spot], setting: Setting, turns_deg: Sequence[float] = ()
    ) -> Iterator[None]:
        """Add the residents, one in each step of the building.

        Plants that are always there stand again at each of `turns_deg`, for a headset.
        """
        self.dress(setting)
        for spot in spots:
            self._all.append(self._stand(spot))
            self._give_foliage(self._all[-1])
            yield
        for turn_deg in turns_deg:
            behind_the_patient = self._node.attach_new_node("turned")
            behind_the_patient.set_h(turn_deg)
            for each in self._all:
                if not each.spot.find:
                    each.node.instance_to(behind_the_patient)

    def dress(self, setting: Setting) -> None:
        """Take a setting's light at once, and its foliage over the next frames."""
        self._node.set_color_scale(*setting.plants, 1)
        set_shown(self._lit, setting.lamps)
        self._foliage = setting.foliage

    def hide(self, find: str) -> None:
        """Hide one find, which is drawn elsewhere, and show all the others."""
        for each in self._all:
            for node in filter(None, (each.node, each.lamps)):
                set_shown(node, not find or each.spot.find != find)

    def update(self, time_s: float) -> None:
        """Move what swims or flies a little, too slowly to draw the eyes."""
        # One picture is read in a frame, so that none is long.
        if due := next((each for each in self._all if each.foliage != self._foliage), None):
            self._give_foliage(due)
        for each in self._all:
            if each.foot.z or each.spot.kind == "swimmer":
                phase, reach_m = time_s / 5 + each.spot.x, 0.012 * each.foot.y
                rise = 0.4 * math.cos(1.7 * phase) if each.foot.z else 0.0
                each.node.set_pos(each.foot + LVector3(math.sin(phase), 0, rise) * reach_m)

    def close_up(self, find: str) -> Viewpoint | None:
        """Return a view of a find's last spot alone, or None if it has no spot here."""
        subject = next((each for each in self._all[::-1] if each.spot.find == find), None)
        if subject is None:
            return None
        for each in self._all:
            in_the_way = each.foot.y < subject.foot.y or each.spot.kind in _ANIMALS
            if each.spot.find != find and in_the_way:
                each.node.stash()
                if each.lamps:
                    each.lamps.stash()
        width_m, height_m = subject.size_m
        # Of something on a pole, the top is the subject.
        seen_m = 1.5 * width_m if height_m > 2.5 * width_m else height_m
        middle = subject.foot + LVector3(0, 0, height_m - 0.54 * seen_m)
        distance_m = (middle - LPoint3(*self._viewpoint.eye)).length()
        half_m = 0.68 * max(seen_m, 0.66 * width_m)
        fov_deg = 2 * math.degrees(math.atan(half_m / distance_m))
        # Turned to the eye, or one at the side of the view would look narrow.
        for node in filter(None, (subject.node, subject.lamps)):
            node.set_h(-math.degrees(math.atan2(subject.foot.x, subject.foot.y)))
        eye, background = self._viewpoint.eye, self._viewpoint.background
        return Viewpoint(eye, (middle.x, middle.y, middle.z), fov_deg, background)

    def _give_foliage(self, resident: _Resident) -> None:
        name, resident.foliage = resident.spot.picture, self._foliage
        resident.node.set_texture(_variant(name, self._foliage) or load_picture(name), 1)

    def _stand(self, spot: Spot) -> _Resident:
        picture = load_picture(spot.picture)
        if spot.kind != "plant":
            # It is small on screen, where the nearest reduction alone would look ragged.
            picture.set_minfilter(SamplerState.FT_linear_mipmap_linear)
        foot, metres_per_pixel = ground_at(self._viewpoint, spot.x, spot.y)
        height_m = abs(spot.height) * metres_per_pixel
        width_m = height_m * picture.get_x_size() / picture.get_y_size()
        frame = np.array([(0, 0, 0), (math.copysign(width_m, spot.height), 0, 0), (0, 0, height_m)])
        node, order = self._node.attach_new_node(spot.find or spot.picture), order_at(foot.y)
        node.set_pos(foot)
        card = backdrop(node, cards(picture, [frame]), order, *["SWAY"] * (spot.kind == "plant"))
        if self._water and foot.z == 0:
            mirrored = cards(picture, [frame], _REFLECTION)
            backdrop(node, mirrored, _REFLECTIONS_ORDER, "RIPPLE 0.022").set_sz(-0.6)
        lamps = None
        if lights := _variant(spot.picture, "lights"):
            lamps = backdrop(self._lit, cards(lights, [frame]), order + 1)
            lamps.set_pos(foot)
        if self._water and foot.y < _NEAR_M:
            for part in filter(None, (card, lamps)):
                keep_in_front(part)
        return _Resident(spot, node, foot, (width_m, height_m), lamps)


def ground_at(viewpoint: Viewpoint, x: float, y: float) -> tuple[LPoint3, float]:
    """Return the place that a pixel of a 1280x720 view shows, and the metres to a pixel there."""
    eye = LPoint3(*viewpoint.eye)
    ahead = (LPoint3(*viewpoint.look_at) - eye).normalized()
    right = ahead.cross(LVector3.up()).normalized()
    per_pixel = 2 * math.tan(math.radians(viewpoint.vertical_fov_deg / 2)) / _PLAN[1]
    aside = right * (x - _PLAN[0] / 2) + right.cross(ahead) * (_PLAN[1] / 2 - y)
    ray = ahead + aside * per_pixel
    if ray.z >= 0:
        return eye + ray * _SKY_M, _SKY_M * per_pixel
    depth_m = -eye.z / ray.z
    return LPoint3(eye.x + ray.x * depth_m, eye.y + ray.y * depth_m, 0), depth_m * per_pixel


def _variant(name: str, variant: str) -> Texture | None:
    """Return a picture's autumn, winter or lights, if it has any."""
    exists = variant and (ASSETS / "pictures" / f"{name}.{variant}.jpg").is_file()
    return load_picture(f"{name}.{variant}") if exists else None
