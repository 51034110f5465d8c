"""The events of a session. Times are seconds from its start, counted in samples of EEG."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from bci.decoding.focus import Focus, Hemispheres, Side
from bci.language import N_

REST = "rest"
CLASS_TITLES = {
    "left": N_("Left hand"),
    "right": N_("Right hand"),
    "close": N_("Close the hand"),
    "open": N_("Open the hand"),
    "wrist": N_("Lift the wrist"),
    "stand": N_("Stand up"),
    "sit": N_("Sit down"),
    "feet": N_("Both legs"),
    REST: N_("Rest"),
}
CLASS_NAMES = tuple(CLASS_TITLES)

Origin = Literal["eeg", "sim", "replay", "keyboard", "mouse", "gamepad", "switch"]
"""The input that a command came through. Which signal was decoded is told by `Focus`."""

LIVE: Origin = "eeg"
"""The only input that is the patient's own: any live device, EMG too. `eeg` is its stored name."""

DECODED_ORIGINS: tuple[Origin, ...] = (LIVE, "sim", "replay")
"""The inputs that are streams of samples. The others are worked by hand."""

Result = Literal["hit", "wrong", "miss", "assisted", "held", "moved", "recorded", "void"]
"""How a trial ended.

hit, wrong, miss: the cued command, another one, or none.
assisted: the game completed the movement, in a warm-up or as help. It is never a hit.
held, moved: a rest trial without and with a command.
recorded: a calibration trial, which is not judged.
void: cut by a pause or by lost signal. It counts for nothing.
"""

Status = Literal["complete", "stopped", "interrupted"]
PauseReason = Literal[
    "user", "break", "signal", "electrode", "disk", "display", "swapped", "changed"
]

UNLESS_IT_TEACHES: Any = None
"""The default of `in_view`, which then becomes the opposite of `teaches`."""


@dataclass(frozen=True)
class Event:
    """The base of all events."""

    time_s: float


@dataclass(frozen=True)
class SessionStarted(Event):
    """The first event of a session."""

    kind: Literal["calibration", "play"]
    classes: tuple[str, ...]
    """The level's commands, without rest."""
    origin: Origin
    cued: bool = True
    learning: bool = False
    """A learner decodes the cued trials, so no command can come between them."""
    focus: Focus = "any"
    """What is listened to, which may be less than was asked for. A calibrated decoder has `any`."""
    attempt: bool = False
    """The patient tries to make the movement, and does not just imagine it."""
    side: Side = "right"
    """The hand that `close`, `open` and `wrist` mean."""
    hemispheres: Hemispheres = "both"


@dataclass(frozen=True)
class SessionEnded(Event):
    """The last event of a session. Its records are closed by the time that it is heard."""

    status: Status


@dataclass(frozen=True)
class ClockSync(Event):
    """The sample at `time_s` was taken at `stamp_s` on this machine's LSL clock."""

    stamp_s: float


@dataclass(frozen=True)
class Evidence(Event):
    """One decision of the live decoder: its `Step` in the session's time, less the command."""

    probabilities: Mapping[str, float]
    charge: Mapping[str, float]
    """For each command, how near it is to firing: 0 to 1."""
    spoiled: bool = False
    """An artefact lies in the window, so no command can come from it."""
    rhythm: Mapping[str, float] = field(default_factory=dict)
    """The `left` and the `right` hemisphere's motor rhythm over its usual power: 1 is usual."""
    muscles: Mapping[str, float] = field(default_factory=dict)
    """Each EMG channel's envelope over its rest: 1 is rest."""
    effort: float = 0.0
    """The muscles' effort, as a share of the day's best: 0 to 1."""
    relaxed: bool = True
    """False while a muscle is above its rest."""
    parts: Mapping[str, float] = field(default_factory=dict)
    """With the focus `both`, how near `motor` and `muscle` each are to their share: 0 to 1."""


@dataclass(frozen=True)
class Command(Event):
    """A decoder, a key or a switch asks for a movement. The rules decide whether it counts."""

    name: str
    origin: Origin


