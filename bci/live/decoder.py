"""A calibrated decoder on a stream: samples in, decisions out."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from bci import decoders
from bci.commands import FALSE_PER_MIN, HOLD_S, Debouncer, Timing
from bci.decoders.protocol import Layout
from bci.live.electrodes import as_chunk
from bci.live.frontend import FeatureBatch, FrontEnd
from bci.live.protocol import Notice, Step

if TYPE_CHECKING:
    from bci.calibration.model import Model

__all__ = ["DecisionStage", "LiveDecoder", "Step"]

_SETTLING_S = 3.0
"""No command comes in a stream's first seconds, before its usual power is known."""


class DecisionStage:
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
        self._model = model
        self._rate_hz = rate_hz
        self._score = decoders.create(model.decoder).scorer(layout, model.state)
        self._steps_to_settle = round(_SETTLING_S / layout.step_s)
        self.debouncer = Debouncer(model.classes, step_s=layout.step_s)
        self.set_strictness(false_per_min=false_per_min, hold_s=hold_s)
        self.debouncer.reset()

    def set_strictness(self, *, false_per_min: float, hold_s: float) -> None:
        timing = Timing(dwell_s=hold_s)
        levels = self._model.at_rest.levels(false_per_min, timing)
        self.debouncer.resting, self.debouncer.threshold = levels
        self.debouncer.timing = timing
        self.false_per_min, self.hold_s = false_per_min, hold_s

    def steps(self, described: FeatureBatch) -> Iterator[Step]:
        rows = self._score(described.features).tolist()
        flags = described.spoiled.tolist()
        for end, row, spoiled in zip(described.ends.tolist(), rows, flags, strict=True):
            self._steps_to_settle -= 1
            command = self.debouncer.step(row, spoiled=spoiled or self._steps_to_settle > 0)
            probabilities = dict(zip(self._model.classes, row, strict=True))
            yield Step(end / self._rate_hz, probabilities, command, self.debouncer.charge, spoiled)


class LiveDecoder:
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
            decoders.create(model.decoder),
            electrodes=model.channels,
            classes=model.classes,
            channels=channels,
            rate_hz=rate_hz,
        )
        self._judge = DecisionStage(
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

    notice: Notice | None = None

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Ignore a cue."""

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """Ignore a trial's end."""

    def blank(self, seconds: float) -> None:
        """Decode nothing from the next `seconds` of signal."""

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Do nothing: it needs every electrode."""

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last. The clock and the reference stay."""
        self._front.skip_gap()
        self.rearm()

    def rearm(self) -> None:
        """Forget the evidence so far, and any wait after a command."""
        self._judge.debouncer.reset()

    def set_strictness(
        self, *, false_per_min: float | None = None, hold_s: float | None = None
    ) -> None:
        """Change how sure a command must be.

        Parameters
        ----------
        false_per_min : float, optional
            How many commands a minute of rest may give.
        hold_s : float, optional
            How long the evidence must stay over the threshold, in seconds.

        Raises
        ------
        CalibrationError
            If the rate is not positive, or the time is negative.
        """
        self._judge.set_strictness(
            false_per_min=self._judge.false_per_min if false_per_min is None else false_per_min,
            hold_s=self._judge.hold_s if hold_s is None else hold_s,
        )
