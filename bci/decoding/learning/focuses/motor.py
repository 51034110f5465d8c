"""The focus "motor": band covariances of beams on the sensorimotor cortex.

The prior is the textbook's: a movement lowers the mu and beta rhythms over its own cortex, and less
so in the other hemisphere. It is held loosely, since a stroke moves and weakens them. Beams have
the same names on every cap, so what is learned carries over.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bci.decoding.beams import SHRINKAGE, SITES, Beams, Site
from bci.decoding.decoders.matrices import Triangle, whitener
from bci.decoding.decoders.protocol import Layout
from bci.decoding.decoders.reference import FOLLOW_S
from bci.decoding.focus import Hemispheres, Side
from bci.decoding.learning.features import MeanTiming, Window
from bci.decoding.learning.focuses.electrodes import (
    WINDOW_S,
    ElectrodeFeatures,
    Filters,
    freedom_per_s,
)
from bci.decoding.learning.priors import Physiology, Prior, on_diagonal
from bci.events import REST
from bci.signal.recording import Floats

RHYTHM_BANDS = slice(1, 4)
"""The mu and beta bands, 9 to 28 Hz, whose mean log power is a hemisphere's rhythm."""

_LEGS = ("feet", "stand", "sit")
_FALL_BY_BAND = np.array([0.08, 0.3, 0.22, 0.22, 0.12])  # in log power, at the hand's own cortex
_FALL_BY_SITE = {"C3": 1.0, "C3 sulcus": 0.8, "FC3": 0.6, "C1": 0.6, "CP3": 0.8, "Cz": 0.3}
_LEG_FALL_BY_SITE = {"Cz": 1.0, "C1": 0.5}
_OTHER_HEMISPHERE = 0.4
_VARIETY_BY_BAND = np.array([0.7, 1.0, 0.9, 0.9, 0.7])
_OWN_VARIETY, _SHARED_VARIETY = 1.4, 0.8
_BANDS_ALIKE = 0.3
_OFF_DIAGONAL = 1.6
_RIDGE = 8.0
_PRIOR_TRIALS, _CENTRED_TRIALS = 8.0, 30.0
_SPREAD = 0.35
_SWELL = 0.16  # in log power: how far all beams swell together from trial to trial
_MIRROR_SHARE = 0.35

_EXPECTED_S = 4.0  # the head model's covariance is worth this much signal
_SETTLING_S = 4.0
_RECENCY, _FIRST_SHARE, _LEAST_SHARE = 4.0, 0.6, 0.08
_RHYTHM_S = 0.8
_SHRUNK, _SHRUNK_S = -1.0, 5.0


class _Filters(Filters):
    bands_hz = Filters.bands_hz[:-1]


class _Level:
    """The usual log power of the beams in a trial, shape (bands,).

    Rhythms are weaker in any trial than before a game or between trials, so once there are trials
    it follows those alone. It forgets sooner than the covariance, as alertness comes and goes.
    """

    def __init__(self) -> None:
        self.usual: Floats | float = 0.0
        self._windows = self._trials = 0
        self._open: list[Floats] = []

    def note(self, log_power: Floats, *, in_trial: bool) -> None:
        if in_trial:
            self._open.append(log_power)
        if not self._trials and (not in_trial or self._windows * WINDOW_S < _SETTLING_S):
            self._windows += 1
            share = max(min(1.0, _RECENCY / self._windows), WINDOW_S / FOLLOW_S)
            self.usual = self.usual + share * (log_power - self.usual)

    def end_trial(self, weight: float) -> None:
        if self._open:
            self._trials += 1
            share = min(weight * max(_FIRST_SHARE / self._trials**0.8, _LEAST_SHARE), _FIRST_SHARE)
            self.usual = self.usual + share * (np.mean(self._open, axis=0) - self.usual)
        self._open = []