@dataclass(frozen=True)
class Guess(Event):
    """What would have been a command, in a demonstration, a warm-up or a choice.

    The rules hear it. It moves no limb and no device.
    """

    name: str
    origin: Origin


@dataclass(frozen=True)
class Cue(Event):
    """A trial begins. Exactly one `Outcome` follows, within `duration_s`."""

    trial: int
    name: str
    """The class to imagine; `rest` in a rest trial."""
    duration_s: float
    movement: str = ""
    """What a success does. It is `name`, but `stand` or `sit` where `feet` drives both ways."""
    reaction_s: float = 0.0
    """A decoded command sooner than this was formed before the cue, and does not count."""
    placement: float = 0.0
    """Where the target is, from -1 (far left) to 1 (far right)."""
    lure: bool = False
    """Draw the eye to the target, for spatial neglect."""
    teaches: bool = False
    """The decoder learns from this trial."""
    warm_up: bool = False
    """The decoder is not in charge yet: the game completes the movement at the trial's end."""
    in_view: bool = UNLESS_IT_TEACHES
    """The target shows, and the limb follows the evidence. Otherwise the decoder could learn the
    picture, so until the outcome only the central sign may differ between the classes."""

    def __post_init__(self) -> None:
        if self.in_view is UNLESS_IT_TEACHES:
            object.__setattr__(self, "in_view", not self.teaches)


@dataclass(frozen=True)
class Outcome(Event):
    """A trial ends. `delay_s` is the time from its cue to the `command` that ended it."""

    trial: int
    cue: str
    result: Result
    origin: Origin
    """The input that ended the trial or, with no command, the one in charge."""
    command: str | None = None
    delay_s: float | None = None
    first_command: str | None = None
    """The first command after the reaction time, even if the rules ignored it."""
    warm_up: bool = False
    """The trial was a warm-up, in which no command counts."""
    quality: float = 0.0
    """How quick, strong and steady a hit was, or how still a rest: 0 to 1. It is 0 for help, and
    for a hit that cannot be told from luck."""


@dataclass(frozen=True)
class Moved(Event):
    """A self-paced level's machine starts or stops."""

    moving: bool
    reason: Literal["command", "timeout", "pause"]


@dataclass(frozen=True)
class Paused(Event):
    """Play is paused. This may be sent again with another reason, before one `Resumed`."""

    reason: PauseReason
    detail: str = ""


@dataclass(frozen=True)
class Resumed(Event):
    """Play goes on after a pause."""


@dataclass(frozen=True)
class SignalChanged(Event):
    """An electrode came off or back, or the stream stalled or returned."""

    state: Literal["good", "bad", "lost"]
    electrodes: tuple[str, ...] = ()
    """Those that are off, when the state is `bad`."""


@dataclass(frozen=True)
class SignalJudged(Event):
    """What has been wrong with the signal so far. The last one sums up a session."""

    left_out: Mapping[str, str]
    """Each electrode that the decoder goes without, and its `Electrode.reason`."""
    losses: int = 0
    """How many short losses were bridged."""
    bridged_s: float = 0.0
    gaps: int = 0
    """How many losses were too long to bridge."""
    gap_s: float = 0.0
    late_s: float = 0.0
    """The most that the signal has come late, or 0 if that never mattered."""


@dataclass(frozen=True)
class DecoderNoticed(Event):
    """The decoder found trouble that no single electrode shows, or with None that it has gone.

    swapped: left and right look exchanged, and the visit is not being learned.
    changed: with no cues, the signal is not the one that was learned, and no command comes.
    """

    notice: Literal["swapped", "changed"] | None


@dataclass(frozen=True)
class OutputChanged(Event):
    """An output that moves a body or a machine was armed, fired or made safe."""

    output: str
    state: Literal["armed", "on", "off", "disarmed"]
    reason: str = ""
    longest_s: float = 0.0
    """When it goes on, the time after which it goes off by itself."""
