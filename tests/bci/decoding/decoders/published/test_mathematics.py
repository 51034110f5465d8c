"""The published decoders' arrays give what the libraries, or the textbook, give."""

import numpy as np
import pytest
from pyriemann.classification import MDM, FgMDM
from pyriemann.estimation import Covariances
from pyriemann.spatialfilters import CSP
from pyriemann.tangentspace import FGDA, TangentSpace
from scipy.signal import lfilter
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC, NuSVC

from bci.decoding import decoders
from bci.decoding.decoders.protocol import UNLABELLED, Layout, Run
from bci.decoding.decoders.published import geometry
from bci.decoding.decoders.published.classifiers import Lda, Logistic, Qda, Svm
from bci.decoding.decoders.published.csp import Csp
from bci.decoding.decoders.published.identification import Series, identify
from bci.decoding.decoders.published.pipeline import Chain, balanced
from bci.decoding.decoders.published.riemann import (
    ClassTangents,
    GeodesicFilter,
    Mdm,
    Standardise,
    Tangent,
)
from bci.errors import CalibrationError

two_or_three = pytest.mark.parametrize("classes", [2, 3])


def epochs(classes, *, channels=6, each=30, seed=0):
    """Mixed sources, of which each class has one stronger."""
    rng = np.random.default_rng(seed)
    labels = np.tile(np.arange(classes), each)
    sources = rng.normal(size=(len(labels), channels, geometry.NOMINAL_SAMPLES))
    sources[np.arange(len(labels)), labels] *= 1.3
    mixing = np.eye(channels) + 0.3 * np.random.default_rng(1).normal(size=(channels, channels))
    signal = 10 * mixing @ sources
    return signal - signal.mean(axis=-1, keepdims=True), labels


def covariances(signal):
    return signal @ signal.swapaxes(1, 2) / signal.shape[-1]


def through(stage, train, labels, test):
    return stage.start(stage.fit(covariances(train), labels))(covariances(test))


def oas(signal):
    return Covariances("oas").transform(signal)


def blobs(classes, seed):
    labels = np.tile(np.arange(classes), 40)
    return 3 + np.random.default_rng(seed).normal(size=(len(labels), 4)) + np.eye(4)[labels], labels


def test_csp_filters_solve_each_class_s_generalised_eigenproblem():
    signal, labels = epochs(2)
    matrices = covariances(signal)
    unit = matrices / np.trace(matrices, axis1=1, axis2=2)[:, None, None]
    means = [unit[labels == label].mean(axis=0) for label in (0, 1)]
    filters = Csp(filters=4, tikhonov=1e-4).fit(matrices, labels)["filters"]
    for own, other, half in ((*means, filters[:2]), (*means[::-1], filters[2:])):
        problem = np.linalg.inv(other + 1e-4 * np.eye(6)) @ own
        largest = np.sort(np.linalg.eigvals(problem).real)[::-1][:2]
        np.testing.assert_allclose(half @ problem.T, largest[:, None] * half, atol=1e-10)


def test_csp_features_are_log_variances_and_match_pyriemann():
    signal, labels = epochs(2)
    matrices = covariances(signal)
    stage = Csp(filters=2, tikhonov=0.0)
    state = stage.fit(matrices, labels)
    ours = stage.start(state)(matrices)
    np.testing.assert_allclose(ours, np.log((state["filters"] @ signal).var(axis=-1)))
    unit = matrices / np.trace(matrices, axis1=1, axis2=2)[:, None, None]
    theirs = CSP(2).fit(unit, labels).transform(matrices)
    assert np.corrcoef(ours.T, theirs.T)[:2, 2:].max(axis=1) == pytest.approx(1)


def test_diagonal_loading_enters_both_sides_of_the_eigenproblem():
    own, other = np.diag([0.7, 0.29, 0.01]), np.diag([0.35, 0.649, 0.001])
    matrices, labels = np.array([own, other]), np.array([0, 1])
    for loading, channel in ((0.0, 2), (0.05, 0)):
        filters = Csp(filters=2, tikhonov=0.0, loading=loading).fit(matrices, labels)["filters"]
        assert np.abs(filters[0]).argmax() == channel


