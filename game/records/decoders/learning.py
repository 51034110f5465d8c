"""A patient's learner between visits: which sessions it rests on, and bringing it up to date.

A learner is what its sessions teach, in order. So one mechanism seeds it from old calibrations,
recovers a game that was killed, undoes a visit and starts afresh: load the newest saved state
whose sessions all still count, and learn from the recordings of those that follow.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import bci
from bci.errors import BciError, StorageError
from bci.events import REST, Origin
from bci.language import _
from game.records.decoders.learners import Choices, LearnerKey
from game.records.sessions.summary import SessionSummary
from game.records.store import Store
from game.therapy.protocols import IMAGERY_S

if TYPE_CHECKING:
    from bci import Learner

_MOST_RELEARNED = 300
"""The imagery trials that are learned again at most. Older ones would have little weight."""


@dataclass(frozen=True)
class Learning:
    """Where one learner stands. Finding that out reads no recording."""

    key: LearnerKey
    sessions: tuple[SessionSummary, ...]
    """Those that it rests on, oldest first."""
    unused: tuple[SessionSummary, ...]
    """Those that it would use if asked: left out, imported, replayed, or with real movement."""
    frozen: bool
    summary: dict[str, Any] | None
    """As `summarise` gives it. None until `load_learner` has caught up with `sessions`."""

    @property
    def session_ids(self) -> tuple[int, ...]:
        return tuple(session.id for session in self.sessions)

    @property
    def last_visit(self) -> tuple[SessionSummary, ...]:
        """Return those of `sessions` that were played on the latest day."""
        days = [session.started_at.date() for session in self.sessions]
        return tuple(s for s, day in zip(self.sessions, days, strict=True) if day == days[-1])


def is_used(session: SessionSummary, origin: Origin, choices: Choices) -> bool:
    """Return whether a decoder for this kind of input, learning or fixed, may rest on `session`.

    Unless the therapist chose otherwise, live play rests on the patient's own live imagery alone.
    A replay is a rehearsal, and may also use their live calibrations.
    """
    lent = (origin, session.origin, session.kind) == ("replay", "eeg", "calibration")
    usual = (session.origin == origin or lent) and not session.executed
    return _alike(session.origin, origin) and choices.sessions.get(session.id, usual)


def learning_of(store: Store, key: LearnerKey) -> Learning:
    choices = store.learners.choices(key)
    teaching = store.learners.teaching_sessions(key.patient)
    fitting = [
        session
        for session in store.sessions.list(key.patient)
        if set(session.classes) == set(key.classes)
        and _alike(session.origin, key.origin)
        and session.status != "running"
        and session.recordings
        and session.trials
        and (session.kind == "calibration" or session.id in teaching)
        and (choices.frozen_after is None or session.seq <= choices.frozen_after)
    ]
    used = tuple(session for session in fitting if is_used(session, key.origin, choices))
    ids = tuple(session.id for session in used)
    saved = (state.summary for state in store.learners.states(key) if state.session_ids == ids)
    unused = tuple(session for session in fitting if session.id not in ids)
    return Learning(key, used, unused, choices.frozen_after is not None, next(saved, None))


def choose_sessions(store: Store, key: LearnerKey, used: Mapping[int, bool]) -> None:
    """Set, by session, whether the learner uses it. Either choice can be taken back."""
    learning = learning_of(store, key)
    known = sorted(session.id for session in (*learning.sessions, *learning.unused))
    for id in used:
        if id not in known:
            text = _("This decoder cannot learn from session {id}. Choose among: {known}.")
            raise BciError(text.format(id=id, known=", ".join(map(str, known)) or _("none")))
    if used:
        store.learners.choose(key, used)


def load_learner(store: Store, learning: Learning) -> "Learner":
    """Return the learner as its sessions leave it. Catching up with recordings takes seconds."""
    learner, done = _newest_state(store, learning)
    if waiting := learning.sessions[done:]:
        for session in _latest(waiting):
            # A damaged recording costs only its own trials.
            with suppress(BciError):
                _learn(store, learner, session)
        save_learner(store, learning.key, learning.session_ids, learner)
    return learner


def new_learner(key: LearnerKey) -> "Learner":
    return bci.Learner(sorted(set(key.classes) - {REST}) + [REST] * key.with_rest)


def save_learner(
    store: Store, key: LearnerKey, session_ids: Sequence[int], learner: "Learner"
) -> None:
    """Save a state if the disk allows. Without it, the sessions are learned again next time."""
    data = learner.to_bytes()
    with suppress(StorageError):
        store.learners.save(key, session_ids, data, summarise(learner))


def summarise(learner: "Learner") -> dict[str, Any]:
    """Return the trials learned of each class, the forecast and the drivers, ready for JSON."""
    drivers = learner.drivers()
    return {
        "trials": dict(learner.trials),
        "forecast": asdict(learner.forecast),
        "drivers": drivers and asdict(drivers),
    }


def _alike(one: Origin, other: Origin) -> bool:
    """What is learned from the simulation never judges a person, even if asked."""
    return (one == "sim") == (other == "sim")


def _newest_state(store: Store, learning: Learning) -> tuple["Learner", int]:
    """Return the most advanced saved learner that still holds, and how many sessions it covers."""
    states = store.learners.states(learning.key)
    for state in sorted(states, key=lambda state: -len(state.session_ids)):
        done = len(state.session_ids)
        if state.session_ids == learning.session_ids[:done] and (data := state.read()):
            with suppress(BciError):
                return bci.Learner.from_bytes(data), done
    return new_learner(learning.key), 0


def _latest(sessions: Sequence[SessionSummary]) -> Sequence[SessionSummary]:
    first, trials = len(sessions), 0
    while first and trials < _MOST_RELEARNED:
        first -= 1
        trials += sessions[first].trials
    return sessions[first:]


def _learn(store: Store, learner: "Learner", session: SessionSummary) -> None:
    from game.records.decoders import teaching

    for stored in session.recordings:
        if session.kind == "play":
            events = store.sessions.events(session.id, kinds=teaching.PLAY_EVENTS)
            teaching.teach_again(learner, bci.read(stored.path), events)
        else:
            # So that its forecast is for the therapist's limit, not for the last game's step.
            learner.luck = store.settings.load().luck
            run = teaching.read_run(stored.path, stored.markers)
            teaching.teach_calibration(learner, run, stored.trial_s or IMAGERY_S)
