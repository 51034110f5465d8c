"""Draws the distant scenery all round the patient, and fades it between settings."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from panda3d.core import NodePath, PTA_float, SamplerState

from game.engine.drawing import apply_look, grid_triangles, mesh_node, set_lighting
from game.engine.easing import smooth, span
from game.engine.scene import SceneSetup
from game.engine.view.backdrop import put_in_backdrop
from game.scenes.outdoors.painted import (
    awaited,
    backdrop,
    coverage,
    load_picture,
    read_ahead,
    read_picture,
)
from game.scenes.outdoors.settings import Setting
from game.scenes.outdoors.sky import Sky
from game.scenes.outdoors.weather import Weather

SHORE_M = 70.0
_CHANGE_S = 2.0
_COLUMNS = 64


class Landscape:
    """The sky, the far shore and the weather. It also lights the scene.

    The sky and the shore take the background bin's orders up to 9.
    """

    def __init__(self, root: NodePath, setup: SceneSetup, setting: Setting, *, water: bool) -> None:
        self._root, self._water, self._still = root, water, setup.reduced_motion
        self.setting = self._from = self._to = setting
        """The present colours, which may lie between two settings."""
        self.time_s, self._changed_s = 0.0, _CHANGE_S
        apply_look(root, setting.lighting, setup.quality)
        # The shaders read this array in place. A new input would make new states in every frame.
        self._clock = PTA_float.empty_array(1)
        self.waving = root.attach_new_node("waving")
        self.waving.set_shader_input("time_s", self._clock)
        put_in_backdrop(self.waving)
        self._all_round = setup.immersive
        self._old_shore: NodePath = NodePath()

    def build(self) -> Iterator[None]:
        for cloud in ("cloud_1", "cloud_2"):
            load_picture(cloud)
            yield
        decoding = read_ahead(f"shore_{self.setting.shore}")
        self._sky = Sky(self.waving, water=self._water)
        self._sky.colour(self.setting)
        yield
        yield from awaited(decoding)
        self._shore = self._new_shore(self.setting)
        yield
        self._weather = Weather(self.waving, self.setting, all_round=self._all_round)
        yield

    @property
    def changing(self) -> bool:
        return self._changed_s < _CHANGE_S

    def expect(self, setting: Setting) -> None:
        """Get ready for the next change of setting, so that its first frame is short."""
        if setting.shore != self._to.shore:
            read_ahead(f"shore_{setting.shore}")

    def change_to(self, setting: Setting) -> None:
        if setting is not self._to:
            self._from, self._to, self._changed_s = self.setting, setting, 0.0
            self._weather.change_to(setting)
            self._old_shore.remove_node()
            self._old_shore, self._shore = self._shore, self._new_shore(setting)
            self._shore.set_alpha_scale(0)
            for order, strip in enumerate(self._old_shore.children, 4):
                strip.set_bin("background", order)

    def update(self, dt_s: float) -> None:
        if not self._still:
            self.time_s += dt_s
            self._clock[0] = self.time_s
            self._sky.drift(self.time_s)
        if self.changing:
            self._changed_s += dt_s
            share = smooth(self._changed_s / _CHANGE_S)
            self.setting = self._from.mixed(self._to, share)
            set_lighting(self._root, self.setting.lighting)
            self._sky.colour(self.setting)
            self._weather.blend(share)
            self._shore.set_alpha_scale(span(share, 0, 0.75))
            self._old_shore.set_alpha_scale(span(share, 1, 0.25))
            if not self.changing:
                self._old_shore.remove_node()

    def _new_shore(self, setting: Setting) -> NodePath:
        shore = self.waving.attach_new_node("shore")
        backdrop(shore, _ring(setting.shore), 6).set_color_scale(*setting.shore_tint, 1)
        if self._water:
            mirrored = backdrop(shore, _ring(setting.shore), 7, "RIPPLE 0.007")
            mirrored.set_sz(-0.85)
            red, green, blue = setting.shore_tint
            mirrored.set_color_scale(0.74 * red, 0.84 * green, 0.9 * blue, 0.66)
        return shore


def _ring(name: str) -> NodePath:
    ring = NodePath("ring")
    for heading in (0, 120, 240):
        _strip(name).copy_to(ring).set_h(heading)
    return ring


@lru_cache(maxsize=1)
def _strip(name: str) -> NodePath:
    """Return a third of the shore, cut along the skyline so that no clear pixels are drawn."""
    picture = read_picture(f"shore_{name}")
    picture.set_wrap_u(SamplerState.WM_repeat)
    picture.set_minfilter(SamplerState.FT_linear)
    rows, width = picture.get_y_size(), picture.get_x_size()
    shown = np.flipud(coverage(picture).reshape(rows, _COLUMNS, -1).any(axis=2))
    tops = 1 - shown.argmax(axis=0) / rows
    tops = np.minimum(np.maximum(tops, np.roll(tops, 1)) + 0.01, 1)
    u = np.tile(np.linspace(0, 1, _COLUMNS + 1), 2)
    v = np.concatenate([np.zeros(_COLUMNS + 1), tops, tops[:1]])
    third = 2 * np.pi / 3
    points = [np.sin((u - 0.5) * third), np.cos((u - 0.5) * third), v * third * rows / width]
    strip = mesh_node(
        "strip",
        np.column_stack(points) * SHORE_M,
        grid_triangles(2, _COLUMNS + 1),
        (1, 1, 1),
        uvs=np.column_stack([u, v]),
    )
    strip.set_texture(picture)
    return strip
