"""The motor beams as a scikit-learn transformer, for pipelines and benchmarks."""

from collections.abc import Sequence
from typing import Any, Literal, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from bci.decoding.beams import Beams
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.recording import Floats


class MotorBeams(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """The beamformers of the motor focus, as a transformer of band-passed epochs.

    They pass the sensorimotor cortex and suppress the back of the head. Fitting uses no labels.

    Parameters
    ----------
    channels : sequence of str, optional
        The name of each channel of the arrays. `mne.Epochs` bring their own, and
        `bci.calibrate` and `evaluate` set it to the electrodes that they use.
    transform_into : {"log_power", "signals"}
        Give each beam's log variance, shape (epochs, beams); or its signal, shape (epochs, beams,
        samples), for covariances.

    Attributes
    ----------
    names_ : tuple of str
        The beams, each named for the place that it is aimed under.
    filters_ : ndarray, shape (beams, channels)
        Zero at the channels that are not used, the bad ones of Epochs among them.

    Examples
    --------
    >>> import numpy as np
    >>> cap = ["C3", "Cz", "C4", "FC1", "FC2", "CP5", "CP6", "POz"]
    >>> beams = MotorBeams(cap).fit(np.random.default_rng(0).normal(size=(20, 8, 250)))
    >>> beams.names_[:3]
    ('C3', 'C4', 'Cz')
    """

    def __init__(
        self,
        channels: Sequence[str] | None = None,
        transform_into: Literal["log_power", "signals"] = "log_power",
    ) -> None:
        self.channels = channels
        self.transform_into = transform_into

    def fit(self, X: Any, y: object = None) -> Self:
        """Aim the beams by the epochs' mean covariance.

        Parameters
        ----------
        X : ndarray of shape (epochs, channels, samples), or mne.Epochs
            In any unit, and against any reference.
        y : ignored

        Returns
        -------
        MotorBeams

        Raises
        ------
        CalibrationError
            If the channels have no names, or fewer than two name an electrode.
        """
        if self.transform_into not in ("log_power", "signals"):
            raise ValueError('transform_into must be "log_power" or "signals"')
        one = X[0] if isinstance(X, list | tuple) else X
        names = getattr(one, "ch_names", self.channels)
        if names is None:
            raise CalibrationError(_("The beams need names: give MotorBeams(channels), or Epochs."))
        bad = one.info["bads"] if hasattr(one, "info") else ()
        beams = Beams(["" if name in bad else name for name in names])
        signal = _epochs(X, len(names))[:, beams.rows]
        signal = signal - signal.mean(axis=-1, keepdims=True)
        covariances = signal @ signal.swapaxes(1, 2)
        # Every epoch weighs the same, so that a blink does not aim the beams.
        shapes = covariances / (np.einsum("eii->e", covariances)[:, None, None] + 1e-300)
        self.names_ = beams.names
        self.filters_ = np.zeros((len(beams.names), len(names)))
        self.filters_[:, beams.rows] = beams.filters(shapes.mean(axis=0))
        return self

    def transform(self, X: Any) -> Floats:
        """Pass epochs through the beams.

        Parameters
        ----------
        X : ndarray of shape (epochs, channels, samples), or mne.Epochs

        Returns
        -------
        ndarray, shape (epochs, beams) or (epochs, beams, samples)
        """
        check_is_fitted(self)
        used = np.flatnonzero(self.filters_.any(axis=0))
        signals: Floats = np.matmul(
            self.filters_[:, used], _epochs(X, self.filters_.shape[1])[:, used]
        )
        return signals if self.transform_into == "signals" else np.log(signals.var(-1) + 1e-300)


def _epochs(given: Any, channels: int) -> Floats:
    """Return the samples of an array, of Epochs, or of the list that a split makes of Epochs."""
    if isinstance(given, list | tuple) and hasattr(given[0], "get_data"):
        given = np.concatenate([part.get_data(verbose="error") for part in given])
    values = np.asarray(given.get_data(verbose="error") if hasattr(given, "info") else given, float)
    if values.ndim != 3 or values.shape[1] != channels:
        text = _("The beams take (epochs, {count} channels, samples), and were given {shape}.")
        raise CalibrationError(text.format(count=channels, shape=values.shape))
    return values
