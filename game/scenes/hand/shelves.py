"""The things that a patient's home holds, each in its own place round the window."""

from collections.abc import Collection

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.drawing import Triple
from game.engine.scene import Viewpoint
from game.scenes.hand.dish import LID_DEG
from game.scenes.hand.repertoire import STARTERS
from game.scenes.parts import sizes
from game.scenes.parts.props import Props, bounds, set_size
from game.scenes.parts.shadows import small_shadow
from game.therapy.worlds import Growth
from game.therapy.worlds.home import WORLD

_TABLE_M, _WALL_M = sizes.TABLE_HEIGHT_M, sizes.WALL_Y_M
_SIZE = 0.86
"""Things that wait are a little smaller than life, so that all of them fit into the view."""
_HANGING = ("stained_glass", "ivy")
_ON_SHOW = LPoint3(0, _WALL_M - 0.02, sizes.SILL_M)
_TALLEST_M = 0.19
"""What is higher than this is the cord of a hanging thing."""


def _row(names: str, xs: tuple[float, ...], y: float, z: float) -> dict[str, Triple]:
    """Place things in pairs from the middle outward, the first of each pair on the left."""
    return {
        name: (xs[index // 2] * (1 if index % 2 else -1), y, z)
        for index, name in enumerate(names.split())
    }


_ACROSS, _BACK = (0.51, 0.645, 0.78), _WALL_M - 0.085
PLACES = (
    _row("juice music_box soup radio kettle washing_up", _ACROSS, _BACK - 0.02, _TABLE_M)
    | _row("breakfast album biscuits savings baking paints", _ACROSS, _BACK, sizes.SHELVES_M[0])
    | _row("coffee sewing records ship lemonade clock", _ACROSS, _BACK, sizes.SHELVES_M[1])
    | _row("cake jam vase fish", (0.2, 0.345), _WALL_M - 0.19, _TABLE_M)
    | _row("robin basil geranium orchid", (0.19, 0.3), _WALL_M - 0.03, sizes.SILL_M)
    | _row("stained_glass ivy", (0.26,), _WALL_M + 0.02, 1.1)
    | _row("fruit cat", (0.37,), 0.75, _TABLE_M)
    | _row("lamp salad", (0.51,), 0.62, _TABLE_M)
    | _row("tea dice", (0.41,), 0.5, _TABLE_M)
)


class Shelves:
    """Draws what the home holds at one growth. None of it moves."""

    def __init__(self, parent: NodePath, props: Props, growth: Growth) -> None:
        held = {*STARTERS, *(find.id for find in WORLD.found(growth))}
        self._things: dict[str, NodePath] = {}
        shadow = small_shadow(0.34)
        for name in (name for name in PLACES if name in held):
            place = self._things[name] = parent.attach_new_node(name)
            thing = props.add(name, place, "gloss")
            if name not in _HANGING:
                low, high = bounds(thing, place)
                under = shadow.copy_to(place)
                under.set_scale(0.62 * (high.x - low.x), 0.58 * (high.y - low.y), 1)
                under.set_pos(0.004, -0.004, 0.0015)
            for lit in thing.find_all_matches(f"**/{name}_on?"):
                lit.hide()
            if (lid := thing.find(f"**/{name}_lid")) and lid.get_y() > 0:
                lid.set_p(-LID_DEG)
                thing.find_all_matches(f"**/{name}_on0").show()
            place.set_pos(*PLACES[name])
            place.set_scale(_SIZE)
            # Each faces the patient, but for the robin, which is best seen from the side.
            place.set_h(-115 if name == "robin" else -20 * place.get_x() / place.get_y())
        self._away: Collection[str] = ()

    def lend(self, names: Collection[str]) -> None:
        """Leave empty the places of the things that are on the table, and fill the others."""
        if names != self._away:
            self._away = names
            for name, thing in self._things.items():
                set_size(thing, float(name not in names))

    def show_off(self, name: str) -> Viewpoint:
        """Set one thing alone in the window, open or switched on, and return a view of it."""
        self.lend(self._things.keys() - {name})
        place = self._things[name]
        place.set_pos_hpr(_ON_SHOW, LVector3(-115 if name == "robin" else 14, 0, 0))
        place.find_all_matches(f"**/{name}_on0").show()
        low, high = bounds(place.get_child(0), place)
        height_m = min(high.z, _TALLEST_M)
        place.set_scale(0.16 / max(height_m, 0.8 * (high.x - low.x)))
        if name in _HANGING:
            place.set_z(_ON_SHOW.z + 0.02)
        middle_m = _ON_SHOW.z + 0.075
        return Viewpoint((0, _ON_SHOW.y - 0.4, middle_m + 0.1), (0, _ON_SHOW.y, middle_m), 34)
