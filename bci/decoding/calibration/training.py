"""Trains a model, and judges it on trials that it did not learn from."""

from collections.abc import Iterable, Mapping, Sequence

from threadpoolctl import threadpool_limits

from bci.decoding import decoders
from bci.decoding.calibration.classes import check_counts, has_enough
from bci.decoding.calibration.cross_validation import cross_validate, rest_evidence
from bci.decoding.calibration.model import Model
from bci.decoding.calibration.prepared import Prepared, prepare
from bci.decoding.calibration.scoring import judge
from bci.decoding.commands import FALSE_PER_MIN, HOLD_S
from bci.decoding.live.decoder import DecisionStage, Step
from bci.signal.recording import RecordingLike
from bci.signal.trials import Trial


def calibrate(
    recordings: RecordingLike | Iterable[RecordingLike],
    *,
    classes: Mapping[str, str],
    trial_s: float = 4.0,
    decoder: decoders.DecoderLike = decoders.DEFAULT,
    channels: Sequence[str] | None = None,
) -> Model:
    """Train a decoder on cued trials, and estimate its accuracy by cross-validation.

    The filters and windows are the causal ones of live decoding. The five folds hold whole,
    consecutive trials. Flat, copied and bad electrodes are left out, and named in the verdict.

    Parameters
    ----------
    recordings : Recording, mne.io.Raw, mne.Epochs, path, or iterable of them
        Oldest first. A path is a file that `bci.read` opens, or a BIDS folder of one person.
    classes : mapping of str to str
        Each class's marker label, such as ``{"left": "T1", "right": "T2", "rest": "T0"}``. There
        must be two or more, with five trials each. ``"rest"`` is optional and gives no command.
    trial_s : float
        The longest that a trial lasts after its cue, from 1.5 to 60 s.
        `bci.signal.trials.find_trials` says what ends one sooner.
    decoder : str, scikit-learn estimator or Decoder
        One of `bci.decoding.decoders.names`, or a classifier of (windows, channels, samples), as
        `bci.decoding.decoders.estimator.EstimatorDecoder` describes.
    channels : sequence of str, optional
        The electrodes that the decoder may use. By default, all that every recording has.

    Returns
    -------
    Model
        Trained on all the trials. Its `verdict` has the cross-validated scores, and warns where
        the eyes, the jaw or classes recorded in blocks may explain them.

    Raises
    ------
    BciError
        If a file cannot be read, a marker is absent, a class has too few trials, no electrode
        works, or two recordings hold the same signal.

    Examples
    --------
    Here `run` is a `Recording` with the markers ``left`` and ``right``.

    >>> import bci
    >>> model = bci.calibrate(run, classes={"left": "left", "right": "right"})
    >>> model.verdict.trials, model.verdict.above_chance
    (20, True)
    """
    # The matrices are small, and on two cores more threads starve whatever draws meanwhile.
    with threadpool_limits(1):
        prepared = prepare(
            recordings, classes=classes, trial_s=trial_s, decoder=decoder, channels=channels
        )
        return train(prepared)


def train(prepared: Prepared, trials: Sequence[Trial] | None = None) -> Model:
    """Train and cross-validate a model on prepared recordings.

    Parameters
    ----------
    prepared : Prepared
    trials : sequence of Trial, optional
        By default, all. The verdict and the threshold use no others.

    Returns
    -------
    Model

    Raises
    ------
    CalibrationError
        If a class has fewer than five of the trials.
    """
    offered = list(trials or prepared.trials)
    check_counts(offered, prepared.classes)
    usable = [trial for trial in offered if len(prepared.clean_rows(trial))]
    if has_enough(usable, prepared.classes):
        taught = prepared
    else:
        # The patient still gets a model and a verdict that says why. In play, windows with
        # an artefact give no command.
        taught = prepared.unflagged()
        usable = [trial for trial in offered if len(taught.rows(trial))]
        check_counts(usable, prepared.classes)
    traces = cross_validate(taught, usable)
    verdict = judge(prepared, traces, offered)
    return Model(
        decoder=prepared.decoder,
        classes=prepared.classes,
        channels=prepared.layout.channels,
        rate_hz=prepared.streams[-1].rate_hz,
        verdict=verdict,
        state=taught.fit(usable),
        at_rest=rest_evidence(prepared, traces),
        given=prepared.given,
    )


def replay(
    prepared: Prepared,
    model: Model,
    recording: int,
    *,
    false_per_min: float = FALSE_PER_MIN,
    hold_s: float = HOLD_S,
) -> list[Step]:
    """Decode a prepared recording as the live decoder would, without filtering it again.

    Parameters
    ----------
    prepared : Prepared
    model : Model
        Trained with the same decoder and electrodes.
    recording : int
        The index of the recording.
    false_per_min, hold_s : float
        As for `Model.start`.

    Returns
    -------
    list of Step
        The same as ``model.start(...).push(...)`` gives for that recording.
    """
    stream = prepared.streams[recording]
    live = DecisionStage(
        model, stream.layout, stream.rate_hz, false_per_min=false_per_min, hold_s=hold_s
    )
    return list(live.steps(stream.described))
