"""Plays a clinic's week in the real window, and saves a picture of every screen.

    python -m tools.screenshots.week DIR [--language es] [--size 1024x600]

Visits on computer A, a seizure, a colleague's next visit, a week at home on computer B, the merge
back on A, and the discharge. The headset is the simulated patient on a real LSL stream, and the
calendar is moved on between visits. It fails where the records do not end as they should.
"""

import argparse
import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from unittest.mock import patch

from bci.language import _
from game.engine.ui import FilePicker, TextField, Widget
from game.engine.ui.clipboard import read_clipboard
from game.engine.window import Window
from game.records import Store
from game.records.levels import load_level
from game.records.progress import agenda
from game.screens.at_home import start
from game.screens.clinic.discharge import DischargeScreen
from game.screens.clinic.visit.feelings import FarewellScreen
from game.screens.clinic.visit.games import VisitScreen
from game.screens.headset import SignalCheckScreen
from game.screens.home import HomeScreen
from game.screens.play.results import ResultsScreen
from game.screens.shell import Shell
from game.translation import LANGUAGES
from tools.screenshots.__main__ import window_size
from tools.testing.courses import store_game
from tools.testing.driver import Driver

_PATIENT, _PIN, _PASSWORD = "P1", "4821", "marsh harrier at dawn"


