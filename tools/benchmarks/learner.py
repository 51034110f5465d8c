"""The learner's cost: a decision beside pyRiemann's, and its refits over 25 visits."""

import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import bci
from bci.inputs.sources import SimulatedPatient
from bci.signal.recording import Floats
from tools.benchmarks.decoder import CHANNELS, CLASSES, RATE_HZ, STEP, Peer, cost_ms, simulated_run
from tools.benchmarks.figure import Figure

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


def measure() -> list[Figure]:
    learner, refit_ms, stored_mb = bci.Learner(CLASSES, focus="motor"), {}, {}
    with threadpool_limits(1):
        for visit in range(1, 26):
            run = simulated_run(40, seed=visit)
            learner.learn_from(run, classes=CLASSES)
            if visit in (5, 25):
                refit_ms[visit], stored_mb[visit] = (
                    _refit_ms(learner),
                    len(learner.to_bytes()) / 1e6,
                )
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
        Figure("A decision of the motor focus on 15 channels, in a trial", motor, "ms"),
        Figure("The same, as a share of pyRiemann's", motor / peer, "", at_most=0.1),
        Figure("That of the focus any, as a share of pyRiemann's", any_ms / peer, "", at_most=0.25),
        Figure("A decision on 8 muscles", muscle, "ms", at_most=motor),
        Figure("A refit at the 5th visit", refit_ms[5], "ms"),
        Figure("A refit at the 25th visit", refit_ms[25], "ms", at_most=1.1 * refit_ms[5]),
        Figure("The longest call while refits run", longest_ms, "ms", at_most=33),
        Figure("Stored at the 5th visit", stored_mb[5], "MB"),
        Figure("Stored at the 25th visit", stored_mb[25], "MB"),
    ]
