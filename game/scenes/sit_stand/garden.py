"""What a patient's garden holds, each thing in its own place.

The garden has a space of its own, in which the side view looks along +Y, through the origin.
"""

import math
from collections.abc import Iterator

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.drawing import rgb, set_unlit
from game.engine.scene import SceneSetup, Viewpoint
from game.engine.view.backdrop import keep_in_front
from game.scenes.parts.props import Props, bounds
from game.scenes.parts.shadows import small_shadow
from game.therapy.worlds import Growth
from game.therapy.worlds.garden import WORLD

FLOWERS = {
    "tulips": ("#f2404a", 0.42),
    "lavender": ("#9a7cf0", 0.5),
    "sunflowers": ("#ffd12e", 1.55),
    "roses": ("#f7709f", 0.7),
    "poppies": ("#ff4f2e", 0.44),
    "irises": ("#5f6ff0", 0.62),
    "dahlias": ("#ff9430", 0.72),
    "lupins": ("#d666d9", 1.0),
    "hydrangeas": ("#8fb8ff", 0.72),
}
"""Each flower's first colour, and its height in metres."""
TREES = {
    "cherry_tree": "#c41f3a",
    "pear_tree": "#c9d14f",
    "plum_tree": "#7a3f8c",
    "lemon_tree": "#ffe03d",
    "peach_tree": "#ffa46b",
}
"""The colour of each tree's fruit."""
_VARIETIES = {
    "white": "#fffdf5",
    "apricot": "#ffc08a",
    "lilac": "#d4b0f7",
    "yellow": "#ffe85c",
    "burgundy": "#a8244f",
    "coral": "#ff8578",
}
PLACES = {
    "tulips": (-2.0, 0.85), "cherry_tree": (-3.5, 5.6), "lavender": (1.25, 0.1),
    "lettuces": (1.4, 1.25), "sunflowers": (2.95, 5.6), "bench": (-2.2, 2.1),
    "pear_tree": (4.1, 5.6), "roses": (-2.9, 1.2), "tomatoes": (1.95, 2.7),
    "poppies": (-2.0, -0.1), "pond": (2.2, 0.85), "plum_tree": (-5.65, 5.6),
    "irises": (2.95, 1.15), "beans": (3.0, 3.9), "shed": (5.35, 5.5),
    "lemon_tree": (-3.2, 3.7), "dahlias": (-3.85, 2.7), "beehive": (-5.0, 4.4),
    "pumpkins": (2.55, 2.1), "lupins": (-4.05, 4.1), "peach_tree": (0.2, 5.7),
    "arch": (1.7, 5.7), "hydrangeas": (3.75, 2.5), "wheelbarrow": (1.9, -0.15),
    "table": (3.95, 3.9), "bird_bath": (-2.9, 2.0), "hedgehog": (-1.55, -0.42),
    "hens": (0.15, 0.8), "sundial": (-0.1, 2.6), "rabbit": (0.8, -0.4),
    "dovecote": (-4.55, 5.7), "peacock": (1.7, 4.0),
}  # fmt: skip
"""The lawn behind the person stays empty, so that the movement stands out."""
_SIZE = 0.78
"""Things are smaller than life, so that a whole course of them fits into the view."""
_PLANTS_IN_BED = {"low": 4, "medium": 8, "high": 8}
_MADE_AT = ((0.45, -0.55), (-1.3, -0.75), (0.12, -0.85), (-1.72, -0.5), (1.25, -0.7), (1.6, -0.62))
_BED_M = (0.4, 0.27)
_ON_SHOW = (-3.0, 1.0, 0.0)
_ORIGIN, _HEADING_DEG = LPoint3(0, 0.56, 0), 104.7
_UNSHADED = ("pond", "pumpkins")


def place_in_garden(node: NodePath) -> NodePath:
    """Give a node in the sitter's space the garden's space."""
    node.set_pos_hpr(_ORIGIN, LVector3(_HEADING_DEG, 0, 0))
    return node


def petal_colours(growth: Growth) -> dict[str, str]:
    """Return each flower's colour: its first, or that in which it was last planted."""
    bred = {f.id: _VARIETIES[f.variety.id] for f in WORLD.found_by_effort(growth) if f.variety}
    if variety := (today := WORLD.newest(growth)).variety:
        bred[today.id] = _VARIETIES[variety.id]
    return {name: colour for name, (colour, _height_m) in FLOWERS.items()} | bred


def grown_in(growth: Growth) -> list[str]:
    """Return the flowers and the trees that visits have brought, the newest first."""
    finds = (*WORLD.found_by_effort(growth), WORLD.newest(growth))
    names = dict.fromkeys(find.id for find in reversed(finds))
    grown = [name for name in names if name in FLOWERS or name in TREES]
    return grown if FLOWERS.keys() & names else [*grown, next(iter(FLOWERS))]


