"""Gets a scene ready while the screen before it is still drawn, so that opening it is quick.

Opening a scene has three slow parts: reading and building it, compiling its shaders, and sending
its textures to the graphics driver. The first is spread over many frames. The other two happen
when a thing is first drawn, so the textures are sent a few at a time, and each new kind of thing
is drawn once, unseen, in a frame of its own.
"""

import time
from collections.abc import Callable, Generator, Hashable, Iterator
from concurrent.futures import Future, wait
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, cast

import panda3d.core as p3d

from game.engine.scene import Builder, Building, Scene
from game.engine.view import memory
from game.engine.window import Window

if TYPE_CHECKING:
    from game.engine.app import App

_SLICE_S = 0.008
_OUTPUTS = ("gl_Position", "gl_FragColor")
_PIXELS_A_FRAME = 500_000
_COMPILED_IN = (p3d.TransparencyAttrib, p3d.DepthTestAttrib, p3d.DepthWriteAttrib, p3d.LightAttrib)
"""A software renderer compiles a shader again for each combination of these."""


def preload(app: "App", key: object, build: Builder) -> None:
    """Build a scene, and keep it for the next `app.stage.load` with an equal `key`.

    Call it from a background job, which it holds until the scene is ready. Panda3D may crash if two
    threads use it at once, so the main one does the work, a little in each frame. If the app
    closes meanwhile, this returns with nothing kept.
    """
    # An import cannot be cut into steps, so it is done here.
    import_module("gltf")
    frames, done = _frames(app, key, build), Future[None]()

    def work() -> None:
        try:
            next(frames)
        except StopIteration:
            done.set_result(None)
        except Exception as error:
            done.set_exception(error)
        else:
            app.jobs.call_soon(work)
        app.redraw()

    app.jobs.call_soon(work)
    while not (app.jobs.closing or done.done()):
        wait([done], timeout=0.05)
    if done.done():
        done.result()


def _frames(app: "App", key: object, build: Builder) -> Iterator[None]:
    """Do all the work, and yield wherever a frame is to be drawn."""
    memory.set_aside()
    scene = yield from _sliced(build(p3d.NodePath("preloaded")))
    scene.update(0.0)
    app.stage.keep_ready(key, scene)
    yield
    for step in app.stage.rehearsal.steps(scene.root):
        step()
        yield
    app.stage.rehearsal.end()


def _sliced(building: Building) -> Generator[None, None, Scene]:
    """Take a building's steps, and yield only when a frame's share of time is used up."""
    while True:
        until_s = time.perf_counter() + _SLICE_S
        try:
            next(building)
            while time.perf_counter() < until_s:
                next(building)
        except StopIteration as end:
            return cast("Scene", end.value)
        yield


