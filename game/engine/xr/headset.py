"""Eyes that follow a seated patient's head, with one of them mirrored in the window."""

import math
from collections.abc import Sequence

import panda3d.core as p3d

from bci.language import _
from game.engine import theme
from game.engine.scene import Viewpoint
from game.engine.view.eyes import Eyes, Frustum
from game.engine.window import Window
from game.engine.xr.runtime import Runtime, RuntimeLost, View


class HeadsetEyes(Eyes):
    """Draws the eyes where the runtime says that they are, and hands it each frame."""

    keeps_time = True

    def __init__(self, root: p3d.NodePath, window: Window, runtime: Runtime) -> None:
        self.runtime, self._window = runtime, window
        width, height = runtime.eye_size
        self._buffer, self._texture = window.make_picture("eyes", (2 * width, height))
        # Between games the headset shows this colour alone.
        self._buffer.set_clear_color(p3d.LColor(*theme.GLASS[:3], 1))
        super().__init__(root, self._buffer)
        self._room = self.seat.attach_new_node("room")
        """The runtime's space, placed so that the head is at the seat."""
        for camera in self.cameras:
            camera.reparent_to(self._room)
        self._centred = False
        self._mirror = window.output.make_mono_display_region()
        self._card = window.show_picture(self._mirror, self._texture)

    def sit(self, viewpoint: Viewpoint, *, turn_deg: float = 0.0) -> None:
        super().sit(viewpoint, turn_deg=turn_deg)
        # A horizon that is not the real one makes people ill. The patient looks down instead.
        self.seat.set_p(0)

    def recentre(self) -> None:
        self._centred = False

    def prepare(self, *, showing: bool) -> None:
        try:
            views = self.runtime.begin()
        except RuntimeLost:
            self._lose()
            return
        self.problem = (
            ""
            if self.runtime.worn
            else _("It was taken off, or its own menu is open. Put it on, then continue.")
        )
        if self.runtime.take_recentring():
            self.recentre()
        for eye, view in enumerate(views):
            self._place(eye, view)
        if views and not self._centred and self.runtime.worn:
            self._centre()
        self._show(showing)
        self._mirror.set_active(showing)
        self._fit_mirror()

    def present(self) -> None:
        try:
            self.runtime.end(self._window.texture_id(self._texture))
        except RuntimeLost:
            self._lose()

    def picture(self) -> p3d.PNMImage:
        """Return both eyes of the last frame."""
        image = p3d.PNMImage()
        self._buffer.get_screenshot(image)
        return image

    def close(self) -> None:
        self.runtime.close()
        super().close()
        self._window.output.remove_display_region(self._mirror)
        self._window.engine.remove_window(self._buffer)

    def _lose(self) -> None:
        self.lost = True
        self.problem = _("Its program has stopped. The game can go on in this window.")

    def _place(self, eye: int, view: View) -> None:
        w, *axis = view.turn
        self.cameras[eye].set_pos_quat(_upright(view.position), p3d.LQuaternion(w, *_upright(axis)))
        Frustum(*map(math.tan, view.angles)).apply_to(self._lenses[eye])

    def _centre(self) -> None:
        left, right = (camera.get_pos() for camera in self.cameras)
        # From the line between the eyes, which also holds for a head that hangs forward.
        across = right - left
        heading = (
            math.degrees(math.atan2(across.y, across.x))
            if across.length()
            else self.cameras[0].get_h()
        )
        head = p3d.TransformState.make_pos_hpr((left + right) / 2, (heading, 0, 0))
        self._room.set_transform(head.get_inverse())
        self._centred = True

    def _fit_mirror(self) -> None:
        """Fill the window with the band of the left eye's picture in which the task is."""
        (width, height), (eye_width, eye_height) = self._window.size, self.runtime.eye_size
        wider = (width / height) / (eye_width / eye_height)
        across, down = 0.5 * min(1.0, wider), min(1.0, 1 / wider)
        stage = p3d.TextureStage.get_default()
        self._card.set_tex_scale(stage, across, down)
        self._card.set_tex_offset(stage, (0.5 - across) / 2, (1 - down) * 0.4)


def _upright(vector: Sequence[float]) -> p3d.LVector3:
    x, y, z = vector
    return p3d.LVector3(x, -z, y)