def test_shrinkage_is_pyriemann_s():
    signal, _ = epochs(2)
    np.testing.assert_allclose(geometry.shrink(covariances(signal)), oas(signal), atol=1e-8)


def test_tangent_vectors_are_pyriemann_s():
    (train, labels), (test, _) = epochs(2), epochs(2, seed=5)
    theirs = TangentSpace().fit(oas(train)).transform(oas(test))
    np.testing.assert_allclose(through(Tangent(), train, labels, test), theirs, atol=1e-3)


@two_or_three
@pytest.mark.parametrize("channels", [4, 12], ids=["more windows", "more features"])
def test_geodesic_filtering_is_pyriemann_s(classes, channels):
    train, labels = epochs(classes, channels=channels, each=20)
    test, _ = epochs(classes, channels=channels, seed=5)
    fgda = FGDA().fit(oas(train), labels)
    space = TangentSpace().fit(fgda.transform(oas(train)))
    theirs = space.transform(fgda.transform(oas(test)))
    ours = through(Chain(Tangent(), GeodesicFilter()), train, labels, test)
    # The class means add up to zero, so there is one discriminant fewer than classes. From three
    # classes up FGDA keeps one more, made of rounding error; ours are a part of its vectors.
    if classes == 3:
        basis = np.linalg.svd(ours)[2][:2]
        np.testing.assert_allclose(basis @ fgda._W, basis, atol=5e-3)
        theirs = theirs @ basis.T @ basis
    np.testing.assert_allclose(ours, theirs, atol=3e-3)


@pytest.mark.parametrize(
    ("classes", "filtered", "library"), [(2, False, MDM), (3, False, MDM), (2, True, FgMDM)]
)
def test_mdm_odds_follow_pyriemann_s_distances(classes, filtered, library):
    (train, labels), (test, _) = epochs(classes), epochs(classes, seed=5)
    stage = Chain(Tangent(), GeodesicFilter(), Mdm(of_vectors=True)) if filtered else Mdm()
    state = stage.fit(covariances(train), labels)
    ours = stage.start(state)(covariances(test))
    theirs = library().fit(oas(train), labels)
    np.testing.assert_allclose(
        np.diff(np.log(ours)) / state["sharpness"],
        np.diff(np.log(theirs.predict_proba(oas(test)))),
        atol=2e-3,
    )
    assert (ours.argmax(axis=1) == theirs.predict(oas(test))).all()


@two_or_three
def test_multiple_tangent_spaces_sit_at_each_class_s_mean(classes):
    (train, labels), (test, _) = epochs(classes), epochs(classes, seed=5)
    spaces = [TangentSpace().fit(oas(train[labels == label])) for label in range(classes)]
    seen, unseen = (np.hstack([s.transform(oas(x)) for s in spaces]) for x in (train, test))
    theirs = StandardScaler().fit(seen).transform(unseen)
    ours = through(Chain(ClassTangents(), Standardise()), train, labels, test)
    np.testing.assert_allclose(ours, theirs, atol=0.01)


@two_or_three
@pytest.mark.parametrize(
    ("stage", "library"),
    [
        (Lda(), LinearDiscriminantAnalysis()),
        (Lda(shrunk=True), LinearDiscriminantAnalysis("eigen", shrinkage="auto")),
        (Qda(), QuadraticDiscriminantAnalysis(reg_param=1e-3)),
        (Logistic(), LogisticRegression(max_iter=1000)),
    ],
    ids=["lda", "ledoit-wolf", "qda", "logistic"],
)
def test_probabilities_are_scikit_learn_s(classes, stage, library):
    (train, labels), (test, _) = blobs(classes, 0), blobs(classes, 1)
    ours = stage.start(stage.fit(train, labels))(test)
    np.testing.assert_allclose(ours, library.fit(train, labels).predict_proba(test), atol=1e-8)


