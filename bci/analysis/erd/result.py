"""The power around the cue, and every view of it that a report draws."""

import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from bci.analysis.erd.scalp import motor_pair
from bci.errors import BciError, StorageError
from bci.language import _
from bci.signal.channels import canonical
from bci.signal.recording import Floats

Band = tuple[float, float]
Powers = NDArray[np.float32]

ALPHA: Band = (8.0, 13.0)
BETA: Band = (14.0, 30.0)
_FORMAT = 1


@dataclass(frozen=True, eq=False)
class Change:
    """ERD% in one band during imagery, with one value for each electrode.

    Parameters
    ----------
    channels : tuple of str
    percent : ndarray, shape (channels,)
        Negative for desynchronisation.
    error : ndarray, shape (channels,)
        The standard error of `percent` over trials; NaN where there was only one.
    """

    channels: tuple[str, ...]
    percent: Floats
    error: Floats

    def at(self, channel: str) -> float:
        """Return the ERD% at one electrode, or raise `BciError` if it was not analysed."""
        return float(self.percent[_row(self.channels, channel)])


@dataclass(frozen=True, eq=False)
class Erd:
    """The result of `analyse`. A class with no usable trial is absent from it.

    Parameters
    ----------
    channels : tuple of str
    freqs_hz : ndarray, shape (frequencies,)
    times_s : ndarray, shape (times,)
        From one second before the cue to the trial's end.
    power_uv2 : mapping of str to ndarray, shape (channels, frequencies, times)
        For each class, the mean power over trials, in µV².
    by_trial_uv2 : mapping of str to ndarray, shape (2, trials, channels, frequencies)
        For each class, each trial's mean power before the cue and during imagery. It is NaN
        where an artefact took one electrode out of a trial.
    left_out : int
        Trials that were cut short, marked bad, or had artefacts at half the electrodes or more.
    """

    channels: tuple[str, ...]
    freqs_hz: Floats
    times_s: Floats
    power_uv2: Mapping[str, Powers]
    by_trial_uv2: Mapping[str, Powers]
    left_out: int

    @property
    def trials(self) -> dict[str, int]:
        """The number of trials of each class."""
        return {name: powers.shape[1] for name, powers in self.by_trial_uv2.items()}

    @property
    def motor_pair(self) -> tuple[str, str] | None:
        """C3 and C4, or the mirrored pair nearest to them, if the cap has one."""
        return motor_pair(self.channels)

    def time_frequency(self, name: str, channel: str) -> Floats:
        """Return the time-frequency map of one class at one electrode.

        Parameters
        ----------
        name : str
            The class.
        channel : str
            The electrode, in any spelling.

        Returns
        -------
        ndarray, shape (frequencies, times)
            ERD%, on the grid of `freqs_hz` and `times_s`.

        Raises
        ------
        BciError
            If the class or the electrode was not analysed.
        """
        self._check(name)
        return self._percent(self.power_uv2[name][_row(self.channels, channel)])

    def time_course(self, name: str, channel: str, *, band_hz: Band = ALPHA) -> Floats:
        """Return how a band's power changes through the trial at one electrode.

        Parameters
        ----------
        name : str
            The class.
        channel : str
            The electrode, in any spelling.
        band_hz : tuple of float
            The lowest and the highest frequency, such as `ALPHA` or `BETA`.

        Returns
        -------
        ndarray, shape (times,)
            ERD% at `times_s`.

        Raises
        ------
        BciError
            If the class, the electrode or the band was not analysed.
        """
        self._check(name)
        power = self.power_uv2[name][_row(self.channels, channel)]
        return self._percent(power[self._within(band_hz)].mean(axis=0))

    def change(self, name: str, *, band_hz: Band = ALPHA) -> Change:
        """Average a band's ERD% from half a second after the cue to the trial's end.

        Parameters
        ----------
        name : str
            The class.
        band_hz : tuple of float
            The lowest and the highest frequency, such as `ALPHA` or `BETA`.

        Returns
        -------
        Change
            The value and its standard error at every electrode.

        Raises
        ------
        BciError
            If the class or the band was not analysed.
        """
        self._check(name)
        powers = self.by_trial_uv2[name][..., self._within(band_hz)]
        before, during = powers.mean(axis=-1, dtype=np.float64)
        counts = np.isfinite(before).sum(axis=0)
        baseline = np.maximum(np.nanmean(before, axis=0), 1e-12)
        ratio = np.nanmean(during, axis=0) / baseline
        # The delta method for a ratio of two means.
        squares = np.nansum(np.square(during - ratio * before), axis=0)
        error = np.sqrt(squares / np.where(counts > 1, counts * (counts - 1), np.nan)) / baseline
        return Change(self.channels, (ratio - 1) * 100, error * 100)

    def laterality(
        self, name: str, *, band_hz: Band = ALPHA, hand: Literal["left", "right"] | None = None
    ) -> float | None:
        """Return the laterality index of ERD% at `motor_pair`.

        It is (ipsilateral - contralateral) / (|ipsilateral| + |contralateral|): +1 when only the
        hemisphere opposite the hand desynchronises, and -1 when only the other does.

        Parameters
        ----------
        name : str
            The class.
        band_hz : tuple of float
            The lowest and the highest frequency, such as `ALPHA` or `BETA`.
        hand : {"left", "right"}, optional
            The hand that moves, for classes other than ``left`` and ``right``.

        Returns
        -------
        float or None
            None without a hand, or without a mirrored pair of electrodes.

        Raises
        ------
        BciError
            If the class or the band was not analysed.
        """
        side, pair = hand or name, self.motor_pair
        if pair is None or side not in ("left", "right"):
            return None
        change = self.change(name, band_hz=band_hz)
        same, opposite = map(change.at, pair if side == "left" else reversed(pair))
        total = abs(same) + abs(opposite)
        return (same - opposite) / total if total else 0.0

    def to_bytes(self) -> bytes:
        """Serialise the analysis as NumPy arrays and JSON, without pickle."""
        header = {
            "format": _FORMAT,
            "channels": self.channels,
            "classes": list(self.power_uv2),
            "left_out": self.left_out,
        }
        stored = io.BytesIO()
        np.savez(
            stored,
            *self.power_uv2.values(),
            *self.by_trial_uv2.values(),
            header=json.dumps(header),
            freqs_hz=self.freqs_hz,
            times_s=self.times_s,
        )
        return stored.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Restore what `to_bytes` gave, or raise `StorageError` if it is damaged or too new."""
        refusal = _("This stored ERD analysis is damaged or too new. Analyse the recording again.")
        try:
            with np.load(io.BytesIO(data), allow_pickle=False) as stored:
                header = json.loads(str(stored["header"]))
                if header["format"] != _FORMAT:
                    raise StorageError(refusal)
                names = header["classes"]
                return cls(
                    tuple(header["channels"]),
                    stored["freqs_hz"],
                    stored["times_s"],
                    {name: stored[f"arr_{i}"] for i, name in enumerate(names)},
                    {name: stored[f"arr_{i}"] for i, name in enumerate(names, len(names))},
                    header["left_out"],
                )
        except (ValueError, KeyError, TypeError, EOFError, OSError, zipfile.BadZipFile) as error:
            raise StorageError(refusal) from error

    def _percent(self, power: Powers) -> Floats:
        before = power[..., self.times_s < 0].mean(axis=-1, keepdims=True, dtype=np.float64)
        return np.asarray((power / before - 1) * 100)

    def _within(self, band_hz: Band) -> NDArray[np.bool_]:
        inside = (self.freqs_hz >= band_hz[0]) & (self.freqs_hz <= band_hz[1])
        if not inside.any():
            raise BciError(
                _(
                    "ERD was analysed from {low:g} to {high:g} Hz. Choose a band in that range."
                ).format(low=self.freqs_hz[0], high=self.freqs_hz[-1])
            )
        return inside

    def _check(self, name: str) -> None:
        if name not in self.power_uv2:
            raise BciError(
                _("There is no usable trial of {name}. Choose one of: {names}.").format(
                    name=name, names=", ".join(self.power_uv2)
                )
            )


def _row(channels: tuple[str, ...], channel: str) -> int:
    name = canonical(channel) or channel
    if name not in channels:
        raise BciError(
            _("There is no usable signal at {name}. Choose one of: {names}.").format(
                name=channel, names=", ".join(channels)
            )
        )
    return channels.index(name)
