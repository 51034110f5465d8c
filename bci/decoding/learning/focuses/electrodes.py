"""The focus "any": band covariances of all the electrodes, re-centred on the usual ones."""

from collections.abc import Sequence

import numpy as np

from bci.decoding.decoders.default import DefaultDecoder
from bci.decoding.decoders.default.axes import with_mirror
from bci.decoding.decoders.matrices import Triangle, whitener
from bci.decoding.decoders.protocol import Layout
from bci.decoding.decoders.reference import FOLLOW_S, REFRESH_SHARE, Reference
from bci.decoding.decoders.ridge import FEWEST_TO_THIN
from bci.decoding.learning.features import Features, MeanTiming, Window
from bci.decoding.learning.priors import Prior
from bci.decoding.live.electrodes import listed, rows_by_name, standard_name
from bci.decoding.live.frontend import FrontEnd
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.channels import is_auxiliary
from bci.signal.recording import Floats

WINDOW_S = 0.5

_STEPS_APART = 4  # windows this many steps apart do not overlap
_SHRINKAGE = 0.003  # of the mean power; it keeps copied and average-referenced channels invertible
_YOUNG_S = 12.0
_DEAD_S = 6.0
_RIDGE = 30.0
_OWN_POWER = 1.3  # an electrode's own power is believed sooner than a covariance between two
_BAND_TRUST = np.array([1.0, 1.0, 1.0, 1.0, 1.0, 1.5])  # the wide band is the least noisy
_MIRROR_WHICH, _MIRROR_WHETHER = 0.35, 0.1


class Filters(DefaultDecoder):
    """The default decoder's electrodes and filters, on shorter windows."""

    window_s = WINDOW_S


def freedom_per_s(bands_hz: Sequence[tuple[float, float]]) -> Floats:
    """Return each band's degrees of freedom in a second. A gentle filter is 1.3 as wide."""
    return np.array([2 * 1.3 * (high - low) for low, high in bands_hz])


class _Symmetry(Prior):
    """Expects nothing, but that the hemispheres are somewhat alike."""

    def differences(self, means: Floats, counts: Floats) -> Floats:
        layout, contrasts = self.layout, self.contrasts
        found = np.tensordot(contrasts, with_mirror(layout, means, self.triangle, _MIRROR_WHICH), 1)
        if REST in layout.classes:
            mirrored = with_mirror(layout, means, self.triangle, _MIRROR_WHETHER)
            found[-1] = np.tensordot(contrasts[-1], mirrored, 1)
        return found


