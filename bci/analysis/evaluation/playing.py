"""Has a calibrated model or a learner play the trials, and gathers its commands in each."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bci.analysis.evaluation.scores import COMMAND_FROM_S, COMMAND_GRACE_S, Decision
from bci.decoding.calibration import Model
from bci.decoding.calibration.prepared import EVIDENCE_FROM_S
from bci.decoding.learning import Learner
from bci.decoding.live import Step
from bci.decoding.live.playing import play
from bci.signal.markers import GAP_LABEL
from bci.signal.recording import Recording
from bci.signal.trials import Trial

Commands = tuple[tuple[float, str], ...]

_ROUNDING_S = 1e-6


def model_commands(
    model: Model, recording: Recording, trials: Sequence[Trial], false_per_min: float
) -> dict[Trial, Commands]:
    """Return the commands that a calibrated model gives in some trials of one recording."""
    live = model.start(recording.channels, recording.rate_hz, false_per_min=false_per_min)
    allowed = [replace(t, duration_s=t.duration_s + COMMAND_GRACE_S) for t in trials]
    steps = play(live, recording, allowed)
    return {
        trial: _commands(steps, trial, COMMAND_FROM_S + 2 * _ROUNDING_S, graced.duration_s)
        for trial, graced in zip(trials, allowed, strict=True)
    }


def learner_decisions(
    stored: bytes, recordings: Sequence[Recording], trials: Sequence[Trial]
) -> tuple[list[Decision], tuple[str, ...]]:
    """Have a learner judge every trial in order and then learn it. Also return its channels."""
    learner, decisions, channels = Learner.from_bytes(stored), [], tuple[str, ...]()
    for index in sorted({trial.recording for trial in trials}):
        run, own = recordings[index], [trial for trial in trials if trial.recording == index]
        allowed = _with_grace(own, run)
        live = learner.start(run.channels, run.rate_hz)
        steps, channels = play(live, run, allowed), tuple(live.channels)
        for trial, graced in zip(own, allowed, strict=True):
            from_s = min(EVIDENCE_FROM_S, trial.duration_s - 0.25)
            late = [step.probabilities for step in _between(steps, trial, from_s, trial.duration_s)]
            means = {x: float(np.mean([p[x] for p in late] or [1.0])) for x in learner.classes}
            # It knows of the cue, and a muscle answers sooner than `COMMAND_FROM_S`.
            commands = _commands(steps, trial, 1 / run.rate_hz, graced.duration_s + 1 / run.rate_hz)
            decisions.append(Decision(trial, means, commands))
    return decisions, channels


def _with_grace(trials: Sequence[Trial], recording: Recording) -> list[Trial]:
    """Lengthen each trial for a late command, as far as the next trial, gap or end allows."""
    gaps_s = [m.time_s for m in recording.markers if m.label == GAP_LABEL]
    limits_s = sorted([*gaps_s, *(trial.onset_s for trial in trials), recording.duration_s])
    graced = []
    for trial in trials:
        room_s = limits_s[bisect_right(limits_s, trial.onset_s + _ROUNDING_S)] - trial.onset_s
        graced.append(replace(trial, duration_s=min(trial.duration_s + COMMAND_GRACE_S, room_s)))
    return graced


def _between(steps: Sequence[Step], trial: Trial, from_s: float, to_s: float) -> Sequence[Step]:
    limits_s = (trial.onset_s + from_s - _ROUNDING_S, trial.onset_s + to_s + _ROUNDING_S)
    first, last = (bisect_left(steps, at_s, key=lambda step: step.time_s) for at_s in limits_s)
    return steps[first:last]


def _commands(steps: Sequence[Step], trial: Trial, from_s: float, to_s: float) -> Commands:
    within = _between(steps, trial, from_s, to_s)
    return tuple((step.time_s - trial.onset_s, step.command) for step in within if step.command)
