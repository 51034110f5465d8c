"""The steps of the trial under Wine, in order. Each does what a user would, and checks it."""

import json
import shutil
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import game
from game.desktop import TOLD
from tools.windows.host import ROOT
from tools.windows.packaging import RUNTIME
from tools.windows.wine import Job, Wine, wait_until

_UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Intenta"
_LONG_PATH = ";".join([r"%USERPROFILE%\tools", *(rf"C:\Program {n}\bin" for n in range(90))])
"""Longer than NSIS can hold."""
_CLASSES = ("--classes", "left=T1,right=T2,rest=T0")
_APP_WIDTH = 1000
"""The app's window is wider than this, and a dialog is not."""
_READ_DIALOG = """
import ctypes
user, text = ctypes.windll.user32, ctypes.create_unicode_buffer(2000)
dialog = user.FindWindowW("#32770", None)
user.GetDlgItemTextW(dialog, 0xFFFF, text, 2000) or user.GetDlgItemTextW(dialog, 100, text, 2000)
print(text.value)
user.PostMessageW(dialog, 0x10, 0, 0)
"""
_CLOSE_APP = """
import ctypes
user = ctypes.windll.user32
user.PostMessageW(user.FindWindowW(None, "Intenta"), 0x10, 0, 0)
"""
# Wine cuts a variable at 1,024 characters, so the terminal gets the user's last entry alone.
_RUN_FROM_PATH = """
import os, subprocess, winreg
key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, "Environment")
os.environ["PATH"] = winreg.QueryValueEx(key, "Path")[0].split(";")[-1]
subprocess.run("intenta --version", shell=True, check=True)
"""
_LOG_OFF = """
import ctypes
from bci.outputs import shutdown
user, heard = ctypes.windll.user32, []
shutdown.disarm_all, shutdown._GRACE_S = lambda reason: heard.append("off"), 1
with shutdown.on_termination(lambda: heard.append("stop")):
    window = user.FindWindowW(None, shutdown.WINDOW_TITLE)
    heard.append(user.SendMessageW(window, 0x11, 0, 0))
    user.SendMessageW(window, 0x16, 1, 0)
print(*heard, user.IsWindow(window))
"""
_COPY_AND_PASTE = """
from game.engine.ui.clipboard import read_clipboard, write_clipboard
print(write_clipboard("é\\nb"), read_clipboard().splitlines() == ["é", "b"])
"""
_DECODE_A_SOUND = """
from game.bundle import ASSETS
from game.engine.sdl import prepare_pygame
prepare_pygame()
import pygame
pygame.mixer.init()
print(pygame.mixer.Sound(next(ASSETS.rglob("*.opus"))).get_length())
"""
_LIST_PLACES = """
from game.engine.places import Path, list_places, typed_path
print(*list_places(), typed_path("e:", Path.home()))
"""


@dataclass
class Trial:
    wine: Wine
    setup: Path
    portable: Path
    eeg: Path
    """Holds PhysioNet's S002R04.edf, S002R08.edf and S002R12.edf."""
    out: Path

    def __post_init__(self) -> None:
        local = self.wine.profile / "AppData" / "Local"
        self.installed, self.home = local / "Programs" / "Intenta", local / "Intenta"
        self.runtime = self.installed / RUNTIME
        self.menu = self.wine.profile / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs"
        self.desk = self.wine.profile / "Documents" / "Clínica del Río"
        self.desk.mkdir(parents=True)

    def start(self, *words: object, **env: str) -> Job:
        return self.wine.start(self.installed / "bin" / "intenta.exe", *words, cwd=self.desk, **env)

    def ask(self, *words: object, **env: str) -> Any:
        return json.loads(self.start(*words, "--json", **env).wait().out)

    def python(self, code: str, *words: object) -> Job:
        return self.wine.start(self.runtime / "python.exe", "-c", code, *words, cwd=self.desk)

    def window(self, job: Job, *, of_app: bool, title: str = "Intenta") -> str:
        """Wait for the app's window, or for a dialog."""

        def found() -> list[str]:
            assert job.process.poll() is None, f"It ended before its window: {job.out}{job.err}"
            shown = self.wine.windows().items()
            return [w for w, (t, width) in shown if title in t and (width > _APP_WIDTH) == of_app]

        wait_until(found, "a window")
        return found()[0]

    def photograph(self, name: str, *, colours: int = 20) -> None:
        """Wait until the display has that many colours, so that it is not blank."""
        time.sleep(2)
        path = self.out / f"{name}.png"
        wait_until(lambda: self.wine.photograph(path) > colours, f"the picture {name}")

    def dialog(self, job: Job, name: str) -> str:
        """Return the text of the dialog that a program shows, and close it."""
        self.window(job, of_app=False)
        self.photograph(name)
        return self.python(_READ_DIALOG).wait().out

    def user_path(self) -> str:
        said = self.wine.run("reg", "query", r"HKCU\Environment", "/v", "Path")
        return said.partition("REG_EXPAND_SZ")[2].strip()


