"""Measures each hemisphere's motor rhythm in a recording, with the beams that play listens to."""

from collections.abc import Sequence

import numpy as np

from bci.decoding.beams import Beams
from bci.decoding.learning.focuses.electrodes import WINDOW_S
from bci.decoding.learning.focuses.motor import RHYTHM_BANDS, MotorFeatures
from bci.decoding.live.blocks import pieces
from bci.decoding.live.frontend import FrontEnd
from bci.signal.recording import Floats, RecordingLike, as_recording

_SETTLING_S = 1.5  # the filters and the artefact detector start this long before a span
_MOST_S = 6.0


def hemisphere_powers(recording: RecordingLike, spans_s: Sequence[tuple[float, float]]) -> Floats:
    """Measure the mu and beta rhythms of both hands' cortex.

    One pair of beams serves all the spans, so they can be compared with each other.

    Parameters
    ----------
    recording : Recording, mne.io.Raw or path-like
    spans_s : sequence of (float, float)
        The start and the end of each span, in seconds. Only its first 6 s count.

    Returns
    -------
    ndarray, shape (spans, 2)
        The mean log power from 9 to 28 Hz, in the left and the right hemisphere. It is NaN for a
        span that is mostly artefacts, or shorter than half a second.

    Raises
    ------
    CalibrationError
        If the electrodes' places are unknown, or the rate is too low.
    """
    recording = as_recording(recording).without_bad_channels()
    rate_hz, samples_uv = recording.rate_hz, recording.samples_uv
    glimpse = samples_uv[:, :: max(1, samples_uv.shape[1] // 500)]
    alive = (np.diff(glimpse) != 0) & np.isfinite(glimpse[:, 1:])
    beams = Beams(np.array(recording.channels)[alive.mean(axis=1) > 0.5].tolist())
    front = FrontEnd(
        MotorFeatures.filters,
        electrodes=beams.electrodes,
        classes=(),
        channels=recording.channels,
        rate_hz=rate_hz,
    )
    found = {}
    for index, (start_s, end_s) in enumerate(spans_s):
        first = max(0, round((start_s - _SETTLING_S) * rate_hz))
        last = round(min(end_s, start_s + _MOST_S) * rate_hz)
        counted = round((start_s + WINDOW_S) * rate_hz) - first
        if (covariance := _covariance(front, samples_uv[:, first:last], counted)) is not None:
            found[index] = covariance
    powers = np.full((len(spans_s), 2), np.nan)
    if found:
        each = np.array(list(found.values()))
        usual = (each / np.einsum("tbii->tb", each)[..., None, None]).mean(axis=0)
        hands = beams.filters(usual)[:, :2]
        powers[list(found)] = np.log(((hands @ each) * hands).sum(axis=-1) + 1e-30).mean(axis=1)
    return powers


def _covariance(front: FrontEnd, samples_uv: Floats, counted: int) -> Floats | None:
    """Return the mean over the clean windows that end from sample `counted` on, if most are."""
    front.skip_gap()
    clean, steps, taken = [], 0, 0
    for piece in pieces(samples_uv, front):
        taken += piece.shape[1]
        if front.take(piece) and taken >= counted:
            steps += 1
            clean += [] if front.spoiled else [front.window[RHYTHM_BANDS]]
    if 2 * len(clean) <= steps:
        return None
    signal = np.concatenate(clean[::2], axis=2)
    return np.asarray(signal @ signal.swapaxes(1, 2) / signal.shape[2])
