"""What lies behind the movement: a model with baked light, the countryside, and the time of day."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from panda3d.core import CullBinManager, NodePath, SamplerState, TransparencyAttrib

from game.engine.drawing import (
    Lighting,
    Triple,
    apply_look,
    load_model,
    mix,
    set_lighting,
    set_unlit,
    shader,
)
from game.engine.easing import smooth
from game.engine.scene import SceneSetup
from game.engine.view.backdrop import put_in_backdrop

HOURS = ("morning", "noon", "evening", "dusk")
"""The views that follow one another from round to round."""
_TINTS: dict[str, Triple] = {
    "morning": (1.0, 0.99, 0.97),
    "noon": (0.97, 1.0, 1.0),
    "evening": (1.0, 0.94, 0.84),
    "dusk": (0.90, 0.83, 0.82),
    "night": (0.92, 0.82, 0.70),
    "autumn": (1.0, 0.97, 0.90),
    "winter": (0.96, 0.98, 1.0),
}
"""What each view's light does to the displayed colours of everything near."""
_CHANGE_S = 1.3
_DIMMEST = 0.6
_LIGHT = Lighting(sun=(0.50, 0.45, 0.37), sky=(0.62, 0.63, 0.66), ground=(0.44, 0.42, 0.39))


class Scenery:
    """Lights everything under `root`, and draws some models and the countryside under `parent`.

    With a plain backdrop it draws nothing, and the light never changes. Add further scenery
    under `node`, so that it dims with the rest and is part of the backdrop.
    """

    def __init__(
        self,
        root: NodePath,
        parent: NodePath,
        setup: SceneSetup,
        toward_sun: Triple,
        views: tuple[str, ...] = HOURS,
    ) -> None:
        self._root, self._setup = root, setup
        self._light = replace(_LIGHT, toward_sun=toward_sun)
        apply_look(root, self._light, setup.quality)
        self.node = parent.attach_new_node("scenery")
        put_in_backdrop(self.node)
        self.baked = self.node.attach_new_node("baked")
        """Holds what has its light baked in, which takes the tint of the hour."""
        self.outside = self.node.attach_new_node("outside")
        self.outside.set_depth_write(False)
        self.outside.set_bin(_late_bin(), 1)
        self._views = views
        self._before = self._now = views[0]
        self._old: NodePath = NodePath()
        self._new: NodePath = NodePath()
        self._change = 1.0

    def read(self, *models: str) -> Iterator[None]:
        """Add models with baked light, and the first view, one in each step of the building."""
        if self._setup.plain:
            return
        for model in models:
            surfaces = self._baked_model(model)
            surfaces.reparent_to(self.baked)
            surfaces.set_bin(_late_bin(), 0)
            yield
        # The later views are read now too, since a round's first frame must not wait for one.
        for view in self._views:
            load_model(f"view_{view}")
            yield
        self._change_view(self._views[0], progress=1.0)

    @property
    def busy_s(self) -> float:
        """Return how long the light will still be changing."""
        return (1 - self._change) * _CHANGE_S

    def begin_round(self, number: int) -> None:
        view = self._views[(number - 1) % len(self._views)]
        if view != self._now and not self._setup.plain:
            self._change_view(view, progress=0.0)

    def dim(self, share: float) -> None:
        """Darken the scenery, by a share of the most, so that the movement stands out."""
        brightness = 1 - (1 - _DIMMEST) * share
        self.node.set_color_scale(brightness, brightness, brightness, 1)

    def update(self, dt_s: float) -> None:
        if self._change < 1:
            self._change = min(self._change + dt_s / _CHANGE_S, 1.0)
            self._show()

    def _change_view(self, view: str, *, progress: float) -> None:
        self._old.remove_node()
        self._old, self._new = self._new, self._baked_model(f"view_{view}")
        if self._old:
            _make_opaque(self._old)
        self._new.reparent_to(self.outside)
        self._new.set_transparency(TransparencyAttrib.M_alpha)
        self._new.set_bin(_late_bin(), 2)
        self._before, self._now, self._change = self._now, view, progress
        self._show()

    def _show(self) -> None:
        share = smooth(self._change)
        tint = mix(_TINTS[self._before], _TINTS[self._now], share)
        self.baked.set_color_scale(*tint, 1)
        light = self._light
        sun, sky, ground = (_tinted(each, tint) for each in (light.sun, light.sky, light.ground))
        set_lighting(self._root, replace(light, sun=sun, sky=sky, ground=ground))
        self._new.set_alpha_scale(share)
        if share >= 1:
            self._old.remove_node()
            _make_opaque(self._new)

    def _baked_model(self, name: str) -> NodePath:
        model = set_unlit(load_model(name))
        for part in model.find_all_matches("**/+GeomNode"):
            for picture in part.find_all_textures():
                part.set_shader(shader("picture"))
                # Mipmaps stop floorboards shimmering, and cost a software renderer dearly.
                fine = self._setup.quality != "low"
                picture.set_minfilter(
                    SamplerState.FT_linear_mipmap_linear if fine else SamplerState.FT_linear
                )
                picture.set_anisotropic_degree(8 if fine else 1)
        return model


@cache
def _late_bin() -> str:
    """Return the name of a bin that is drawn after the solid things and before the see-through.

    Large surfaces go there, since a software renderer then textures only their pixels that show.
    """
    bins = CullBinManager.get_global_ptr()
    bins.add_bin("late", CullBinManager.BT_fixed, bins.get_bin_sort("transparent") - 1)
    return "late"


def _make_opaque(view: NodePath) -> None:
    view.clear_transparency()
    view.clear_bin()
    view.clear_color_scale()


def _tinted(light: Triple, tint: Triple) -> Triple:
    """Apply a tint of displayed colours to a light, which is linear."""
    return light[0] * tint[0] ** 2, light[1] * tint[1] ** 2, light[2] * tint[2] ** 2
