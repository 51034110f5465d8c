"""What is known of a session without reading its events."""

import json
import sqlite3
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from bci.decoding.focus import Focus, Hemispheres, Side
from bci.events import DECODED_ORIGINS, LIVE, Origin, SignalJudged, Status
from game.records.sessions.artefacts import doubts
from game.records.sessions.counts import Counts, Performance
from game.records.sessions.tally import Tally
from game.records.storage import codec, folder
from game.therapy.muscles import MuscleTrial

Kind = Literal["calibration", "play"]


@dataclass(frozen=True)
class StoredRecording:
    path: Path
    """The .vhdr file."""
    markers: dict[str, str]
    """Each class's marker, as `bci.calibrate` takes them."""
    trial_s: float | None
    start_s: float = 0.0
    """Where its first sample is on the session's clock."""


@dataclass(frozen=True)
class SessionSummary:
    id: int
    patient: str
    kind: Kind
    level: str
    status: Status | Literal["running"]
    started_at: datetime
    classes: tuple[str, ...]
    source: str
    origin: Origin
    """The input that it began with. `by_origin` has all that took part."""
    seed: int | None
    executed: bool
    """A calibration with real movement, which is kept apart from play. See `attempt`."""
    assisted: bool
    software: str
    visit_id: int | None
    model_id: int | None
    """The model that it was played with or, in a calibration, that it gave."""
    decoder: str | None
    verdict: dict[str, Any] | None
    recordings: tuple[StoredRecording, ...]
    tally: Tally
    seq: int = field(default=0, compare=False)
    """Its place among all records, whatever the clock said and wherever it was made."""

    @property
    def by_origin(self) -> dict[str, Performance]:
        return self.tally.by_origin

    @cached_property
    def overall(self) -> Performance:
        """All inputs together. For the patient's own control, see `own`."""
        return Performance.total(self.by_origin.values())

    @property
    def own(self) -> Performance:
        """Trials under the patient's live signal: no keyboard, replay or simulation."""
        return self.by_origin.get(LIVE, Performance())

    @property
    def focus(self) -> Focus:
        """What the decoder listened to. A calibrated one, and any before format 3, had `any`."""
        return self.tally.focus

    @property
    def attempt(self) -> bool:
        """Whether the patient moved or tried to, and did not just imagine."""
        return self.executed or self.tally.attempt

    @property
    def side(self) -> Side | None:
        return self.tally.side

    @property
    def hemispheres(self) -> Hemispheres:
        return self.tally.hemispheres

    @property
    def signal(self) -> SignalJudged:
        """The electrodes that were left out, and the samples that were lost or came late."""
        stored = self.tally.signal or {"time_s": 0.0, "left_out": {}}
        return SignalJudged(**codec.known_fields(SignalJudged, stored))

    @cached_property
    def muscle_trials(self) -> list[MuscleTrial]:
        """What the muscles did in each trial, rest included. There are none without EMG."""
        return codec.unpack(self.tally.muscle, MuscleTrial)

    @cached_property
    def suspect(self) -> bool:
        """Whether this game's hits may come from the eyes or the jaw."""
        return self.kind == "play" and any(doubts([self.overall]))

    @property
    def swapped(self) -> bool:
        """Whether the left and right leads seemed to be exchanged."""
        return "swapped" in self.tally.notices

    @property
    def counts(self) -> Counts:
        return self.overall.counts

    @property
    def origins(self) -> tuple[str, ...]:
        return tuple(self.by_origin) or (self.origin,)

    @property
    def trials(self) -> int:
        return self.counts.trials

    @property
    def hits(self) -> int:
        return self.counts.hits

    @property
    def wrong(self) -> int:
        return self.counts.wrong

    @property
    def false_commands(self) -> int:
        return self.counts.false_commands

    @property
    def score(self) -> int:
        return self.tally.score

    @property
    def stars(self) -> int:
        """The stars of all its rounds."""
        return sum(self.tally.round_stars)

    @property
    def minutes(self) -> float:
        """The session's length in minutes, without pauses."""
        return (self.tally.duration_s - self.tally.paused_s) / 60

    @property
    def recording(self) -> Path | None:
        return self.recordings[0].path if self.recordings else None

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "patient": self.patient,
            "level": self.level,
            "kind": self.kind,
            "status": self.status,
            "started_at": self.started_at.isoformat(),
            "minutes": self.minutes,
            "trials": self.trials,
            "judged": self.counts.judged,
            "hits": self.hits,
            "wrong": self.wrong,
            "missed": self.counts.missed,
            "assisted": self.counts.assisted,
            "warm_up": self.counts.warm_up,
            "suspect": self.suspect,
            "void": self.tally.void,
            "false_commands": self.false_commands,
            "score": self.score,
            "stars": self.stars,
            "best_streak": self.tally.best_streak,
            "difficulty": self.tally.last_step,
            "source": self.source,
            "signal": {k: v for k, v in vars(self.signal).items() if k != "time_s"},
            "notices": list(self.tally.notices),
            "origins": list(self.origins),
            "by_origin": {name: part.as_json() for name, part in self.by_origin.items()},
            "executed": self.executed,
            "focus": self.focus,
            "attempt": self.attempt,
            "seed": self.seed,
            "software": self.software,
            "visit_id": self.visit_id,
            "model_id": self.model_id,
            "decoder": self.decoder,
            "verdict": self.verdict,
            "recording": self.recording and str(self.recording),
            "recordings": [str(recording.path) for recording in self.recordings],
        }


def read_summary(row: sqlite3.Row, home: Path, tally: Tally, *, dead: bool) -> SessionSummary:
    """Build the summary of a row of `sessions`, joined with its model's decoder and verdict."""
    # NaN is not JSON, and a verdict may hold one.
    verdict = json.loads(row["verdict"] or "null", parse_constant=lambda _name: None)
    if verdict and verdict.get("suspect"):
        verdict["above_chance"] = False
        for origin in tally.by_origin.keys() & DECODED_ORIGINS:
            tally.by_origin[origin].suspect = True
    values = dict(row)
    values.update(
        status="interrupted" if dead else row["status"],
        started_at=datetime.fromisoformat(row["started_at"]),
        classes=tuple(json.loads(row["classes"])),
        seed=json.loads(row["seed"]),
        executed=bool(row["executed"]),
        assisted=bool(row["assisted"]),
        verdict=verdict,
        recordings=tuple(
            StoredRecording(
                folder.inside(home, each["path"]), each["markers"], each["trial_s"], each["start_s"]
            )
            for each in json.loads(row["recordings"])
        ),
        tally=tally,
    )
    return SessionSummary(**codec.known_fields(SessionSummary, values))
