"""A calibrated decoder on a stream: samples in, decisions out."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from bci.decoding.commands import FALSE_PER_MIN, HOLD_S
from bci.decoding.decoders.protocol import Layout
from bci.decoding.live.debouncing import Debouncing, IgnoresTrials
from bci.decoding.live.electrodes import as_chunk
from bci.decoding.live.frontend import FeatureBatch, FrontEnd
from bci.decoding.live.protocol import Notice, Step

if TYPE_CHECKING:
    from bci.decoding.calibration.model import Model

__all__ = ["DecisionStage", "LiveDecoder", "Step"]

_SETTLING_S = 3.0
"""No command comes in a stream's first seconds, before its usual power is known."""


class DecisionStage(Debouncing):
    """Turns features into steps. This is the half of the causal path that calibration trains."""

    def __init__(
        self,
        model: "Model",
        layout: Layout,
        rate_hz: float,
        *,
        false_per_min: float = FALSE_PER_MIN,
        hold_s: float = HOLD_S,
    ) -> None:
        super().__init__(model.at_rest, layout.step_s, false_per_min=false_per_min, hold_s=hold_s)
        self._rate_hz = rate_hz
        self._score = model.recipe.scorer(layout, model.state)
        self._steps_to_settle = round(_SETTLING_S / layout.step_s)

    def steps(self, described: FeatureBatch) -> Iterator[Step]:
        rows = self._score(described.features).tolist()
        flags = described.spoiled.tolist()
        for end, row, spoiled in zip(described.ends.tolist(), rows, flags, strict=True):
            self._steps_to_settle -= 1
            held = self._steps_to_settle > 0
            yield self.step(end / self._rate_hz, row, spoiled=spoiled, held=held)


class LiveDecoder(IgnoresTrials):
    """Decodes one stream with a calibrated model. `Model.start` makes one.

    It gives the same steps however the samples are cut into chunks.
    """

    def __init__(
        self,
        model: "Model",
        channels: Sequence[str],
        rate_hz: float,
        *,
        false_per_min: float = FALSE_PER_MIN,
        hold_s: float = HOLD_S,
    ) -> None:
        self.channels = model.channels
        """The electrodes in use."""
        self._width = len(channels)
        self._front = FrontEnd(
            model.recipe,
            electrodes=model.channels,
            classes=model.classes,
            channels=channels,
            rate_hz=rate_hz,
        )
        self._front.guard()
        self._debouncing = self._judge = DecisionStage(
            model, self._front.layout, rate_hz, false_per_min=false_per_min, hold_s=hold_s
        )

    @property
    def threshold(self) -> float:
        """The evidence that a command needs, in log odds."""
        return self._judge.debouncer.threshold

    def push(self, chunk_uv: ArrayLike) -> list[Step]:
        """Take the next samples.

        Parameters
        ----------
        chunk_uv : array_like, shape (channels, samples)
            Any number of samples in µV, with the rows that `Model.start` was given.

        Returns
        -------
        list of Step
            The decisions that these samples complete.

        Raises
        ------
        CalibrationError
            If the chunk has another number of channels.
        """
        chunk = as_chunk(chunk_uv, self._width)
        return [step for batch in self._front.push(chunk) for step in self._judge.steps(batch)]

    @property
    def notice(self) -> Notice | None:
        """It is "changed" while the signal has shrunk or swollen. No command comes then."""
        return "changed" if self._front.changed else None

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Hear of a cue. In cued play a signal that changes is followed, and not waited for."""
        self._front.guard(on=False)

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last. The clock and the reference stay."""
        self._front.skip_gap()
        self.rearm()

    def blank(self, seconds: float) -> None:
        """Decode nothing from the next `seconds` of signal, as while a stimulator pulses."""
        self._front.blank(seconds)
