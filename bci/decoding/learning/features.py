"""The seam between a focus and the rest of the learner."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bci.decoding.decoders.protocol import Layout
from bci.signal.recording import Floats

if TYPE_CHECKING:
    from bci.decoding.learning.priors import Prior


@dataclass(eq=False, slots=True)
class Window:
    """The stretch of signal that ends at one step, as covariances of the layout's channels."""

    time_s: float
    shape: Floats
    """The re-centred covariance over its mean power, shape (bands, channels, channels)."""
    log_power: Floats
    """The logarithm of that mean power, shape (bands,)."""
    spoiled: bool
    excess: tuple[float, float]
    """The slow and the fast power of the eyes and the jaw over the usual, as log ratios."""


@dataclass(frozen=True, kw_only=True)
class Timing:
    """When a focus's evidence counts, and where its threshold lies. Times are in seconds."""

    window_s: float
    evidence_from_s: float
    """When the first window that counts ends, from the cue."""
    earliest_s: float
    """No command comes sooner after the cue."""
    side_share: float
    """How much a clear lead adds to the evidence that there is a command at all."""
    allowance: float = 0.0
    """What the threshold gains for looking more than once, in standard deviations."""
    recent_s: float = 0.6
    """The time constant of the probabilities."""
    shortest_s: float = 0.7
    """A trial with less clean signal than this teaches nothing."""
    least_height: float = 0.1
    """The threshold lies at least this many standard deviations over rest."""
    least_reach: float = 0.0
    """And at least this share of the way to the weakest command: luck is a limit, not an aim."""
    unproven_height: float = 0.0
    """And this far while the commands lie no higher than rest, as a burst is then only noise."""
    pooled_trials: float = 8.0
    """How many rest trials the spread of all the classes is worth, beside their own."""


@dataclass(frozen=True, kw_only=True)
class MeanTiming(Timing):
    """The timing of a focus whose evidence is the mean of the trial so far."""

    margin: float
    """How far over the threshold early evidence must be, in its own standard errors."""
    side_margin: float
    """The same for one command's lead over the next."""
    horizon_s: float = math.inf
    """The margin is gone by this time after the cue, even if more is allowed."""


@dataclass(frozen=True, kw_only=True)
class BurstTiming(Timing):
    """The timing of a focus whose evidence comes in a burst."""

    dwell_s: float
    """A burst must last longer than this."""
    least_surplus: float
    """How much it must add up to over the threshold, in standard deviations times seconds."""
    least_lead: float
    """The same for one command's lead over the next."""


class Features(ABC):
    """Turns one stream into windows. It hears when trials open and close, but never their class."""

    timing: Timing
    layout: Layout
    """Its channels are those of the windows: electrodes, beams or muscles. It is replaced, never
    changed, when one is left out."""
    samples: int = 0
    """How many samples it has taken."""

    @property
    @abstractmethod
    def inputs(self) -> tuple[str, ...]:
        """The stream's channels that are in use."""

    @property
    @abstractmethod
    def samples_to_step(self) -> int:
        """How many more samples complete the current step."""

    @property
    def readings(self) -> Mapping[str, object]:
        """What it adds to the latest `Step`, by the name of the field."""
        return {}

    @abstractmethod
    def prior(self) -> "Prior":
        """Return what is believed of these windows before any trial."""

    @abstractmethod
    def take(self, piece_uv: Floats) -> Window | None:
        """Take (channels, `samples_to_step` at most), and return the window that it completes."""

    @abstractmethod
    def hold(self) -> None:
        """Hear that a trial opens."""

    @abstractmethod
    def release(self, weight: float) -> None:
        """Hear that it closed. Its windows count `weight` times toward what is usual."""

    @abstractmethod
    def skip_gap(self) -> None:
        """Hear that the next sample does not follow the last."""

    @abstractmethod
    def blank(self, seconds: float) -> None:
        """Count the next `seconds` of signal as spoiled."""

    @abstractmethod
    def leave_out(self, names: Sequence[str]) -> None:
        """Go on without these inputs, unless too little would be left."""