class Rehearsal:
    """Draws one part of a scene at a time behind its camera, where nothing shows."""

    def __init__(self, window: Window, *, software: bool) -> None:
        """A `software` renderer compiles each shader once for the window, and once for buffers."""
        self._window, self._output = window, window.output
        self._root = p3d.NodePath("rehearsal")
        self._root.node().set_bounds(p3d.OmniBoundingVolume())
        self._root.node().set_final(True)
        camera = self._root.attach_new_node(p3d.Camera("rehearsal", p3d.PerspectiveLens()))
        camera.set_y(1e5)
        self._buffers = [window.make_buffer("rehearsal", (16, 16), sort=-1)] if software else []
        self._regions = [each.make_mono_display_region() for each in (self._output, *self._buffers)]
        for region in self._regions:
            region.set_camera(camera)
        self._part: p3d.NodePath = p3d.NodePath()
        self._drawn: set[Hashable] = set()
        self.end()

    def wake_compiler(self) -> None:
        """Compile an empty shader in the next frame, since a driver's first takes it longest."""
        texts = (f"#version 120\nvoid main() {{ {name} = vec4(sin(1.0)); }}" for name in _OUTPUTS)
        self._link(p3d.Shader.make(p3d.Shader.SL_GLSL, *texts))

    def steps(self, root: p3d.NodePath) -> Iterator[Callable[[], None]]:
        """Yield one frame's work at a time: the textures, then each new way of drawing."""
        batch: list[p3d.Texture] = []
        for texture in root.find_all_textures():
            batch.append(texture)
            if sum(each.x_size * each.y_size for each in batch) > _PIXELS_A_FRAME:
                yield partial(self._send, batch)
                batch = []
        yield partial(self._send, batch)
        known = set(self._drawn)
        for geom, state in _ways_of_drawing(root):
            if (kind := _kind_of(geom, state)) not in known:
                known.add(kind)
                part = p3d.GeomNode("part")
                part.add_geom(geom.make_copy(), state)
                if shader := _shader_of(state):
                    yield partial(self._link, shader)
                for region in self._regions:
                    yield partial(self._show, kind, part, region)

    def _send(self, textures: list[p3d.Texture]) -> None:
        for texture in textures:
            texture.prepare(self._output.get_gsg().get_prepared_objects())

    def _link(self, shader: p3d.Shader) -> None:
        self.end()
        # A state hands out a read-only shader. The same text gives the same shader, writable.
        texts = (shader.get_text(stage) for stage in (shader.ST_vertex, shader.ST_fragment))
        p3d.Shader.make(shader.SL_GLSL, *texts).prepare(
            self._output.get_gsg().get_prepared_objects()
        )

    def _show(self, kind: Hashable, part: p3d.GeomNode, region: p3d.DisplayRegion) -> None:
        """Draw a part in the next frame, in place of the one before."""
        self.end()
        self._drawn.add(kind)
        self._part = p3d.NodePath(part)
        self._part.reparent_to(self._root)
        region.set_active(True)

    def end(self) -> None:
        self._part.remove_node()
        for region in self._regions:
            region.set_active(False)

    def close(self) -> None:
        self.end()
        self._output.remove_display_region(self._regions[0])
        for buffer in self._buffers:
            self._window.engine.remove_window(buffer)


def _ways_of_drawing(root: p3d.NodePath) -> Iterator[tuple[p3d.Geom, p3d.RenderState]]:
    """Yield each mesh, even a hidden one, with its state. One with no shader also comes fading."""
    fading = p3d.RenderState.make(
        p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_alpha),
        p3d.ColorScaleAttrib.make(p3d.LColor(1, 1, 1, 0.5)),
    )
    for path in root.find_all_matches("**/+GeomNode;+s"):
        node = cast(p3d.GeomNode, path.node())
        for index in range(node.get_num_geoms()):
            state = path.get_net_state().compose(node.get_geom_state(index))
            yield node.get_geom(index), state
            if _shader_of(state) is None:
                yield node.get_geom(index), state.compose(fading)


def _shader_of(state: p3d.RenderState) -> p3d.Shader | None:
    shading = cast("p3d.ShaderAttrib | None", state.get_attrib(p3d.ShaderAttrib))
    return shading.get_shader() if shading else None


def _kind_of(geom: p3d.Geom, state: p3d.RenderState) -> Hashable:
    """Return those parts of a mesh and its state for which a driver compiles a new program."""
    shader = _shader_of(state)
    texturing = cast("p3d.TextureAttrib | None", state.get_attrib(p3d.TextureAttrib))
    textures = [texturing.get_on_texture(s) for s in texturing.on_stages] if texturing else []
    scaling = cast("p3d.ColorScaleAttrib | None", state.get_attrib(p3d.ColorScaleAttrib))
    return (
        str(geom.get_vertex_data().get_format()),
        # With no shader, Panda3D scales colours by way of lights and textures.
        (scaling.has_rgb_scale(), scaling.has_alpha_scale()) if scaling and not shader else None,
        shader and shader.get_text(p3d.Shader.ST_vertex),
        *(str(state.get_attrib(kind)) for kind in _COMPILED_IN),
        *((each.format, each.minfilter, each.wrap_u) for each in textures),
    )
