"""A stimulator's trigger, an orthosis or a robot on a serial port, behind the interlock."""

import atexit
import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import SimpleQueue
from threading import Condition, Thread
from typing import Any

from bci.computer import ports
from bci.errors import OutputError
from bci.events import Event, OutputChanged
from bci.language import _
from bci.outputs.interlock import Interlock, State
from bci.outputs.options import OutputOptions
from bci.outputs.specs import OutputSpec

_WRITE_S = 0.25
_CLOSING_S = 2.0
_OFF_COPIES, _OFF_APART_S = 3, 0.03
"""Off is sent several times, so that one lost byte leaves nothing on."""
_OFF_AGAIN_S = 1.0
"""Heartbeats would keep alive a device that lost every copy, so off is repeated among them."""
_SILENCE_S = 2.0
"""The session calls many times a second. Silent for this long, it has hung."""
_WINDOW_LATE_S, _WINDOW_HUNG_S = 1.0, 4.0
"""A window that draws no frame reads no stop key: the device is held off, and then disarmed."""

_open_actuators: "set[Actuator]" = set()


class Actuator:
    """Drives one device from a thread of its own, so that a fault in the game cannot leave it on.

    Any thread may call it. `Outputs` documents the methods.
    """

    def __init__(self, spec: OutputSpec, classes: Sequence[str], options: OutputOptions) -> None:
        self.name, self.problem = str(spec), ""
        self._options = options
        self._on = {name: options.on.get(name) or b"%d" % (n + 1) for n, name in enumerate(classes)}
        if {options.off, options.heartbeat} & set(self._on.values()) or not options.off:
            raise OutputError(
                _("The serial output needs off bytes, and on bytes that differ from the others.")
            )
        ports.check(spec.place, "output")
        self._port = _open(spec.place, options.baud)
        self._release_port = ports.claim(spec.place, "output")
        self._interlock = Interlock(classes, options, self._changed)
        self._changes: SimpleQueue[OutputChanged] = SimpleQueue()
        self._turn = Condition()
        self._closing = self._writing = False
        self._session_s = 0.0
        self._alive_s, self._window_s = time.monotonic(), math.inf
        self._written: str | None = None
        """The class whose on bytes were the last to be written, until off is."""
        self._only_off_waits = True
        """Nothing but off has been written since the port's queue was last emptied."""
        self._offs_owed = _OFF_COPIES
        self._off_s = self._beat_s = self._retry_s = -math.inf
        self._thread = Thread(target=self._run, name=f"output {self.name}", daemon=True)
        self._thread.start()
        _open_actuators.add(self)
        atexit.register(self.close)

    @property
    def armed(self) -> bool:
        return self._interlock.armed

    @property
    def on(self) -> bool:
        return self._interlock.on is not None

    @property
    def resting(self) -> bool:
        return self._interlock.is_resting(time.monotonic())

    def arm(self) -> None:
        self._alive_s = time.monotonic()
        self._act(lambda _now_s: None if self.problem else self._interlock.arm())

    def disarm(self, reason: str) -> None:
        with self._turn:
            self._interlock.disarm(reason, time.monotonic())
            self._owe_off()

    def switch_off(self, reason: str) -> None:
        with self._turn:
            self._interlock.switch_off(reason, time.monotonic())
            self._owe_off()

    def hear(self, event: Event) -> None:
        self._session_s = max(self._session_s, event.time_s)
        self._act(lambda now_s: self._interlock.hear(event, now_s))

    def hear_frame(self) -> None:
        self._window_s = time.monotonic()

    def take_changes(self, session_s: float) -> list[OutputChanged]:
        self._alive_s, self._session_s = time.monotonic(), session_s
        return [self._changes.get() for _ in range(self._changes.qsize())]

    def wait_until_off(self) -> None:
        """Wait, for two seconds at most, until every copy of off has been written."""
        with self._turn:
            self._turn.wait_for(lambda: not (self._offs_owed or self._writing), _CLOSING_S)

    def close(self) -> None:
        atexit.unregister(self.close)
        _open_actuators.discard(self)
        with self._turn:
            self.disarm("end")
            self._closing, self._retry_s = True, -math.inf
        self._thread.join(_CLOSING_S)
        self._release_port()

    def _act(self, action: Callable[[float], None]) -> None:
        with self._turn:
            now_s = time.monotonic()
            self._keep_watch(now_s)
            action(now_s)

    def _keep_watch(self, now_s: float) -> None:
        interlock = self._interlock
        interlock.advance(now_s)
        if now_s - self._alive_s > _SILENCE_S:
            interlock.disarm("no answer", now_s)
        interlock.unwatched = now_s - self._window_s > _WINDOW_LATE_S
        if interlock.unwatched:
            interlock.switch_off("window hung", now_s)
        if now_s - self._window_s > _WINDOW_HUNG_S:
            interlock.disarm("window hung", now_s)

    def _changed(self, state: State, reason: str) -> None:
        longest_s = self._options.longest_on_s if state == "on" else 0.0
        self._changes.put(OutputChanged(self._session_s, self.name, state, reason, longest_s))
        if state in ("off", "disarmed"):
            self._owe_off()
        self._turn.notify_all()

    def _owe_off(self) -> None:
        self._offs_owed, self._off_s = _OFF_COPIES, -math.inf
        self._turn.notify_all()

    def _run(self) -> None:
        """Write until closed. After a failure only off is tried, for as long as it is owed."""
        while message := self._next_message():
            data, discard_first = message
            try:
                if discard_first:
                    self._port.reset_output_buffer()
                self._port.write(data)
            except Exception as error:  # whatever it was, the device must be made safe
                closing, failed_before = self._closing, bool(self.problem)
                text = _("The output {name} stopped working: {reason}.")
                with self._turn:
                    self.problem = self.problem or text.format(name=self.name, reason=error)
                    self._only_off_waits = False
                    self.disarm("fault")
                    if failed_before and not self._closing:
                        self._retry_s = time.monotonic() + _OFF_AGAIN_S
                if closing and failed_before:
                    break
        with suppress(Exception):
            self._port.close()

    def _next_message(self) -> tuple[bytes, bool] | None:
        """Wait for the next bytes, and say whether to empty the port's queue first; None to end.

        Only the present state is written, so a slow port never plays out old commands.
        """
        with self._turn:
            self._writing = False
            self._turn.notify_all()
            while self._offs_owed or not self._closing:
                self._keep_watch(now_s := time.monotonic())
                if message := self._take_due(now_s):
                    self._writing = True
                    return message
                self._turn.wait(max(0.0, min(_OFF_APART_S, self._interlock.due_s - now_s)))
        return None

    def _take_due(self, now_s: float) -> tuple[bytes, bool] | None:
        interlock, options = self._interlock, self._options
        if self._offs_owed:
            if now_s < max(self._off_s + _OFF_APART_S, self._retry_s):
                return None
            # On bytes that wait in a blocked port would arrive after the stop. Off itself is left
            # alone, or a held stop key would cut it short again and again on a slow line.
            discard, self._only_off_waits = not self._only_off_waits, True
            self._offs_owed, self._off_s, self._written = self._offs_owed - 1, now_s, None
            return options.off, discard
        if interlock.on and interlock.on != self._written:
            self._written, self._only_off_waits = interlock.on, False
            return self._on[interlock.on], False
        if interlock.armed and not interlock.on and now_s >= self._off_s + _OFF_AGAIN_S:
            self._off_s = now_s
            return options.off, False
        if interlock.armed and options.heartbeat and now_s >= self._beat_s + options.heartbeat_s:
            # On a grid, so that the thread's waking late does not slow the beat.
            self._beat_s = max(self._beat_s + options.heartbeat_s, now_s - _OFF_APART_S)
            self._only_off_waits = False
            return options.heartbeat, False
        return None


def disarm_all(reason: str) -> None:
    """Disarm every device of this program, and wait until each has been sent off.

    Parameters
    ----------
    reason : str
        For the log.
    """
    actuators = list(_open_actuators)
    for actuator in actuators:
        actuator.disarm(reason)
    for actuator in actuators:
        actuator.wait_until_off()


def _open(port: str, baud: int) -> Any:
    import serial

    try:
        return serial.Serial(port, baud, write_timeout=_WRITE_S, exclusive=True)
    except (serial.SerialException, ValueError) as error:
        raise OutputError(
            _(
                "The serial port {port} cannot be opened. Check that the device is plugged in and "
                "that no other program has it. `intenta doctor` lists the ports."
            ).format(port=port)
        ) from error
