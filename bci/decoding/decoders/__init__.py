"""The decoders that are calibrated once, by name. Listing them imports nothing slow.

Start at `protocol`, which says what a decoder supplies. `default` is Intenta's own, `published`
holds those of the literature, and `estimator` makes one of any scikit-learn classifier.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, Union

from bci.computer.plugins import Entry, Registry
from bci.errors import CalibrationError
from bci.language import N_, _

if TYPE_CHECKING:
    from bci.decoding.decoders.protocol import Decoder

DEFAULT = "default"

_RECIPES = "bci.decoding.decoders.published.recipes:"
# Each name's target, as a plug-in's entry point would give it, and its line in the settings.
_BUILT_IN = {
    "default": (
        "bci.decoding.decoders.default:DefaultDecoder",
        N_("Recommended. Reads the motor rhythms and follows their drift."),
    ),
    "csp-lda": (
        _RECIPES + "CSP_LDA",
        N_("Spatial filters and a linear boundary: the classic method."),
    ),
    "csp-qda": (_RECIPES + "CSP_QDA", N_("Spatial filters and a quadratic boundary.")),
    "csp-svm": (_RECIPES + "CSP_SVM", N_("Spatial filters and a linear support vector machine.")),
    "csp-svm-rbf": (
        _RECIPES + "CSP_SVM_RBF",
        N_("Spatial filters and a radial support vector machine."),
    ),
    "mdm": (_RECIPES + "MDM", N_("The nearest class mean by Riemannian distance.")),
    "gf-mdm": (_RECIPES + "GF_MDM", N_("The nearest class mean, after geodesic filtering.")),
    "ts-svm": (_RECIPES + "TS_SVM", N_("Tangent space and a linear support vector machine.")),
    "ts-svm-rbf": (
        _RECIPES + "TS_SVM_RBF",
        N_("Tangent space and a radial support vector machine."),
    ),
    "gf-ts-svm": (
        _RECIPES + "GF_TS_SVM",
        N_("Geodesic filtering and a linear support vector machine."),
    ),
    "gf-ts-svm-rbf": (
        _RECIPES + "GF_TS_SVM_RBF",
        N_("Geodesic filtering and a radial support vector machine."),
    ),
    "ts-lr": (
        _RECIPES + "TS_LR",
        N_("Tangent space and logistic regression: the usual benchmark."),
    ),
    "mts-lr": (_RECIPES + "MTS_LR", N_("A tangent space for each class, and logistic regression.")),
    "mts-svm": (
        _RECIPES + "MTS_SVM",
        N_("A tangent space for each class, and a linear support vector machine."),
    ),
    "rcsp-lda": (_RECIPES + "RCSP_LDA", N_("Regularised spatial filters, for short calibrations.")),
    "csp-nusvm": (
        _RECIPES + "CSP_NUSVM",
        N_("Spatial filters and a narrow kernel. For comparison only."),
    ),
    "erd-lda": (
        _RECIPES + "ERD_LDA",
        N_("The fall in alpha and beta power at three motor electrodes."),
    ),
    "armax-lda": (
        _RECIPES + "ARMAX_LDA",
        N_("A dynamic model of posture from three electrodes. For comparison only."),
    ),
}

NAMES = tuple(_BUILT_IN)
"""The names of the built-in decoders. `names` adds those of plug-ins."""

PUBLISHED = NAMES[1:]


class Estimator(Protocol):
    """A scikit-learn classifier or pipeline on arrays of (windows, channels, samples)."""

    def fit(self, windows: Any, labels: Any, /) -> object:
        """Learn from labelled windows."""


DecoderLike = Union[str, Estimator, "Decoder"]
"""A decoder's name, a scikit-learn estimator, or a `Decoder`."""


def _made(entry: Entry, target: Any) -> "Decoder":
    """Make a decoder of an entry's target: a decoder, an estimator, or what returns either."""
    is_maker = callable(target) and not hasattr(target, "fit")
    try:
        return _of_object(target() if is_maker else target)
    except CalibrationError as refusal:
        raise entry.refusal(str(refusal)) from refusal


REGISTRY = Registry("decoders", {name: row[0] for name, row in _BUILT_IN.items()}, _made)


def names() -> list[str]:
    """List the built-in decoders, and then those that plug-ins add."""
    return REGISTRY.names()


def describe(name: str) -> str:
    """Return one translated sentence about a decoder in `names`."""
    if name in _BUILT_IN:
        return _(_BUILT_IN[name][1])
    return _("Added by the package {package}.").format(package=_entry(name).package)


def trouble(name: str) -> str | None:
    """Return the sentence that says why a decoder is missing or broken, or None if it works."""
    try:
        entry = _entry(name)
    except CalibrationError as refusal:
        return str(refusal)
    return REGISTRY.trouble(entry) if entry.package else None


def create(name: DecoderLike) -> "Decoder":
    """Make the recipe of a decoder.

    Parameters
    ----------
    name : str, scikit-learn estimator or Decoder
        One of `names`, or the decoder itself.

    Returns
    -------
    Decoder
        It holds no state: what is learned goes into a `Model`.

    Raises
    ------
    BciError
        If there is no decoder of that name, its plug-in is broken, or the object cannot classify.
    """
    return REGISTRY.load(_entry(name)) if isinstance(name, str) else _of_object(name)


def name_of(decoder: DecoderLike) -> str:
    """Return the name under which a decoder's models and results go."""
    if isinstance(decoder, str):
        return decoder
    recipe = _of_object(decoder)
    return str(getattr(recipe, "name", type(recipe).__name__))


def unknown(name: str, *, also: Sequence[str] = ()) -> CalibrationError:
    """Return the refusal of a name that no decoder has. It offers `names`, and those in `also`."""
    text = _(
        "There is no decoder called {name}. "
        "If it is a plug-in, install its package; or choose one of: {names}."
    )
    return CalibrationError(text.format(name=repr(name), names=", ".join([*also, *names()])))


def _entry(name: str) -> Entry:
    if entry := REGISTRY.find(name):
        return entry
    raise unknown(name)


def _of_object(given: object) -> "Decoder":
    from bci.decoding.decoders.protocol import Decoder

    if isinstance(given, type):
        try:
            given = given()
        except TypeError as error:
            text = _("{name} cannot be made without arguments ({cause}). Give an instance of it.")
            raise CalibrationError(text.format(name=given.__name__, cause=error)) from error
    if isinstance(given, Decoder):
        return given
    from bci.decoding.decoders.estimator import EstimatorDecoder

    return EstimatorDecoder(given)