def add_flower(things: Props, name: str, colour: str, parent: NodePath) -> NodePath:
    """Add one plant, 1 m high and facing -Y."""
    plant = set_unlit(things.add(name, parent))
    plant.set_two_sided(True)
    plant.find(f"**/{name}_petals").set_color_scale(*rgb(colour), 1)
    return plant


class Garden:
    """Draws what the garden holds at one growth, and a row of what was made in it."""

    def __init__(self, parent: NodePath, things: Props, setup: SceneSetup) -> None:
        self._parent, self._models, self._setup = parent, things, setup
        self._things: dict[str, NodePath] = {}
        self._shadows = parent.attach_new_node("shadows")
        self._made: list[NodePath] = []

    def plant(self) -> Iterator[None]:
        """Add the garden's things, one in each step of the building."""
        parent, things, growth = self._parent, self._models, self._setup.growth
        plants = _PLANTS_IN_BED[self._setup.quality]
        colours, shadow = petal_colours(growth), small_shadow(0.26)
        for name in dict.fromkeys(find.id for find in WORLD.found(growth)):
            if name in FLOWERS:
                thing = _bed(things, name, colours[name], plants, parent)
            else:
                thing = set_unlit(things.add(name, parent))
            thing.set_pos(*PLACES[name], 0)
            thing.set_scale(_SIZE)
            self._things[name] = thing
            if name not in FLOWERS and name not in _UNSHADED:
                low, high = bounds(thing, thing)
                under = shadow.copy_to(self._shadows)
                under.set_scale((high.x - low.x) / 2, (high.y - low.y) / 2, 1)
                under.set_pos(thing.get_pos() + LVector3(0.06 * high.z, 0.04 * high.z, 0.004))
            yield
        self._shadows.flatten_strong()

    def surround_sitter(self) -> Iterator[None]:
        """Add the row of what was made, and let all that is nearer than the sitter hide them."""
        for thing in self._things.values():
            if thing.get_y() < 0:
                keep_in_front(thing)
        for name in self._setup.made[-len(_MADE_AT) :]:
            self.add_made(name)
            yield

    def add_made(self, goal: str) -> None:
        """Stand an activity's result at the terrace's edge: a pot of flowers, or a young tree."""
        growth = self._setup.growth
        name = goal if goal in FLOWERS or goal in TREES else grown_in(growth)[0]
        pot = self._parent.attach_new_node("made")
        keep_in_front(pot)
        set_unlit(Props("garden_chores").add("flower_pot", pot))
        for heading in (0, 120, 240) if name in FLOWERS else (0,):
            if name in FLOWERS:
                plant = add_flower(self._models, name, petal_colours(growth)[name], pot)
                plant.set_pos_hpr_scale((0, 0, 0.14), (0, 0, heading / 8 - 15), (0.34, 0.34, 0.34))
            else:
                plant = set_unlit(self._models.add(name, pot))
                plant.set_scale(0.5 / bounds(plant, pot)[1].z)
                plant.set_z(0.14)
        self._made.append(pot)
        if len(self._made) > len(_MADE_AT):
            self._made.pop(0).remove_node()
        for each, place in zip(self._made, _MADE_AT, strict=False):
            each.set_pos(*place, 0)

    def show_off(self, name: str, root: NodePath) -> Viewpoint:
        """Set one thing alone on the lawn, and return a view of it in `root`'s space."""
        for each in (self._shadows, *self._made, *self._things.values()):
            each.hide()
        thing = self._things[name]
        thing.show()
        thing.set_pos(*_ON_SHOW)
        low, high = bounds(thing, thing)
        if name.endswith("_tree") or name in ("dovecote", "bird_bath"):
            # What matters in these is at the top.
            low.z = 0.33 * high.z
        size_m = max(high.z - low.z, 0.84 * (high.x - low.x))
        middle = (low + high) / 2
        away = LVector3(0, -2.0, 0.35 if high.z > 0.7 * size_m else 1.1) * size_m
        eye, aim = (root.get_relative_point(thing, point) for point in (middle + away, middle))
        return Viewpoint((eye.x, eye.y, eye.z), (aim.x, aim.y, aim.z), 33)


def _bed(things: Props, name: str, colour: str, plants: int, parent: NodePath) -> NodePath:
    bed, height_m = parent.attach_new_node(name), FLOWERS[name][1]
    spread = (0.75 + 0.5 * height_m) * math.sqrt(plants / 8)
    soil = set_unlit(things.add("soil", bed))
    soil.set_scale(1.15 * spread * _BED_M[0], 1.15 * spread * _BED_M[1], 1)
    for index in range(plants):
        reach, angle = spread * math.sqrt((index + 0.5) / plants), index * 2.4
        plant = add_flower(things, name, colour, bed)
        plant.set_pos(reach * _BED_M[0] * math.cos(angle), reach * _BED_M[1] * math.sin(angle), 0)
        plant.set_h(35 * math.sin(index * 5.1))
        plant.set_scale(height_m * (0.92 + 0.16 * reach * math.sin(angle)))
    # One mesh is drawn much faster than twenty.
    bed.flatten_strong()
    return bed
