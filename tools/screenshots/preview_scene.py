"""Run one scene alone through a scripted session.

    python -m tools.screenshots.preview_scene duck_hunt --out sheet.png --look mode=photo
    python -m tools.screenshots.preview_scene hand --window

It writes a contact sheet of every phase, and prints what a frame costs.
"""

import argparse
import math
import statistics
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from panda3d.core import Camera, NodePath, PerspectiveLens
from PIL import Image, ImageDraw, ImageFont

from game.engine.drawing import geom_node
from game.engine.scene import Scene, SceneSetup, Viewpoint
from game.engine.view.eyes import FAR, NEAR
from game.engine.window import Window
from game.scenes import build_scene
from game.therapy.worlds import Growth
from tools.testing.scene_script import CLASSES, Step, steps_for

FRAME_S = 1 / 30
_SHEET_WIDTH = 1920


class Preview:
    """A window or an offscreen buffer that shows one scene at a time."""

    scene: Scene

    def __init__(self, size: tuple[int, int] = (1280, 720), *, window: bool = False) -> None:
        self._window = Window(offscreen=not window, size=size)
        self._output = self._window.output
        self.world = NodePath("world")
        self._lens = PerspectiveLens()
        self.camera = self.world.attach_new_node(Camera("camera", self._lens))
        self._output.make_display_region().set_camera(self.camera)
        self.update_s: list[float] = []
        """The processor time of each `update` of this scene."""

    def load(self, name: str, setup: SceneSetup) -> Scene:
        self.unload()
        self.scene = build_scene(name, self.world, setup)
        self.look_from(self.scene.viewpoint)
        self.update_s = []
        return self.scene

    def look_from(self, view: Viewpoint) -> None:
        self.camera.set_pos(*view.eye)
        self.camera.look_at(*view.look_at)
        aspect = self._output.get_x_size() / self._output.get_y_size()
        half_width = math.tan(math.radians(view.vertical_fov_deg / 2)) * max(aspect, 16 / 9)
        self._lens.set_fov(*(2 * math.degrees(math.atan(half_width / by)) for by in (1, aspect)))
        self._lens.set_near_far(NEAR, FAR)
        self._output.set_clear_color((*view.background, 1))

    def unload(self) -> None:
        if hasattr(self, "scene"):
            self.scene.destroy()
            del self.scene

    def run(self, steps: Iterable[Step]) -> Iterator[str]:
        """Play the steps, and stop at each label for the caller to take a picture."""
        for step in steps:
            if isinstance(step, str):
                yield step
            elif isinstance(step, float | int):
                self.advance(step)
            else:
                self.scene.show(step)

    def advance(self, seconds: float) -> None:
        frames = max(1, round(seconds / FRAME_S))
        for _ in range(frames):
            began, began_cpu = time.perf_counter(), time.thread_time()
            self.scene.update(seconds / frames)
            self.update_s.append(time.thread_time() - began_cpu)
            if not self._window.offscreen:
                self._window.render()
                time.sleep(max(0.0, began + seconds / frames - time.perf_counter()))

    def picture(self) -> Image.Image:
        self._window.render()
        texture = self._output.get_screenshot()
        size = texture.get_x_size(), texture.get_y_size()
        image = Image.frombytes("RGB", size, bytes(texture.get_ram_image_as("RGB")))
        return image.transpose(Image.Transpose.FLIP_TOP_BOTTOM)

    def frame_cost_s(self, frames: int = 10) -> tuple[float, float]:
        """Return the wall time, and the processor time of all threads, to draw one frame."""
        self.picture()
        began, began_cpu = time.perf_counter(), time.process_time()
        for _ in range(frames):
            self._window.render()
        # Reading the picture back waits for the driver to finish.
        self._output.get_screenshot()
        return (time.perf_counter() - began) / frames, (time.process_time() - began_cpu) / frames

    def triangles(self) -> int:
        """Count the triangles that are not hidden, whether they are in view or not."""
        shown = (n for n in self.world.find_all_matches("**/+GeomNode") if not n.is_hidden())
        geoms = (geom for node in shown for geom in geom_node(node).get_geoms())
        return sum(part.get_num_faces() for geom in geoms for part in geom.get_primitives())

    def close(self) -> None:
        self.unload()
        self._window.close()