class MotorFeatures(ElectrodeFeatures):
    """Aims the beams by the stream's usual covariance, and re-centres their outputs."""

    timing = MeanTiming(
        window_s=WINDOW_S,
        evidence_from_s=0.5 + WINDOW_S,
        earliest_s=1.5,
        margin=2.5,
        side_margin=2.6,
        horizon_s=2.9,
        allowance=0.2,
        side_share=0.6,
    )
    filters = _Filters()
    _refresh_share = 0.08

    def __init__(
        self,
        classes: Sequence[str],
        channels: Sequence[str],
        rate_hz: float,
        *,
        side: Side,
        hemispheres: Hemispheres,
    ) -> None:
        self._damaged = -1 if side == "right" else 1
        self._one_side = hemispheres == "damaged"
        self._rhythm = [0.0, 0.0]
        self._shrunk_s = 0.0
        super().__init__(classes, channels, rate_hz)

    @property
    def readings(self) -> Mapping[str, object]:
        left, right = self._rhythm
        return {"rhythm": {"left": math.exp(left), "right": math.exp(right)}}

    def prior(self) -> Prior:
        layout, bands = self.layout, np.arange(len(_FALL_BY_BAND))
        sites = [SITES[name] for name in layout.channels]
        triangle = Triangle(len(sites), _OFF_DIAGONAL)
        falls = {
            name: np.outer(_FALL_BY_BAND, [self._fall(name, site) for site in sites])
            for name in layout.classes
        }
        usual = np.mean(list(falls.values()), axis=0)
        together = np.vstack([np.eye(len(bands)), np.ones(len(bands))])
        alike = _BANDS_ALIKE + (1 - _BANDS_ALIKE) * 0.5 ** np.abs(bands[:, None] - bands)
        return Physiology(
            layout=layout,
            triangle=triangle,
            freedom_per_s=freedom_per_s(self.filters.bands_hz),
            means=on_diagonal(triangle, usual - np.array(list(falls.values()))),
            trials=_PRIOR_TRIALS,
            centred_trials=_CENTRED_TRIALS,
            spread=_SPREAD,
            ridge=_RIDGE,
            nuisances=on_diagonal(triangle, _SWELL * together[..., None] * np.ones(len(sites))),
            band_covariance=np.outer(_VARIETY_BY_BAND, _VARIETY_BY_BAND) * alike,
            variety=np.where(triangle.scale == 1, _OWN_VARIETY, _SHARED_VARIETY),
            mirror=None if self._one_side else [sites.index(site.twin) for site in sites],
            least_shared=0.0,
            mirror_share=_MIRROR_SHARE,
        )

    def start_afresh(self) -> None:
        super().start_afresh()
        bands = len(self.filters.bands_hz)
        self._filters = np.zeros((bands, len(self._heard) + 2, len(self.inputs)))
        size = len(self._heard) + 2
        places = np.arange(bands * size * size).reshape(bands, size, size).diagonal(0, 1, 2)
        self._hands = places[RHYTHM_BANDS, -2:].T.copy()
        self._white_floor = self._floor
        self._level, self._aimed_level = _Level(), np.zeros(bands)
        self._usual_rhythm, self._rhythm_s = [0.0, 0.0], 0.0

    def release(self, weight: float) -> None:
        super().release(weight)
        self._level.end_trial(weight)

    def _fall(self, name: str, site: Site) -> float:
        """Return how far a class is expected to lower a site's rhythm, from 0 to 1."""
        on_left = site.twin if site.side > 0 else site
        if name == REST:
            return 0.0
        if name in _LEGS:
            return _LEG_FALL_BY_SITE.get(on_left.name, 0.0)
        own = {"left": 1, "right": -1}.get(name, self._damaged)
        return _FALL_BY_SITE[on_left.name] * (_OTHER_HEMISPHERE if site.side == -own else 1.0)

    def _pick(self, offered: Sequence[str]) -> Sequence[str]:
        return Beams(offered).electrodes

    def _watched(self, electrodes: Sequence[str]) -> Sequence[str]:
        """A blink that shows only at the edge of the cap hardly reaches the beams."""
        return self.filters.pick(electrodes)

    def _can_do_with(self, electrodes: Sequence[str]) -> bool:
        """A cap that heard the motor cortex must go on hearing it."""
        if len(electrodes) < 2:
            return False
        return Beams(electrodes).tell_motor_cortex or not self._beams.tell_motor_cortex

    def _lay_out(self, layout: Layout) -> None:
        self._beams = beams = Beams(layout.channels)
        self._rows = list(beams.rows)
        self._average = 1 / len(layout.channels) if beams.cancel else 0.0
        sides = {self._damaged} if self._one_side else {-1, 0, 1}
        sides |= {0} if set(_LEGS) & set(layout.classes) else set()
        heard = [row for row, name in enumerate(beams.names) if SITES[name].side in sides]
        self._heard = heard
        super()._lay_out(replace(layout, channels=tuple(beams.names[row] for row in heard)))

    def _window(self, signal: Floats, spoiled: bool) -> Window:
        if due := self._is_due(spoiled):
            centred = signal - np.add.reduce(signal, axis=1, keepdims=True) * self._average
            self._note(centred @ centred.swapaxes(1, 2) + 1e-9)
        beams, size = self._filters @ signal, len(self._heard)
        whole = beams @ beams.swapaxes(1, 2)
        own = whole[:, :size, :size]
        floor = (np.einsum("bii->b", own) + 1e-9)[:, None, None] * self._white_floor
        window = self._described(own + floor, spoiled)
        if due:
            self._level.note(window.log_power + self._aimed_level, in_trial=self._held is not None)
        window.log_power += self._aimed_level - self._level.usual
        window.spoiled = spoiled = spoiled or self._seen_s < _SETTLING_S
        if not spoiled:
            window.spoiled = self._has_shrunk(max(window.log_power.tolist()))
            self._follow_rhythm(whole.take(self._hands).tolist())
        return window

    def _adopt(self, usual: Floats) -> None:
        """Aim the beams and whiten those that are heard. Those of the hands follow once more."""
        rows, size = self._rows, len(self._heard)
        usual = usual[:, rows][..., rows]
        # A short stretch of signal would let the beams cancel what is only chance.
        expected = np.einsum("bii->b", usual)[:, None, None] * self._beams.expected
        likely = usual + expected * _EXPECTED_S / self._seen_s
        aimed = self._beams.filters(likely)[:, [*self._heard, 0, 1]]
        if self._one_side:
            aimed[:, :size] = self._beams.filters(likely, deaf_to=-self._damaged)[:, self._heard]
        powers = ((aimed @ usual) * aimed).sum(axis=2) + 1e-30
        self._aimed_level = np.log(powers[:, :size]).mean(axis=1)
        aimed[:, :size] /= np.sqrt(powers[:, :size, None])
        heard = aimed[:, :size]
        white = whitener(heard @ usual @ heard.swapaxes(1, 2) + SHRINKAGE * np.eye(size))
        aimed[:, :size] = white @ heard
        self._filters[..., rows] = aimed
        floor = SHRINKAGE * white @ white
        self._white_floor = floor / (size - np.einsum("bii->b", floor))[:, None, None]

    def _follow_rhythm(self, powers: list[list[float]]) -> None:
        """Take the hands' powers, (hemispheres, bands), and compare them with the usual."""
        step_s, usual, rhythm = self.layout.step_s, self._usual_rhythm, self._rhythm
        self._rhythm_s = min(self._rhythm_s + step_s, FOLLOW_S)
        for side, own in enumerate(powers):
            level = math.log(math.prod(own) + 1e-300) / len(own)
            usual[side] += (level - usual[side]) * step_s / self._rhythm_s
            rhythm[side] += (level - usual[side] - rhythm[side]) * step_s / _RHYTHM_S

    def _has_shrunk(self, log_power: float) -> bool:
        """Say whether every band is far too weak. That is a change of gain, and not of rhythm."""
        self._shrunk_s = self._shrunk_s + self.layout.step_s if log_power < _SHRUNK else 0.0
        if self._shrunk_s >= _SHRUNK_S:
            self.start_afresh()
        return self._shrunk_s > 0
