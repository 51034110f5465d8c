"""`evaluate` plays the learner as a session does, and has the attention test."""

import numpy as np
import pytest

import bci
from bci.analysis.evaluation import evaluate
from bci.analysis.evaluation.attention import with_attention_alone
from bci.decoding.live.playing import play
from bci.signal.trials import find_trials
from tests.cued_runs import named, shuffled, synthetic

GRASP = named("close", "rest")
CAP = ("C3", "Cz", "C4", "CP3", "CP4", "PO3", "PO4", "Oz")
RUN = synthetic(shuffled(GRASP, 14), channels=CAP)


class Listener:
    def __init__(self):
        self.heard = []

    def push(self, chunk_uv):
        self.heard += [chunk_uv.shape[1]] * bool(chunk_uv.size)
        return []

    def open_trial(self, allowed_s, *, warm_up=False):
        self.heard.append("open")

    def close_trial(self, name):
        self.heard.append(name)

    def skip_gap(self):
        self.heard.append("gap")


def test_a_decoder_hears_a_trial_s_class_only_after_its_samples():
    markers = [bci.Marker(1, "close"), bci.Marker(6, "BAD_gap"), bci.Marker(6, "rest")]
    run, live = bci.Recording(100.0, ["C3"], np.zeros((1, 1500)), markers), Listener()
    play(live, run, find_trials([run], GRASP)[0])
    assert live.heard == [100, "open", 400, "close", 100, "gap", "open", 400, "rest"]


def test_the_learner_s_hits_are_those_of_playing_it():
    learner = bci.Learner(GRASP)
    found = evaluate(RUN, classes=GRASP, decoders={"mine": learner}, jobs=1)["mine"]
    assert learner.trials == {"close": 0, "rest": 0}
    live, pushed, hits = learner.start(RUN.channels, RUN.rate_hz), 0, []
    for marker in RUN.markers:
        first, last = (round((marker.time_s + s) * RUN.rate_hz) for s in (0, 4.5))
        live.push(RUN.samples_uv[:, pushed:first])
        live.open_trial(4.5)
        sent = any(step.command for step in live.push(RUN.samples_uv[:, first:last]))
        live.close_trial(marker.label)
        pushed, hits = last, hits + [sent] * (marker.label == "close")
    assert found.self_paced.hits == np.mean(hits) > 0.3
    assert (found.focus, found.cued.trials) == ("any", 28)


def test_every_focus_that_the_channels_allow_is_scored():
    run = synthetic(shuffled(GRASP, 7), channels=CAP)
    found = evaluate(run, classes=GRASP, decoders="learner", focus="all", jobs=1)
    assert [(x.decoder, x.focus) for x in found.results] == [
        ("learner:any", "any"),
        ("learner:motor", "motor"),
    ]


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ({"focus": "muscle"}, "no muscle channel"),
        ({"decoders": "learner:eyes"}, "no focus 'eyes'"),
        ({"decoders": "lerner"}, "one of: learner, default"),
        ({"decoders": bci.Learner(("left", "right"))}, "other classes"),
    ],
)
def test_refusals(how, words):
    with pytest.raises(bci.BciError, match=words):
        evaluate(RUN, classes=GRASP, **how)


def test_attention_raises_alpha_behind_the_attended_side_and_hides_the_imagery():
    hands = named("left", "right")
    run = synthetic(shuffled(hands, 10), channels=CAP)
    trials = find_trials([run], hands)[0]
    (changed,) = with_attention_alone([run], trials, hands, np.random.default_rng(0))
    assert [m.time_s for m in changed.markers] == [m.time_s for m in run.markers]
    assert [m.label for m in changed.markers] != [m.label for m in run.markers]
    added, sizes = changed.samples_uv - run.samples_uv, {"left": [], "right": []}
    for marker in changed.markers:
        sizes[marker.label].append(added[:, round(marker.time_s * 128) :][:, 64:512].std(axis=1))
    rise = dict(zip(CAP, np.mean(sizes["right"], 0) / np.mean(sizes["left"], 0), strict=True))
    assert rise["PO4"] > 1.2 > 1 / 1.2 > rise["PO3"]


def test_a_decoder_that_hears_attention_is_named():
    run = synthetic(shuffled(GRASP, 14), channels=CAP, depth=0)
    how = {"decoders": "csp-lda", "self_paced": False, "attention": True, "jobs": 1}
    found = evaluate(run, classes=GRASP, **how)
    assert found["csp-lda"].attention.cued.accuracy > 0.8 > found["csp-lda"].cued.accuracy
    assert "attention alone" in found.warnings[-1]
    assert "With attention alone" in found.as_text()
    assert "attention_accuracy" in found.as_csv()
