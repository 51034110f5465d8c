"""The window, or an offscreen buffer that stands in for it."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import panda3d.core as p3d

from bci.errors import BciError
from bci.language import _
from game.bundle import ASSETS
from game.engine import display_available, theme
from game.engine.drawing import picture_card
from game.engine.keys import CloseEvent, HeldKeys, InputEvent, KeyEvent, TextEvent

__all__ = ["CloseEvent", "DisplayError", "KeyEvent", "TextEvent", "Window", "on_display_lost"]

_CLOSE_EVENT = "intenta-close"
_MODIFIER_SIDES = ("lshift", "rshift", "lcontrol", "rcontrol", "lalt", "ralt", "lmeta", "rmeta")
_CONFIG = """
textures-power-2 none
notify-level-display fatal
notify-level-x11display fatal
notify-level-glxdisplay fatal
notify-level-egldisplay fatal
notify-level-device fatal
notify-level-text error
print-pipe-types false
# A software renderer would stop a frame to compile a program for making them.
driver-generate-mipmaps false
# Otherwise Windows finds no font or picture under a linked folder, or one typed in other capitals.
vfs-case-sensitive false
"""


class DisplayError(BciError):
    """There is no display, or no OpenGL."""


class Window:
    """Owns the OpenGL context. `output` is what display regions are made on."""

    def __init__(
        self, *, offscreen: bool = False, size: tuple[int, int] = (1280, 720), synced: bool = True
    ) -> None:
        """Open it. One that is `synced` waits for its monitor, which would hold a headset back."""
        if not offscreen and not display_available():
            raise DisplayError(
                _(
                    "There is no display to open a window on. Run this on a desktop, or use "
                    "`intenta demo --headless`."
                )
            )
        p3d.load_prc_file_data("intenta", _CONFIG)
        p3d.ConfigVariableBool("sync-video").set_value(synced)
        self.offscreen = offscreen
        self.engine = p3d.GraphicsEngine.get_global_ptr()
        # Otherwise a frame reaches the screen only when the next one is drawn.
        self.engine.set_auto_flip(True)
        self._pipe = _make_pipe(offscreen)
        self._window: p3d.GraphicsWindow | None = None
        self._windowed_size = size
        self._held, self._had_keys = HeldKeys(), False
        if offscreen:
            self._host = self._open("host", (16, 16), p3d.GraphicsPipe.BF_refuse_window)
            self._check_driver()
            self.output: p3d.GraphicsOutput = self.make_buffer("screen", size, sort=0)
        else:
            self._host = self._open("Intenta", size, p3d.GraphicsPipe.BF_require_window)
            self._check_driver()
            self.output = self._window = cast(p3d.GraphicsWindow, self._host)
            self._window.set_close_request_event(_CLOSE_EVENT)
        self.output.set_clear_color(p3d.LColor(*theme.PAGE))

    @property
    def size(self) -> tuple[int, int]:
        return max(1, self.output.get_x_size()), max(1, self.output.get_y_size())

    @property
    def renderer(self) -> str:
        return self._host.get_gsg().get_driver_renderer()

    @property
    def is_open(self) -> bool:
        return self._window is None or not self._window.is_closed()

    @property
    def hidden(self) -> bool:
        """Whether it is minimised."""
        return self._window is not None and bool(self._window.get_properties().minimized)

    @property
    def has_keys(self) -> bool:
        """Whether a key that is pressed now would come to this window."""
        if self._window is None:
            return True
        properties = self._window.get_properties()
        return bool(properties.foreground) and not properties.minimized

    @property
    def pointer(self) -> tuple[float, float] | None:
        """The mouse's place in pixels from the top left, while it is inside the window."""
        if self._window is None:
            return None
        # The window's own get_pointer asks the display and holds the GIL meanwhile, so a display
        # that hangs would also stop the thread that switches a stimulator off.
        at = cast(Any, self._window.get_input_device(0)).get_pointer()
        return (at.x, at.y) if at.in_window else None

    def make_buffer(
        self, name: str, size: tuple[int, int], *, sort: int, multisamples: int = 0
    ) -> p3d.GraphicsBuffer:
        """Return a new buffer in this context. A negative `sort` draws it before the window."""
        flags = p3d.GraphicsPipe.BF_refuse_window | p3d.GraphicsPipe.BF_resizeable
        buffer = self._open(
            name, size, flags, sort=sort, host=self._host, multisamples=multisamples
        )
        return cast(p3d.GraphicsBuffer, buffer)

    def make_picture(
        self, name: str, size: tuple[int, int], *, multisamples: int = 0
    ) -> tuple[p3d.GraphicsBuffer, p3d.Texture]:
        """Return a new buffer that is drawn before the window, and the texture that it fills."""
        buffer = self.make_buffer(name, size, sort=-10, multisamples=multisamples)
        texture = p3d.Texture(name)
        texture.set_wrap_u(p3d.SamplerState.WM_clamp)
        texture.set_wrap_v(p3d.SamplerState.WM_clamp)
        buffer.add_render_texture(texture, p3d.GraphicsOutput.RTM_bind_or_copy)
        return buffer, texture

    def show_picture(self, region: p3d.DisplayRegion, texture: p3d.Texture) -> p3d.NodePath:
        """Fill `region` with a card that shows `texture`. Keep the card that is returned."""
        card = picture_card(texture)
        lens = p3d.OrthographicLens()
        lens.set_film_size(2, 2)
        lens.set_near_far(-1, 1)
        region.set_camera(card.attach_new_node(p3d.Camera("card", lens)))
        return card

    def texture_id(self, texture: p3d.Texture) -> int:
        """Return the number by which OpenGL knows the texture."""
        gsg = self._host.get_gsg()
        return texture.prepare_now(0, gsg.get_prepared_objects(), gsg).get_native_id()

    def resize(self, width: int, height: int) -> None:
        if self._window is None:
            cast(p3d.GraphicsBuffer, self.output).set_size(width, height)
        else:
            self._window.request_properties(p3d.WindowProperties(size=(width, height)))

    def set_fullscreen(self, on: bool) -> None:
        if self._window is None or on == self._window.is_fullscreen():
            return
        if on:
            self._windowed_size = self.size
        desktop = self._pipe.get_display_width(), self._pipe.get_display_height()
        size = desktop if on else self._windowed_size
        self._window.request_properties(p3d.WindowProperties(fullscreen=on, size=size))

    def poll(self) -> list[InputEvent]:
        """Return what the user did, as of the last `render` or `listen`."""
        events: list[InputEvent] = []
        if self._window is not None:
            buttons = self._window.get_input_device(0).get_button_events()
            heard = (event for raw in buttons.events if (event := _translate(raw)))
            events += filter(None, map(self._held.mark, heard))
            if self._had_keys and not self.has_keys:
                self._held.forget()
            self._had_keys = self.has_keys
        queue = p3d.EventQueue.get_global_event_queue()
        while not queue.is_queue_empty():
            if queue.dequeue_event().name == _CLOSE_EVENT:
                events.append(CloseEvent())
        return events

    def render(self) -> None:
        self.engine.render_frame()
        # ShowBase would do this. Without it every transform ever set stays in a cache.
        p3d.TransformState.garbage_collect()
        p3d.RenderState.garbage_collect()

    def listen(self) -> None:
        """Take in the desktop's events without drawing."""
        if self._window is None:
            return
        active = [output for output in self.engine.windows if output.is_active()]
        for output in active:
            output.set_active(False)
        self.engine.render_frame()
        for output in active:
            output.set_active(True)

    def capture(self) -> p3d.PNMImage:
        """Return the last frame, as RGB."""
        image = p3d.PNMImage()
        self.output.get_screenshot(image)
        image.remove_alpha()
        return image

    def save(self, path: Path) -> None:
        """Write the last frame in the format that the suffix names."""
        stream = p3d.StringStream()
        self.capture().write(stream, f"frame{path.suffix}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(stream.data)
        except OSError as error:
            raise BciError(
                _("The picture {path} cannot be written: {reason}. Choose another folder.").format(
                    path=path, reason=error.strerror
                )
            ) from error

    def close(self) -> None:
        if self.output is not self._host:
            self.engine.remove_window(self.output)
        self.engine.remove_window(self._host)

    def _check_driver(self) -> None:
        """Refuse a driver without shaders, as Windows has with none or over a remote desktop."""
        gsg = self._host.get_gsg()
        version = gsg.get_driver_version_major(), gsg.get_driver_version_minor()
        if not gsg.get_supports_glsl() or version < (2, 1):
            found = f"{gsg.get_driver_renderer()}, OpenGL {gsg.get_driver_version()}"
            self.engine.remove_window(self._host)
            raise DisplayError(
                _(
                    "The graphics driver is too old or missing: Intenta needs OpenGL 2.1 and found "
                    "{found}. Install the newest driver from the computer's maker, and do not use "
                    "a remote desktop."
                ).format(found=found)
            )

    def _open(
        self,
        name: str,
        size: tuple[int, int],
        flags: int,
        *,
        sort: int = 0,
        multisamples: int = 0,
        host: p3d.GraphicsOutput | None = None,
    ) -> p3d.GraphicsOutput:
        pixels = p3d.FrameBufferProperties()
        pixels.set_rgb_color(True)
        pixels.set_rgba_bits(8, 8, 8, 0)
        pixels.set_depth_bits(24)
        pixels.set_multisamples(multisamples)
        properties = p3d.WindowProperties(size=size)
        if flags & p3d.GraphicsPipe.BF_require_window:
            pixels.set_back_buffers(1)
            properties = p3d.WindowProperties(size=self._fitted(size), title=name, origin=(-2, -2))
            if sys.platform == "win32":
                icon = ASSETS / "pictures" / "icon.ico"
                properties.set_icon_filename(p3d.Filename.from_os_specific(str(icon)))
        wanted = (self._pipe, name, sort, pixels, properties, flags)
        make = self.engine.make_output
        output = make(*wanted, host.get_gsg(), host) if host else make(*wanted)
        self.engine.open_windows()
        if output is None or not output.is_valid():
            raise _no_opengl()
        return output

    def _fitted(self, size: tuple[int, int]) -> tuple[int, int]:
        """Return a size for the window that suits the desktop.

        No larger than the desktop, and larger on a dense one, where 1280x720 is a stamp.
        """
        width, height = self._pipe.get_display_width(), self._pipe.get_display_height()
        if not (width and height):
            return size
        zoom = max(1, height // 1000)
        return min(size[0] * zoom, width), min(size[1] * zoom, height)


@contextmanager
def on_display_lost(window: Window, last_act: Callable[[], object]) -> Iterator[None]:
    """Within the block, call `last_act` if the X server goes, as it does when the user logs out.

    Xlib then ends the process on the spot, with none of Python's own clean-up.
    """
    if sys.platform != "linux" or window.offscreen:
        yield
        return

    def handle(_display: int) -> int:
        last_act()
        return 0

    install = ctypes.CDLL("libX11.so.6").XSetIOErrorHandler
    install.argtypes, install.restype = [ctypes.c_void_p], ctypes.c_void_p
    handler = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)(handle)
    before = install(handler)
    try:
        yield
    finally:
        install(before)


def _make_pipe(offscreen: bool) -> p3d.GraphicsPipe:
    modules = ["pandagl"]
    if offscreen and sys.platform == "linux":
        modules = ["p3headlessgl", *(modules if display_available() else [])]
    for module in modules:
        pipe = p3d.GraphicsPipeSelection.get_global_ptr().make_module_pipe(module)
        if pipe is not None and pipe.is_valid():
            return pipe
    raise _no_opengl()


def _no_opengl() -> DisplayError:
    return DisplayError(
        _(
            "Nothing can be drawn: the display or OpenGL does not answer. Install the graphics "
            "driver from the computer's maker (on Linux, Mesa), and do not use a remote desktop."
        )
    )


def _translate(raw: p3d.ButtonEvent) -> KeyEvent | TextEvent | None:
    if raw.type == p3d.ButtonEvent.T_keystroke:
        text = chr(raw.keycode)
        return TextEvent(text) if text.isprintable() else None
    if raw.button.name in _MODIFIER_SIDES:
        return None
    if raw.type in (p3d.ButtonEvent.T_down, p3d.ButtonEvent.T_repeat):
        return KeyEvent(raw.button.name, repeat=raw.type == p3d.ButtonEvent.T_repeat)
    return KeyEvent(raw.button.name, down=False) if raw.type == p3d.ButtonEvent.T_up else None