def install_over_the_records_of_the_first_release(t: Trial) -> str:
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "v1" / "backup.zip") as archive:
        archive.extractall(t.home, [name for name in archive.namelist() if name != "manifest.json"])
    before = _contents(t.home)
    add = ("reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/f")
    t.wine.run(*add, "/d", _LONG_PATH)
    setup = t.wine.start(t.setup)
    window = t.window(setup, of_app=False)
    t.photograph("installer-welcome")
    t.wine.press(window, "Return")
    wait_until((t.menu / "Intenta.lnk").exists, "the files")
    wait_until(lambda: "EstimatedSize" in _registered(t), "the installer's last page")
    t.photograph("installer-finish")
    # Untick "Run Intenta".
    t.wine.press(window, "space", "Return")
    setup.wait()
    t.wine.fill_gaps(t.runtime)
    assert game.__version__ in _registered(t)
    for shortcut in (t.menu / "Intenta.lnk", t.wine.profile / "Desktop" / "Intenta.lnk"):
        assert b"Intenta.exe" in shortcut.read_bytes()
    assert (t.runtime / "licences" / "numpy").is_dir()
    assert t.user_path().startswith(f"{_LONG_PATH};")
    assert t.python(_RUN_FROM_PATH).wait().out.strip() == game.__version__
    assert _contents(t.home) == before
    sessions = t.ask("sessions")
    assert sessions
    size_mb = sum(path.stat().st_size for path in t.installed.rglob("*")) / 1e6
    return f"{size_mb:.0f} MB installed; {len(sessions)} stored sessions open"


def doctor(t: Trial) -> str:
    checks = t.ask("doctor")["checks"]
    assert all(check["status"] != "problem" for check in checks.values()), checks
    assert "awake" not in checks["graphics"]["detail"]
    t.python("import pynput.keyboard, pythonosc.udp_client, h5py, pyxdf").wait()
    t.python("from game.engine.xr.runtime import _libraries; _libraries()").wait()
    assert t.python(_COPY_AND_PASTE).wait().out.split() == ["True", "True"]
    assert float(t.python(_DECODE_A_SOUND).wait().out.split()[-1]) > 0
    return ", ".join(f"{name} {check['status']}" for name, check in checks.items())


def open_from_the_start_menu(t: Trial) -> str:
    # Wine's `start` does not wait for what a shortcut opens.
    t.wine.run("start", t.menu / "Intenta.lnk")
    wait_until(lambda: any(width > _APP_WIDTH for _, width in t.wine.windows().values()), "the app")
    t.photograph("home", colours=1000)
    titles = [title for title, _width in t.wine.windows().values()]
    assert titles == ["Intenta"], titles
    t.wine.start(t.setup, "/S").wait(status=2)
    t.python(_CLOSE_APP).wait()
    wait_until(lambda: not t.wine.windows(), "the app's end")
    assert not (t.home / "errors.log").read_bytes()
    return "one window and no console; the installer refuses while it is open"


def demo_in_a_window(t: Trial) -> str:
    demo = t.start("demo", "--seed", 3, "--json", "--screenshots", "pictures")
    t.window(demo, of_app=True)
    taken = 0
    while demo.process.poll() is None:
        time.sleep(20)
        t.wine.photograph(t.out / f"demo-{(taken := taken + 1):02}.png")
        assert taken < 60, "The demo does not end."
    session = json.loads(demo.wait().out)
    shutil.copytree(t.desk / "pictures", t.out / "demo")
    assert (session["status"], session["hits"] > 0) == ("complete", True), session
    return f"{session['hits']} hits in {session['trials']} trials"


def replay_real_eeg(t: Trial) -> str:
    *learned, played = (t.eeg / f"S002R{run:02}.edf" for run in (4, 8, 12))
    t.start("patients", "add", "Peña 2", "--name", "María Peña").wait()
    who = ("duck-hunt", "--patient", "Peña 2", *_CLASSES, "--headless")
    assert t.ask("calibrate", *who, "--from", *learned)["verdict"]["above_chance"]
    session = t.ask("play", *who, "--source", f"replay:{t.wine.path(played)}")
    assert session["hits"] > session["wrong"], session
    return f"{session['hits']} hits and {session['wrong']} wrong in {session['trials']} trials"


