"""Tells over several seconds whether a signal of the right size is EEG, and from its own place.

EEG is random, stronger at low frequencies, and differs between electrodes by more than the
amplifier's noise. Test tones, bare noise and a gel bridge each lack one of these.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bci.signal.channels import is_muscle
from bci.signal.quality.electrodes import Electrode, Reason
from bci.signal.quality.grader import Second
from bci.signal.recording import Floats

_FAINT_UV, _HISS_UV = 0.8, 2.5
# Close electrodes of a real 64-channel cap differed by as little as 0.64 µV from 5 to 45 Hz.
_BRIDGED_UV, _LONE_BRIDGE_UV = 0.5, 1.5
_STEADY = 0.2  # the change in a random signal's spectrum from one second to the next is 0.5
_OFTEN_LOST = 0.008
_BANDS_HZ = ((2, 7), (8, 19), (20, 45))


def impostors(seconds: Sequence[Second], *, apart: int) -> dict[int, Electrode]:
    """Grade the electrodes that do not look like EEG, by row.

    Windows that are `apart` places from each other in `seconds` do not overlap.
    """
    names = [each.name for each in seconds[0].grades]
    spectra = np.array([second.spectrum for second in seconds])
    power = np.abs(spectra) ** 2
    sizes_uv = np.sqrt(np.median(power[:, :, 5:].sum(axis=2), axis=0))
    live = np.array([not is_muscle(name) for name in names]) & (sizes_uv > 0.05)
    # Real EEG may lie under a steady line, such as an impedance tone. It shows at 5-14 Hz.
    rhythms = power[:, :, 5:15]
    usual = np.median(power, axis=0)
    level = usual[:, 2:15].mean(axis=1) < 1.8 * np.median(usual[:, 15:], axis=1)
    drowned = level & (usual[:, 5:].max(axis=1) > 1000 * np.median(usual[:, 5:], axis=1))
    no_rhythms = _is_steady(rhythms, apart) | (usual[:, 5:15].sum(axis=1) < 1) | drowned
    beside_uv = np.median(sizes_uv[live]) if live.any() else 0.0
    square = np.mean([second.square for second in seconds], axis=0) > 0.8
    faults: dict[Reason, NDArray[np.bool_]] = {
        "faint": (sizes_uv < _FAINT_UV) | (level & (sizes_uv < min(0.25 * beside_uv, _HISS_UV))),
        "tone": (_is_steady(power[:, :, 5:], apart) & no_rhythms) | square,
    }
    if len(seconds) > 3 * apart:
        faults["no_eeg"] = np.full(len(names), is_bare_noise(spectra[:, live]))
    found: dict[int, Electrode] = {}
    for reason, rows in faults.items():
        for row in np.flatnonzero(rows & live).tolist():
            found.setdefault(row, Electrode(names[row], "poor", reason))
    copies = np.array([each.reason == "copy" for each in seconds[-1].grades])
    for row, other in _bridges(spectra[:, :, 5:], live & ~faults["faint"] & ~copies):
        found.setdefault(row, Electrode(names[row], "poor", "bridge", names[other]))
    return found


def lossy(seconds: Sequence[Second]) -> dict[int, Electrode]:
    """Grade the channels that keep losing a packet, by row."""
    lost = np.array([second.lost for second in seconds])
    short = np.where(lost <= 0.2, lost, 0.0)
    often = (short.mean(axis=0) > _OFTEN_LOST) & (np.count_nonzero(short, axis=0) > 2)
    grades = seconds[0].grades
    return {r: Electrode(grades[r].name, "poor", "lost") for r in np.flatnonzero(often).tolist()}


def is_bare_noise(spectra: NDArray[np.complex128]) -> bool:
    """Say whether (windows, electrodes, frequencies) is white noise that no electrodes share."""
    if not spectra.size:
        return False
    return slope(spectra) < 1.7 and shared(spectra) < chance_shared(spectra.shape[1])


def slope(spectra: NDArray[np.complex128]) -> float:
    """Return the typical electrode's strongest band over its weakest, in power a hertz."""
    power = (np.abs(spectra) ** 2).mean(axis=0) + 1e-30
    bands = np.log([power[:, low : high + 1].mean(axis=1) for low, high in _BANDS_HZ])
    return float(np.exp(np.ptp(np.median(bands - bands.mean(axis=0), axis=1))))


def shared(spectra: NDArray[np.complex128]) -> float:
    """Return the mean squared correlation between electrodes from 2 to 14 Hz.

    Each frequency counts alike, so that independent signals come near 0 whatever their spectrum.
    """
    band = spectra[:, :, 2:15]
    band = band / (np.linalg.norm(band, axis=(0, 2), keepdims=True) + 1e-30)
    band = band / (np.linalg.norm(band, axis=1, keepdims=True) + 1e-30)
    gram = _gram(band)
    sizes, count = np.sqrt(np.diag(gram)) + 1e-30, len(gram)
    return float((((gram / sizes / sizes[:, None]) ** 2).sum() - count) / max(count**2 - count, 1))


def chance_shared(electrodes: int) -> float:
    """Return a value of `shared` that independent electrodes stay under, over two seconds."""
    return 0.05 + 0.12 / max(electrodes, 1)


def _is_steady(power: Floats, apart: int) -> NDArray[np.bool_]:
    """Mark the channels of (windows, channels, frequencies) whose spectrum hardly changes."""
    earlier, later = power[:-apart], power[apart:]
    change = np.abs(later - earlier).sum(axis=2) / ((later + earlier).sum(axis=2) + 1e-30)
    return np.asarray(np.quantile(change, 0.75, axis=0) < _STEADY)


def _gram(spectra: NDArray[np.complex128]) -> Floats:
    rows = spectra.transpose(1, 0, 2).reshape(spectra.shape[1], -1)
    return np.asarray((rows @ rows.conj().T).real / len(spectra))


def _bridges(spectra: NDArray[np.complex128], live: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """Pair the electrodes whose difference is no more than the amplifier's noise."""
    gram = _gram(spectra)
    energy = np.diag(gram)
    apart_uv = np.sqrt(np.maximum(energy[:, None] + energy - 2 * gram, 0))
    apart_uv[~live] = apart_uv[:, ~live] = np.inf
    np.fill_diagonal(apart_uv, np.inf)
    nearest = apart_uv.argmin(axis=1)
    pairs = []
    for row in np.flatnonzero(apart_uv.min(axis=1) < _LONE_BRIDGE_UV).tolist():
        least_uv, next_uv = np.sort(apart_uv[row])[:2]
        # A noisier amplifier leaves more, but then no third electrode comes anywhere near.
        lone = len(gram) <= 32 and next_uv > 6 * least_uv
        if least_uv < 0.2 * np.sqrt(energy[row]) and (least_uv < _BRIDGED_UV or lone):
            pairs.append((row, int(nearest[row])))
    return pairs
