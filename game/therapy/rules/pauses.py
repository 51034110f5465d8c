"""Keeps play paused while any reason for a pause holds, and announces the most urgent."""

from bci.events import DecoderNoticed, Paused, PauseReason, Resumed, SignalChanged
from game.therapy.rules.script import Emit, Rules

_MOST_URGENT_FIRST: tuple[PauseReason, ...] = (
    "disk",
    "signal",
    "electrode",
    "changed",
    "swapped",
    "display",
    "user",
)
SIGNAL_REASONS: tuple[PauseReason, ...] = ("signal", "electrode", "changed")
"""Those that end by themselves, once the signal is back."""


class Pauses:
    """The reasons for which play waits now, each with its detail."""

    def __init__(self, rules: Rules, emit: Emit) -> None:
        self.reasons: dict[PauseReason, str] = {}
        self._rules, self._emit = rules, emit
        self._announced: tuple[PauseReason, str] | None = None

    def hold(self, reason: PauseReason, detail: str = "") -> None:
        self.reasons[reason] = detail
        self._rules.pause()
        self._announce()

    def release(self, *reasons: PauseReason) -> None:
        for reason in reasons:
            self.reasons.pop(reason, None)
        self._announce()

    def dismiss(self, reason: PauseReason) -> None:
        """End a pause as a person asks, unless it is for a fault, which must clear by itself."""
        if reason == "user":
            self.release("user", "swapped")
        elif reason not in (*SIGNAL_REASONS, "disk"):
            self.release(reason)

    def follow_decoder(self, noticed: DecoderNoticed, *, attended: bool = True) -> None:
        if noticed.notice == "changed" or (noticed.notice and attended):
            self.hold(noticed.notice)
        if noticed.notice != "changed":
            self.release("changed")

    def follow_signal(self, signal: SignalChanged) -> None:
        if signal.state == "good":
            self.release("signal", "electrode")
        elif signal.state == "lost":
            self.hold("signal")
        else:
            self.hold("electrode", ", ".join(signal.electrodes))
            self.release("signal")

    def _announce(self) -> None:
        held = ((r, self.reasons[r]) for r in _MOST_URGENT_FIRST if r in self.reasons)
        pressing = next(held, None)
        if pressing == self._announced:
            return
        self._announced = pressing
        if pressing:
            self._emit(Paused(self._rules.now_s, *pressing))
        else:
            self._emit(Resumed(self._rules.now_s))
            self._rules.resume()
