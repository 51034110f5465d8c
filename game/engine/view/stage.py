"""The 3D view: one scene, seen from its viewpoint, under the widgets."""

import math
from typing import Literal

import panda3d.core as p3d

from game.engine.scene import Builder, Scene, finish
from game.engine.view import memory
from game.engine.view.backdrop import Backdrop
from game.engine.view.eyes import FAR, NEAR, Eyes
from game.engine.view.preloading import Rehearsal
from game.engine.view.quality import QualityGovernor
from game.engine.window import Window

_SCENE_ASPECT = 16 / 9
SIDE_WIDTH, SIDE_HEIGHT = 0.6, 0.68
"""The shares of the window that the picture takes when it is moved to one side."""
_SIDE_TURN_DEG = {None: 0.0, "left": -15.0, "right": 15.0}


class Stage:
    """Draws straight into the window, or through a buffer where it is scaled or multisampled."""

    def __init__(self, window: Window, quality: QualityGovernor) -> None:
        self.window, self.quality = window, quality
        self.root = p3d.NodePath("stage")
        self.lens = p3d.PerspectiveLens()
        self.lens.set_near_far(NEAR, FAR)
        self.camera = self.root.attach_new_node(p3d.Camera("eye", self.lens))
        self.scene: Scene | None = None
        self.eyes: Eyes | None = None
        """In place of the one camera, for stereo or a headset."""
        self.display_problem = ""
        """Why the patient cannot see the game, for as long as that lasts."""
        self.visible = True
        self.side: Literal["left", "right"] | None = None
        """Where the picture is drawn, for a patient who sees one side only. `load` sets it."""
        self.frozen = False
        """The scene stands still, so it is drawn only when the widgets change."""
        self._region = window.output.make_mono_display_region()
        self._region.set_active(False)
        self._buffer: p3d.GraphicsBuffer | None = None
        self._card: p3d.NodePath = p3d.NodePath()
        self._backdrop: Backdrop | None = None
        self._pixels = (1, 1)
        """The size at which the scene is drawn."""
        self._fitted: tuple[object, ...] | None = None
        self.rehearsal = Rehearsal(window, software=quality.software)
        if not window.offscreen:
            self.rehearsal.wake_compiler()
        self._ready: tuple[object, Scene] | None = None

    @property
    def showing(self) -> bool:
        return self.scene is not None and self.visible

    @property
    def moving(self) -> bool:
        return self.showing and not self.frozen

    @property
    def typical(self) -> bool:
        """Say whether the last frame's time tells how fast the scene is, and not a change of it."""
        return self.moving and (self._backdrop is None or self._backdrop.in_use)

    @property
    def immersive(self) -> bool:
        return self.eyes is not None and self.eyes.immersive

    @property
    def keeps_time(self) -> bool:
        return self.eyes is not None and self.eyes.keeps_time

    def use_eyes(self, eyes: Eyes | None) -> None:
        if self.eyes is not None:
            self.eyes.close()
        self.eyes, self._fitted, self.display_problem = eyes, None, ""
        self._drop_buffers()
        self._region.set_active(False)
        if eyes is not None and self.scene is not None:
            eyes.sit(self.scene.viewpoint, turn_deg=_SIDE_TURN_DEG[self.side])

    def keep_ready(self, key: object, scene: Scene) -> None:
        """Hold a scene that `preloading.preload` built, in place of any that is held."""
        self._drop_ready()
        self._ready = key, scene

    def load(
        self, build: Builder, key: object = None, *, side: Literal["left", "right"] | None = None
    ) -> Scene:
        """Show the scene held under `key`, or else the one that `build` makes under its node."""
        self._remove_scene()
        if self._ready is not None and self._ready[0] == key:
            self.scene, self._ready = self._ready[1], None
            self.scene.root.reparent_to(self.root)
        else:
            self.scene = finish(build(self.root))
        self._drop_ready()
        self.quality.begin_scene()
        self.visible, self.frozen, self.side = True, False, side
        self.camera.set_pos(*self.scene.viewpoint.eye)
        self.camera.look_at(*self.scene.viewpoint.look_at)
        self.display_problem = ""
        if self.eyes is not None:
            self.eyes.sit(self.scene.viewpoint, turn_deg=_SIDE_TURN_DEG[side])
        return self.scene

    def clear(self) -> None:
        """Close the scene, and free all that it leaves behind."""
        had_scene = self.scene is not None
        self._remove_scene()
        if had_scene:
            memory.give_back()
            memory.empty_driver(self.window.output, textures=self.eyes is None)

    def prepare(self) -> None:
        """Follow the window's size and the quality, before each frame that is drawn."""
        if self.eyes is not None:
            self.eyes.prepare(showing=self.showing)
            return
        size = self.window.size
        wanted = (size, self.quality.scale(size), self.quality.multisamples)
        if self.scene is not None and wanted != self._fitted:
            self._fitted = wanted
            self._fit(self.scene, *wanted)
        self._region.set_active(self.showing)
        if self._buffer is not None:
            self._buffer.set_active(self.showing)
        self._keep_backdrop()

    def refresh(self) -> None:
        """Draw all of the scene in the next frame, and none of it from a kept picture."""
        if self._backdrop is not None:
            self._backdrop.use(False)

    def present(self) -> None:
        """Hand a drawn frame to the headset. One that is lost gives way to the desktop."""
        if (eyes := self.eyes) is not None:
            eyes.present()
            if eyes.lost:
                self.use_eyes(None)
            self.display_problem = eyes.problem

    def close(self) -> None:
        self.clear()
        self._drop_ready()
        self.use_eyes(None)
        self.rehearsal.close()
        self.window.output.remove_display_region(self._region)

    def _keep_backdrop(self) -> None:
        scene = self.scene if self.showing and self.quality.keeps_backdrop else None
        steady = scene is not None and scene.backdrop_is_steady
        if scene is not None and steady and self._backdrop is None:
            colour = p3d.LColor(*scene.viewpoint.background, 1)
            self._backdrop = Backdrop(self.window, self.camera, self._pixels, colour)
        if self._backdrop is not None:
            self._backdrop.use(steady)

    def _remove_scene(self) -> None:
        if self.scene is not None:
            self.scene.destroy()
        self.scene = self._fitted = None
        self._drop_buffers()
        self._region.set_active(False)

    def _drop_ready(self) -> None:
        self.rehearsal.end()
        if self._ready is not None:
            self._ready[1].destroy()
        self._ready = None

    def _fit(self, scene: Scene, size: tuple[int, int], scale: float, multisamples: int) -> None:
        aspect = size[0] / size[1]
        half_height = math.tan(math.radians(scene.viewpoint.vertical_fov_deg / 2))
        half_height *= max(1.0, _SCENE_ASPECT / aspect)
        width, height = (SIDE_WIDTH, SIDE_HEIGHT) if self.side else (1.0, 1.0)
        left = 1 - width if self.side == "right" else 0.0
        self._region.set_dimensions(left, left + width, (1 - height) / 2, (1 + height) / 2)
        aspect *= width / height
        self._pixels = (
            max(1, round(size[0] * width * scale)),
            max(1, round(size[1] * height * scale)),
        )
        self.lens.set_fov(*(2 * math.degrees(math.atan(half_height * k)) for k in (aspect, 1)))
        self._drop_buffers()
        region = self._region
        if scale < 1 or multisamples:
            region = self._through_buffer(self._pixels, multisamples)
        region.set_camera(self.camera)
        region.set_clear_color(p3d.LColor(*scene.viewpoint.background, 1))
        region.set_clear_color_active(True)
        self.root.set_antialias(p3d.AntialiasAttrib.M_multisample if multisamples else 0)

    def _through_buffer(self, size: tuple[int, int], multisamples: int) -> p3d.DisplayRegion:
        self._buffer, texture = self.window.make_picture("scene", size, multisamples=multisamples)
        self._card = self.window.show_picture(self._region, texture)
        self._region.set_clear_color_active(False)
        return self._buffer.make_mono_display_region()

    def _drop_buffers(self) -> None:
        if self._buffer is not None:
            self.window.engine.remove_window(self._buffer)
        if self._backdrop is not None:
            self._backdrop.close()
        self._buffer, self._card, self._backdrop = None, p3d.NodePath(), None
