"""The learner's cost: a decision beside pyRiemann's, and its refits over 25 visits."""

import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

import bci
from bci.inputs.sources import SimulatedPatient
from bci.signal.recording import Floats
from tools.benchmarks import Rows
from tools.benchmarks.decoder import CHANNELS, CLASSES, RATE_HZ, STEP, Peer, cost_ms, simulated_run

_TRIAL_STEPS = 32
_MUSCLE_HZ = 16 * STEP


def _in_trials(
    learner: bci.Learner, channels: Sequence[str] = CHANNELS, rate_hz: int = RATE_HZ
) -> Callable[[Floats], object]:
    """Return a push for which a trial is always open, as decisions cost most then."""
    live, pushed = learner.start(channels, rate_hz), 0
    live.set_strictness(luck=1e-9, hold_s=10.0)

    def push(chunk_uv: Floats) -> object:
        nonlocal pushed
        if pushed % _TRIAL_STEPS == 0:
            live.open_trial(_TRIAL_STEPS * STEP / rate_hz)
        pushed += 1
        return live.push(chunk_uv)

    return push


def _arm() -> tuple[bci.Learner, bci.Recording]:
    """Return a learner of eight muscles, and a signal of which each chunk is one decision."""
    muscles = [f"EMG{number}" for number in range(1, 9)]
    patient = SimulatedPatient("arm", seed=0, channels=muscles, rate_hz=_MUSCLE_HZ)
    run = bci.Recording(_MUSCLE_HZ, muscles, patient.take(1000 * STEP))
    return bci.Learner(CLASSES, focus="muscle"), run


def _refit_ms(learner: bci.Learner) -> float:
    """Time the start of a stream, which is one refit, on a copy."""
    copy = bci.Learner.from_bytes(learner.to_bytes())
    return min(_timed_ms(partial(copy.start, CHANNELS, RATE_HZ)) for _ in range(9))


def _longest_call_ms(learner: bci.Learner, run: bci.Recording) -> float:
    """Play a visit at 20 times real time, and time every call while the refits run beside it."""
    live, calls_ms = learner.start(CHANNELS, RATE_HZ), []
    for marker in run.markers[:15]:
        first = round((marker.time_s - 6) * RATE_HZ)
        for index in range(80):
            if index == 48:
                calls_ms.append(_timed_ms(partial(live.open_trial, 4.0)))
            chunk_uv = run.samples_uv[:, first + index * STEP :][:, :STEP]
            calls_ms.append(_timed_ms(partial(live.push, chunk_uv)))
            time.sleep(STEP / RATE_HZ / 20)
        calls_ms.append(_timed_ms(partial(live.close_trial, marker.label)))
    return max(calls_ms)


def _timed_ms(call: Callable[[], object]) -> float:
    began_s = time.perf_counter()
    call()
    return (time.perf_counter() - began_s) * 1000


def measure() -> Rows:
    learner, refits, sizes = bci.Learner(CLASSES, focus="motor"), [], []
    for visit in range(1, 26):
        run = simulated_run(40, seed=visit)
        learner.learn_from(run, classes=CLASSES)
        if visit in (5, 25):
            refits.append(f"{_refit_ms(learner):.0f} ms")
            sizes.append(f"{len(learner.to_bytes()) / 1e6:.1f} MB")
    longest_ms = _longest_call_ms(learner, run)
    whole_head = bci.Learner(CLASSES)
    whole_head.learn_from(run, classes=CLASSES)
    arm, arm_run = _arm()
    # In turns, so that a busy spell of the machine falls on all.
    turns = [
        (
            cost_ms(_in_trials(learner), run),
            cost_ms(_in_trials(whole_head), run),
            cost_ms(_in_trials(arm, arm_run.channels, _MUSCLE_HZ), arm_run),
            cost_ms(Peer(run).push, run),
        )
        for _ in range(9)
    ]
    motor, any_ms, muscle, peer = np.median(turns, axis=0)
    return [
        ("A decision, focus `motor`", f"{motor:.2f} ms, {motor / peer:.2f} of pyRiemann's"),
        ("Focus `any`", f"{any_ms / peer:.2f} of pyRiemann's"),
        ("Focus `muscle`, 8 channels", f"{muscle:.2f} ms"),
        ("A refit, at visits 5 and 25", "; ".join(refits)),
        ("Its stored size then", "; ".join(sizes)),
        ("The longest call during refits", f"{longest_ms:.0f} ms"),
    ]
