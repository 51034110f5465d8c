"""Writes what happens in a session into its recording."""

from bci.events import Command, Cue, Event, Outcome, Paused, Resumed, SessionEnded
from bci.signal.recording import BAD_PREFIX, Marker


class MarkerTrack:
    """Turns a session's events into markers. A cue's marker is its class name, such as "left"."""

    def __init__(self) -> None:
        self._cue_s = 0.0
        self._paused_s: float | None = None

    def markers(self, event: Event) -> list[Marker]:
        """Return the markers that an event adds to the recording.

        Parameters
        ----------
        event : Event
            The session's next event.

        Returns
        -------
        list of Marker
            A cue, a command or an outcome; a bad span for a void trial or a pause; or none.
        """
        match event:
            case Cue():
                self._cue_s = event.time_s
                return [Marker(event.time_s, event.name, event.duration_s)]
            case Command():
                return [Marker(event.time_s, f"command/{event.name}")]
            case Outcome(result="void"):
                return [Marker(self._cue_s, f"{BAD_PREFIX}void", event.time_s - self._cue_s)]
            case Outcome() if event.result != "recorded":
                return [Marker(event.time_s, f"outcome/{event.result}")]
            case Paused() if self._paused_s is None:
                self._paused_s = event.time_s
            case Resumed() | SessionEnded() if self._paused_s is not None:
                began_s, self._paused_s = self._paused_s, None
                return [Marker(began_s, f"{BAD_PREFIX}pause", event.time_s - began_s)]
        return []
