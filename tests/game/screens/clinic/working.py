"""Things that a therapist does in several tests."""

from datetime import timedelta

from game.engine.ui import Field, TextField
from game.records import PlanItem, Store
from game.records.progress import agenda
from tests.game.records.making import play


def earlier_visits(today, count, *, course):
    """Put P1 on a course, play a little of it on each of the last days, and return each plan."""
    days, plans = [today.database.clock() - timedelta(days=count + 1)], []
    with Store.open(today.home, clock=lambda: days[-1]) as store:
        agenda.begin_course(store, "P1", course, visits_per_week=3)
        for _visit in range(count):
            days.append(days[-1] + timedelta(days=1))
            visit = store.visits.begin("P1")
            agenda.follow_course(store, "P1", visit)
            plans.append(store.plans.get("P1").items)
            level = plans[-1][0].level
            play(store, level=level, visit_id=visit)
            store.visits.update(visit, ended=True)
    return plans


def planned(store, *items, **details):
    store.patients.add("P1", **details)
    store.plans.set("P1", [PlanItem(*item) for item in items], visits_per_week=3)


def by_keyboard(d):
    """Go from the welcome to the first briefing."""
    d.click("Continue")
    d.click("Keyboard")
    d.click("go")


def fill(d, caption, text):
    """Type into the field under that caption, in place of what it holds."""
    fields = (w for w in d.app.top_layer.walk() if isinstance(w, Field))
    field = next(w for w in fields if w.children[0].words().startswith(caption))
    box = next(w for w in field.walk() if isinstance(w, TextField))
    d.app.top_layer.focus = box
    d.press("end", *["backspace"] * len(box.text))
    d.type(text)


def save_in(d, folder):
    folder.mkdir(exist_ok=True)
    box = d.find("Folder")
    d.app.top_layer.focus = box
    d.press("end", *["backspace"] * len(box.text))
    d.type(str(folder))
    d.press("enter")
    if d.sees("Choose a folder"):
        d.click("Choose")
    d.wait_for("Saved")
    d.click("Close")


def open_patient(d, id):
    d.click("Patients")
    d.type(id)
    d.press("enter")
