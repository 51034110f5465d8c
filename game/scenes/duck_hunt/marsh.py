"""The marsh round the boat: the patient's world, and what a run of successes adds to it."""

from collections.abc import Iterator

import numpy as np
from panda3d.core import LPoint3, NodePath

from game.engine.drawing import add_model, grid_triangles, mesh_node, rgb, set_shown, set_unlit
from game.engine.easing import approach, smooth, span
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.duck_hunt.layout import LILIES, NEAR, PADS, SPOTS
from game.scenes.outdoors import Landscape, Residents, Setting
from game.scenes.outdoors.painted import backdrop, behind, cards, load_picture, lying
from game.scenes.outdoors.residents import ground_at, spots_held
from game.scenes.outdoors.settings import setting_of_round, settings_of_visit
from game.scenes.outdoors.sky import soft_spot
from game.scenes.signs import fade
from game.therapy.worlds.marsh import WORLD

_RAINBOW_S = 4.0


class Marsh:
    """Draws the landscape, its residents, the lilies of a streak and the rainbow of a bonus."""

    def __init__(self, root: NodePath, setup: SceneSetup, viewpoint: Viewpoint) -> None:
        self._root, self._setup, self._viewpoint = root, setup, viewpoint

    def build(self) -> Iterator[None]:
        root, setup, viewpoint = self._root, self._setup, self._viewpoint
        chosen = setup.options.get("setting", "cycle")
        self._settings = settings_of_visit(WORLD, setup.growth, chosen)
        self._landscape = Landscape(root, setup, self._settings[0], water=True)
        yield from self._landscape.build()
        waving = self._landscape.waving
        self._glints = backdrop(waving, _glints(180 if setup.immersive else 50), 10, "SHIMMER")
        turns = (100, 180, 260) if setup.immersive else ()
        pads = [
            lying(at + turn, far, (size, abs(size)))
            for at, far, size in PADS
            for turn in (0, *turns)
        ]
        self._pads = backdrop(waving, cards(load_picture("lily_pads"), pads), 13)
        spots = spots_held(SPOTS, WORLD, setup.growth, NEAR)
        self.residents = Residents(waving, viewpoint, water=True)
        yield from self.residents.settle(spots, self.setting, turns)
        self._tint()
        self._lilies = [_lily(root, ground_at(viewpoint, x, y)[0]) for x, y in LILIES]
        self._open, self._streak = 0.0, 0
        self._rainbow = behind(set_unlit(_rainbow(), blend=True), 3)
        self._rainbow.reparent_to(waving)
        self._rainbow.hide()
        self._rainbow_s = _RAINBOW_S
        yield

    @property
    def setting(self) -> Setting:
        return self._landscape.setting

    @property
    def changing(self) -> bool:
        return self._landscape.changing or self._rainbow_s < _RAINBOW_S

    def begin_round(self, number: int) -> None:
        self._landscape.change_to(setting_of_round(self._settings, number))
        self._landscape.expect(setting_of_round(self._settings, number + 1))

    def show_streak(self, streak: int) -> None:
        """Open a water lily for each success in a row after the first."""
        self._streak = min(max(streak - 1, 0), len(LILIES))

    def show_rainbow(self) -> None:
        # One that is still fading turns back from where it is.
        self._rainbow_s = min(self._rainbow_s, max(_RAINBOW_S - self._rainbow_s, 0.0), 1.0)

    def update(self, dt_s: float) -> None:
        changing = self._landscape.changing
        self._landscape.update(dt_s)
        self.residents.update(self._landscape.time_s)
        if changing:
            self._tint()
        if abs(self._open - self._streak) > 0.005:
            self._open = approach(self._open, self._streak, dt_s, 0.5)
            for index, lily in enumerate(self._lilies):
                opened = smooth(self._open - index)
                lily.set_scale(0.01 + 0.9 * opened)
                set_shown(lily, opened > 0.02)
        if self._rainbow_s < _RAINBOW_S:
            self._rainbow_s += dt_s
            fade(self._rainbow, span(min(self._rainbow_s, _RAINBOW_S - self._rainbow_s), 0, 1))

    def _tint(self) -> None:
        setting = self.setting
        self.residents.dress(setting)
        self._pads.set_color_scale(*setting.plants, 1)
        set_shown(self._pads, setting.foliage != "winter")
        self._glints.set_color_scale(*setting.glow, 1)


def _glints(reach_deg: int) -> NodePath:
    """Return streaks of light on the water, thickest straight ahead, under a low sun."""
    rng = np.random.default_rng(2)
    count = round(0.9 * reach_deg) + 24
    bearings = np.concatenate([rng.uniform(-1, 1, count) * reach_deg, rng.normal(0, 3.5, 36)])
    distances = 1.15 / np.tan(np.radians(rng.uniform(1.2, 4.6, len(bearings)) ** 2))
    placed = [
        lying(at, far, (far**0.7 * rng.uniform(0.08, 0.22), far**1.7 * 0.007))
        for at, far in zip(bearings, distances, strict=True)
    ]
    return cards(soft_spot(), placed, (1, 1, 1, 0.42))


def _lily(root: NodePath, place: LPoint3) -> NodePath:
    lily = add_model("water_lily", root, "glow")
    lily.set_pos(place)
    lily.hide()
    return lily


def _rainbow() -> NodePath:
    codes = ("#b79cff", "#a99cff", "#7fd0ff", "#9df0a4", "#fff08c", "#ffb884", "#ff8f9c", "#ff8f9c")
    angles = np.linspace(0.2, np.pi - 0.2, 41)
    arch = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
    points = arch[:, None] * np.linspace(150, 174, len(codes))[:, None] + (0, 300, -45)
    colours = np.ones((len(angles), len(codes), 4))
    colours[..., :3] = [rgb(code) for code in codes]
    colours[..., 3] = np.outer(np.sin(angles), (0, *[0.6] * 6, 0))
    triangles = grid_triangles(len(angles), len(codes))
    rainbow = mesh_node("rainbow", points.reshape(-1, 3), triangles, colours.reshape(-1, 4))
    rainbow.set_two_sided(True)
    return rainbow
