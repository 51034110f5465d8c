import json
import re
import shutil
import subprocess
from datetime import timedelta

import pytest

from bci import BciError
from bci.analysis import erd
from game.records.progress import load_course
from game.records.progress.summary_text import warnings
from game.records.report import hemispheres, save_report, write_report
from tests.game.records.making import AWKWARD
from tests.game.records.progress.courses import store_course, text_of, text_of_pdf
from tests.game.session.playing import run, simulate
from tools.testing.scripted_patients import STEADY

PATIENT = "demo-course"
HOSTILE = "<script>document.title='ran'</script> {{ 7*7 }} Ñ\"& <img src='x'/>"


def chromium(tmp_path, *args):
    if not shutil.which("chromium"):
        pytest.skip("needs chromium")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-quic", "--no-first-run"]
    options += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'browser'}"]
    command = ["chromium", *options, *map(str, args)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def test_a_course_is_saved_as_a_page_and_as_a_pdf_that_say_the_same(simulated, tmp_path):
    store, first = simulated, simulated.visits.list(PATIENT)[0]
    onset = first.day - timedelta(days=35)
    store.patients.update(PATIENT, name="Ana Ruiz", condition=HOSTILE, onset=onset)
    store.visits.update(first.id, note=HOSTILE + "x" * 300)
    store.adverse_events.add(PATIENT, "headache", "mild", note="Went by noon", day=first.day)
    written = save_report(store, PATIENT, tmp_path / "new" / "folder")
    today = store.database.clock().date()
    assert written.pdf.name == f"demo-course Ana Ruiz - Course report - {today}.pdf"
    assert written.path == written.pdf.with_suffix(".html")
    assert "Headache (mild)" in written.summary[0]
    assert any("simulated patient" in sentence for sentence in written.summary[:4])
    printed, page = text_of_pdf(written.pdf), text_of(written.path)
    wanted = ["2 visits", "24 of 24 planned", "What to do next", "5 weeks before the first visit"]
    wanted += ["Headache (mild)", "Went by noon", "Left hemisphere", "Signal quality", "MIQ-R"]
    wanted += ["{{ 7*7 }}", "Methods", "medical device"]
    assert [words for words in wanted if words not in printed or words not in page] == []
    assert "<img src='x'/>" in printed
    about = subprocess.check_output(["pdfinfo", written.pdf], text=True)
    assert "(A4)" in about
    assert f"Page 2 of {re.search(r'Pages: +([3-6])', about)[1]}" in printed
    assert not re.search(r"https?:|href=|url\(|src=[\"']", page)
    dom = chromium(tmp_path, "--dump-dom", written.path)
    assert f"<title>Intenta · {PATIENT}</title>" in dom
    assert "<script" not in dom
    assert dom.count("<img") == page.count("<figure") >= 9
    assert save_report(store, PATIENT, written.pdf.parent).pdf.stem.endswith(f"{today} (2)")


def test_one_visit_in_spanish(simulated, intenta, tmp_path):
    options = ["--visit", 2, "--language", "es", "--out", tmp_path / "r.PDF", "--json"]
    said = json.loads(intenta("report", "--patient", PATIENT, *options).stdout)
    played = simulated.sessions.list(PATIENT)[-1]
    assert f"acertó {played.hits} de {played.counts.judged};" in " ".join(said["summary"])
    assert said["pdf"] == said["path"]
    text = text_of_pdf(said["pdf"])
    assert all(words in text for words in ("Visita 2", "Sesiones", "Ritmos motores", "Página 1"))
    assert not re.search(r"\b(the|and|Visit|of)\b", text)


def test_any_name_gives_a_file_inside_the_folder_and_any_note_fits_the_pdf(store, tmp_path):
    for number, name in enumerate([*AWKWARD, "ñ" * 200, "Ωмега 한글 محمد 😀"]):
        patient = store.patients.add(name if number < len(AWKWARD) else f"N{number}", name=name)
        written = save_report(store, patient.id, tmp_path / "out")
        assert written.pdf.parent == tmp_path / "out"
        assert not re.search(r'[<>:"/\\|?*]|^[. ]', written.pdf.name)
    store.patients.add("N99", name="प्रिया: น้ำ")
    assert save_report(store, "N99", tmp_path, discharge=True).pdf.name.startswith(
        "N99 प्रिया น้ำ - "
    )
    for note in ("word " * 1990 + "END", "line\n" * 400 + "END", "x" * 5000 + " END"):
        store.adverse_events.add("P1", "other", "severe", note=note)
    assert text_of_pdf(write_report(store, "P1", tmp_path / "r.pdf").pdf).count("END") == 3


def test_pain_fatigue_and_adverse_events_stand_at_the_top(store):
    store_course(store, STEADY["good control"], "hand-grasp", visits=1)
    for fatigue in (1, 1, 2, 3, 4, 5):
        visit = store.visits.begin("P1", before={"pain": 1, "fatigue": fatigue})
        store.visits.update(visit, after={"pain": 1}, ended=True)
    [slow] = warnings(load_course(store, "P1"))
    assert slow == "Fatigue has risen over the course, from about 1 to about 4 of 10."
    store.visits.update(visit, after={"pain": 8})
    for kind in ("seizure", "skin", "skin", "skin", "headache"):
        severity = "severe" if kind == "seizure" else "mild"
        store.adverse_events.add("P1", kind, severity, visit_id=visit)
    events, pain, _slow = warnings(load_course(store, "P1"))
    assert re.fullmatch(r"Adverse events: Seizure \(severe\), .*; and 2 more\.", events)
    assert pain == "Visit 7: Pain rose during the visit, from 1 to 8."
    assert warnings(load_course(store, "P1").last_visit())[0] == events
    assert warnings(load_course(store, "P1", until=2).last_visit()) == []


def test_other_inputs_never_pass_for_brain_control(store, tmp_path):
    def hit(session, event):
        if type(event).__name__ == "Cue" and event.name != "rest":
            session.press(event.name)

    run(store, "two-hands", None, trials=10, react=hit)
    written = write_report(store, "P1", tmp_path / "r.html")
    assert written.control == []
    assert "never as brain control: 10 by keyboard" in " ".join(written.summary)
    assert "brain control was not measured" in " ".join(written.summary)
    simulate(store, "two-hands", trials=30, seed=1)
    written = write_report(store, "P1", tmp_path / "r.html")
    said = " ".join(written.summary)
    assert "In the simulation, the motor cortex drove the game" in said
    assert "Brain control is" not in said
    assert "Over the scalp" in text_of(written.path)
    measured = hemispheres.gather(store, load_course(store, "P1"), lambda _share: None)
    for hand, opposite in (("right", 0), ("left", 1)):
        sides = hemispheres.estimate(measured[hand][1])
        assert sides[opposite].high < min(0, sides[1 - opposite].change)


def test_real_eeg_of_64_electrodes_is_marked_as_replayed(store, intenta, shared, tmp_path):
    folder, classes = shared / "eeg" / "physionet", ["--classes", "left=T1,right=T2,rest=T0"]
    common = ["duck-hunt", "--patient", "P1", *classes]
    intenta("calibrate", *common, "--executed", "--from", folder / "S001R03.edf")
    intenta("play", *common, "--headless", "--source", f"replay:{folder / 'S001R12.edf'}")
    text = text_of(write_report(store, "P1", tmp_path / "r.html").path)
    assert "played back from files" in text
    assert "Executed against imagined" in text


def test_a_damaged_recording_costs_only_its_pictures_and_the_rest_is_cached(
    simulated, tmp_path, monkeypatch
):
    store = simulated
    for session in store.visits.list(PATIENT)[0].sessions:
        session.recording.write_text("not a header")
    shares = []
    first = write_report(store, PATIENT, tmp_path / "a.html", progress=shares.append)
    assert "visit 1 could not be analysed" in text_of(first.path)
    assert any("damaged or cut short (visit 1)" in sentence for sentence in first.summary)
    assert shares == sorted(shares)
    assert len(shares) > 3
    monkeypatch.setattr(erd, "analyse", lambda *_a, **_k: pytest.fail("again"))
    assert text_of(write_report(store, PATIENT, tmp_path / "b.html").path) == text_of(first.path)
    store.visits.update(store.visits.list(PATIENT)[1].id, note="A later thought")
    assert "A later thought" in text_of(write_report(store, PATIENT, tmp_path / "b.html").path)


def test_no_visits_yet_and_wrong_requests(store, tmp_path):
    assert write_report(store, "P1", tmp_path / "r.html").summary == [
        "No visit has been recorded yet."
    ]
    store.visits.begin("P1", before={"pain": 1})
    for out, options, cause in (
        (tmp_path / "r.html", {"visit": 7}, "from 1 to 1"),
        (tmp_path, {}, "Name a file"),
        (tmp_path / "absent" / "r.html", {}, "Name a file"),
        (store.home / "records.sqlite3", {}, "folder"),
    ):
        with pytest.raises(BciError, match=cause):
            write_report(store, "P1", out, **options)
    with pytest.raises(BciError, match="Cannot write"):
        save_report(store, "P1", tmp_path / "r.html")
