"""All the outputs of one session."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from bci.computer import ports
from bci.errors import OutputError
from bci.events import Command, Cue, Event, Origin, OutputChanged, Paused
from bci.language import _
from bci.outputs.actuator import Actuator
from bci.outputs.keyboards import prepare_keyboard
from bci.outputs.options import OutputOptions
from bci.outputs.sender import Sender, Worker
from bci.outputs.specs import OutputSpec, parse_output


def prepare_outputs(names: Iterable[str]) -> None:
    """Get ready for outputs that will be opened later. Call it on the main thread.

    It keeps headsets off their serial ports and, on macOS, reads the keyboard's layout.

    Parameters
    ----------
    names : iterable of str
        As for `Outputs`. A name that cannot be used is passed over here, and refused there.
    """
    specs = []
    for name in names:
        with suppress(OutputError):
            specs.append(parse_output(name))
    ports.reserve_for_outputs(spec.place for spec in specs if spec.moves)
    if any(spec.kind == "keys" for spec in specs):
        prepare_keyboard()


class Outputs:
    """Sends a session's events to other programs and to devices. Any thread may call it.

    Subscribe `hear` to the bus, call `take_changes` at every turn of the session, and `close` at
    the end. A device, which is a stimulator or a robot on a serial port, stays off until `arm`.

    Parameters
    ----------
    names : iterable of str
        Such as ``"lsl"`` or ``"serial:COM3"``; see `parse_output`.
    classes : sequence of str
        The level's commands, without rest.
    options : OutputOptions, optional
        Keys, bytes and time limits.

    Raises
    ------
    OutputError
        If one of them cannot be opened. Then none stays open.
    """

    def __init__(
        self, names: Iterable[str], classes: Sequence[str], options: OutputOptions | None = None
    ) -> None:
        self._workers: list[Worker] = []
        self._actuators: list[Actuator] = []
        self._times_disarmed = 0
        self._warming_up = False
        options = options or OutputOptions()
        try:
            for spec in dict.fromkeys([parse_output(name) for name in names]):
                if spec.moves:
                    self._actuators.append(Actuator(spec, classes, options))
                else:
                    self._workers.append(Worker(str(spec), _sender(spec, classes, options)))
        except BaseException:
            self.close()
            raise

    @property
    def can_move(self) -> bool:
        """Whether there is a device among the outputs."""
        return bool(self._actuators)

    @property
    def armed(self) -> bool:
        """Whether a device is armed."""
        return any(actuator.armed for actuator in self._actuators)

    @property
    def on(self) -> bool:
        """Whether a device is switched on now."""
        return any(actuator.on for actuator in self._actuators)

    @property
    def resting(self) -> bool:
        """Whether an armed device is within its shortest off-time."""
        return any(actuator.resting for actuator in self._actuators)

    @property
    def problems(self) -> list[str]:
        """A sentence for each output that has stopped working."""
        every: list[Worker | Actuator] = [*self._workers, *self._actuators]
        return [output.problem for output in every if output.problem]

    def check_arming(self, origin: Origin, *, for_test: bool = False) -> None:
        """Raise what `arm` would, with the same parameters, and arm nothing."""
        if not self._actuators:
            raise OutputError(
                _("There is no output to arm. Add a serial one, or leave arming out.")
            )
        if origin in ("sim", "replay") and not for_test:
            raise OutputError(
                _(
                    "A simulation or a replay cannot arm a stimulator or a robot. To test one "
                    "with nobody connected to it, use --arm-for-test."
                )
            )

    def arm(self, origin: Origin, *, for_test: bool = False) -> None:
        """Let the devices follow the session's hits.

        Parameters
        ----------
        origin : str
            Where the session's commands come from, such as ``"eeg"``.
        for_test : bool
            Allow a simulation or a replay, with nobody connected to the device.

        Raises
        ------
        OutputError
            If there is no device, or `origin` may not drive one.
        """
        self.check_arming(origin, for_test=for_test)
        for actuator in self._actuators:
            actuator.arm()

    def prepare_arming(self, origin: Origin, *, for_test: bool = False) -> Callable[[], None]:
        """Check now as `arm` does, with the same parameters, and arm later.

        Returns
        -------
        callable
            Arms, unless `disarm` was called in between: a stop key wins over an earlier request.
        """
        self.check_arming(origin, for_test=for_test)
        before = self._times_disarmed

        def arm() -> None:
            if self._times_disarmed == before:
                self.arm(origin, for_test=for_test)
                # Another thread's stop may have come between the last two lines.
                if self._times_disarmed != before:
                    self.disarm("stop key")

        return arm

    def disarm(self, reason: str) -> None:
        """Send off, even to a device that should be off already, and keep it off until `arm`.

        Parameters
        ----------
        reason : str
            For the log, such as ``"stop key"``.
        """
        self._times_disarmed += 1
        for actuator in self._actuators:
            actuator.disarm(reason)

    def switch_off(self, reason: str) -> None:
        """Send off as `disarm` does, with the same parameter, but stay armed."""
        for actuator in self._actuators:
            actuator.switch_off(reason)

    def pause(self) -> None:
        """Send off now, and fire nothing until a `Resumed` event, even before `Paused` is heard."""
        for actuator in self._actuators:
            actuator.hear(Paused(0.0, "user"))
        self.switch_off("pause")

    def hear(self, event: Event) -> None:
        """Pass an event on, without waiting for any receiver.

        Parameters
        ----------
        event : Event
            Any event of the session. A command is left out from a warm-up's cue until the next
            ordinary cue, since the decoder is not in charge yet.
        """
        if isinstance(event, Cue):
            self._warming_up = event.warm_up
        elif isinstance(event, Command) and self._warming_up:
            return
        for actuator in self._actuators:
            actuator.hear(event)
        for worker in self._workers:
            worker.hear(event)

    def hear_frame(self) -> None:
        """Note that the window with the stop keys has just read them.

        After the first call, a device is held off once the calls cease for 1 s, and is disarmed
        after 4 s.
        """
        for actuator in self._actuators:
            actuator.hear_frame()

    def take_changes(self, session_s: float) -> list[OutputChanged]:
        """Return the devices' changes of state since the last call.

        The calls also show that the session runs: a device disarms after 2 s without one.

        Parameters
        ----------
        session_s : float
            The session's time, in seconds, with which later changes are stamped.

        Returns
        -------
        list of OutputChanged
            To be published, and so stored.
        """
        return [change for each in self._actuators for change in each.take_changes(session_s)]

    def close(self) -> None:
        """Switch the devices off, then send what still waits, and close everything."""
        self.disarm("end")
        for actuator in self._actuators:
            actuator.close()
        for worker in self._workers:
            worker.close()


def _sender(spec: OutputSpec, classes: Sequence[str], options: OutputOptions) -> Sender:
    if spec.kind == "lsl":
        from bci.outputs.lsl import LslSender

        return LslSender(classes)
    if spec.kind == "osc":
        from bci.outputs.osc import OscSender

        return OscSender(classes, spec.place, spec.port)
    if spec.kind == "vrpn":
        from bci.outputs.vrpn import VrpnSender

        return VrpnSender(classes, options.listen_on, spec.port)
    from bci.outputs.keys import KeySender

    return KeySender(classes, options)
