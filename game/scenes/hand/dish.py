"""A glass, a bowl or a pot that a task fills, and the stream that fills it."""

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.drawing import rgb
from game.engine.easing import clamp, lerp
from game.scenes.parts.props import Props, bounds, set_size
from game.scenes.parts.shadows import add_shadow

SHADOW_OFFSET = LVector3(0.008, -0.006, 0.0012)
"""From the foot of a thing on the table to the middle of its shadow."""
_SHADOW_M = 0.075
_HIGHEST_M = 0.118
LID_DEG, SWITCH_DEG = 104.0, 72.0
"""How far a lid opens, and a switch."""


class Dish:
    """What a task leaves behind. It reads its sizes from the parts that `tools.art.home` names.

    With no name it is empty, for a task that leaves nothing.
    """

    def __init__(self, props: Props, parent: NodePath, name: str, tint: str = "") -> None:
        self.name, self.node = name, parent.attach_new_node("dish")
        self.thing = self.node.attach_new_node("nothing")
        if name:
            self.thing = props.add(name, self.node, "gloss", tint=tint)
            add_shadow(self.node, LPoint3(SHADOW_OFFSET), _SHADOW_M, 0.4)
        self._done, self._fill, self.plant = (
            self.thing.find(f"**/{name}_{role}") for role in ("done", "fill", "grow")
        )
        if self._done:
            self._done.hide()
        glass = self.thing.find(f"**/{name}_glass")
        self._see_through = not glass.is_empty()
        low, high = bounds(self._fill, self.thing) if self._fill else (LPoint3(), LPoint3())
        self.radius_m, self._floor_m, self._full_m = high.x, low.z, high.z
        self.surface_m = self._full_m
        """The height of what it holds."""
        tops_m = [bounds(part, self.thing)[1].z for part in (glass, self.plant) if part]
        self.mouth_m = min(max(self._full_m + 0.015, 0.05, *tops_m), _HIGHEST_M)
        """A height that is clear of its rim."""
        self.smallest = 0.45
        """The size of its plant before any care."""
        self.level = self._from = 0.0
        self._to = 1.0

    def aim(self, start: float, end: float) -> None:
        """Set the levels, from 0 to 1, between which a task fills it."""
        self._from, self._to = start, max(start, end)
        self.level = start

    def fill(self, progress: float) -> None:
        """Raise its level, or grow its plant, as far as its task has come."""
        self.grow(progress)
        if self._fill and not self.plant:
            self.surface_m = lerp(self._floor_m, self._full_m, self.level)
            width = lerp(0.88 if self._see_through else 0.55, 1.0, self.level**0.6)
            set_size(self._fill, float(self.level > 0.01))
            self._fill.set_scale(width, width, max(self.level, 0.01))

    def grow(self, progress: float) -> None:
        """Grow its plant, if it has one, and leave what it holds as it is."""
        self.level = lerp(self._from, self._to, progress)
        if self.plant:
            set_size(self.plant, lerp(self.smallest, 1.0, self.level))

    def cloud(self, progress: float) -> None:
        """Lighten what it holds, as milk does tea."""
        self._fill.set_color_scale(1 + 0.2 * progress, 1 + 0.7 * progress, 1 + 1.9 * progress, 1)

    def garnish(self) -> None:
        """Show it as it stands on the shelf, with all that a finished task leaves in it."""
        self.fill(1.0)
        if self._done:
            self._done.show()
        for view in self.thing.find_all_matches(f"**/{self.name}_on[1-9]"):
            view.hide()
        if lid := self.thing.find(f"**/{self.name}_lid"):
            lid.set_p(-LID_DEG if lid.get_y() > 0 else -SWITCH_DEG)


class Stream:
    """A liquid or a shower of grains, which falls straight down."""

    def __init__(self, props: Props, parent: NodePath, colour: str, *, grains: bool) -> None:
        self._node = props.add("grains" if grains else "stream", parent, "glow")
        self._node.set_color_scale(*rgb(colour), 1)
        self._node.hide()

    def run(
        self, start: LPoint3, end_m: float, time_s: float, during: tuple[float, float], width: float
    ) -> None:
        """Show it at one moment. It starts and stops at the two times of `during`."""
        head, tail = (clamp((time_s - edge) / 0.14) for edge in during)
        length_m = (start.z - end_m) * (head - tail)
        set_size(self._node, float(length_m > 0.002))
        if length_m > 0.002:
            self._node.set_pos(start.x, start.y, lerp(start.z, end_m, tail))
            self._node.set_scale(1.4 * width, 1.4 * width, length_m)
            self._node.set_h(time_s * 2900)
