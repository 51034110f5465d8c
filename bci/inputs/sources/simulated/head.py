"""Where the simulated signals arise, and how much of each reaches each electrode.

Nothing here is random: it is the same head on every day.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.errors import SourceError
from bci.language import _
from bci.signal.channels import position
from bci.signal.recording import Floats

MU = (9.0, 13.0)
BETA = (17.0, 25.0)
ALPHA = (8.5, 11.5)
MUSCLE = (20.0, 200.0)


@dataclass(frozen=True)
class Generator:
    """A source under the scalp, whose amplitude is `resting`, plus what behaviour adds."""

    under: tuple[str, ...]
    """It lies at the middle of these electrodes."""
    reach: float
    """The distance, in head radii, at which about a third of it is left."""
    size_uv: float
    band_hz: tuple[float, float] | None = None
    """With no band it has no waveform of its own: its scale is the signal."""
    resting: float = 1.0
    opposite: tuple[str, ...] = ()
    """The other pole of a dipole."""


GENERATORS = {
    "mu_left": Generator(("C3", "C3", "CP3"), 0.42, 9.0, MU),
    "mu_right": Generator(("C4", "C4", "CP4"), 0.42, 9.0, MU),
    "mu_feet": Generator(("Cz", "CPz"), 0.36, 8.0, MU),
    "beta_left": Generator(("C3", "C3", "FC3"), 0.42, 5.5, BETA),
    "beta_right": Generator(("C4", "C4", "FC4"), 0.42, 5.5, BETA),
    "beta_feet": Generator(("Cz", "Cz", "FCz"), 0.36, 5.0, BETA),
    "alpha_left": Generator(("O1", "PO3"), 0.55, 7.0, ALPHA),
    "alpha_right": Generator(("O2", "PO4"), 0.55, 7.0, ALPHA),
    "jaw_left": Generator(("T7", "FT7"), 0.75, 55.0, MUSCLE, resting=0.02),
    "jaw_right": Generator(("T8", "FT8"), 0.75, 55.0, MUSCLE, resting=0.02),
    "eyelids": Generator(("Fpz",), 0.6, 190.0, resting=0.0),
    "gaze": Generator(("AF8", "F8"), 0.55, 70.0, resting=0.0, opposite=("AF7", "F7")),
}

_PATCHES = (
    *("Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "FC5", "FC1", "FC2", "FC6", "T7", "C3", "Cz"),
    *("C4", "T8", "CP5", "CP1", "CP2", "CP6", "P7", "P3", "Pz", "P4", "P8", "O1", "O2"),
)


class Head:
    """The mixing matrices of one montage, with a row for each electrode."""

    def __init__(self, channels: Sequence[str]) -> None:
        self._electrodes = np.array([_direction([name]) for name in channels])
        self.generators: Floats = np.column_stack([self._field(g) for g in GENERATORS.values()])
        patches = np.column_stack([self._spread([name], 0.5) for name in _PATCHES])
        self.background: Floats = patches / np.linalg.norm(patches, axis=1, keepdims=True)

    def _field(self, generator: Generator) -> Floats:
        field = self._spread(generator.under, generator.reach)
        if generator.opposite:
            field = field - self._spread(generator.opposite, generator.reach)
        return generator.size_uv * field

    def _spread(self, under: Sequence[str], reach: float) -> Floats:
        distance = np.linalg.norm(self._electrodes - _direction(under), axis=1)
        spread: Floats = (1 + (distance / reach) ** 2) ** -1.5
        return spread


def _direction(names: Sequence[str]) -> Floats:
    total = np.zeros(3)
    for name in names:
        if (place := position(name)) is None:
            raise SourceError(
                _("The simulated patient has no electrode {name}. Use names such as C3.").format(
                    name=name
                )
            )
        total += place
    return total / float(np.linalg.norm(total))
