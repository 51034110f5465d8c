"""A thin layer on pyopenxr: one session, one swapchain with both eyes, in the current context."""

import ctypes
import os
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from bci.computer.installation import install_advice
from bci.language import _
from game.engine.window import DisplayError

_SRGB8_ALPHA8 = 0x8C43
_PRESENCE = "XR_EXT_user_presence"
_HALF_EYE_DISTANCE_M = 0.0315


@dataclass(frozen=True)
class View:
    """One eye in OpenXR's axes: X right, Y up, Z back."""

    position: tuple[float, float, float]
    turn: tuple[float, float, float, float]
    """w, x, y, z"""
    angles: tuple[float, float, float, float]
    """Left, right, down and up, in radians."""


class RuntimeLost(Exception):
    """The runtime ended the session, or has gone."""


class Runtime:
    """A connection to the OpenXR runtime.

    Each frame is `begin`, drawing, then `end`. Both may raise `RuntimeLost`.
    """

    def __init__(self, *, scale: float) -> None:
        self._xr, self._gl = _libraries()
        self._closing = ExitStack()
        self._running = False
        self._present = True
        self._state = self._xr.SessionState.IDLE
        self._frame: Any = None
        self._views: list[Any] = []
        self._positions = [(side * _HALF_EYE_DISTANCE_M, 0.0, 0.0) for side in (-1, 1)]
        """Where each eye was last known to be."""
        self._origin_moves_at: list[int] = []
        self._recentred = self._located = False
        self.frames_submitted = 0
        try:
            self._open(scale)
        except self._xr.XrException as error:
            self.close()
            raise DisplayError(
                _(
                    "No VR headset answers, so the desktop view is used. Connect it, and start its "
                    "program (such as SteamVR, Meta Horizon Link or Monado)."
                )
            ) from error

    @property
    def worn(self) -> bool:
        """Whether somebody sees the game, with no menu of the runtime's over it."""
        return self._present and bool(self._state == self._xr.SessionState.FOCUSED)

    def begin(self) -> list[View]:
        """Wait for the headset's next frame, and return its views: none if nothing is shown."""
        xr = self._xr
        try:
            self._hear()
            self._views = []
            if not self._running:
                return []
            self._frame = xr.wait_frame(self._session)
            xr.begin_frame(self._session)
            when = xr.ViewLocateInfo(self._stereo, self._frame.predicted_display_time, self._space)
            state, views = xr.locate_views(self._session, when)
        except xr.XrException as error:
            raise RuntimeLost from error
        # A new origin holds only for frames that are shown from its time on.
        waiting = [at for at in self._origin_moves_at if at > self._frame.predicted_display_time]
        self._recentred |= waiting != self._origin_moves_at
        self._origin_moves_at, flags = waiting, state.view_state_flags
        if self._frame.should_render and flags & xr.VIEW_STATE_ORIENTATION_VALID_BIT:
            self._views = list(views)
            self._settle_positions(valid=bool(flags & xr.VIEW_STATE_POSITION_VALID_BIT))
        return [_plain(view) for view in self._views]

    def take_recentring(self) -> bool:
        """Return True once after the runtime has moved its origin, or first found the head."""
        recentred, self._recentred = self._recentred, False
        return recentred

    def end(self, texture: int) -> None:
        """Hand over the OpenGL texture that has both eyes side by side."""
        xr, frame, self._frame = self._xr, self._frame, None
        if frame is None:
            return
        try:
            layers = [self._layer(texture)] if self._views else []
            blend, shown = xr.EnvironmentBlendMode.OPAQUE, [ctypes.byref(one) for one in layers]
            xr.end_frame(
                self._session, xr.FrameEndInfo(frame.predicted_display_time, blend, layers=shown)
            )
        except xr.XrException as error:
            raise RuntimeLost from error
        self.frames_submitted += len(layers)

    def close(self) -> None:
        with suppress(self._xr.XrException):
            self._closing.close()

    def _settle_positions(self, *, valid: bool) -> None:
        """Note the eyes' positions or, where they are not valid, put in the last known ones."""
        if valid:
            self._positions = [_plain(view).position for view in self._views]
            self._recentred |= not self._located
            self._located = True
            return
        for view, position in zip(self._views, self._positions, strict=True):
            view.pose.position = self._xr.Vector3f(*position)

    def _open(self, scale: float) -> None:
        xr, keep = self._xr, self._closing.callback
        offered = {e.extension_name.decode() for e in xr.enumerate_instance_extension_properties()}
        wanted = [xr.KHR_OPENGL_ENABLE_EXTENSION_NAME, *({_PRESENCE} & offered)]
        about = xr.ApplicationInfo("Intenta", api_version=xr.Version(1, 0, 0))
        self._instance = xr.create_instance(
            xr.InstanceCreateInfo(application_info=about, enabled_extension_names=wanted)
        )
        keep(xr.destroy_instance, self._instance)
        system = xr.get_system(self._instance, xr.SystemGetInfo(xr.FormFactor.HEAD_MOUNTED_DISPLAY))
        self._stereo = xr.ViewConfigurationType.PRIMARY_STEREO
        eye = xr.enumerate_view_configuration_views(self._instance, system, self._stereo)[0]
        self.eye_size = (
            round(eye.recommended_image_rect_width * scale),
            round(eye.recommended_image_rect_height * scale),
        )
        self._open_session(system)
        # LOCAL is the seated space: it needs no floor, and no room to be set up.
        seated = xr.ReferenceSpaceCreateInfo(xr.ReferenceSpaceType.LOCAL)
        self._space = xr.create_reference_space(self._session, seated)
        self._open_swapchain()

    def _open_session(self, system: Any) -> None:
        xr = self._xr
        address = xr.get_instance_proc_addr(self._instance, "xrGetOpenGLGraphicsRequirementsKHR")
        ask = ctypes.cast(address, xr.PFN_xrGetOpenGLGraphicsRequirementsKHR)
        # The specification demands the question, whatever the answer.
        ask(self._instance, system, ctypes.byref(xr.GraphicsRequirementsOpenGLKHR()))
        binding = _current_context(xr)
        chained = ctypes.cast(ctypes.pointer(binding), ctypes.c_void_p)
        info = xr.SessionCreateInfo(system_id=system, next=chained)
        self._session = xr.create_session(self._instance, info)
        self._closing.callback(xr.destroy_session, self._session)

    def _open_swapchain(self) -> None:
        xr, (width, height) = self._xr, self.eye_size
        info = xr.SwapchainCreateInfo(
            usage_flags=xr.SwapchainUsageFlags.COLOR_ATTACHMENT_BIT
            | xr.SwapchainUsageFlags.TRANSFER_DST_BIT,
            format=_SRGB8_ALPHA8,
            sample_count=1,
            width=2 * width,
            height=height,
            face_count=1,
            array_size=1,
            mip_count=1,
        )
        self._swapchain = xr.create_swapchain(self._session, info)
        self._closing.callback(xr.destroy_swapchain, self._swapchain)
        self._images = xr.enumerate_swapchain_images(self._swapchain, xr.SwapchainImageOpenGLKHR)
        self._framebuffers = self._gl.glGenFramebuffers(2)
        self._closing.callback(self._gl.glDeleteFramebuffers, 2, self._framebuffers)

    def _hear(self) -> None:
        xr = self._xr
        with suppress(xr.EventUnavailable):
            while True:
                event = xr.poll_event(self._instance)
                if event.type == xr.StructureType.EVENT_DATA_SESSION_STATE_CHANGED:
                    self._enter(_as(event, xr.EventDataSessionStateChanged).state)
                elif event.type == xr.StructureType.EVENT_DATA_USER_PRESENCE_CHANGED_EXT:
                    changed = _as(event, xr.EventDataUserPresenceChangedEXT)
                    self._present = bool(changed.is_user_present)
                elif event.type == xr.StructureType.EVENT_DATA_REFERENCE_SPACE_CHANGE_PENDING:
                    change = _as(event, xr.EventDataReferenceSpaceChangePending)
                    if change.reference_space_type == xr.ReferenceSpaceType.LOCAL:
                        self._origin_moves_at.append(change.change_time)
                elif event.type == xr.StructureType.EVENT_DATA_INSTANCE_LOSS_PENDING:
                    raise RuntimeLost

    def _enter(self, state: int) -> None:
        xr, self._state = self._xr, state
        if state == xr.SessionState.READY:
            xr.begin_session(self._session, xr.SessionBeginInfo(self._stereo))
            self._running = True
        elif state == xr.SessionState.STOPPING:
            self._running = False
            xr.end_session(self._session)
        elif state in (xr.SessionState.EXITING, xr.SessionState.LOSS_PENDING):
            raise RuntimeLost

    def _layer(self, texture: int) -> Any:
        xr, (width, height) = self._xr, self.eye_size
        index = xr.acquire_swapchain_image(self._swapchain, xr.SwapchainImageAcquireInfo())
        xr.wait_swapchain_image(self._swapchain, xr.SwapchainImageWaitInfo(xr.INFINITE_DURATION))
        self._copy(texture, self._images[index].image)
        xr.release_swapchain_image(self._swapchain, xr.SwapchainImageReleaseInfo())
        halves = [xr.Rect2Di(xr.Offset2Di(x, 0), xr.Extent2Di(width, height)) for x in (0, width)]
        views = [
            xr.CompositionLayerProjectionView(
                view.pose, view.fov, xr.SwapchainSubImage(self._swapchain, half)
            )
            for view, half in zip(self._views, halves, strict=True)
        ]
        return xr.CompositionLayerProjection(space=self._space, views=views)

    def _copy(self, source: int, target: int) -> None:
        """Copy a texture bit for bit. The scenes draw display values, as an sRGB image holds."""
        gl, whole = self._gl, (0, 0, 2 * self.eye_size[0], self.eye_size[1])
        slots = (gl.GL_READ_FRAMEBUFFER, gl.GL_DRAW_FRAMEBUFFER)
        names = (gl.GL_READ_FRAMEBUFFER_BINDING, gl.GL_DRAW_FRAMEBUFFER_BINDING)
        before = [gl.glGetIntegerv(name) for name in names]
        clipping = gl.glIsEnabled(gl.GL_SCISSOR_TEST)
        gl.glDisable(gl.GL_SCISSOR_TEST)
        for slot, buffer, texture in zip(slots, self._framebuffers, (source, target), strict=True):
            gl.glBindFramebuffer(slot, buffer)
            gl.glFramebufferTexture2D(slot, gl.GL_COLOR_ATTACHMENT0, gl.GL_TEXTURE_2D, texture, 0)
        gl.glBlitFramebuffer(*whole, *whole, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
        # Panda3D remembers what it set, and would not set it again.
        for slot, buffer in zip(slots, before, strict=True):
            gl.glBindFramebuffer(slot, buffer)
        if clipping:
            gl.glEnable(gl.GL_SCISSOR_TEST)


def _libraries() -> tuple[Any, Any]:
    os.environ.setdefault("XR_LOADER_DEBUG", "none")
    if sys.platform == "linux":
        # Panda3D draws through GLX, also on a Wayland desktop.
        os.environ.setdefault("PYOPENGL_PLATFORM", "glx")
    elif sys.platform == "win32":
        # This part of pyopenxr 1.1.6501 loads a DLL that needs Visual Studio's debug libraries, so
        # the import would fail on any other computer. It serves API layers, which are not used.
        unused = ModuleType("xr.api_layer.raw_functions")
        vars(unused)["insertXrApiLayer"] = None
        sys.modules.setdefault(unused.__name__, unused)
    try:
        import xr
        from OpenGL import GL
    except (ImportError, NotImplementedError, OSError) as error:
        if sys.platform == "darwin":
            raise DisplayError(_("macOS has no OpenXR, so the desktop view is used.")) from error
        text = _("VR is not installed, so the desktop view is used.")
        raise DisplayError(f"{text} {install_advice('pyopenxr')}") from error
    return xr, GL


def _current_context(xr: Any) -> Any:
    if sys.platform == "win32":
        from OpenGL import WGL

        return xr.GraphicsBindingOpenGLWin32KHR(
            h_dc=WGL.wglGetCurrentDC(), h_glrc=WGL.wglGetCurrentContext()
        )
    from OpenGL import GLX

    return xr.GraphicsBindingOpenGLXlibKHR(
        x_display=GLX.glXGetCurrentDisplay(),
        glx_drawable=GLX.glXGetCurrentDrawable(),
        glx_context=GLX.glXGetCurrentContext(),
    )


def _as(event: Any, kind: Any) -> Any:
    return ctypes.cast(ctypes.byref(event), ctypes.POINTER(kind)).contents


def _plain(view: Any) -> View:
    at, turn, fov = view.pose.position, view.pose.orientation, view.fov
    return View(
        (at.x, at.y, at.z),
        (turn.w, turn.x, turn.y, turn.z),
        (fov.angle_left, fov.angle_right, fov.angle_down, fov.angle_up),
    )
