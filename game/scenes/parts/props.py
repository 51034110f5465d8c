"""Copies of the small things in a model."""

from panda3d.core import LPoint3, NodePath, TransparencyAttrib

from game.engine.drawing import Finish, load_model, rgb, set_finish


class Props:
    """Hands out copies of the named parts of one model."""

    def __init__(self, model: str) -> None:
        self._model = load_model(model)

    def add(
        self, name: str, parent: NodePath, finish: Finish = "matte", *, tint: str = ""
    ) -> NodePath:
        """Add a copy of a part. `tint` colours those of its own parts that are made to take one."""
        copy = self._model.find(f"**/{name}").copy_to(parent)
        set_finish(copy, finish)
        for white in copy.find_all_matches(f"**/{name}_tint") if tint else ():
            white.set_color_scale(*rgb(tint), 1)
        if glass := copy.find(f"**/{name}_glass"):
            glass.set_transparency(TransparencyAttrib.M_alpha)
            glass.set_depth_write(False)
            # After the shadows, which would otherwise be drawn over it.
            glass.set_bin("fixed", 1)
        return copy


def bounds(node: NodePath, seen_from: NodePath) -> tuple[LPoint3, LPoint3]:
    """Return the least and the greatest corner of the box round a node, in another's space."""
    low, high = LPoint3(), LPoint3()
    node.calc_tight_bounds(low, high, seen_from)
    return low, high


def set_size(node: NodePath, size: float) -> None:
    """Scale it, or hide it where the scale would be too near zero to invert."""
    if size < 0.02:
        node.hide()
    else:
        node.show()
        node.set_scale(size)
