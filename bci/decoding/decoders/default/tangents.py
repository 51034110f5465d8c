"""Extracts each window's features: how its covariance differs from the stream's usual one."""

import numpy as np

from bci.decoding.decoders.matrices import Triangle, logarithm, whitener
from bci.decoding.decoders.protocol import Flags, Layout
from bci.decoding.decoders.reference import FOLLOW_S, Reference
from bci.signal.recording import Floats

_SHRINKAGE = 0.005
"""This share of the mean power is added, which keeps copied channels invertible."""


class Tangents:
    """Maps windows to (steps, 2, bands, pairs): the tangent vector, then the packed reference."""

    def __init__(self, layout: Layout) -> None:
        self._rate = layout.step_s / FOLLOW_S
        self._eye = np.eye(len(layout.channels))
        self._triangle = Triangle(len(layout.channels))
        self._seen = 0
        self._usual = Reference()
        self._whitener = self._reference = np.empty(0)

    def __call__(self, windows: Floats, spoiled: Flags) -> Floats:
        covariances = windows @ windows.swapaxes(2, 3)
        powers = covariances.trace(axis1=2, axis2=3)[..., None, None] / len(self._eye) + 1e-9
        shapes = covariances / powers + _SHRINKAGE * self._eye
        powers /= windows.shape[3]
        # Single precision halves what a calibration of many runs holds in memory.
        features = np.empty((len(windows), 2, windows.shape[1], self._triangle.length), np.float32)
        for step, (shape, power) in enumerate(zip(shapes, powers, strict=True)):
            self._follow(shape, power, spoiled=spoiled[step])
            covariances[step] = self._whitener @ (shape * power) @ self._whitener
            features[step, 1] = self._reference
        features[:, 0] = self._triangle.pack(logarithm(covariances))
        return features  # type: ignore[return-value]

    def _follow(self, shape: Floats, power: Floats, *, spoiled: bool) -> None:
        if spoiled and self._seen:
            return
        self._seen += not spoiled
        self._usual.follow(shape, power, max(self._rate, 1 / max(1, self._seen)))
        if (reference := self._usual.refreshed()) is not None:
            self._whitener, self._reference = whitener(reference), self._triangle.pack(reference)
