"""Real EEG over a real LSL stream through a headset's troubles: how much control is kept.

Its figures stand in docs/headsets.md.
Each person's first runs are played in order by a new learner. The sender waits for the reader, so
it runs faster than real time and nothing depends on the machine's speed.
"""

import math
import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from statistics import fmean

import bci
from bci.acquisition import Acquisition
from bci.events import REST, Command, Event
from bci.inputs.sources import Chunk, ReplaySource, Source, open_source
from bci.inputs.sources.lsl import Publisher
from bci.inputs.sources.troubles import Troubles
from tools.benchmarks import Rows
from tools.recordings import recordings_folder
from tools.results.people import GRACE_S, PEOPLE, TRIAL_S

_SEED = 0
_RUNS = 3
_REACTION_S = 0.75
_BEHIND_S = 2.0
_CONDITIONS = {"2% of samples lost at random": "lost:2", "`mix`": "mix"}

Played = list[tuple[str, str | None]]
"""Each finished trial's cue, and its command."""


class _Trials:
    """Opens and closes a recording's trials as its samples arrive. A gap voids the open one."""

    finished = False

    def __init__(self, live: bci.LiveLearner, run: bci.Recording) -> None:
        self.played: Played = []
        self.lost_s = 0.0
        self._live, self._cues = live, deque(run.markers)
        self._open: bci.Marker | None = None
        self._command: str | None = None

    @property
    def deadline_s(self) -> float:
        if self._open:
            return self._open.time_s + TRIAL_S + GRACE_S - self.lost_s
        return self._cues[0].time_s - self.lost_s if self._cues else math.inf

    def advance(self, time_s: float) -> None:
        if time_s < self.deadline_s:
            return
        if self._open:
            self.played.append((self._open.label, self._command))
            self._live.close_trial(self._open.label)
            self._open = None
        else:
            self._open, self._command = self._cues.popleft(), None
            self._live.open_trial(TRIAL_S + GRACE_S)

    def interrupt(self) -> None:
        self._live.close_trial(None)
        self._open = None

    def hear(self, event: Event) -> None:
        cue = self._open
        if (
            isinstance(event, Command)
            and cue
            and event.time_s + self.lost_s > cue.time_s + _REACTION_S
        ):
            self._command = self._command or event.name


def _arriving(publisher: Publisher, replay: ReplaySource, source: Source) -> Iterator[Chunk]:
    rate_hz, heard_s = source.info.rate_hz, 0.0
    deadline_s = math.inf
    while time.monotonic() < deadline_s:
        if replay.state == "ended":
            deadline_s = min(deadline_s, time.monotonic() + 0.3)
        while replay.state != "ended" and publisher.sent / rate_hz < heard_s + _BEHIND_S:
            publisher.step()
        chunk = source.read(0.05)
        heard_s += chunk.gap_s + chunk.samples_uv.shape[1] / rate_hz
        yield chunk


def _play(learner: bci.Learner, run: bci.Recording, troubles: Sequence[str], seed: int) -> Played:
    name, replay = f"benchmark-{uuid.uuid4().hex[:8]}", ReplaySource(run, speed=None)
    spoiling = Troubles(troubles, run.channels, run.rate_hz, seed) if troubles else None
    with closing(Publisher(replay, name, troubles=spoiling)) as publisher:
        with ThreadPoolExecutor(1) as pool:
            opening = pool.submit(open_source, f"lsl:{name}")
            publisher.wait_for_reader(30)
            while publisher.sent < run.rate_hz:
                publisher.step()
        with closing(opening.result()) as source:
            live = learner.start(source.info.channels, source.info.rate_hz)
            trials = _Trials(live, run)
            acquisition = Acquisition(source, live, trials.hear)
            for chunk in _arriving(publisher, replay, source):
                trials.lost_s += chunk.gap_s
                acquisition.take(chunk, trials)
    return trials.played


def _scores(troubles: Sequence[str]) -> tuple[float, int]:
    """Return the mean over people of hits less luck, and the number of trials that finished."""
    controls, finished = [], 0
    for number, person in enumerate(each for each in PEOPLE if each.group == "openbci-grasp"):
        learner, played = bci.Learner(person.markers, focus="motor"), []
        for index, run in enumerate(person.read(recordings_folder())[:_RUNS]):
            played += _play(learner, run, troubles, _SEED + _RUNS * number + index)
        hits = fmean(command == cue for cue, command in played if cue != REST)
        controls.append(hits - fmean(bool(command) for cue, command in played if cue == REST))
        finished += len(played)
    return fmean(controls), finished


def measure() -> Rows:
    clean, trials = _scores([])
    rows: Rows = [("Clean", f"{clean:.2f}", "", f"{trials} trials")]
    for what, trouble in _CONDITIONS.items():
        control, finished = _scores([trouble])
        rows.append((what, f"{control:.2f}", f"{control / clean:.0%}", f"{finished / trials:.1%}"))
    return rows
