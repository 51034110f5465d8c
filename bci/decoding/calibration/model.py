"""A trained decoder with its cross-validated verdict, and its stored form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bci.decoding import decoders
from bci.decoding.calibration.verdict import Verdict
from bci.decoding.commands import FALSE_PER_MIN, HOLD_S, RestEvidence
from bci.decoding.decoders.archive import pack, unpack
from bci.decoding.decoders.protocol import Decoder, State
from bci.decoding.live.decoder import LiveDecoder
from bci.errors import BciError, CalibrationError
from bci.language import _

FORMAT_VERSION = 1
_HEADER = "model.json"


@dataclass(frozen=True, eq=False)
class Model:
    """A trained decoder, as `bci.calibrate` returns it.

    Parameters
    ----------
    decoder : str
        The name of its method, from `bci.decoding.decoders.names`, or that of an estimator's steps.
    classes : tuple of str
        The commands, and then ``"rest"`` where that was a class.
    channels : tuple of str
        The electrodes that it needs.
    rate_hz : float
        The sampling rate of the newest recording. The model decodes at any rate.
    verdict : Verdict
        Its cross-validated accuracy, with warnings and advice.
    state : mapping
        The fitted parameters, as arrays and plain values.
    at_rest : RestEvidence
        Its held-out probabilities at rest, from which the command threshold is set.
    given : Decoder or None
        The method itself, where it was given as an object and not by name.

    Examples
    --------
    Here `run` is a `Recording` with the markers ``left`` and ``right``.

    >>> import bci
    >>> model = bci.calibrate(run, classes={"left": "left", "right": "right"})
    >>> model = bci.Model.from_bytes(model.to_bytes())
    >>> live = model.start(run.channels, run.rate_hz)
    >>> steps = live.push(run.samples_uv[:, :256])
    >>> steps[-1].time_s, sorted(steps[-1].probabilities)
    (2.0, ['left', 'right'])
    """

    decoder: str
    classes: tuple[str, ...]
    channels: tuple[str, ...]
    rate_hz: float
    verdict: Verdict
    state: State
    at_rest: RestEvidence
    given: Decoder | None = field(default=None, repr=False)

    @property
    def recipe(self) -> Decoder:
        """The method that turns its state into probabilities."""
        return self.given or decoders.create(self.decoder)

    def start(
        self,
        channels: Sequence[str],
        rate_hz: float,
        *,
        false_per_min: float = FALSE_PER_MIN,
        hold_s: float = HOLD_S,
    ) -> LiveDecoder:
        """Begin to decode a stream.

        Parameters
        ----------
        channels : sequence of str
            The stream's channels. Electrodes are matched by name, in any order or spelling.
        rate_hz : float
            The stream's sampling rate.
        false_per_min : float
            The false commands a minute of rest that the threshold aims at.
        hold_s : float
            How long the evidence must stay above the threshold to give a command.

        Returns
        -------
        LiveDecoder
            Push samples into it as they come.

        Raises
        ------
        CalibrationError
            If the stream lacks one of the model's electrodes, or its rate cannot be decoded.
        """
        return LiveDecoder(self, channels, rate_hz, false_per_min=false_per_min, hold_s=hold_s)

    def to_bytes(self) -> bytes:
        """Serialise the model, without pickle.

        Returns
        -------
        bytes
            A zip archive of one JSON header and NumPy arrays. One model always gives the same.
            In place of an estimator, it holds the filtered windows that the estimator learned from.
        """
        arrays = {f"state/{k}": v for k, v in self.state.items() if _is_array(v)}
        arrays["rest/probabilities"] = self.at_rest.probabilities
        header = {
            "version": FORMAT_VERSION,
            "decoder": self.decoder,
            "classes": self.classes,
            "channels": self.channels,
            "rate_hz": self.rate_hz,
            "verdict": self.verdict.as_json(),
            "state": {k: v for k, v in self.state.items() if not _is_array(v)},
            "rest_step_s": self.at_rest.step_s,
        }
        return pack(_HEADER, header | ({"given": True} if self.given else {}), arrays)

    @classmethod
    def from_bytes(cls, data: bytes, *, decoder: decoders.DecoderLike | None = None) -> "Model":
        """Restore a model that `to_bytes` saved.

        Parameters
        ----------
        data : bytes
        decoder : scikit-learn estimator or Decoder, optional
            The object that the model was calibrated with, if it was. An estimator is fitted again.

        Returns
        -------
        Model

        Raises
        ------
        BciError
            If the bytes are damaged, a newer version of Intenta wrote them, or the decoder is
            missing or broken.
        """
        try:
            model = _assemble(*unpack(_HEADER, data), decoder)
            _try_out(model)
        except BciError:
            raise
        except Exception as error:  # zipfile, json, numpy and each decoder fail in their own ways
            raise CalibrationError(
                _("The stored calibration is damaged. Calibrate again, or restore a backup.")
            ) from error
        return model


def _is_array(value: object) -> bool:
    return isinstance(value, np.ndarray | np.generic)


def _assemble(
    header: Mapping[str, Any], arrays: Mapping[str, Any], decoder: decoders.DecoderLike | None
) -> Model:
    if header["version"] > FORMAT_VERSION:
        raise CalibrationError(
            _("A newer version of Intenta made this calibration. Update, or calibrate again.")
        )
    if header.get("given") and decoder is None:
        text = _(
            "This model was calibrated with the object {name}, which is never stored. "
            "Give it again, as in Model.from_bytes(data, decoder=...)."
        )
        raise CalibrationError(text.format(name=header["decoder"]))
    classes = tuple(header["classes"])
    learned = {k.removeprefix("state/"): v for k, v in arrays.items() if k.startswith("state/")}
    return Model(
        decoder=header["decoder"],
        classes=classes,
        channels=tuple(header["channels"]),
        rate_hz=float(header["rate_hz"]),
        verdict=Verdict.from_json(header["verdict"]),
        state=header["state"] | learned,
        at_rest=RestEvidence(classes, arrays["rest/probabilities"], header["rest_step_s"]),
        given=decoders.create(decoder) if header.get("given") and decoder is not None else None,
    )


def _try_out(model: Model) -> None:
    """Decode a little noise, so that parts which do not fit fail now and not in a session."""
    shape = (len(model.channels), round(2.5 * model.rate_hz))
    noise_uv = np.random.default_rng(0).normal(0.0, 10.0, shape)
    for step in model.start(model.channels, model.rate_hz).push(noise_uv):
        if not np.isfinite(list(step.probabilities.values())).all():
            raise ValueError("its probabilities are not numbers")
