"""The fetch command, against a server on loopback that is laid out as the publishers' are."""

import hashlib
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from pathlib import Path

import mne
import numpy as np
import pytest
from scipy.io import savemat

import bci
from tests.docs.stand_ins import write_those_named
from tools.recordings import catalogue
from tools.recordings.__main__ import main

PHYSIONET = "/physionet.org/files/eegmmidb/1.0.0/S002/S002R04.edf"
OPENNEURO = "/s3.amazonaws.com/openneuro.org/ds003810/sub-04/eeg/sub-04_task-MIvsRest_run-1_eeg.edf"
BNCI = "/lampx.tugraz.at/~bci/database/004-2014/B04E.mat"


class Publishers(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        data = self.server.files.get(self.path)
        self.send_response(404 if data is None else 200)
        self.send_header("Content-Length", len(data or b"") + self.server.withheld)
        self.end_headers()
        self.wfile.write(data or b"")

    def log_message(self, *details):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Its `fetch` runs the command. The made-up PhysioNet file has the checksum that is asked."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    write_those_named("S002R04.edf S04_R1.edf", tmp_path)
    run, grasp = ((tmp_path / name).read_bytes() for name in ("S002R04.edf", "S04_R1.edf"))
    known = [
        replace(each, sha256=hashlib.sha256(run).hexdigest()) if "S002R04" in each.url else each
        for each in catalogue.downloads()
    ]
    monkeypatch.setattr(catalogue, "downloads", lambda: known)
    with HTTPServer(("127.0.0.1", 0), Publishers) as made:
        made.files, made.asked, made.withheld = {PHYSIONET: run, OPENNEURO: grasp}, [], 0
        made.folder, mirror = tmp_path / "fetched", f"http://127.0.0.1:{made.server_port}"
        made.fetch = lambda *words: main([*words, "--to", str(made.folder), "--mirror", mirror])
        threading.Thread(target=made.serve_forever, args=(0.01,)).start()
        yield made
        made.shutdown()


def test_a_file_is_fetched_once_and_again_if_it_is_damaged(server):
    path = server.folder / "eeg" / "physionet" / "S002R04.edf"
    server.fetch("S002R04")
    server.fetch("S002R04")
    assert server.asked == [PHYSIONET]
    path.write_bytes(b"damaged")
    server.fetch("S002R04")
    assert path.read_bytes() == server.files[PHYSIONET]


def test_every_address_is_https_and_two_runs_are_asked_for_by_their_published_numbers():
    urls = {each.names[0].rpartition("/")[2]: each.url for each in catalogue.downloads()}
    assert all(url.startswith("https://") for url in urls.values())
    assert [urls[f"S06_R{run}.edf"][-13:-8] for run in (2, 3, 4)] == ["run-2", "run-4", "run-3"]


@pytest.mark.parametrize(
    ("word", "path", "fault", "told"),
    [
        ("S002R04", PHYSIONET, b"<html>Sign in</html>", "checksum is wrong"),
        ("S002R04", PHYSIONET, None, "404"),
        ("S04_R1", OPENNEURO, b"<html>Sign in</html>", "checksum is wrong"),
        ("S04_R1", OPENNEURO, "cut", "cut short"),
        ("B0404E", BNCI, b"<html>Sign in</html>" * 20, "not the recording"),
    ],
    ids=["changed", "gone", "a page", "cut", "a page for MATLAB"],
)
def test_a_bad_download_leaves_nothing(server, capsys, word, path, fault, told):
    if fault == "cut":
        server.withheld = 100
    else:
        server.files[path] = fault
    with pytest.raises(SystemExit, match="1 of 1 downloads failed"):
        server.fetch(word)
    assert told in capsys.readouterr().err
    assert list(server.folder.iterdir()) == []


def test_one_failure_does_not_stop_the_others(server):
    with pytest.raises(SystemExit, match="3 of 4"):
        server.fetch("S002")
    assert [path.name for path in server.folder.rglob("*.edf")] == ["S002R04.edf"]


def test_the_graz_sessions_are_cut_from_each_cue(server):
    samples, starts, labels = np.zeros((8000, 6)), np.array([1, 2501, 5001]), [2, 1, 2]
    for start, label in zip(starts - 1 + 750, labels, strict=True):
        samples[start : start + 1000, 2 * (label - 1)] = 10 * np.sin(np.arange(1000) * 0.35)
    session = {"X": samples + 50, "trial": starts, "y": labels, "fs": 250}
    savemat(file := BytesIO(), {"data": np.array([session, session], object)})
    server.files[BNCI] = file.getvalue()
    server.fetch("B0404E")
    for name in ("B0404E.edf", "B0405E.edf"):
        cut = bci.read(server.folder / "eeg" / "graz-2b" / name)
        assert [(m.time_s, m.label) for m in cut.markers] == [
            (0, "right"),
            (4, "left"),
            (8, "right"),
        ]
        rms_uv = np.sqrt(np.square(cut.samples_uv).reshape(3, 3, 1000).mean(2))
        assert np.round(rms_uv).tolist() == [[0, 7, 0], [0, 0, 0], [7, 0, 7]]


def test_physionets_checksums_are_those_that_mne_knows():
    listed = Path(mne.__file__).parent / "data" / "eegbci_checksums.txt"
    known = dict(map(str.split, listed.read_text().splitlines()))
    ours = [each for each in catalogue.downloads() if "physionet" in each.url]
    assert len(ours) == 17
    assert all(known[each.url.partition("1.0.0/")[2]] == each.sha256 for each in ours)


def test_the_catalogue_gives_every_recording_that_is_used(shared):
    names = {name for each in catalogue.downloads() for name in each.names}
    assert all((shared / name).is_file() for name in names)
    assert {path.relative_to(shared).as_posix() for path in shared.glob("eeg/*/*.edf")} <= names
