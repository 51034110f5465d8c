"""All that someone choosing a recording wants to know of it."""

from dataclasses import dataclass

from bci.inputs.formats.codes import marker_counts, suggest_classes
from bci.signal.quality import Electrode, assess
from bci.signal.recording import Recording, RecordingLike, as_recording


@dataclass(frozen=True)
class Overview:
    """What ``intenta inspect`` shows of a recording."""

    recording: Recording
    marker_counts: dict[str, int]
    electrodes: tuple[Electrode, ...]
    """Empty where the recording is too short or too slow to judge."""
    classes: dict[str, str]
    """A suggested marker for each class."""

    @property
    def channels(self) -> list[str]:
        """The electrodes, or the muscles of a recording that has nothing else."""
        muscles = self.recording.muscles
        return [name for name in self.recording.channels if name not in muscles] or muscles

    def as_json(self) -> dict[str, object]:
        """Return it as plain values."""
        recording = self.recording
        return {
            "file": str(recording.path),
            "channels": self.channels,
            "muscles": recording.muscles,
            "left_out": recording.left_out,
            "why_left_out": recording.why_left_out,
            "bad_channels": recording.bad_channels,
            "rate_hz": recording.rate_hz,
            "samples": recording.samples_uv.shape[1],
            "duration_s": recording.duration_s,
            "markers": self.marker_counts,
            "quality": {e.name: {"state": e.state, "reason": e.reason} for e in self.electrodes},
            "cut_short": recording.cut_short,
            "notes": recording.notes,
            "suggested_classes": self.classes,
        }


def overview(recording: RecordingLike) -> Overview:
    """Count a recording's markers, grade its electrodes and suggest its classes."""
    recording = as_recording(recording)
    enough = recording.duration_s >= 2 and recording.rate_hz >= 32
    electrodes = assess(recording) if enough else ()
    return Overview(recording, marker_counts(recording), electrodes, suggest_classes(recording))
