import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bci
from bci.inputs.formats.machinery import limits
from tests.bci.inputs.formats import samples


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.edf", b"", "empty"),
        ("a.edf", b"<html>not found</html>", "damaged"),
        ("a.csv", b"PK\3\4 a workbook", "Save it as CSV"),
        ("a.png", b"\x89PNG" + bytes(range(256)), "No EEG samples"),
        ("a.txt", b"Dear colleague,\nsee you at 9.\n", "No EEG samples"),
        ("a.csv", b"C3,C4\n", "No EEG samples"),
        ("a.csv", b"time,Accel X\n0,1.5\n0.01,2.5\n", "no EEG channels"),
        ("a.csv", (b"1.5," * 600 + b"\n") * 600, "limit is 512"),
        (
            "a.csv",
            b"".join(b"c%d," % n for n in range(5000)) + b"\n" + b"1," * 5000,
            "limit is 4096",
        ),
        ("a.csv", b"1" * 3_000_000, "longer than 1 MB"),
        ("a.mat", b"MATLAB 5.0 MAT-file", "damaged"),
        ("a.fdt", b"1234", r"\.set file is missing"),
        ("a.dat", b"BCI2000V= 1.1 HeaderLen= 9000 SourceCh= 2 StatevectorLen= 1\n", "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_file_and_the_cause(name, content, words, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(bci.BciError, match=f"{name}.*{words}"):
        bci.read(tmp_path / name, 250)


def test_what_is_no_file(tmp_path):
    with pytest.raises(bci.BciError, match="no such file"):
        bci.read(tmp_path / "gone.edf")
    with pytest.raises(bci.BciError, match="folder"):
        bci.read(tmp_path)


@pytest.mark.parametrize("rate_hz", [0, -1, np.nan, np.inf])
def test_an_impossible_rate(rate_hz, tmp_path):
    with pytest.raises(bci.BciError, match="outside 1 to"):
        bci.read(samples.plain(tmp_path), rate_hz)


def test_a_file_past_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10_000)
    os.truncate(path := samples.edf(tmp_path), 10_001)
    with pytest.raises(bci.BciError, match="4 GB"):
        bci.read(path)


@pytest.mark.parametrize("kind", samples.EVERY_KIND)
def test_samples_past_the_memory_limit(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_VALUES", 2999)
    with pytest.raises(bci.BciError, match="4 GB of memory"):
        bci.read(samples.EVERY_KIND[kind](tmp_path))


# Most of what can go wrong is in a header, so half of the damage is done near the start.
PLACES = st.integers(0, 1500) | st.integers(0, 10**6)
PATCHES = st.binary(min_size=1, max_size=8) | st.sampled_from(
    [
        b"\xff" * 8,
        b"\0" * 8,
        b"\x7f\xff\xff\xff",
        b"99999999",
        b"-1",
        b"\n",
        b'"',
        b",",
        b"nan",
        b"1e999",
    ]
)


@pytest.mark.parametrize("kind", samples.EVERY_KIND)
def test_a_cut_or_corrupted_file_gives_data_or_a_refusal(kind, tmp_path, capfd):
    path = samples.EVERY_KIND[kind](tmp_path)
    whole = path.read_bytes()
    capfd.readouterr()

    @given(st.lists(st.tuples(PLACES, PATCHES), max_size=3), st.none() | PLACES)
    def check(patches, cut):
        content = bytearray(whole)
        for at, data in patches:
            content[at % len(whole) : at % len(whole) + len(data)] = data
        path.write_bytes(content[:cut])
        try:
            recording = bci.read(path)
        except bci.BciError as refusal:
            problem = str(refusal)
        else:
            problem = ""
            assert len(set(recording.channels)) == len(recording.samples_uv) > 0
            assert 1 <= recording.rate_hz <= 100_000
            assert all(0 <= m.time_s <= recording.duration_s + 1 for m in recording.markers)
        assert "\n" not in problem

    check()
    assert capfd.readouterr() == ("", "")