def play_over_lsl(t: Trial) -> str:
    stream = t.start("stream", "sim", "--name", "Señal", "--duration", 900)
    try:
        wait_until(lambda: "Streaming" in stream.out or stream.process.poll(), "the stream")
        return _play_a_headset(t, "lsl:Señal")
    finally:
        stream.process.terminate()


def play_brainflows_synthetic_board(t: Trial) -> str:
    refusal = t.start("stream", "brainflow:unicorn").wait(1).err
    assert "Unicorn.dll" in refusal, refusal
    return _play_a_headset(t, "brainflow:synthetic")


def write_reports(t: Trial) -> str:
    for name in ("informe.html", "informe.pdf"):
        t.ask("report", "--patient", "Peña 2", "--language", "es", "--out", name)
        shutil.copy(t.desk / name, t.out)
    assert "María Peña" in (t.desk / "informe.html").read_text(encoding="utf-8")
    assert (t.desk / "informe.pdf").read_bytes().startswith(b"%PDF")
    return "HTML and PDF"


def export_in_two_regions_and_with_a_table_open(t: Trial) -> str:
    for cell, decimal in (",.", ";,"):
        for name, mark in (("sList", cell), ("sDecimal", decimal)):
            t.wine.run(
                "reg", "add", r"HKCU\Control Panel\International", "/v", name, "/d", mark, "/f"
            )
        t.ask("export", "tablas", "--overwrite")
        assert f"patient{cell}" in (t.desk / "tablas" / "trials.csv").read_text(encoding="utf-8")
    before = _contents(t.desk / "tablas")
    refusal = _while_open(
        t, t.desk / "tablas" / "sessions.csv", "export", "tablas", "--overwrite", "--locale", "en"
    )
    assert "sessions.csv is open in another program" in refusal, refusal
    assert _contents(t.desk / "tablas") == before
    return f"CSV, and {t.ask('export', 'bids', '--format', 'bids')['sessions']} sessions as BIDS"


def back_up_to_another_drive_and_restore(t: Trial) -> str:
    places = t.python(_LIST_PLACES).wait().out
    assert places.upper().count("E:\\") == 2, places
    before, archive = t.ask("sessions"), t.ask("backup", "E:\\")["path"]
    t.start("patients", "add", "Later").wait()
    refusal = _while_open(t, t.home / "settings.json", "restore", archive, "--replace")
    assert "settings.json is open in another program" in refusal, refusal
    assert "Later" in t.start("patients", "list").wait().out
    restored = t.ask("restore", archive, "--replace")
    assert "Later" not in t.start("patients", "list").wait().out
    assert t.ask("sessions") == before
    return f"{restored['sessions']} sessions; a restore that meets an open file changes nothing"


def send_a_patient_home_and_back(t: Trial) -> str:
    here = {"INTENTA_PASSWORD": "una contraseña larga"}
    there = here | {"INTENTA_HOME": t.wine.path(t.desk / "En casa")}
    sent = t.ask("patients", "send", "P1", "E:\\", **here)
    assert t.ask("patients", "receive", sent["path"], **there)["is_new"]
    t.start("patients", "event", "P1", "headache", "mild", **there).wait()
    back = t.ask("patients", "send", "P1", "vuelta.intenta", **there)["path"]
    assert "password" in t.start("patients", "receive", back, INTENTA_PASSWORD="x").wait(1).err
    added = t.ask("patients", "receive", back, **here)["added"]
    assert (added["adverse_events"], added["sessions"]) == (1, 0), added
    archive = t.ask("backup", "E:\\", "--encrypt", **here)["path"]
    t.ask("restore", archive, "--check", **here)
    assert not list((t.home / "scratch").iterdir())
    return f"{sent['sessions']} sessions there and back, and an encrypted backup"


def repair_from_the_icon(t: Trial) -> str:
    before = t.ask("sessions")
    with (t.home / "records.sqlite3").open("r+b") as file:
        file.write(bytes(4096))
    app = t.wine.start(t.installed / "Intenta.exe")
    question = t.window(app, of_app=False)
    t.photograph("repair-question")
    t.wine.press(question, "Return")
    wait_until(lambda: question not in t.wine.windows(), "the answer")
    assert "replaced" in t.dialog(app, "repaired")
    t.window(app, of_app=True)
    t.python(_CLOSE_APP).wait()
    app.wait()
    assert t.ask("sessions") == before
    return f"all {len(before)} sessions outlive the database's first page"


def log_off_with_a_device_on(t: Trial) -> str:
    heard = t.python(_LOG_OFF).wait().out.split()
    assert heard == ["off", "1", "off", "stop", "0"], heard
    return "devices go off at Windows' question, and the session stops at its end"


