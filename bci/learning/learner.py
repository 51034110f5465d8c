"""What one patient's decoder has learned, and the ways to start it on a stream."""

from collections.abc import Iterable, Mapping, Sequence

from bci.commands import FALSE_PER_MIN, HOLD_S
from bci.errors import CalibrationError
from bci.events import REST
from bci.focus import Focus, Hemispheres, Side
from bci.language import _
from bci.learning.drivers import Drivers, find_drivers
from bci.learning.forecast import Forecast, forecast_from
from bci.learning.live import LiveLearner, check_luck
from bci.learning.state import State
from bci.learning.uncued import UncuedDecoder
from bci.recording import GAP_LABEL, Recording
from bci.trials import find_trials

LUCK = 0.12
_GRACE_S = 0.5
_CLOSE, _GAP, _OPEN = range(3)  # their order when they fall on one sample


class Learner:
    """A decoder that needs no calibration: it judges each cued trial, and then learns from it.

    Parameters
    ----------
    classes : iterable of str
        Two or more class names. "rest" is the one that gives no command, and may be left out.
    luck : float
        The share of rest trials in which each command may come: over 0, and 0.5 at most.

    Raises
    ------
    CalibrationError
        If there are fewer than two classes, one is named twice, or `luck` is out of range.

    Examples
    --------
    >>> import bci
    >>> from bci.sources import SimulatedPatient
    >>> patient = SimulatedPatient(seed=1, speed=None)
    >>> learner = bci.Learner(("close", "rest"), luck=0.12)
    >>> live = learner.start(patient.info.channels, patient.info.rate_hz)
    >>> for cue in ["close", "rest", "close", "close", "rest"] * 5:
    ...     patient.follow(None)
    ...     between = live.push(patient.take(4 * 128))
    ...     patient.follow(cue)
    ...     live.open_trial(4.0)
    ...     commands = [step.command for step in live.push(patient.take(4 * 128)) if step.command]
    ...     live.close_trial(cue)
    >>> bci.Learner.from_bytes(learner.to_bytes()).forecast.in_control
    True
    """

    def __init__(
        self,
        classes: Iterable[str],
        *,
        luck: float = LUCK,
        focus: Focus = "any",
        side: Side = "right",
        hemispheres: Hemispheres = "both",
    ) -> None:
        names = (classes,) if isinstance(classes, str) else tuple(classes)
        if len(set(names)) != len(names) or len(names) < 2:
            raise CalibrationError(
                _(
                    "A decoder needs two or more different classes to tell apart. "
                    "Name two movements, or one movement and rest."
                )
            )
        ordered = tuple(sorted(names, key=lambda name: name == REST))
        self._state = State(ordered, check_luck(luck), learned=[0] * len(names))
        self._state.focus, self._state.side, self._state.hemispheres = focus, side, hemispheres

    @property
    def focus(self) -> Focus:
        """What it listens to."""
        return self._state.focus

    @property
    def side(self) -> Side:
        """The hand that `close`, `open` and `wrist` mean."""
        return self._state.side

    @property
    def hemispheres(self) -> Hemispheres:
        """Whether the motor focus hears both hemispheres, or the damaged one alone."""
        return self._state.hemispheres

    @property
    def classes(self) -> tuple[str, ...]:
        """The commands in the order given, then rest."""
        return self._state.classes

    @property
    def luck(self) -> float:
        """The share of rest trials in which each command may come. It can be set."""
        return self._state.luck

    @luck.setter
    def luck(self, share: float) -> None:
        self._state.luck = check_luck(share)

    @property
    def frozen(self) -> bool:
        """Set it to stop learning. Trials are still judged, and luck is still held to its share."""
        return self._state.frozen

    @frozen.setter
    def frozen(self, frozen: bool) -> None:
        self._state.frozen = bool(frozen)

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes that the latest stream used."""
        return self._state.channels

    @property
    def trials(self) -> dict[str, int]:
        """How many trials of each class it has learned from, forgotten ones included."""
        return dict(zip(self.classes, self._state.learned, strict=True))

    @property
    def forecast(self) -> Forecast:
        """What to expect of the next trials, and whether the patient is in control."""
        return forecast_from(self._state.records, self.classes, shown=self._state.shown)

    def drivers(self) -> Drivers | None:
        """Say which electrodes and bands change with the cues.

        Returns
        -------
        Drivers or None
            None until some change in power is clear.
        """
        return find_drivers(self._state.examples, self.classes, self.channels)

    def start(self, channels: Sequence[str], rate_hz: float) -> LiveLearner:
        """Begin a stream of cued trials. What it learns is kept in this learner.

        Parameters
        ----------
        channels : sequence of str
            The name of each row of the stream, in any order or spelling. They may differ from
            those of earlier streams.
        rate_hz : float
            The sampling rate, from 100 to 20,000 Hz.

        Returns
        -------
        LiveLearner
            It works before anything is learned, and then gives even probabilities and no command.

        Raises
        ------
        CalibrationError
            If the rate is out of range, or no channel is an electrode.
        """
        return LiveLearner(self._state, channels, rate_hz)

    def start_uncued(
        self,
        channels: Sequence[str],
        rate_hz: float,
        *,
        false_per_min: float = FALSE_PER_MIN,
        hold_s: float = HOLD_S,
    ) -> UncuedDecoder:
        """Begin a stream with no cues, which uses what was learned and adds nothing to it.

        Parameters
        ----------
        channels : sequence of str
            The name of each row of the stream.
        rate_hz : float
            The sampling rate.
        false_per_min : float
            How many commands a minute of rest may give.
        hold_s : float
            How long evidence must stay over the threshold.

        Returns
        -------
        UncuedDecoder

        Raises
        ------
        CalibrationError
            If too few trials were learned with these electrodes.
        """
        return UncuedDecoder(
            self._state, channels, rate_hz, false_per_min=false_per_min, hold_s=hold_s
        )

    def learn_from(
        self, recording: Recording, *, classes: Mapping[str, str], trial_s: float = 4.0
    ) -> None:
        """Play through a calibration's recording, judging each trial and then learning from it.

        Parameters
        ----------
        recording : Recording
            It must have been made with no feedback, as its trials teach to their end.
        classes : mapping of str to str
            Each class's marker label. Some of the learner's classes may be missing.
        trial_s : float
            How long a trial lasts, in seconds.

        Raises
        ------
        CalibrationError
            If a marker is not in the recording, or a class is not the learner's.
        """
        if unknown := sorted(set(classes) - set(self.classes)):
            raise CalibrationError(
                _("This decoder has no class {name}. Choose one of: {names}.").format(
                    name=repr(unknown[0]), names=", ".join(self.classes)
                )
            )
        recording = recording.without_bad_channels()
        trials, _left_out = find_trials([recording], classes, trial_s, grace_s=_GRACE_S)
        live = self.start(recording.channels, recording.rate_hz)
        moments = [(m.time_s, _GAP, 0) for m in recording.markers if m.label == GAP_LABEL]
        for trial in trials:
            moments.append((trial.onset_s, _OPEN, trial.number))
            moments.append((trial.onset_s + trial.duration_s, _CLOSE, trial.number))
        marks = sorted((round(time_s * recording.rate_hz), *rest) for time_s, *rest in moments)
        pushed = 0
        for sample, kind, number in marks:
            live.push(recording.samples_uv[:, pushed : max(pushed, sample)])
            pushed = max(pushed, sample)
            if kind == _CLOSE:
                live.close_trial(trials[number].name)
            elif kind == _GAP:
                live.skip_gap()
            else:
                live.open_trial(trials[number].duration_s, warm_up=True)

    def to_bytes(self) -> bytes:
        """Return all that was learned, as a zip archive of JSON and NumPy arrays.

        Returns
        -------
        bytes
            About 1.3 MB at most. A trial that is still open is not in it.
        """
        return self._state.to_bytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Learner":
        """Open what `to_bytes` gave.

        Parameters
        ----------
        data : bytes

        Returns
        -------
        Learner

        Raises
        ------
        CalibrationError
            If the data is damaged, or comes from a newer version.
        """
        state = State.from_bytes(data)
        learner = cls(state.classes, luck=state.luck)
        learner._state = state
        return learner
