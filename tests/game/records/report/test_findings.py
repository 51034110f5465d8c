"""The first page and the discharge summary: what leads, and the words that each focus allows."""

import json
import subprocess
from datetime import date, timedelta

import pytest

from bci.events import DecoderNoticed, SignalJudged
from game.records.progress import course_control, load_course
from game.records.progress.outcomes import outcome_changes
from game.records.progress.summary_text import note_lines, opening, visit_lines, warnings
from game.records.report import save_report, write_report
from game.records.storage import codec
from tests.game.records.progress.courses import store_course, text_of, text_of_pdf
from tools.testing.scripted_patients import NO_CONTROL, STEADY

GOOD = STEADY["good control"]
CORTEX = "The motor cortex drove the game"


def said(store):
    course = load_course(store, "P1")
    return " ".join([*warnings(course), *(s for part in opening(course).values() for s in part)])


def give_efforts(store, *, active, trials=10):
    """Give every game of P1 the muscle figures of `trials` attempts and as many quiet rests."""
    rows = [(at, "close", 4.0, at < active, 0.6, 0.9, 0.3) for at in range(trials)]
    rows += [(at, "rest", 1.2, False, None, None, None) for at in range(trials)]
    packed = "".join(map(codec.pack, rows))
    with store.database.writing() as connection:
        connection.execute("UPDATE sessions SET tally = json_set(tally, '$.muscle', ?)", (packed,))


@pytest.mark.parametrize(
    ("focus", "claim", "asked"),
    [
        ("any", "it is not known whether the motor cortex or attention", "to imagine"),
        ("motor", CORTEX, "to imagine"),
        ("muscle", "Muscle control is above chance", "to try"),
        ("both", "by brain and muscle together is above chance", "to try"),
    ],
)
def test_only_the_motor_focus_names_the_motor_cortex(store, focus, claim, asked):
    store_course(store, GOOD, "hand-grasp", way="motor", focus=focus, attempt=focus == "both")
    text = said(store)
    assert claim in text
    assert f"The patient was asked {asked}" in text
    assert (CORTEX.lower() in text.lower()) == (focus == "motor")
    assert ("brain control" in text.lower()) == (focus == "any")
    assert ("brain" in " ".join(visit_lines(load_course(store, "P1")))) == (
        focus in ("any", "motor")
    )


def test_control_by_one_focus_lends_nothing_to_another(store, tmp_path):
    store_course(store, GOOD, "hand-grasp")
    store_course(store, GOOD, "hand-grasp", way="motor", focus="muscle", ago=50)
    store_course(store, NO_CONTROL["quiet"], "hand-grasp", way="motor", ago=40)
    written = write_report(store, "P1", tmp_path / "r.html", discharge=True)
    found = {each["focus"]: each["above_chance"] for each in written.control}
    assert found == {"any": True, "muscle": True, "motor": False}
    assert CORTEX.lower() not in text_of(written.path).lower()
    assert "Close the hand (muscle)" in text_of(written.path)
    assert not course_control(store, "P1", ["close"]).above_chance


def test_the_patient_s_lines_never_count_a_shortfall_and_the_therapist_s_do(store):
    store_course(store, NO_CONTROL["quiet"], "hand-grasp", way="motor", visits=1)
    course = load_course(store, "P1")
    assert not any(letter.isdigit() for line in visit_lines(course) for letter in line)
    assert "of 20 trials, where chance would give" in " ".join(note_lines(course))


@pytest.mark.parametrize(("active", "imagery"), [(1, True), (6, False)])
def test_emg_tells_whether_imagery_was_imagery(store, active, imagery):
    store_course(store, GOOD, "hand-grasp", way="motor", visits=2)
    assert "EMG" not in said(store)
    give_efforts(store, active=active)
    assert f"active limb in {2 * active} of 20 movement trials" in said(store)
    assert ("not imagery alone" not in said(store)) == imagery


