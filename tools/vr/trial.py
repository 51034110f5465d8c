"""Runs beside Monado: plays each game in the headset, checks it, and saves what the eyes saw."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageGrab

from bci.inputs.sources import SimulatedPatient
from game.engine.window import Window
from game.engine.xr import HeadsetEyes
from game.records import Store
from game.records.levels import load_level
from game.screens.home import HomeScreen
from game.screens.play import SessionScreen, start_session
from game.screens.shell import Shell
from game.session import Session, SessionPlan
from tools.benchmarks._clinic import PATIENT, calibrated_store
from tools.testing.driver import Driver
from tools.vr.parallax import parallax_px

LEVELS = ("duck-hunt", "sit-stand", "hand-cup")
_SETTINGS = {
    "XR_RUNTIME_JSON": "/usr/share/openxr/1/openxr_monado.json",
    "XRT_NO_STDIN": "1",
    "SIMULATED_ENABLE": "1",
    "XRT_COMPOSITOR_FORCE_XCB": "1",
    "XRT_COMPOSITOR_COMPUTE": "0",
    "SDL_AUDIODRIVER": "dummy",
}


@contextmanager
def monado() -> Iterator[subprocess.Popen[bytes]]:
    with tempfile.TemporaryDirectory() as sockets:
        driver = next(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"))
        os.environ.update(_SETTINGS, XDG_RUNTIME_DIR=sockets, VK_ICD_FILENAMES=str(driver))
        hush = subprocess.DEVNULL
        with subprocess.Popen(["monado-service"], stdout=hush, stderr=hush) as service:
            try:
                while not Path(sockets, "monado_comp_ipc").exists():
                    check(service.poll() is None, "Monado is starting", quietly=True)
                    time.sleep(0.2)
                yield service
            finally:
                service.kill()


def check(holds: object, what: str, *, quietly: bool = False) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    if not quietly:
        print(f"ok: {what}", flush=True)


class Wearing(Driver):
    """Draws every frame, as the headset needs."""

    def step(self, dt_s: float = 1 / 15) -> None:
        self.app.frame(dt_s)


def begin(d: Driver, store: Store, plan: SessionPlan) -> SessionScreen:
    source = SimulatedPatient(seed=1, speed=1.0)
    d.app.pop_to(d.app.screens[0])
    start_session(d.app, lambda bus: Session(plan, store, source, bus), lambda *_ended: None)
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    assert isinstance(d.app.screen, SessionScreen)
    return d.app.screen


def both_eyes(eyes: HeadsetEyes, path: Path) -> Image.Image:
    eyes.picture().write(str(path))
    return Image.open(path).convert("RGB")


def in_the_headset(store: Store, service: subprocess.Popen[bytes], pictures: Path) -> None:
    d = Wearing(Shell(Window(synced=False, size=(1024, 600)), store, display="xr"))
    d.app.unattended = True
    eyes = d.app.stage.eyes
    check(isinstance(eyes, HeadsetEyes), f"the runtime opens {d.app.display_refusal}")
    assert isinstance(eyes, HeadsetEyes)
    d.open(HomeScreen(d.app))
    d.wait_until(lambda: eyes.runtime.worn and eyes.runtime.frames_submitted)
    for name in LEVELS:
        state = begin(d, store, SessionPlan("play", PATIENT, load_level(name), 1)).view.state
        d.wait_until(lambda: state.results)  # noqa: B023
        d.press("f5")
        middle = (eyes.cameras[0].get_pos(eyes.seat) + eyes.cameras[1].get_pos(eyes.seat)) / 2
        check(middle.length() < 1e-4, f"{name}: recentring puts the head at the seat")
        both_eyes(eyes, pictures / f"{name}-eyes.png")
        d.app.window.save(pictures / f"{name}-mirror.png")
        ImageGrab.grab().save(pictures / f"{name}-desktop.png")
    before = eyes.cameras[0].get_pos(eyes.seat)
    d.step()
    check(eyes.cameras[0].get_pos(eyes.seat) != before, "the eyes follow the head")
    for away_m in (0.5, 2.0):
        found, due = parallax_px(d.app, away_m, lambda: both_eyes(eyes, pictures / "parallax.png"))
        check(abs(found - due) < 1.5, f"parallax at {away_m} m is {found:.1f} px, of {due:.1f} due")
    check(eyes.runtime.frames_submitted > 100, f"{eyes.runtime.frames_submitted} frames submitted")
    screen = begin(d, store, SessionPlan("play", PATIENT, load_level("duck-hunt"), 1, trials=3))
    d.wait_until(lambda: screen.view.state.results)
    service.kill()
    d.wait_for("Its program has stopped")
    d.app.save_picture(pictures / "lost.png")
    d.click("Continue")
    d.wait_until(lambda: screen.session.join(0))
    kept = store.sessions.get(screen.session.id)
    check((kept.status, kept.trials) == ("complete", 3), "a lost runtime pauses and loses nothing")
    d.app.close()


def by_the_command(store: Store, *command: str) -> None:
    options = ["--patient", PATIENT, "--source", "sim", "--display", "xr", "--json", "--seed", "1"]
    done = subprocess.run(
        [sys.executable, "-m", "game", *command, *options],
        env=os.environ | {"INTENTA_HOME": str(store.home)},
        capture_output=True,
        text=True,
        timeout=600,
    )
    clean = done.returncode == 0 and "desktop view" not in done.stderr
    check(clean, f"intenta {command[0]} exits cleanly {'' if clean else done.stderr}")
    session = json.loads(done.stdout)
    check(session["status"] == "complete", f"{session['trials']} trials, {session['hits']} hits")


def main() -> None:
    with calibrated_store(map(load_level, LEVELS)) as store, monado() as service:
        by_the_command(store, "play", "duck-hunt", "--trials", "10")
        by_the_command(store, "calibrate", "duck-hunt", "--trials", "2")
        in_the_headset(store, service, Path(sys.argv[1]))


if __name__ == "__main__":
    main()
