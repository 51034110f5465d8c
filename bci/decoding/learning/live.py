"""A learner on a running stream: samples and trials in, steps out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from bci.decoding.commands import HOLD_S
from bci.decoding.learning.features import Features, Window
from bci.decoding.learning.focuses import features_of
from bci.decoding.learning.focuses.muscle import MOST_MUSCLES, MuscleFeatures
from bci.decoding.learning.listener import Listener
from bci.decoding.learning.state import State
from bci.decoding.live import Notice, Step
from bci.decoding.live.blocks import pieces
from bci.decoding.live.electrodes import as_chunk
from bci.decoding.live.envelopes import LOWEST_RATE_HZ
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.channels import is_muscle
from bci.signal.recording import Floats

_SIDES = {"left", "right"}


def check_luck(luck: float) -> float:
    """Return `luck` if it is a share that a threshold can be set for."""
    if not 0 < luck <= 0.5:
        raise CalibrationError(
            _("Luck cannot be {luck:g}. Give a share over 0 and up to 0.5, such as 0.12.").format(
                luck=luck
            )
        )
    return float(luck)


class LiveLearner:
    """Decodes one stream and learns from its trials. `Learner.start` makes one.

    It gives the same steps however the samples are cut into chunks. Call it from one thread.
    """

    def __init__(self, state: State, channels: Sequence[str], rate_hz: float) -> None:
        self._state, self._width = state, len(channels)
        self._commands = state.commands
        self._hold_s = HOLD_S
        self._warm_up = self._sent = False
        parts = state.parts or (state,)
        streams = [features_of(part, channels, rate_hz) for part in parts]
        self._listeners = [Listener(*pair, rate_hz) for pair in zip(parts, streams, strict=True)]
        muscles = sum(map(is_muscle, channels)) if rate_hz >= LOWEST_RATE_HZ else 0
        if state.focus in ("any", "motor") and 0 < muscles <= MOST_MUSCLES:
            # Muscles that are not decoded are watched, so that imagery is known to be imagery.
            streams.append(MuscleFeatures(state.classes, channels, rate_hz))
        self._streams: list[Features] = streams
        if state.parts:
            state.begin_stream(self.channels, ())

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes in use, by their 10-05 names where they have one, then the muscles."""
        return tuple(name for each in self._listeners for name in each.features.inputs)

    @property
    def notice(self) -> Notice | None:
        """It is "swapped" while the left and right leads look exchanged, against earlier streams.

        No command comes then, and what this stream has taught is undone. After `skip_gap` it looks
        afresh.
        """
        return "swapped" if self._listeners[0].swapped else None

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Say that a cue was shown just after the last sample pushed, but not which.

        A trial that is still open becomes void.

        Parameters
        ----------
        allowed_s : float
            How long a command may take, in seconds.
        warm_up : bool
            True if a command will not show on screen. The trial then teaches to its end.
            Otherwise nothing after the command teaches.

        Raises
        ------
        CalibrationError
            If `allowed_s` is not a positive number.
        """
        if not 0 < allowed_s < math.inf:
            raise CalibrationError(
                _("A trial cannot be allowed {length:g} s. Give a time over 0.").format(
                    length=allowed_s
                )
            )
        self.close_trial(None)
        self._warm_up, self._sent = warm_up, False
        for stream in self._streams:
            stream.hold()
        for listener in self._listeners:
            listener.open(allowed_s, self._hold_s - HOLD_S)

    def push(self, chunk_uv: ArrayLike) -> list[Step]:
        """Take the next samples, between trials too.

        Parameters
        ----------
        chunk_uv : array_like, shape (channels, samples)
            Any number of samples in µV, with the rows that `Learner.start` was given.

        Returns
        -------
        list of Step
            The decisions that these samples complete, eight a second, or sixteen from muscle
            alone. A trial gives one command at most, and none comes outside a trial.

        Raises
        ------
        CalibrationError
            If the chunk has another number of channels.
        """
        steps, first = [], self._streams[0]
        for piece in pieces(as_chunk(chunk_uv, self._width), first):
            if len(self._streams) > 1:
                self._take_muscles(piece)
            if window := first.take(piece):
                steps.append(self._step(window))
        return steps

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """End the open trial, if there is one, and learn from it.

        Parameters
        ----------
        name : str or None
            The class that was cued, or None for a void trial.
        teach : bool
            False if the picture differed between the classes. The trial is then not learned, and
            does not count toward the forecast.

        Raises
        ------
        CalibrationError
            If `name` is not one of the learner's classes. The trial stays open.
        """
        label, sent = None if name is None else self._state.label_of(name), self._agreed()
        records = [each.close(label, teach=teach) for each in self._listeners]
        for watched in self._streams[len(self._listeners) :]:
            watched.release(1.0)
        if self._state.parts:
            self._state.note_parts(records[0] and records[1] and replace(records[0], command=sent))

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last. An open trial becomes void."""
        for stream in self._streams:
            stream.skip_gap()
        for listener in self._listeners:
            listener.hear_of_gap()

    def blank(self, seconds: float) -> None:
        """Decode and learn nothing from the coming signal, as while a stimulator pulses.

        Parameters
        ----------
        seconds : float
            How long, from the last sample pushed. It should cover the pulses' after-effect.
        """
        for stream in self._streams:
            stream.blank(seconds)

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Go on without some electrodes, from the next trial on.

        One that stays flat for 6 s is left out unasked. The next stream uses them all again.

        Parameters
        ----------
        electrodes : sequence of str
            Their names, in any spelling. Nothing changes if they are all that is left, or if the
            motor focus could not hear the motor cortex without them.
        """
        for stream in self._streams:
            stream.leave_out(electrodes)
        for listener in self._listeners:
            listener.follow_inputs()

    def set_strictness(self, *, luck: float | None = None, hold_s: float | None = None) -> None:
        """Change how sure a command must be, from the next trial on.

        Parameters
        ----------
        luck : float, optional
            The share of rest trials in which each command may come.
        hold_s : float, optional
            How long imagery must be held. The first quarter second is always asked for.

        Raises
        ------
        CalibrationError
            If `luck` is not over 0 and up to 0.5.
        """
        if luck is not None:
            self._state.set("luck", check_luck(luck))
        if hold_s is not None:
            self._hold_s = hold_s

    def _take_muscles(self, piece: Floats) -> None:
        muscles = self._streams[1]
        for part in pieces(piece, muscles):
            if (window := muscles.take(part)) and len(self._listeners) > 1:
                self._listeners[1].step(window)

    def _agreed(self) -> int | None:
        """Return the command that every part has come to in the open trial.

        The cortex hardly tells one movement of a hand from another, so the muscle says which.
        """
        found = [
            each.trial.command if each.trial and each.trusted else None for each in self._listeners
        ]
        if found[0] is None or found[-1] is None:
            return None
        names = {self._commands[found[0]], self._commands[found[-1]]}
        return None if len(names) > 1 and names & _SIDES else found[-1]

    def _step(self, window: Window) -> Step:
        first, last = self._listeners[0], self._listeners[-1]
        first.step(window)
        charge, command = dict.fromkeys(self._commands, 0.0), None
        readings: dict[str, Any] = {}
        for stream in self._streams:
            readings.update(stream.readings)
        if last.trial:
            charges = [each.charge for each in self._listeners]
            charge[self._commands[last.trial.leader]] = sum(charges) / len(charges)
            if not self._sent and (agreed := self._agreed()) is not None:
                command, self._sent = self._commands[agreed], True
                for each in self._listeners:
                    each.end(teaching=self._warm_up)
        if first is not last:
            readings["parts"] = {"motor": first.charge, "muscle": last.charge}
        shares = dict(zip(self._state.classes, last.shares, strict=True))
        return Step(window.time_s, shares, command, charge, window.spoiled, **readings)