def test_the_muscles_are_charted_and_no_strength_is_claimed(store, tmp_path):
    store_course(store, GOOD, "hand-grasp", way="motor", focus="muscle", visits=2)
    give_efforts(store, active=8)
    page = text_of(write_report(store, "P1", tmp_path / "r.html").path)
    for chart in ("effort over rest", "seconds", "tensed together"):
        assert f"<h3>Close the hand: {chart}</h3>" in page
    assert all(f">{cell}<" in page for cell in ("8 of 10", "0 of 10", "4.0", "0.6", "0.9", "30%"))
    assert "no measure of strength" in page
    assert "hemisphere" not in page


def test_exchanged_leads_cost_their_own_visit_and_a_left_out_electrode_is_named(store):
    store_course(store, GOOD, "two-hands", way="motor", visits=2)
    store_course(
        store,
        GOOD,
        "two-hands",
        way="motor",
        visits=1,
        ago=50,
        more=[DecoderNoticed(0.0, "swapped")],
    )
    assert "leads seemed to be exchanged" in warnings(load_course(store, "P1"))[0]
    assert CORTEX not in said(store)
    noisy = SignalJudged(0.0, {"F7": "noise"})
    store_course(store, GOOD, "two-hands", way="motor", visits=1, ago=40, more=[noisy])
    swapped, electrode = warnings(load_course(store, "P1"))
    assert "exchanged in some games (visit 3)" in swapped
    assert electrode.startswith("Visit 4: Left out: F7")
    assert CORTEX in said(store)
    assert course_control(store, "P1", ["left", "right"]).trials == 60


def test_an_outcome_runs_from_its_first_score_to_its_last(store):
    day = date(2020, 3, 2)
    store.scores.add("P1", "MIQ-R", {"visual": 20, "kinaesthetic": 20}, day=day)
    store.scores.add("P1", "ARAT", {"total": 3}, day=day)
    for later, upper in ((50, 24), (0, 41), (0, 14), (25, 30)):
        store.scores.add("P1", "Fugl-Meyer", {"upper": upper}, day=day + timedelta(later))
    arm, once = outcome_changes(store.scores.list("P1"))
    assert (arm.title, arm.text) == ("Fugl-Meyer, upper limb", "14 → 24 of 66")
    assert arm.detail.startswith("+10, from 2")
    assert (once.title, once.text) == ("ARAT", "3 of 57")


def test_the_discharge_summary_is_one_page_to_sign_however_much_there_is(store, intenta, tmp_path):
    goals = "Hold my <b>cup</b>.\n" * 45
    store.patients.update("P1", name="Ana Ruiz", born=date(1957, 3, 9), goals=goals)
    for at, level in enumerate(("hand-cup", "hand-open", "hand-wrist", "two-hands", "sit-stand")):
        store_course(store, GOOD, level, way="motor", visits=1, ago=60 - at)
    for ago, upper in ((60, 14), (1, 24)):
        day = store.database.clock().date() - timedelta(ago)
        store.scores.add("P1", "Fugl-Meyer", {"upper": upper}, day=day)
    store.adverse_events.add("P1", "seizure", "severe")
    written = save_report(store, "P1", tmp_path / "out", discharge=True)
    assert "Discharge summary" in written.pdf.name
    printed = text_of_pdf(written.pdf)
    assert "Page 1 of 1" in printed
    wanted = ["9 March 1957", "Seizure (severe)", "14 → 24 of 66", "Tea time", "Signature"]
    for text in (printed, " ".join(text_of(written.path).split())):
        places = [text.index(words) for words in wanted]
        assert places == sorted(places)
        assert "hand-cup" not in text
    assert printed.count("Hold my <b>cup</b>.") == 45
    assert "(A4)" in subprocess.check_output(["pdfinfo", written.pdf], text=True)
    options = ["--discharge", "--language", "ES", "--out", tmp_path / "alta.html", "--json"]
    assert json.loads(intenta("report", "--patient", "P1", *options).stdout)["language"] == "es"
    assert "Firma" in text_of(tmp_path / "alta.html")
