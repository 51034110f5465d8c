import sys
import threading
from functools import partial

import pytest

from bci.errors import BciError
from game.engine.app import App
from game.engine.screen import Screen
from game.engine.ui import Label
from game.engine.view import preloading
from game.engine.view.preloading import preload
from game.engine.window import Window
from game.scenes import scene_builder
from tests.game.scenes.pictures import setup

BUILD = scene_builder("bar", setup())


class Waiting(Screen):
    def build(self):
        return Label("Waiting")


@pytest.fixture
def app():
    app = App(Window(offscreen=True, size=(320, 180)))
    app.unattended = True
    app.push(Waiting(app))
    yield app
    app.close()


def pictures_while(app, work, **callbacks):
    app.run_in_background(work, **callbacks)
    seen = set()
    while app.jobs.busy:
        app.frame(0.0)
        image = app.window.capture()
        seen.add(tuple(image.get_average_xel()))
    return seen


def test_a_preloaded_scene_is_unseen_until_it_is_loaded_and_is_not_built_again(app):
    app.draw()
    assert len(pictures_while(app, partial(preload, app, "bar", BUILD))) == 1
    scene = app.stage.load(pytest.fail, "bar")
    assert scene.root.get_parent() == app.stage.root
    assert not any(region.active for region in app.stage.rehearsal._regions)


def test_a_scene_preloaded_for_another_setup_is_not_shown(app):
    pictures_while(app, partial(preload, app, "bar", BUILD))
    assert app.stage.load(scene_builder("rover", setup()), "rover").root.name == "rover"


def test_the_main_thread_builds_a_step_at_a_time_with_frames_between(app, monkeypatch):
    monkeypatch.setattr(preloading, "_SLICE_S", 0.0)
    frames, render = [], app.window.render
    monkeypatch.setattr(app.window, "render", lambda: (frames.append(0), render()))
    steps, tracer = [], sys.gettrace()

    def build(parent):
        for _ in range(5):
            steps.append((len(frames), threading.current_thread(), sys.gettrace()))
            yield
        monkeypatch.undo()
        return (yield from BUILD(parent))

    pictures_while(app, partial(preload, app, "bar", build))
    counts, threads, tracers = map(set, zip(*steps, strict=True))
    assert (len(counts), threads, tracers) == (5, {threading.main_thread()}, {tracer})


def test_closed_scenes_leave_nothing_in_the_graphics_driver(app):
    held = app.window.output.get_gsg().get_prepared_objects()

    def count():
        app.draw()
        app.draw()
        return held.get_num_prepared_textures(), held.get_num_prepared_vertex_buffers()

    before = count()
    app.stage.load(BUILD)
    assert all(during > idle for during, idle in zip(count(), before, strict=True))
    app.stage.clear()
    assert count() == before


def test_an_error_in_the_build_reaches_the_caller(app):
    def build(parent):
        raise BciError("damaged")

    errors = []
    pictures_while(app, partial(preload, app, "bar", build), on_error=errors.append)
    assert [str(error) for error in errors] == ["damaged"]


def test_closing_the_app_ends_a_preload(app):
    app.run_in_background(partial(preload, app, "bar", BUILD))
    app.frame(0.0)
    app.jobs.wait(30)
    assert not any(thread.name == "intenta-job" for thread in threading.enumerate())
