"""A first and a return visit in the real window, with a headset that streams over LSL."""

from game.records import PlanItem
from tests.bci.inputs.sources.senders import streaming, unique_name
from tests.game.screens.test_real_window import running


def test_a_first_and_a_return_visit(display, tmp_path, store, short_level):
    short_level("duck_hunt")
    store.patients.add("P1")
    store.plans.set("P1", [PlanItem("a-short", 2)], visits_per_week=3)
    name = unique_name()
    with streaming("sim", "--name", name, "--speed", 10), running(display, tmp_path) as desktop:
        for first in (True, False):
            for text in ("Start a visit", "P1", "Continue"):
                desktop.click(text)
            if first:
                desktop.click("Headset, through its program")
                desktop.click(name)
                desktop.wait(lambda shown: name in shown["focus"])
                desktop.click("Connect")
                desktop.click("Yes, connect")
            desktop.see("head")
            desktop.key("Return")
            desktop.see("Change the plan")
            desktop.key("Return")
            desktop.see("Results · Short")
            desktop.key("Return")
            desktop.click("pain-2")
            desktop.see("2 / 10")
            desktop.click("Continue")
            desktop.see("New today")
            desktop.choose("Done")
    visits = store.visits.list("P1")
    assert [(visit.repetitions, visit.after) for visit in visits] == [(2, {"pain": 2})] * 2
    assert all(visit.ended_at for visit in visits)
