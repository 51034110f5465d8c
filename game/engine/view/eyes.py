"""Two cameras in place of one: what stereo and a VR headset share."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import panda3d.core as p3d

from game.engine.scene import Viewpoint

NEAR, FAR = 0.05, 1000.0


class Frustum(NamedTuple):
    """The tangents of the angles to each edge. Left and down are negative."""

    left: float
    right: float
    down: float
    up: float

    def apply_to(self, lens: p3d.Lens) -> None:
        left, right, down, up = self
        lens.set_near_far(NEAR, FAR)
        lens.set_film_size(right - left, up - down)
        lens.set_focal_length(1)
        lens.set_film_offset((right + left) / 2, (up + down) / 2)


class Eyes(ABC):
    """Draws the left and the right eye into the two halves of `output`."""

    immersive = True
    keeps_time = False
    """It sets the pace of the frames, and needs every one."""
    problem = ""
    """Why the patient cannot see the game just now."""
    lost = False
    """It will not work again."""

    def __init__(self, root: p3d.NodePath, output: p3d.GraphicsOutput) -> None:
        self.seat = root.attach_new_node("seat")
        """Where the scene wants the eyes. It never moves while the scene lasts."""
        self._lenses = [p3d.PerspectiveLens(), p3d.PerspectiveLens()]
        self.cameras = [self.seat.attach_new_node(p3d.Camera("eye", one)) for one in self._lenses]
        self._output = output
        self._regions = [output.make_mono_display_region(x, x + 0.5, 0, 1) for x in (0, 0.5)]
        for region, camera in zip(self._regions, self.cameras, strict=True):
            region.set_camera(camera)
            region.set_clear_color_active(True)
            region.set_active(False)

    def sit(self, viewpoint: Viewpoint, *, turn_deg: float = 0.0) -> None:
        """Take the scene's viewpoint. Turning left by `turn_deg` puts the task on the right."""
        self.seat.set_pos(*viewpoint.eye)
        self.seat.look_at(*viewpoint.look_at)
        self.seat.set_h(self.seat.get_h() + turn_deg)
        for region in self._regions:
            region.set_clear_color(p3d.LColor(*viewpoint.background, 1))

    @abstractmethod
    def prepare(self, *, showing: bool) -> None:
        """Get the eyes' cameras ready, before each frame is drawn."""

    def present(self) -> None:  # noqa: B027
        """Hand the eyes' pictures over, after each frame is drawn."""

    def recentre(self) -> None:  # noqa: B027
        """Take the way that the head faces now as straight ahead."""

    def close(self) -> None:
        for region in self._regions:
            self._output.remove_display_region(region)
        self.seat.remove_node()

    def _show(self, showing: bool) -> None:
        for region in self._regions:
            region.set_active(showing)


class SideBySide(Eyes):
    """Draws the two eyes' pictures side by side in the window.

    For a phone in a viewer, or for a 3D screen, which stretches each half to its full width.
    """

    _PHONE_FOV_DEG = 80.0
    _SCREEN_PLANE_M = 1.5

    def __init__(
        self, root: p3d.NodePath, output: p3d.GraphicsOutput, *, phone: bool, apart_m: float
    ) -> None:
        super().__init__(root, output)
        self.immersive, self._apart_m = phone, apart_m
        self._fov_deg = self._PHONE_FOV_DEG

    def sit(self, viewpoint: Viewpoint, *, turn_deg: float = 0.0) -> None:
        super().sit(viewpoint, turn_deg=turn_deg)
        self._fov_deg = self._PHONE_FOV_DEG if self.immersive else viewpoint.vertical_fov_deg

    def prepare(self, *, showing: bool) -> None:
        self._show(showing)
        aspect = self._output.get_x_size() / max(1, self._output.get_y_size())
        up = math.tan(math.radians(self._fov_deg / 2))
        across = up * aspect * (0.5 if self.immersive else 1.0)
        for eye, side in enumerate((-1, 1)):
            offset_m = side * self._apart_m / 2
            self.cameras[eye].set_x(offset_m)
            # The cameras stay parallel. Turning them inward would give vertical parallax.
            inward = 0.0 if self.immersive else -offset_m / self._SCREEN_PLANE_M
            Frustum(inward - across, inward + across, -up, up).apply_to(self._lenses[eye])
