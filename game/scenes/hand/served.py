"""What finished tasks have made, which stays on the table beside the work."""

from collections.abc import Sequence

from panda3d.core import LPoint3, LVector3

from game.engine.easing import bump, lerp, smooth, span
from game.scenes.hand.dish import Dish
from game.scenes.parts.props import set_size

BESIDE = ((-0.1, 0.21), (-0.215, 0.115), (0.02, 0.25), (-0.19, 0.27), (-0.07, 0.33), (0.13, 0.29))
"""The places of one arm's dishes. They are on the side away from it, so that none is behind it."""
BEYOND = ((-0.02, 0.24), (0.11, 0.27), (-0.02, 0.37))
"""Those of each of two arms."""
BESIDE_PEDESTAL = ((-0.2, 0.2), (-0.28, 0.09), (0.1, 0.26), (-0.24, 0.31), (-0.13, 0.33))
"""Those of a wrist that lifts, whose tall things would hide what stood straight behind them."""
_SIZE = 0.8
MANY = ("saucer", "planter", "basket")
"""Of any other dish there is one, so the old one goes when the next is set out."""


class Served:
    """Moves dishes to their places during a change of task. The oldest makes room for the next."""

    def __init__(self, places: Sequence[tuple[float, float]]) -> None:
        self._free = [LPoint3(x, y, 0) for x, y in places]
        self._standing: list[tuple[Dish, LPoint3]] = []
        self._going: list[Dish] = []
        self._coming: list[tuple[Dish, LPoint3, LPoint3]] = []

    @property
    def names(self) -> set[str]:
        return {dish.name for dish, _place in self._standing}

    def add(self, dish: Dish) -> None:
        """Find a place for a dish, which `move` then takes it to."""
        if not self._free:
            self._clear(*self._standing[0])
        place = self._free.pop(0)
        self._standing.append((dish, place))
        self._coming.append((dish, dish.node.get_pos(), place))

    def make_way_for(self, name: str) -> None:
        """Clear away the dish of a name, if there can be only one."""
        for dish, place in list(self._standing):
            if dish.name == name and name not in MANY:
                self._clear(dish, place)

    def move(self, share: float) -> None:
        """Show the change at a share of its time. With 1 it is over."""
        for dish, start, end in self._coming:
            gone = smooth(span(share, 0, 0.7))
            dish.node.set_pos(start + (end - start) * gone + LVector3(0, 0, 0.02 * bump(gone)))
            dish.node.set_scale(lerp(1, _SIZE, gone))
        for dish in self._going:
            set_size(dish.node, _SIZE * smooth(span(share, 0.35, 0)))
        if share >= 1:
            for dish in self._going:
                dish.node.remove_node()
            self._going, self._coming = [], []

    def _clear(self, dish: Dish, place: LPoint3) -> None:
        self._standing.remove((dish, place))
        self._free.insert(0, place)
        self._going.append(dish)