class Week:
    def __init__(self, out: Path, place: Path, headset: str, args: argparse.Namespace) -> None:
        self._out, self._place, self._headset, self._args = out, place, headset, args
        self._days, self._shots = -70, 0

    def run(self) -> None:
        with self._computer("A") as self.d:
            self._first_visit()
            self._seizure()
            self._colleague()
            self._send()
        with self._computer("B") as self.d:
            self._receive("to-home")
            self._hand_over()
        with self._computer("B") as self.d:
            self._at_home()
        with self._computer("A") as self.d:
            self._receive("from-home")
            self._discharge()

    def _first_visit(self) -> None:
        d = self.d
        for other in ("P2", "P3"):
            d.app.store.patients.add(other, name="Somebody Else", condition=_("Stroke"), mmse=22)
        self._click(_("Start a visit"), _("New patient"))
        d.type(_PATIENT)
        self._fill(_("Name"), "Rosa Vidal")
        self._fill(_("Date of birth"), "3/4/1950")
        self._fill(_("Goals, in their own words"), "Hold my own cup of tea.")
        self._click(_("Affected side"), _("Left"))
        if self._args.patient_language:
            self._click(_("Language of their visits"), LANGUAGES[self._args.patient_language])
        self._shoot("details")
        self._click(_("Save"), *["less-dose"] * 3)
        self._shoot("plan")
        self._click(_("Signal and help"))
        self._shoot("plan-signal")
        self._click(_("Save"), _("Add your name"))
        d.type("Ana")
        self._click(_("Save"), "pain-2")
        self._shoot("welcome")
        self._score(14)
        self._play_visit("first")
        self._click("pain-6")
        self._fill(_("The therapist's note"), "Shoulder sore after the second game.")
        self._shoot("farewell")
        self._click(_("Continue"), _("Copy the note"))
        d.settle()
        self._shoot("summary")
        print(note := read_clipboard())
        assert "Shoulder sore" in note
        self._click(_("Done"))

    def _seizure(self) -> None:
        self._days += 2
        self._click(_("Start a visit"), _PATIENT)
        self._shoot("handover-pain")
        self._click(_("Continue"))
        self._to_games("second")
        self._click(_("Adverse event"), _("What happened"), _("Seizure"), _("Severe"))
        self._fill(_("Details, and what was done"), "Two minutes. Doctor called.")
        self._shoot("adverse-event")
        self._click(_("Save"))
        self._shoot("visit-stopped")
        self._click(_("Finish"), _("Continue"), _("Done"))

    def _colleague(self) -> None:
        self._days += 12
        self._click(_("Start a visit"))
        self._shoot("list")
        self._click(_PATIENT)
        self._shoot("handover-seizure")
        self._click(_("Decide"), _("Go on as planned"))
        self._fill(_("Who decides"), "Ben")
        self._fill(_("Why, and who was asked"), "Seen by the neurologist.")
        self._shoot("decision")
        self._click(_("Save"))
        self._shoot("handover-decided")
        self._click(_("Continue"))
        self._play_visit("colleague")
        self._click(_("Continue"), _("Done"))
        given = [visit.therapist for visit in self.d.app.store.visits.list(_PATIENT)]
        assert (given[0], given[-1]) == ("Ana", "Ben")

    def _send(self) -> None:
        self._click(_("Patients"))
        self._shoot("patients")
        self._click(_PATIENT)
        self._shoot("patient")
        self._click(_("Send"))
        self._answer_dialogs(self._place / "to-home", "send")

    def _receive(self, folder: str) -> None:
        self._click(_("Patients"), _("Receive a patient"))
        (file,) = (self._place / folder).iterdir()
        self._answer_dialogs(file, f"receive-{folder}")
        self._shoot(f"patient-{folder}")

    def _hand_over(self) -> None:
        self._click(_("Use at home"), _("Try it here"))
        self._connect("handing")
        self._fill(_("Whom to call"), "Ana, 555 0100")
        for caption in (_("Your PIN"), _("Your PIN again")):
            self._fill(caption, _PIN)
        self._shoot("handing")
        self._click(_("Save"))
        self._answer_dialogs(self._place, "handing")

    def _at_home(self) -> None:
        d = self.d
        for day in range(1, 6):
            self._days += 1
            d.step(31)
            self._shoot(f"home-day-{day}", only=day < 3)
            self._click(_("Start"))
            self._shoot("home-welcome", only=day == 1)
            self._click("pain-0", _("Continue"))
            for step in range(1, 6):
                self._shoot(f"home-cap-{step}", only=day == 1)
                self._click(_("Continue"))
            self._connect("home" if day == 1 else "")
            self._games("home" if day == 1 else "")
            self._click("pain-8" if day == 5 else "pain-2")
            self._shoot("home-farewell", only=day == 1)
            self._click(_("Continue"))
            if day < 5:
                self._shoot("home-summary", only=day == 1)
                self._click(_("Done"))
                self._shoot("home-done", only=day == 1)
        self._shoot("home-stopped")
        assert d.sees("555 0100")
        self._click(_("Something is wrong"))
        self._shoot("home-harm")
        with patch.object(start, "clinic_folder", lambda: self._place / "from-home"):
            self._click(_("Back"), _("Make the file for the clinic"))
        self._answer_dialogs(self._place / "from-home", "home-file")
        self._click(_("Therapist"))
        d.type(_PIN)
        self._shoot("home-pin")
        d.press("enter")
        assert isinstance(d.app.screen, HomeScreen)

    def _discharge(self) -> None:
        d, store = self.d, self.d.app.store
        assert [visit.at_home for visit in store.visits.list(_PATIENT)][-5:] == [True] * 5
        self._click(_("Start a visit"))
        self._shoot("handover-home")
        self._click(_("Decide"), _("Go on as planned"), _("Save"))
        d.app.pop_to(d.app.screens[0])
        while (place := agenda.next_place(store, _PATIENT)) and place.visit < place.last_visit:
            self._days += 2
            visit = store.visits.begin(_PATIENT, therapist="Ana")
            agenda.follow_course(store, _PATIENT, visit)
            for game in agenda.games_of(store, store.visits.get(visit)):
                level = load_level(game.item.level)
                store_game(store, _PATIENT, level, hits=5, trials=8, visit_id=visit)
            store.visits.update(visit, ended=True)
        self._days += 2
        self._click(_("Start a visit"), _PATIENT)
        self._shoot("welcome-last")
        self._score(24)
        self._play_visit("last")
        self._click(_("Continue"))
        self._shoot("summary-last")
        self._click(_("End the course"))
        for number in range(1, 40):
            d.settle()
            if isinstance(d.app.screen, DischargeScreen):
                break
            self._shoot(f"ending-{number}", only=number < 3)
            d.press("enter")
        self._shoot("discharge")
        self._click(_("Discharge"))
        self._shoot("discharged")

    def _score(self, points: int) -> None:
        self._click("enter-score")
        self.d.type(str(points))
        self._shoot(f"score-{points}")
        self.d.press("enter")

    def _play_visit(self, name: str) -> None:
        self._to_games(name)
        self._games(name)

    def _to_games(self, name: str) -> None:
        self._click(_("Continue"))
        self._connect(name)

    def _connect(self, name: str) -> None:
        d = self.d
        d.wait_until(lambda: self._is_checking() or self._offered())
        if not self._is_checking():
            if not d.app.dialog:
                d.click(_("Headset, through its program"))
                d.wait_for(self._headset)
                d.click(self._headset)
                self._shoot(f"input-{name}")
                d.click("go")
            d.wait_until(lambda: self._is_checking() or d.sees(_("Yes, connect")))
        if not self._is_checking():
            self._shoot(f"new-headset-{name}")
            d.click(_("Yes, connect"))
            d.wait_until(self._is_checking)
        d.wait_until(lambda: getattr(d.app.screen, "feed").electrodes)  # noqa: B009
        self._shoot(f"signal-{name}", only=name in ("first", "home"))
        d.click(_("Continue"))

    def _is_checking(self) -> bool:
        return isinstance(self.d.app.screen, SignalCheckScreen)

    def _offered(self) -> bool:
        return self.d.sees(self._headset) and not self.d.sees(_("Connecting…"))

    def _confirming(self) -> Widget | None:
        """Return the main button of the dialog on top, if there is one."""
        buttons = self.d.app.top_layer.controls() if self.d.app.dialog else []
        return next((each for each in buttons if getattr(each, "kind", "") == "primary"), None)

    def _games(self, name: str) -> None:
        d = self.d
        self._shoot(f"visit-{name}", only=bool(name))
        while isinstance(d.app.screen, VisitScreen):
            d.click(_("Start"))
            d.wait_until(lambda: isinstance(d.app.screen, ResultsScreen), timeout_s=600)
            d.press("enter")
        assert isinstance(d.app.screen, FarewellScreen)

    def _answer_dialogs(self, path: Path, name: str) -> None:
        """Give `path` and the password to whichever dialogs ask for them."""
        d = self.d
        if not path.is_file():
            path.mkdir(exist_ok=True)
        for number in range(1, 8):
            d.settle()
            if d.app.dialog is None:
                return
            for field in [w for w in d.app.top_layer.walk() if isinstance(w, TextField)]:
                self._type(field, str(path) if isinstance(d.app.dialog, FilePicker) else _PASSWORD)
            self._shoot(f"{name}-{number}")
            dialog = d.app.dialog
            d.press("enter")
            if d.app.dialog is dialog and (button := self._confirming()):
                d.click(button)

    @contextmanager
    def _computer(self, name: str) -> Iterator[Driver]:
        def clock() -> datetime:
            return datetime.now().astimezone() + timedelta(days=self._days)

        with Store.open(self._place / name, clock=clock) as store:
            store.settings.update(language=self._args.language, quality="low")
            app = Shell(Window(offscreen=False, size=self._args.size), store)
            app.strict = True
            try:
                app.push(HomeScreen(app))
                yield Driver(app)
            finally:
                app.close()

    def _click(self, *controls: str) -> None:
        for control in controls:
            self.d.click(control)

    def _fill(self, name: str, text: str) -> None:
        fields = (w for w in self.d.app.top_layer.walk() if isinstance(w, TextField))
        self._type(next(w for w in fields if w.name == name), text)

    def _type(self, field: TextField, text: str) -> None:
        self.d.app.top_layer.focus = field
        self.d.press("end", *["backspace"] * len(field.text))
        self.d.type(text)

    def _shoot(self, name: str, *, only: bool = True) -> None:
        if only:
            self._shots += 1
            self.d.screenshot(self._out / f"{self._shots:02}-{name}.png")
            print(name, *["(scrolls)"] * self.d.scrolls(), *self.d.overflows(), flush=True)
            self.d.step(10)  # so that a toast is gone before the next picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("out", type=Path, metavar="DIR")
    parser.add_argument("--language", choices=LANGUAGES, default="en", help="the therapist's")
    parser.add_argument("--patient-language", choices=LANGUAGES)
    parser.add_argument("--size", type=window_size, default=(1280, 720), metavar="WxH")
    parser.add_argument("--speed", default="20", help="of the headset, in times real time")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    headset = f"Cap-{os.getpid()}-{secrets.token_hex(2)}"
    command = [sys.executable, "-m", "game", "stream", "sim", "--name", headset]
    with (
        tempfile.TemporaryDirectory() as place,
        subprocess.Popen([*command, "--speed", args.speed], stdout=subprocess.DEVNULL) as stream,
    ):
        try:
            Week(args.out, Path(place), headset, args).run()
        finally:
            stream.kill()


if __name__ == "__main__":
    main()
