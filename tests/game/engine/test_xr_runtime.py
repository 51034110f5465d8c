"""The OpenXR layer, with pyopenxr's own structures and a stand-in for the runtime's calls."""

import ctypes
from importlib.util import find_spec

import pytest

from game.engine.xr import HeadsetEyes
from game.engine.xr.runtime import Runtime, _libraries

if not find_spec("xr"):
    pytest.skip("needs pyopenxr", allow_module_level=True)
xr, _gl = _libraries()
BOTH_VALID = xr.VIEW_STATE_ORIENTATION_VALID_BIT | xr.VIEW_STATE_POSITION_VALID_BIT


class Headset:
    def __init__(self):
        self.time, self.x, self.flags, self.events = 0, 0.0, BOTH_VALID, []

    def wait_frame(self, _session):
        self.time += 10
        return xr.FrameState(predicted_display_time=self.time, should_render=True)

    def locate_views(self, _session, _when):
        fov = xr.Fovf(-0.7, 0.7, 0.7, -0.7)
        poses = (xr.Posef(position=xr.Vector3f(self.x + side, 0, 0)) for side in (-0.03, 0.03))
        return xr.ViewState(self.flags), [xr.View(pose, fov) for pose in poses]

    def poll_event(self, _instance):
        if not self.events:
            raise xr.EventUnavailable
        event, buffer = self.events.pop(0), xr.EventDataBuffer()
        ctypes.memmove(ctypes.byref(buffer), ctypes.byref(event), ctypes.sizeof(event))
        return buffer


@pytest.fixture
def headset(monkeypatch):
    made = Headset()
    for name in ("wait_frame", "locate_views", "poll_event"):
        monkeypatch.setattr(xr, name, getattr(made, name))
    monkeypatch.setattr(xr, "begin_frame", lambda _session: None)

    def opened(runtime, _scale):
        runtime._instance, runtime._session, runtime._space = None, None, xr.Space()
        runtime._stereo, runtime.eye_size = xr.ViewConfigurationType.PRIMARY_STEREO, (32, 32)
        runtime._running, runtime._state = True, xr.SessionState.FOCUSED

    monkeypatch.setattr(Runtime, "_open", opened)
    return made


@pytest.fixture
def head_x(d, headset):
    """Draws a frame, and returns how far the head is to the right of the seat."""
    eyes = HeadsetEyes(d.app.stage.root, d.app.window, Runtime(scale=1))
    d.app.stage.use_eyes(eyes)

    def frame():
        eyes.prepare(showing=True)
        return round(sum(camera.get_x(eyes.seat) for camera in eyes.cameras) / 2, 3)

    return frame


def test_the_runtime_s_recentring_is_followed_from_its_time_on(headset, head_x):
    headset.x = 0.5
    assert head_x() == 0
    headset.x = 0.7
    headset.events.append(
        xr.EventDataReferenceSpaceChangePending(
            reference_space_type=xr.ReferenceSpaceType.LOCAL, change_time=25
        )
    )
    assert head_x() == 0.2
    headset.x = 0.0
    assert head_x() == 0


def test_a_position_without_its_valid_bit_is_not_used(headset, head_x):
    head_x()
    headset.x = 0.1
    assert head_x() == 0.1
    headset.x, headset.flags = 99.0, xr.VIEW_STATE_ORIENTATION_VALID_BIT
    assert head_x() == 0.1
