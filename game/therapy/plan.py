"""The plan of a session, and the rules and recorded trials that follow from it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import TYPE_CHECKING, Literal

from bci.decoding.focus import Focus, Hemispheres, Side
from bci.errors import BciError
from bci.events import REST, Origin
from bci.language import _
from bci.signal import trials
from game.therapy.activities.director import Programme
from game.therapy.events import LearnerChanged
from game.therapy.level import Level, PresetName
from game.therapy.protocols import IMAGERY_S, PROTOCOLS
from game.therapy.rules import schedule
from game.therapy.rules.calibration import CalibrationRules
from game.therapy.rules.play import PlayRules
from game.therapy.rules.schedule import RecordedTrial
from game.therapy.rules.script import Emit, Rules
from game.therapy.rules.self_paced import SelfPacedRules
from game.therapy.rules.trial import PlayTerms

if TYPE_CHECKING:
    from bci.signal.recording import Recording

Basis = Literal["today", "last-three", "top-up"]
"""What a model learns from: today's runs, the last three visits, or both after a short run."""


@dataclass(frozen=True)
class SessionPlan:
    """What is asked of one calibration or one game. It is stored with the session."""

    kind: Literal["calibration", "play"]
    patient: str
    level: Level
    seed: int | None = None
    """Drawn, and stored with the session, where none is given."""
    trials: int | None = None
    """Imagery trials, where they are not the level's or the protocol's."""
    assisted: bool = False
    """After a miss the game completes the movement, which is never counted as a hit."""
    false_per_min: float | None = None
    """The therapist's limit, where it is not the one in the settings."""
    preset: PresetName | None = None
    """The calibration protocol, where it is not the level's."""
    executed: bool = False
    """The movement is made or attempted, not imagined."""
    basis: Basis = "today"
    decoder: str | None = None
    """To train after a calibration, where it is not the one in the settings."""
    markers: Mapping[str, str] | None = None
    """For a replay, each class's marker."""
    trial_s: float = IMAGERY_S
    """For a replay, how long its trials last."""
    visit_id: int | None = None
    outputs: tuple[str, ...] = ()
    """As on the command line."""
    arm: Literal["no", "yes", "for-test"] = "no"
    """Whether a stimulator or a robot is armed from the start. A test may use a simulation."""
    luck: float | None = None
    """The therapist's limit on luck for each command, where it is not the one in the settings."""
    fixed: bool | None = None
    """Whether the newest calibration plays as it is, in place of the learner.

    By default it does so only where it was trained with one of the published decoders.
    """
    focus: Focus | None = None
    """What the learner listens to. Here and below, None means the patient's own setting."""
    side: Side | None = None
    """The hand that `close`, `open` and `wrist` mean."""
    hemispheres: Hemispheres | None = None
    attempt: bool | None = None
    """Whether the patient tries to make the movement in a game, and does not just imagine it."""
    choosing: bool = False
    """The patient is at the screen, and chooses activities and finds."""


def make_rules(
    plan: SessionPlan,
    terms: PlayTerms,
    emit: Emit,
    *,
    origin: Origin,
    rng: Random,
    recorded: Sequence[RecordedTrial] | None,
    learner: LearnerChanged | None = None,
    programme: Programme | None = None,
) -> Rules:
    """Return the plan's rules. `recorded` and `learner` are as `PlayRules` takes them."""
    level = plan.level
    if plan.kind == "calibration":
        protocol = PROTOCOLS[
            plan.preset or ("top-up" if plan.basis == "top-up" else level.calibration)
        ]
        return CalibrationRules(
            level, protocol, emit, origin=origin, rng=rng, trials=plan.trials, recorded=recorded
        )
    if level.self_paced:
        limit = terms.false_limit_per_min
        return SelfPacedRules(level, level.self_paced, emit, origin=origin, false_per_min=limit)
    return PlayRules(
        level,
        terms,
        emit,
        origin=origin,
        rng=rng,
        recorded=recorded,
        learner=learner,
        programme=programme,
    )


def check_markers(
    level: Level, markers: Mapping[str, str], recordings: Sequence["Recording"]
) -> None:
    """Refuse a map of classes to markers that does not fit the level or the recordings."""
    trials.check_markers(recordings, {})
    if set(markers) - {REST} != set(level.classes):
        labels = sorted({marker.label for each in recordings for marker in each.markers})
        raise BciError(
            _(
                "{level} needs a marker for {needed}, and may have one for rest. "
                "Give them as --classes {example}, from the recording's markers: {present}."
            ).format(
                level=level.id,
                needed=", ".join(level.classes),
                example=",".join(f"{name}=MARKER" for name in (*level.classes, REST)),
                present=", ".join(labels[:24] + ["..."] * (len(labels) > 24)),
            )
        )
    trials.check_markers(recordings, markers)


def recorded_trials(
    plan: SessionPlan, markers: Mapping[str, str], recording: "Recording"
) -> list[RecordedTrial]:
    """Return the trials of a replay."""
    check_markers(plan.level, markers, [recording])
    grace_s = schedule.GRACE_S if plan.kind == "play" else 0.0
    found, _left_out = trials.find_trials([recording], markers, plan.trial_s, grace_s=grace_s)

    def on_a_sample(time_s: float) -> float:
        """The recording that is stored of the replay will have its markers there."""
        return round(time_s * recording.rate_hz) / recording.rate_hz

    bounds_s = [*(on_a_sample(trial.onset_s) for trial in found), recording.duration_s]
    recorded = []
    for trial, (cue_s, next_s) in zip(found, pairwise(bounds_s), strict=True):
        length_s = on_a_sample(trial.onset_s + trial.duration_s) - cue_s
        # A game allows every whole trial the same time, wherever its marker fell between samples.
        if grace_s and math.isclose(trial.duration_s, plan.trial_s + grace_s):
            length_s = min(plan.trial_s + grace_s, next_s - cue_s)
        recorded.append(RecordedTrial(cue_s, trial.name, length_s))
    if all(trial.name == REST for trial in recorded):
        raise BciError(
            _("The recording has no whole trial of {length:g} s. Choose another one.").format(
                length=plan.trial_s
            )
        )
    return schedule.first_trials(recorded, plan.trials)