def contact_sheet(pictures: Sequence[tuple[str, Image.Image]], columns: int) -> Image.Image:
    """Lay labelled pictures out in rows."""
    first = pictures[0][1]
    width = _SHEET_WIDTH // columns
    height = width * first.height // first.width
    sheet = Image.new("RGB", (_SHEET_WIDTH, height * math.ceil(len(pictures) / columns)))
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(15)
    for index, (label, picture) in enumerate(pictures):
        x, y = index % columns * width, index // columns * height
        sheet.paste(picture.resize((width, height), Image.Resampling.LANCZOS), (x, y))
        pen.text((x + 6, y + 4), label, "white", font, stroke_width=2, stroke_fill="black")
    return sheet


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Run one scene through a scripted session.")
    add = parser.add_argument
    add("scene")
    add("--out", type=Path, help="the contact sheet (default: SCENE.png)")
    add("--classes", help="the level's commands, such as close,open")
    add("--look", action="append", default=[], metavar="KEY=VALUE")
    add("--only", help="keep the pictures whose label has one of these comma-separated parts")
    add("--quality", choices=["low", "medium", "high"], default="low")
    add("--side", choices=["left", "right"], default="right")
    add("--skin", type=int, choices=range(6), default=2)
    add("--size", type=int, nargs=2, default=(1280, 720), metavar=("WIDTH", "HEIGHT"))
    add("--turn", type=float, nargs=2, metavar=("LEFT_DEG", "UP_DEG"), help="turn the head")
    add("--visits", type=int, default=1, help="how far the world has grown")
    add("--hits", type=int, default=0, help="the earned hits in those visits")
    add("--avatar", type=int, default=0)
    add("--teaching", action="store_true", help="a demonstration, a warm-up and trials that teach")
    for flag in ("--plain", "--window", "--immersive", "--reduced-motion"):
        add(flag, action="store_true")
    return parser.parse_args()


def main() -> None:
    given = _arguments()
    usual = CLASSES.get(given.scene, ("left", "right"))
    setup = SceneSetup(
        tuple(given.classes.split(",")) if given.classes else usual,
        dict(pair.split("=", 1) for pair in given.look),
        affected_side=given.side,
        skin_tone=given.skin,
        reduced_motion=given.reduced_motion,
        quality=given.quality,
        immersive=given.immersive,
        avatar=given.avatar,
        plain=given.plain,
        growth=Growth(given.visits, given.hits),
    )
    preview = Preview(tuple(given.size), window=given.window)
    pictures = []
    for each in (setup, replace(setup, calibration=True)):
        began = time.process_time()
        preview.load(given.scene, each)
        build_s = time.process_time() - began
        if given.turn:
            preview.camera.set_hpr(given.turn[0], given.turn[1], 0)
        for label in preview.run(steps_for(given.scene, each, teaches=given.teaching)):
            if not given.only or any(part in label for part in given.only.split(",")):
                pictures.append((label, preview.picture()))
            if label in ("evidence 95%", "moving"):
                wall_s, cpu_s = preview.frame_cost_s()
                print(f"build {build_s:.2f} s of processor time; {preview.triangles()} triangles")
                print(f"drawing {wall_s * 1e3:.1f} ms, {cpu_s * 1e3:.1f} ms of processor time")
        if not each.calibration:
            mean_s, most_s = statistics.mean(preview.update_s), max(preview.update_s)
            print(f"update {mean_s * 1e3:.2f} ms a frame, {most_s * 1e3:.2f} ms at most")
    preview.close()
    if not pictures:
        raise SystemExit(f"No picture's label has {given.only!r} in it.")
    columns = 2 if len(pictures) <= 6 else 3 if len(pictures) <= 12 else 4
    sheet = pictures[0][1] if len(pictures) == 1 else contact_sheet(pictures, columns)
    sheet.save(given.out or f"{given.scene}.png")


if __name__ == "__main__":
    main()
