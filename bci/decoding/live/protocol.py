"""What every live decoder gives and is told, so that play, a rebuild and `evaluate` are alike."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from numpy.typing import ArrayLike

Notice = Literal["swapped", "changed"]
"""Why a decoder holds back.

swapped: the left and right leads look exchanged. No command comes, and nothing is learned.
changed: with no cues, the signal is no longer the one that it began with. No command comes.
"""


@dataclass(frozen=True)
class Step:
    """One decision of a decoder. There are eight a second, and sixteen from muscle alone."""

    time_s: float
    """The time of the last sample that it rests on, in seconds from the stream's start."""
    probabilities: Mapping[str, float]
    """The probability of each class, rest included."""
    command: str | None
    """The class that was decided on at this step, if any. It is never rest."""
    charge: Mapping[str, float]
    """For each command, how near it is to firing: 0 to 1."""
    spoiled: bool = False
    """A blink, the jaw, a movement or a dead electrode spoils the window: no command comes."""
    rhythm: Mapping[str, float] = field(default_factory=dict)
    """The motor rhythm's power in the "left" and "right" hemisphere: 1 is usual, 0.7 a fall."""
    muscles: Mapping[str, float] = field(default_factory=dict)
    """Each EMG channel's envelope, as a multiple of that at rest."""
    effort: float = 0.0
    """The muscles' effort, from 0 at rest to 1 at the best of the stream's trials so far."""
    relaxed: bool = True
    """Whether the muscles are back near their rest."""
    parts: Mapping[str, float] = field(default_factory=dict)
    """With both focuses, how near the "motor" and the "muscle" part each are to agreeing."""


class Decoding(Protocol):
    """A decoder on a running stream. `LiveLearner` says what each method does.

    One that does not learn meets it by ignoring the trials.
    """

    @property
    def channels(self) -> Sequence[str]:
        """The channels in use."""

    @property
    def notice(self) -> Notice | None:
        """Why it gives no commands for now, if there is a reason that somebody can mend."""

    def push(self, chunk_uv: ArrayLike) -> Iterable[Step]:
        """Decode samples of shape (channels, samples), in µV."""

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Hear that a cue was shown, but not which."""

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """Hear that the trial is over, and its class, or None if it was void."""

    def skip_gap(self) -> None:
        """Hear that the next sample does not follow the last."""

    def blank(self, seconds: float) -> None:
        """Decode and learn nothing from the next `seconds` of signal, as a stimulator pulses."""

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Go on without some electrodes, if it can."""