@two_or_three
@pytest.mark.parametrize(
    ("stage", "library"),
    [
        (Svm("linear", c=100), SVC(kernel="linear", C=100)),
        (Svm("rbf", c=100), SVC(C=100, gamma="auto")),
        (Svm("rbf", nu=0.3, gamma=2), NuSVC(nu=0.3, gamma=2)),
    ],
    ids=["linear", "radial", "nu"],
)
def test_svm_margins_are_scikit_learn_s(classes, stage, library):
    (train, labels), (test, _) = blobs(classes, 0), blobs(classes, 1)
    state = stage.fit(train, labels)
    library.set_params(decision_function_shape="ovo").fit(train, labels)
    theirs = library.decision_function(test)
    theirs = -theirs[:, None] if classes == 2 else theirs
    np.testing.assert_allclose(stage.margins(state, test), theirs, atol=0.02)
    probabilities = stage.start(state)(test)
    assert probabilities.sum(axis=1) == pytest.approx(1)
    # With three classes the library counts votes, which can differ from odds in a near tie.
    agreement = np.mean(probabilities.argmax(axis=1) == library.predict(test))
    assert agreement >= (1 if classes == 2 else 0.95)


def test_nu_svc_refuses_classes_that_are_the_same():
    with pytest.raises(CalibrationError, match="another decoder"):
        Svm("rbf", nu=0.3).fit(np.ones((20, 2)), np.arange(20) % 2)


def test_armax_recovers_a_known_system_where_least_squares_is_biased():
    a, b, c = [1, -1.2, 0.5], [[0.8, -0.3], [0.0, 0.6]], [1, 0.7, 0.2]
    rng = np.random.default_rng(0)
    data = []
    for _ in range(2):
        inputs = rng.normal(size=(20_000, 2))
        driven = sum(lfilter(row, a, u) for row, u in zip(b, inputs.T, strict=True))
        output = driven + lfilter(c, a, rng.normal(size=20_000))
        data.append(Series(inputs, output, rng.random(20_000) < 0.7))
    model = identify(data, 2)
    for found, true in ((model.a, a), (model.b, b), (model.c, c)):
        np.testing.assert_allclose(found, true, atol=0.05)
    assert np.std(model.simulate(inputs) - driven) < 0.05 * np.std(driven)
    lagged = np.column_stack([-output[1:-1], -output[:-2], inputs[2:], inputs[1:-1]])
    assert abs(np.linalg.lstsq(lagged, output[2:])[0][0] - a[1]) > 0.1


def test_the_live_armax_estimate_is_the_free_run_at_half_second_lags():
    a, b = [1, -0.5, 0.1], np.array([[0.8, -0.3], [0.1, 0.6]])
    state = {"band": 1, "level": np.array([2.0, 4.0]), "a": np.array([a]), "b": b[None]}
    state |= {"weights": np.array([[0.0], [1.0]]), "bias": np.zeros(2)}
    features = np.random.default_rng(0).uniform(1, 5, (80, 2, 2))
    layout = Layout(("C3", "C4"), ("stand", "sit"), 128.0, 0.125)
    log_odds = np.diff(np.log(decoders.create("armax-lda").scorer(layout, state)(features)))[:, 0]
    inputs = features[1::4, 1] / state["level"] - 1
    expected = sum(lfilter(row, a, u) for row, u in zip(b, inputs.T, strict=True))
    np.testing.assert_allclose(log_odds[1::4], expected, atol=1e-9)


def test_halving_a_rhythm_is_an_erd_of_75_percent():
    describe = decoders.create("erd-lda").describer(Layout(("C3",), ("a", "b"), 128.0, 0.125))
    windows = np.tile(np.sin(np.arange(128.0)), (100, 2, 1, 1))
    windows[-1, 0] /= 2
    assert describe(windows, np.zeros(100, bool))[-1] == pytest.approx([-75, 0])


def test_training_takes_as_many_windows_of_each_class_from_every_run():
    labels = np.array([UNLABELLED] * 10 + [0] * 40 + [1] * 80)
    runs = [Run(labels + 10.0 * i, labels, labels, 0.125) for i in range(2)]
    features, taken = balanced(runs, every_s=0.5, most=1000)
    assert np.bincount(taken).tolist() == [30, 30]
    assert set(features - taken) == {0, 10}