class ElectrodeFeatures(Features):
    """Follows the stream's mean covariance, and whitens each window by it.

    A trial's windows wait to join that reference until `release` says how much their class should
    weigh. So a course of mostly one class does not drag the reference toward that class.
    """

    # The first window that counts begins 0.65 s after the cue, when the eyes have made their jump.
    timing = MeanTiming(
        window_s=WINDOW_S,
        evidence_from_s=0.65 + WINDOW_S,
        earliest_s=1.5,
        margin=2.2,
        side_margin=3.0,
        side_share=0.6,
    )
    filters = Filters()
    _refresh_share = REFRESH_SHARE

    def __init__(
        self,
        classes: Sequence[str],
        channels: Sequence[str],
        rate_hz: float,
        *,
        known: Sequence[str] = (),
    ) -> None:
        """`known` are the electrodes to keep to, if the stream has them all."""
        self._classes, self._labels, self._rate_hz = classes, list(channels), rate_hz
        names = [standard_name(channels[row]) for row in rows_by_name(channels).values()]
        offered = [name for name in names if not is_auxiliary(name)]
        if not offered:
            raise CalibrationError(
                _("This signal has no EEG electrode: {names}. Choose the headset's EEG.").format(
                    names=listed(channels)
                )
            )
        self._steps = 0
        self._guarded = False
        self._held: list[Floats] | None = None
        self._use(known if known and set(known) <= set(offered) else self._pick(offered))

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.front.layout.channels

    @property
    def samples_to_step(self) -> int:
        return self.front.samples_to_step

    @property
    def wiring(self) -> Floats | None:
        """How the electrodes usually go together, (electrodes, electrodes), once that is known."""
        return np.mean(self._usual.shape, axis=0) if self._seen_s >= _YOUNG_S else None

    def prior(self) -> Prior:
        size, bands_hz = len(self.layout.channels), self.filters.bands_hz
        triangle = Triangle(size)
        return _Symmetry(
            layout=self.layout,
            triangle=triangle,
            freedom_per_s=freedom_per_s(bands_hz),
            means=np.zeros((len(self._classes), len(bands_hz), triangle.length)),
            trials=0,
            ridge=_RIDGE,
            trust=np.outer(_BAND_TRUST, np.where(triangle.scale == 1, _OWN_POWER, 1.0)),
            thins=size >= FEWEST_TO_THIN,
        )

    def guard(self) -> None:
        """Decode nothing while the whole signal has shrunk or swollen."""
        self._guarded = True
        self.front.guard()

    def start_afresh(self) -> None:
        """Forget what is usual, as when the leads may have been moved."""
        self._usual, self._seen_s = Reference(self._refresh_share), 0.0
        self._held = None if self._held is None else []

    def leave_out(self, names: Sequence[str]) -> None:
        unwanted = {standard_name(name).casefold() for name in names}
        kept = [name for name in self.inputs if name.casefold() not in unwanted]
        if len(kept) < len(self.inputs) and self._can_do_with(kept):
            self._use(kept)

    def skip_gap(self) -> None:
        self.front.skip_gap()

    def blank(self, seconds: float) -> None:
        self.front.blank(seconds)

    def hold(self) -> None:
        self._held = []

    def release(self, weight: float) -> None:
        held, self._held = self._held or [], None
        for covariance in held:
            self._follow(covariance, weight)
        self._refresh()

    def take(self, piece_uv: Floats) -> Window | None:
        self.samples += piece_uv.shape[1]
        front = self.front
        if not front.take(piece_uv):
            return None
        self._steps += 1
        spoiled = front.spoiled
        window = self._window(front.window, spoiled)
        if spoiled:
            self._drop_dead_electrodes()
        return window

    def _pick(self, offered: Sequence[str]) -> Sequence[str]:
        return self.filters.pick(offered)

    def _watched(self, electrodes: Sequence[str]) -> Sequence[str]:
        """Return those at which an artefact spoils the window."""
        return electrodes

    def _can_do_with(self, electrodes: Sequence[str]) -> bool:
        return bool(electrodes)

    def _use(self, electrodes: Sequence[str]) -> None:
        watched = self._watched(electrodes)
        self.front = FrontEnd(
            self.filters,
            electrodes=[*watched, *(name for name in electrodes if name not in watched)],
            watched=len(watched),
            classes=self._classes,
            channels=self._labels,
            rate_hz=self._rate_hz,
        )
        self.front.guard(on=self._guarded)
        self._lay_out(self.front.layout)
        self.start_afresh()

    def _lay_out(self, layout: Layout) -> None:
        self.layout, size = layout, len(layout.channels)
        self._floor = np.eye(size) * _SHRINKAGE / size
        self._whitener: Floats = np.eye(size)

    def _window(self, signal: Floats, spoiled: bool) -> Window:
        """Describe the latest filtered signal, (bands, channels, samples)."""
        covariance = signal @ signal.swapaxes(1, 2) / signal.shape[2]
        covariance += (np.einsum("bii->b", covariance) + 1e-9)[:, None, None] * self._floor
        if self._is_due(spoiled):
            self._note(covariance)
        return self._described(self._whitener @ covariance @ self._whitener, spoiled)

    def _described(self, whitened: Floats, spoiled: bool) -> Window:
        power = np.einsum("bii->b", whitened) / len(self._floor)
        whitened /= power[:, None, None]
        time_s = self.samples / self._rate_hz
        return Window(time_s, whitened, np.log(power), spoiled, self.front.excess)

    def _is_due(self, spoiled: bool) -> bool:
        """Say whether this window is one of those that join the reference."""
        return not spoiled and (self._steps % _STEPS_APART == 0 or not self._seen_s)

    def _note(self, covariance: Floats) -> None:
        """Let a window join the reference, now or at the trial's end."""
        if self._held is None or self._seen_s < _YOUNG_S:
            self._follow(covariance, 1.0)
            self._refresh()
        elif len(self._held) * WINDOW_S < FOLLOW_S:
            self._held.append(covariance)

    def _follow(self, covariance: Floats, weight: float) -> None:
        power = np.einsum("bii->b", covariance)[:, None, None]
        self._seen_s = min(self._seen_s + weight * WINDOW_S, FOLLOW_S)
        self._usual.follow(covariance / power, power, weight * WINDOW_S / self._seen_s)

    def _refresh(self) -> None:
        if (usual := self._usual.refreshed()) is not None:
            self._adopt(usual)

    def _adopt(self, usual: Floats) -> None:
        self._whitener = whitener(usual)

    def _drop_dead_electrodes(self) -> None:
        """Drop one that never worked at once, and one that stopped after a wait for its return."""
        dead_s = self.front.dead_steps * self.layout.step_s
        gone = dead_s >= (_DEAD_S if self._seen_s else WINDOW_S / 2)
        # When most are flat it is the headset that is off, and it may come back.
        if 0 < gone.sum() < len(gone) / 2:
            self.leave_out([self.inputs[row] for row in np.flatnonzero(gone)])