def fail_at_start_up(t: Trial) -> str:
    launcher, log = t.installed / "Intenta.exe", t.home / "errors.log"
    old = {"MESA_GL_VERSION_OVERRIDE": "1.4", "MESA_GLSL_VERSION_OVERRIDE": "110"}
    app = t.wine.start(launcher, cwd=None, **old)
    told = t.dialog(app, "old-driver")
    app.wait(TOLD)
    assert all(words in told for words in ("OpenGL 2.1", "errors.log")), told
    assert "OpenGL 1.4" in log.read_text(encoding="utf-8")

    library = t.runtime / "Lib" / "site-packages" / "panda3d" / "libpanda.dll"
    library.unlink()
    app = t.wine.start(launcher)
    assert "antivirus" in t.dialog(app, "missing-file")
    app.wait(TOLD)

    crash = t.runtime / "Lib" / "site-packages" / "game" / "screens" / "launch.py"
    crash.write_text("import faulthandler\nfaulthandler._sigsegv()\n", encoding="ascii")
    app = t.wine.start(launcher)
    assert "unexpectedly" in t.dialog(app, "crash")
    app.wait(None)
    assert "launch.py" in log.read_text(encoding="utf-8")
    shutil.copy(log, t.out)
    return "an old driver, a missing file and a crash each give a dialog and a log"


def upgrade(t: Trial) -> str:
    """Install again, which also mends what the step before broke."""
    before, stale = _contents(t.home), t.runtime / "Lib" / "site-packages" / "stale.py"
    stale.touch()
    t.wine.run(t.setup, "/S")
    t.wine.fill_gaps(t.runtime)
    assert _contents(t.home) == before
    assert not stale.exists()
    assert t.user_path().count("Intenta") == 1
    assert sorted(path.name for path in t.installed.glob("intenta-*")) == [RUNTIME]
    t.python("import game.screens.launch").wait()
    return f"the records are untouched, and {len(t.ask('sessions'))} sessions open"


def uninstall(t: Trial) -> str:
    before = _contents(t.home)
    # It goes on from a copy of itself.
    t.wine.run(t.installed / "Uninstall.exe", "/S")
    wait_until(lambda: not (t.menu / "Intenta.lnk").exists() and not _registered(t), "the end")
    assert not t.installed.exists(), list(t.installed.rglob("*"))[:10]
    assert not list(t.wine.profile.rglob("Intenta*.lnk"))
    assert t.user_path() == _LONG_PATH
    assert _contents(t.home) == before
    return f"the program is gone, and the {len(before)} files of the records are untouched"


def run_the_portable_zip(t: Trial) -> str:
    with zipfile.ZipFile(t.portable) as archive:
        archive.extractall(t.desk)
    t.installed = t.desk / "Intenta"
    t.runtime = t.installed / RUNTIME
    t.wine.fill_gaps(t.runtime)
    # Another Python's settings must not reach it.
    app = t.wine.start(t.installed / "Intenta.exe", PYTHONHOME=r"C:\nowhere")
    t.window(app, of_app=True)
    t.photograph("portable", colours=1000)
    t.python(_CLOSE_APP).wait()
    app.wait()
    return f"it opens the same {len(t.ask('sessions'))} sessions"


STEPS: list[Callable[[Trial], str]] = [
    install_over_the_records_of_the_first_release,
    doctor,
    open_from_the_start_menu,
    demo_in_a_window,
    replay_real_eeg,
    play_over_lsl,
    play_brainflows_synthetic_board,
    write_reports,
    export_in_two_regions_and_with_a_table_open,
    back_up_to_another_drive_and_restore,
    send_a_patient_home_and_back,
    repair_from_the_icon,
    log_off_with_a_device_on,
    fail_at_start_up,
    upgrade,
    uninstall,
    run_the_portable_zip,
]


def _play_a_headset(t: Trial, source: str) -> str:
    patient = source.partition(":")[0]
    t.start("patients", "add", patient).wait()
    who = ("--patient", patient, "--source", source, "--trials", 2, "--headless")
    session = t.ask("play", "bar", *who)
    assert (session["status"], session["trials"]) == ("complete", 2), session
    read = "import bci, sys; print(round(bci.read(sys.argv[1]).duration_s))"
    return f"2 trials, with {int(t.python(read, session['recording']).wait().out)} s of EEG stored"


def _while_open(t: Trial, path: Path, *words: object) -> str:
    """Return the refusal of a command that runs while another program has a file open."""
    code = "import subprocess, sys; held = open(sys.argv[1]); exit(subprocess.call(sys.argv[2:]))"
    return t.python(code, path, t.installed / "bin" / "intenta.exe", *words).wait(1).err


def _registered(t: Trial) -> str:
    query = t.wine.start("reg", "query", _UNINSTALL_KEY).wait(None)
    return "" if query.process.returncode else query.out


def _contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
