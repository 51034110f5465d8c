"""What one patient's decoder has learned, and the ways to start it on a stream."""

from collections.abc import Iterable, Mapping, Sequence
from typing import get_args

from bci.decoding.commands import FALSE_PER_MIN, HOLD_S
from bci.decoding.focus import FOCUSES, Focus, Hemispheres, Side
from bci.decoding.learning.drivers import Drivers, find_drivers
from bci.decoding.learning.forecast import Forecast, forecast_from
from bci.decoding.learning.live import LiveLearner, check_luck
from bci.decoding.learning.state import State
from bci.decoding.learning.uncued import UncuedDecoder
from bci.decoding.live.playing import play
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.recording import RecordingLike, as_recording
from bci.signal.trials import find_trials

LUCK = 0.12
_GRACE_S = 0.5


def _check_choice(option: str, given: object, choices: Sequence[str]) -> None:
    if given not in choices:
        raise CalibrationError(
            _("{option} cannot be {given}. Choose one of: {names}.").format(
                option=option, given=repr(given), names=", ".join(choices)
            )
        )


class Learner:
    """A decoder that needs no calibration: it judges each cued trial, and then learns from it.

    Parameters
    ----------
    classes : iterable of str
        Two or more class names. "rest" is the one that gives no command, and may be left out.
    luck : float
        The share of rest trials in which each command may come: over 0, and 0.5 at most.
    focus : {"any", "motor", "muscle", "both"}
        What it listens to: every electrode, beams on the sensorimotor cortex, surface EMG, or the
        last two together. Only "any" needs trials before it can give a command.
    side : {"right", "left"}
        The hand that "close", "open" and "wrist" mean. "left" and "right" name their own.
    hemispheres : {"both", "damaged"}
        With "damaged", the motor focus hears only the hemisphere opposite `side`.

    Raises
    ------
    CalibrationError
        If there are fewer than two classes, one is named twice, or an option is out of range.

    Examples
    --------
    >>> import bci
    >>> from bci.inputs.sources import SimulatedPatient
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
        _check_choice("focus", focus, FOCUSES)
        _check_choice("side", side, get_args(Side))
        _check_choice("hemispheres", hemispheres, get_args(Hemispheres))

        def state_of(each: Focus) -> State:
            learned = [0] * len(names)
            return State(ordered, check_luck(luck), each, side, hemispheres, learned=learned)

        self._state = state_of(focus)
        if focus == "both":
            self._state.parts = (state_of("motor"), state_of("muscle"))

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
        self._state.set("luck", check_luck(share))

    @property
    def frozen(self) -> bool:
        """Set it to stop learning. Trials are still judged, and luck is still held to its share."""
        return self._state.frozen

    @frozen.setter
    def frozen(self, frozen: bool) -> None:
        self._state.set("frozen", bool(frozen))

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes and muscles that the latest stream used."""
        return self._state.channels

    @property
    def trials(self) -> dict[str, int]:
        """How many trials of each class it has learned from, forgotten ones included."""
        return dict(zip(self.classes, self._state.learned, strict=True))

    @property
    def forecast(self) -> Forecast:
        """What to expect of the next trials, and whether the patient is in control."""
        state = self._state
        return forecast_from(state.records, self.classes, shown=state.shown, suspect=state.suspect)

    def drivers(self) -> Drivers | None:
        """Say which electrodes and bands change with the cues.

        Returns
        -------
        Drivers or None
            None until some change in power is clear, and with muscle alone.
        """
        state = self._state.parts[0] if self._state.parts else self._state
        if state.focus == "muscle":
            return None
        return find_drivers(state.examples, self.classes, state.sources)

    def start(self, channels: Sequence[str], rate_hz: float) -> LiveLearner:
        """Begin a stream of cued trials. What it learns is kept in this learner.

        Parameters
        ----------
        channels : sequence of str
            The name of each row of the stream, in any order or spelling. They may differ from
            those of earlier streams.
        rate_hz : float
            The sampling rate, from 100 to 20,000 Hz. Muscles, named "EMG...", need 200.

        Returns
        -------
        LiveLearner
            It works before anything is learned. The focus "any" then gives no command.

        Raises
        ------
        CalibrationError
            If the rate is out of range, or the focus finds no channel of its kind. The motor focus
            does its best on any cap: `hears_motor_cortex` says whether that is enough.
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
        self, recording: RecordingLike, *, classes: Mapping[str, str], trial_s: float = 4.0
    ) -> None:
        """Play through a calibration's recording, judging each trial and then learning from it.

        Parameters
        ----------
        recording : Recording, mne.io.Raw or path-like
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
        for name in sorted(classes):
            self._state.label_of(name)
        recording = as_recording(recording).without_bad_channels()
        trials, _left_out = find_trials([recording], classes, trial_s, grace_s=_GRACE_S)
        live = self.start(recording.channels, recording.rate_hz)
        play(live, recording, trials, warm_up=True)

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
