"""A scikit-learn estimator goes wherever a decoder's name does."""

import io
import zipfile
from dataclasses import replace

import mne
import numpy as np
import pytest
from mne.decoding import CSP
from scipy.signal import resample_poly
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.svm import SVC
from sklearn.tree import ExtraTreeClassifier

import bci
from bci.analysis.evaluation import evaluate
from bci.decoding.decoders.estimator import EstimatorDecoder
from bci.decoding.decoders.motor_beams import MotorBeams
from tests.cued_runs import named, shuffled, synthetic

GRASP = named("close", "rest")
RUN, LATER = (synthetic(shuffled(GRASP, 8, seed), seed=seed) for seed in (0, 1))


def on_power(classifier):
    # A lambda, so that nothing here can be pickled.
    return make_pipeline(FunctionTransformer(lambda x: np.log(x.var(axis=-1))), classifier)


class Loudest(ClassifierMixin, BaseEstimator):
    """It gives a class and no score."""

    def fit(self, powers, labels):
        self.middle_ = np.mean([powers[labels == label, 0].mean() for label in (0, 1)])
        return self

    def predict(self, powers):
        return (powers[:, 0] > self.middle_).astype(int)


def steps(model, run):
    return model.start(run.channels, run.rate_hz).push(run.samples_uv)


def commanded(model, run):
    times_s = [step.time_s for step in steps(model, run) if step.command]
    return [m.label for m in run.markers if any(0.5 < s - m.time_s < 4.5 for s in times_s)]


@pytest.mark.parametrize("classifier", [LinearDiscriminantAnalysis(), SVC(), Loudest()])
def test_it_is_calibrated_on_a_raw_and_plays_at_another_rate(classifier):
    pipeline = on_power(classifier)
    model = bci.calibrate([RUN.to_mne()], classes=GRASP, decoder=pipeline)
    assert model.verdict.accuracy == 1
    assert not hasattr(pipeline, "classes_")
    faster = replace(LATER, rate_hz=160.0, samples_uv=resample_poly(LATER.samples_uv, 5, 4, axis=1))
    sent = commanded(model, faster)
    assert (sent.count("close") >= 7, sent.count("rest") <= 2) == (True, True)


def test_it_is_stored_as_arrays_and_fitted_again_to_the_same_model():
    pipeline = on_power(ExtraTreeClassifier(min_samples_leaf=5))
    model = bci.calibrate(RUN, classes=GRASP, decoder=pipeline)
    data = model.to_bytes()
    assert all(x.endswith((".json", ".npy")) for x in zipfile.ZipFile(io.BytesIO(data)).namelist())
    assert steps(bci.Model.from_bytes(data, decoder=pipeline), LATER) == steps(model, LATER)
    with pytest.raises(bci.BciError, match="Give it again"):
        bci.Model.from_bytes(data)


def test_mnes_log_of_each_fit_stays_out_of_a_commands_json(capsys):
    with mne.use_log_level("info"):
        pipeline = make_pipeline(CSP(2), LinearDiscriminantAnalysis())
        bci.calibrate(RUN, classes=GRASP, decoder=pipeline)
    assert not capsys.readouterr().out


def test_a_class_that_needs_arguments_is_refused():
    with pytest.raises(bci.BciError, match=r"Pipeline cannot be made.*'steps'"):
        bci.calibrate(RUN, classes=GRASP, decoder=Pipeline)


def test_one_that_learns_windows_by_heart_gains_nothing_from_their_overlap():
    flat = FunctionTransformer(lambda x: np.abs(np.fft.rfft(x)).reshape(len(x), -1))
    nothing = synthetic(shuffled(GRASP, 20), depth=0)
    found = evaluate(
        nothing,
        classes=GRASP,
        decoders=make_pipeline(flat, KNeighborsClassifier(1)),
        self_paced=False,
    )
    assert not found["FunctionTransformer+KNeighborsClassifier"].cued.above_chance


@pytest.mark.parametrize(
    ("decoder", "words"),
    [
        (lambda: StandardScaler(), "no classifier"),
        (lambda: 7, "no classifier"),
        (lambda: SVC(), r"SVC failed .*dim 3.*\(windows, channels, samples\)"),
        (lambda: EstimatorDecoder(SVC(), band_hz=(8, 90)), "within 1 to 45"),
    ],
)
def test_what_cannot_classify_windows_is_refused(decoder, words):
    with pytest.raises(bci.BciError, match=words):
        bci.calibrate(RUN, classes=GRASP, decoder=decoder())


def test_the_motor_beams_transform_epochs_and_their_arrays_alike():
    cap = ("C3", "FC1", "CP5", "POz", "Cz", "CP6", "FC2", "C4")
    run = synthetic(shuffled(["left", "right"], 10), channels=cap)
    raw = run.to_mne()
    epochs = mne.Epochs(raw, tmin=0.5, tmax=3.5, baseline=None, preload=True, verbose="error")
    from_epochs = MotorBeams().fit_transform(epochs)
    from_arrays = MotorBeams(cap).fit_transform(epochs.get_data() * 1e6)
    np.testing.assert_allclose(from_arrays - from_epochs, np.log(1e12))
    pipeline = make_pipeline(MotorBeams(), LinearDiscriminantAnalysis())
    assert cross_val_score(pipeline, epochs, epochs.events[:, 2], cv=2).mean() == 1
    model = bci.calibrate(raw, classes=named("left", "right"), decoder=pipeline)
    assert model.verdict.accuracy == 1
    with pytest.raises(bci.BciError, match="need names"):
        MotorBeams().fit(epochs.get_data())
