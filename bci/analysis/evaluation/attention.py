"""The attention test: recordings in which nothing follows the cues but where the person attends.

Attending to one side raises alpha over the parieto-occipital cortex of that side. A decoder that
scores on such recordings would reward looking at the cue. The added signal is made up, and its size
is a choice. Its spread comes from MNE's spherical head, which no decoder here uses.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.signal import butter, sosfilt

from bci.errors import BciError
from bci.events import REST
from bci.language import _
from bci.signal.channels import canonical, position
from bci.signal.markers import Marker, is_bad
from bci.signal.recording import Floats, Recording
from bci.signal.trials import Trial

_ALPHA_HZ = (9.0, 13.0)
_OVER_OWN_ALPHA = 1.5
"""A source's amplitude where it peaks, over the person's own alpha at a usual electrode."""
_RISE = 1.6
"""How many times larger a source's amplitude is while its side is attended."""
_REACTION_S = 0.4
_HEAD_M = 0.09
_ABOVE = (("P3", "P7", "O1", "POz"), ("P4", "P8", "O2", "POz"))
"""The left and the right source each lie somewhere beneath these."""
_PEAKS = [row + column for row in ("P", "PO") for column in "z12345678"] + ["O1", "Oz", "O2"]


def with_attention_alone(
    recordings: Sequence[Recording],
    trials: Sequence[Trial],
    classes: Mapping[str, str],
    rng: np.random.Generator,
) -> list[Recording]:
    """Shuffle each recording's cues, and add alpha at the back of the head that follows them.

    Parameters
    ----------
    recordings : sequence of Recording
        Of one person, whose two sources stay in place from one to the next.
    trials : sequence of Trial
        As `find_trials` gives them. Shuffled, their imagery says nothing of the cues.
    classes : mapping of str to str
        Each class's marker label.
    rng : numpy.random.Generator

    Returns
    -------
    list of Recording
        Copies with the new cues, and of the old markers only the bad spans.

    Raises
    ------
    BciError
        If a recording has no electrode whose place is known.
    """
    if not all(any(map(canonical, run.channels)) for run in recordings):
        raise BciError(
            _("The attention test needs electrodes with known places. Name them, as in Ch3=C3.")
        )
    fields = _fields({canonical(x) or "Cz" for run in recordings for x in run.channels}, rng)
    sides = _attended_sides(list(classes))
    changed = []
    for index, run in enumerate(recordings):
        own = [trial for trial in trials if trial.recording == index]
        names = rng.permutation([trial.name for trial in own]).tolist()
        cues = [
            Marker(t.onset_s, classes[x], t.duration_s) for t, x in zip(own, names, strict=True)
        ]
        sources = _alpha(rng.normal(size=(2, run.samples_uv.shape[1])), run.rate_hz)
        sources *= _OVER_OWN_ALPHA * _own_alpha_uv(run) / sources.std()
        for trial, name in zip(own, names, strict=True):
            first, last = (
                (trial.onset_s + s) * run.rate_hz for s in (_REACTION_S, trial.duration_s)
            )
            sources[sides[name], round(first) : round(last)] *= _RISE
        spread = np.array([fields.get(canonical(x) or "", (0.0, 0.0)) for x in run.channels])
        bad = [m for m in run.markers if is_bad(m.label) and m.label not in classes.values()]
        markers = sorted(cues + bad, key=lambda marker: marker.time_s)
        changed.append(replace(run, samples_uv=run.samples_uv + spread @ sources, markers=markers))
    return changed


def _attended_sides(names: Sequence[str]) -> dict[str, list[int]]:
    """Map each class to the sources that it raises: 0 is the left, and 1 the right."""
    sides = {name: own for name, own in (("left", [0]), ("right", [1])) if name in names}
    free = [own for own in ([1], [0]) if own not in sides.values()]
    for name in names:
        if name not in sides:
            sides[name] = [] if name == REST else free.pop(0) if free else [0, 1]
    return sides


def _alpha(signal: Floats, rate_hz: float) -> Floats:
    return np.asarray(sosfilt(butter(2, _ALPHA_HZ, "bandpass", fs=rate_hz, output="sos"), signal))


def _own_alpha_uv(run: Recording) -> float:
    rows = [row for row, name in enumerate(run.channels) if canonical(name)]
    # Differences in time have no offset to ring the filter, also where samples are missing.
    signal = np.nan_to_num(np.diff(run.samples_uv[rows])).cumsum(axis=1)
    referenced = signal - signal.mean(axis=0) if len(rows) > 2 else signal
    return float(np.median(_alpha(referenced, run.rate_hz).std(axis=1)))


def _fields(electrodes: set[str], rng: np.random.Generator) -> dict[str, Floats]:
    """Place a dipole on each side, and return what each electrode picks up of the two, up to 1."""
    import mne

    places = {name: np.array(position(name)) for name in sorted({*electrodes, *_PEAKS})}
    outward = np.array([rng.dirichlet([2] * 4) @ [places[x] for x in above] for above in _ABOVE])
    outward /= np.linalg.norm(outward, axis=1, keepdims=True)
    depths, tilted = rng.uniform(0.6, 0.75, (2, 1)), outward + rng.normal(0, 0.4, (2, 3))
    tilted /= np.linalg.norm(tilted, axis=1, keepdims=True)
    with mne.use_log_level("error"):
        cap = mne.create_info(list(places), 100.0, "eeg")
        on_head = {name: _HEAD_M * place for name, place in places.items()}
        cap.set_montage(mne.channels.make_dig_montage(on_head, coord_frame="head"))
        dipoles = mne.Dipole([0, 1], _HEAD_M * depths * outward, [1, 1], tilted, [1, 1])
        head = mne.make_sphere_model((0.0, 0.0, 0.0), _HEAD_M)
        fields = mne.make_forward_dipole(dipoles, head, cap)[0]["sol"]["data"]
    return dict(zip(places, fields / np.abs(fields).max(axis=0), strict=True))
