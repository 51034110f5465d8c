"""The trial finder, and what it means for a calibration."""

from dataclasses import replace

import numpy as np
import pytest

import bci
from bci import Marker, Recording
from bci.analysis import erd
from bci.decoding.calibration import prepare
from bci.inputs.formats.raw_recording import RawRecording
from bci.signal.trials import check_markers, find_trials, length_warnings
from tests.cued_runs import named, shuffled, synthetic

HANDS = named("left", "right")
CLASSES = {"left": "L", "right": "R"}


def recording(*markers):
    return Recording(100.0, ["C3"], np.zeros((1, 3000)), [Marker(*marker) for marker in markers])


def spans(*markers, **how):
    trials, left_out = find_trials([recording(*markers)], CLASSES, **how)
    return [(t.name[0].upper(), t.onset_s, round(t.duration_s, 3)) for t in trials], left_out


@pytest.mark.parametrize("step_s", [0.01, 0.5, 1, 2])
def test_a_repeated_cue_is_one_trial(step_s):
    cues = [
        (at + s, x) for at, x in ((1, "L"), (7, "L"), (13, "R")) for s in np.arange(0, 3, step_s)
    ]
    assert spans(*cues) == ([("L", 1, 4), ("L", 7, 4), ("R", 13, 4)], 0)


def test_lengths_that_differ_are_honoured_though_most_are_short():
    cues = [(1, "L", 0.8), (6, "L", 3.0), (11, "L", 0.6), (16, "R", 0.9), (21, "R", 4.0)]
    assert spans(*cues) == ([("L", 6, 3), ("R", 21, 4)], 3)
    assert length_warnings([recording(*cues)], CLASSES, 4) == []


@pytest.mark.parametrize(("lengths_s", "warned"), [((1.25,) * 3, False), ((0.4, 1.2, 0.8), True)])
def test_short_lengths_are_those_of_the_cue_with_a_warning_if_they_differ(lengths_s, warned):
    cues = [(1 + 6 * n, "L", length_s) for n, length_s in enumerate(lengths_s)] + [(20, "R", 1.25)]
    assert [length_s for _name, _at, length_s in spans(*cues)[0]] == [4] * 4
    assert bool(length_warnings([recording(*cues)], CLASSES, 4)) == warned


def test_short_trials_without_a_pause_are_no_repeats():
    assert spans((0, "L"), (2, "L"), (4, "R")) == ([("L", 0, 2), ("L", 2, 2), ("R", 4, 4)], 0)


def test_two_classes_at_once_go_to_neither_and_still_end_the_trial_before():
    cues = [(1, "L"), (4, "L"), (4.004, "R"), (10, "R"), (10, "R")]
    assert spans(*cues) == ([("L", 1, 3), ("R", 10, 4)], 1)


def test_a_stated_length_ends_a_trial_but_a_graz_arrow_does_not():
    stated = [(1, "L", 2.5), (7, "R", 9), (13, "L", 0.8), (19, "R", 3)]
    assert spans(*stated) == ([("L", 1, 2.5), ("R", 7, 4), ("R", 19, 3)], 1)
    assert spans((1, "L", 1.252), (7, "R", 1.252)) == ([("L", 1, 4), ("R", 7, 4)], 0)


@pytest.mark.parametrize("label", ["BAD_blink", "bad", "Bad segment", "BAD_gap"])
def test_a_bad_span_spoils_the_trial_that_it_touches(label):
    assert spans((1, "L"), (7, "R"), (0, label, 1), (10.9, label)) == ([("L", 1, 4)], 1)


def test_grace_stops_at_the_next_cue_a_join_and_the_end():
    cues = [(1, "L"), (5.2, "R"), (13, "L"), (17.1, "BAD_gap"), (25.7, "R")]
    assert [length for *_cue, length in spans(*cues, grace_s=0.5)[0]] == [4.2, 4.5, 4.1, 4.3]


@pytest.mark.parametrize(
    ("markers", "classes", "words"),
    [
        ([], CLASSES, "no markers"),
        ([(1, "L"), (2, "X")], CLASSES, "no marker 'R' for right.*L, X"),
        ([(1, "L")], {"left": "L", "right": "L"}, "Two classes"),
        ([(1, "start"), (1e9, "L"), (1e9, "R")], CLASSES, "another clock"),
    ],
)
def test_markers_that_cannot_give_trials(markers, classes, words):
    with pytest.raises(bci.BciError, match=words):
        check_markers([recording(*markers)], classes)


def cut(run, before_s, after_s, offsets_uv):
    """The run's trials as epochs, each with an offset of its own."""
    first, size = round(before_s * run.rate_hz), round((before_s + after_s) * run.rate_hz)
    starts = [round(marker.time_s * run.rate_hz) - first for marker in run.markers]
    epochs = [
        run.samples_uv[:, at : at + size] + x for at, x in zip(starts, offsets_uv, strict=True)
    ]
    draft = RawRecording(run.rate_hz, run.channels, np.hstack(epochs))
    draft.markers = [
        Marker((n * size + first) / run.rate_hz, m.label) for n, m in enumerate(run.markers)
    ]
    draft.mark_epochs(range(0, len(epochs) * size, size))
    return Recording(run.rate_hz, run.channels, draft.values, draft.markers)


@pytest.fixture(scope="module")
def run():
    return synthetic(shuffled(HANDS, 10))


def test_cut_trials_calibrate_and_nothing_runs_across_a_join(run):
    level, stepped = (cut(run, 1, 2, np.arange(20) % 2 * step_uv) for step_uv in (0, 5000))
    one, other = (prepare(x, classes=HANDS, decoder="mdm").streams[0] for x in (level, stepped))
    np.testing.assert_allclose(one.described.features, other.described.features, atol=1e-6)
    one, other = (erd.analyse(each, HANDS) for each in (level, stepped))
    np.testing.assert_allclose(one.power_uv2["left"], other.power_uv2["left"], rtol=1e-3)
    assert (one.times_s[-1], one.left_out) == (2, 0)
    verdict = bci.calibrate(stepped, classes=HANDS).verdict
    assert (verdict.trials, verdict.accuracy > 0.85) == (20, True)


def test_epochs_that_are_too_short_are_refused_with_the_length_needed(run):
    with pytest.raises(bci.BciError, match=r"Each needs 1\.5 s"):
        bci.calibrate(cut(run, 0.2, 0.8, np.zeros(20)), classes=HANDS)


def test_an_electrode_that_is_marked_bad_is_left_out_and_named(run):
    marked = replace(run, bad_channels=["Cz"])
    model = bci.calibrate(marked, classes=HANDS)
    assert model.channels == erd.analyse(marked, HANDS).channels == ("C3", "C4")
    assert "marked bad in the file: Cz" in " ".join(model.verdict.warnings)
