"""`intenta evaluate` and the manual's examples, as a user runs them."""

import csv
import json
import re

import pytest

import bci
from bci.analysis.evaluation import PRESETS, evaluate
from bci.inputs.formats import Recorder
from tests.conftest import ROOT
from tests.cued_runs import HANDS_AND_REST, shuffled, synthetic

CLASSES = ("--classes", "left=T1,right=T2,rest=T0")


@pytest.fixture(scope="module")
def hands(tmp_path_factory):
    """Three generated runs of one person, in a BIDS folder."""
    folder, labels = tmp_path_factory.mktemp("bids"), HANDS_AND_REST
    for number in range(3):
        run = synthetic(shuffled(labels, 6, number), seed=number, channels=PRESETS["epoc-8"])
        path = folder / f"sub-01_task-hands_run-{number}_eeg.vhdr"
        with Recorder(path, run.channels, run.rate_hz) as recorder:
            recorder.write(run.samples_uv)
            for marker in run.markers:
                recorder.mark(marker.time_s, labels[marker.label])
    return [bci.read(path) for path in sorted(folder.glob("*.vhdr"))]


def test_json_csv_and_plot_from_two_processes(intenta, hands, tmp_path):
    options = ("--decoder", "csp-lda,erd-lda", "--channels", "epoc-8", "--by", "run", "--jobs", 2)
    out = tmp_path / "new" / "results"
    options += ("--json", "--out", out)
    # As under a Windows user whose name has an accent.
    env = {"JOBLIB_TEMP_FOLDER": str(tmp_path / "José")}
    done = intenta("evaluate", hands[0].path.parent, *CLASSES, *options, env=env)
    printed = json.loads(done.stdout)
    assert "6 of 6" in done.stderr
    assert printed == json.loads((out / "evaluation.json").read_text(encoding="utf-8"))
    alone = evaluate(
        hands, classes=HANDS_AND_REST, decoders="csp-lda", channels="epoc-8", by="run", jobs=1
    )
    assert printed["results"][0]["confusion"] == alone["csp-lda"].cued.confusion
    with (out / "evaluation.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row, result in zip(rows, printed["results"], strict=True):
        assert float(row["auc"]) == pytest.approx(result["auc"], abs=1e-4)
        assert float(row["hits"]) == pytest.approx(result["self_paced"]["hits"], abs=1e-4)
    assert (out / "evaluation.png").read_bytes().startswith(b"\x89PNG")


def test_the_table_for_a_test_file(intenta, hands):
    done = intenta("evaluate", hands[0].path, hands[1].path, "--test", hands[2].path, *CLASSES)
    assert "left against right: 12 held-out trials" in done.stdout
    assert re.search(r"^default +[01]\.\d{3}", done.stdout, re.MULTILINE)
    assert re.search(r"^cued left +\d+ +\d+$", done.stdout, re.MULTILINE)


def test_without_classes_the_markers_are_listed(intenta, hands):
    assert "T0, T1, T2" in intenta("evaluate", hands[0].path, refused=True).stderr


def test_outputs_are_checked_before_the_work_and_replace_no_recording(intenta, tmp_path):
    recording = tmp_path / "visit.csv"
    recording.write_text("C3,C4\n1,2\n", encoding="utf-8")
    for options, words in [
        (("--csv", recording), "so it is kept"),
        (("--csv", tmp_path), "cannot be written"),
        (("--out", recording), "cannot be written"),
        (("--plot", tmp_path / "plot.doc"), ".png"),
        (("--by", "run", "--folds", 3), "Choose one"),
    ]:
        assert words in intenta("evaluate", "other.edf", *options, refused=True).stderr
    assert recording.read_text(encoding="utf-8") == "C3,C4\n1,2\n"


def test_the_manual_s_erd_example_runs_on_real_eeg(shared, tmp_path, monkeypatch, capsys):
    text = (ROOT / "docs" / "evaluation.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    folder = (shared / "eeg" / "physionet").resolve().as_posix()
    monkeypatch.chdir(tmp_path)
    exec(re.sub(r'"(S00\dR\d\d\.edf)"', rf'"{folder}/\1"', "\n".join(examples)), {})
    assert capsys.readouterr().out
