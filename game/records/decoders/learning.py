"""Finds which sessions a patient's learner rests on, and brings it up to date between visits.

A learner is what its sessions teach, in order. So one mechanism seeds it from old calibrations,
recovers a game that was killed, undoes a visit and starts afresh: load the newest saved state
whose sessions all still count, and learn from the recordings of those that follow.
"""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import bci
from bci.decoding.focus import Focus, usable_focus
from bci.errors import BciError, CalibrationError, StorageError
from bci.events import LIVE, REST, Origin
from bci.language import _
from game.records.decoders.learners import Choices, LearnerKey, SavedState
from game.records.sessions.summary import SessionSummary
from game.records.storage.folder import Progress
from game.records.store import Store
from game.therapy.protocols import IMAGERY_S

if TYPE_CHECKING:
    from bci import Learner

_MOST_RELEARNED = 300
"""The imagery trials that are learned again at most. Older ones would have little weight."""
_LEARNS_FROM: dict[Focus, tuple[Focus, ...]] = {
    "any": ("any",),
    "motor": ("any", "motor", "both"),
    "muscle": ("muscle", "both"),
    "both": ("both",),
}
"""The focuses whose games each one learns from. `any` would learn the targets that were in view in
the others, and a muscle has nothing to learn from imagery."""
_OF_ONE_HAND = {"close", "open", "wrist"}


@dataclass(frozen=True)
class Learning:
    """Where one learner stands. Finding that out reads no recording."""

    key: LearnerKey
    sessions: tuple[SessionSummary, ...]
    """Those that it rests on, oldest first."""
    unused: tuple[SessionSummary, ...]
    """Those that it would use if asked: left out, imported, replayed, swapped or really moved."""
    frozen: bool
    summary: dict[str, Any] | None
    """As `summarise` gives it. None until `load_learner` has caught up with `sessions`."""
    unread: Mapping[int, int] = field(default_factory=dict)
    """The sessions whose recordings could not be read whole, each with the bytes that were there.

    They are learned as soon as that changes."""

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
    A replay is a rehearsal, and may also use their live calibrations. A game with swapped leads is
    left out whole, with the trials before that was noticed.
    """
    lent = (origin, session.origin, session.kind) == ("replay", LIVE, "calibration")
    usual = (session.origin == origin or lent) and not (session.executed or session.swapped)
    return _alike(session.origin, origin) and choices.sessions.get(session.id, usual)


def key_for(
    store: Store,
    patient: str,
    classes: Sequence[str],
    origin: Origin = LIVE,
    *,
    focus: Focus | None = None,
    channels: Sequence[str] | None = None,
) -> LearnerKey:
    """Return the key of the learner that plays, with the patient's own focus unless one is given.

    With `channels` the focus is the one that they allow, or a `CalibrationError`. Without, it is
    that of the latest game, if the patient's own has not been changed since.
    """
    own = store.patients.get(patient)
    key = LearnerKey(own.id, tuple(classes), origin, side=own.side, hemispheres=own.hemispheres)
    if channels is not None:
        return replace(key, focus=usable_focus(focus or own.focus, channels))
    games = [s for s in _teaching_sessions(store, key) if s.kind == "play" and s.origin == origin]
    for game in games[-1:] if focus is None else ():
        if store.sessions.settings(game.id).get("own_focus", "any") == own.focus:
            return replace(key, focus=game.focus)
    return replace(key, focus=focus or own.focus)


def learning_of(store: Store, key: LearnerKey) -> Learning:
    choices = store.learners.choices(key)
    fitting = [
        session
        for session in _teaching_sessions(store, key)
        if _suits(session, key)
        and (choices.frozen_after is None or session.seq <= choices.frozen_after)
    ]
    used = tuple(session for session in fitting if is_used(session, key.origin, choices))
    unused = tuple(session for session in fitting if not is_used(session, key.origin, choices))
    learning = Learning(key, used, unused, choices.frozen_after is not None, None)
    for state, unread in _states_that_hold(store, learning):
        if state.session_ids == learning.session_ids:
            summary = {name: state.summary[name] for name in ("trials", "forecast", "drivers")}
            summary["focus"] = key.focus
            return replace(learning, summary=summary, unread=unread)
    return learning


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


def catch_up(
    store: Store, learning: Learning, progress: Progress = lambda share: None
) -> tuple["Learner", Learning]:
    """Return the learner as its sessions leave it, and where it then stands.

    Learning from recordings takes seconds. One that cannot be read costs only its own trials.
    """
    learner, done, unread = _newest_state(store, learning)
    waiting = _latest(learning.sessions[done:])
    for number, session in enumerate(waiting):
        progress(number / len(waiting))
        if not _learn(store, learner, session):
            unread[session.id] = _bytes_of(session)
    if waiting:
        save_learner(store, learning, learner, unread)
    return learner, replace(learning, unread=unread)


def load_learner(store: Store, learning: Learning) -> "Learner":
    """Return the learner alone, as `catch_up` leaves it."""
    return catch_up(store, learning)[0]


def rebuild(store: Store, patient: str, progress: Progress = lambda share: None) -> list[str]:
    """Bring a patient's own learners up to date, as after a change of focus. Return warnings."""
    tasks = {frozenset(s.classes): s for s in store.sessions.list(patient) if s.origin == LIVE}
    warnings = []
    for number, session in enumerate(tasks.values()):

        def report(share: float, done: int = number) -> None:
            progress((done + share) / len(tasks))

        learning = learning_of(store, key_for(store, patient, session.classes))
        warnings.append(unread_warning(catch_up(store, learning, report)[1]))
    progress(1.0)
    return list(filter(None, warnings))


def unread_warning(learning: Learning) -> str:
    """Return what to tell the therapist of recordings that could not be read, or ""."""
    text = _(
        "The decoder lacks trials of session {ids}, whose recording is missing or damaged. "
        "They are learned once it is back in the data folder. Or leave that session out."
    )
    return text.format(ids=", ".join(map(str, learning.unread))) if learning.unread else ""


def new_learner(key: LearnerKey) -> "Learner":
    classes = sorted(set(key.classes) - {REST}) + [REST] * key.with_rest
    return bci.Learner(classes, focus=key.focus, side=key.side, hemispheres=key.hemispheres)


def luck_limit_of(store: Store, patient: str) -> float:
    """Return the therapist's limit on luck for this patient."""
    return store.patients.get(patient).luck or store.settings.load().luck


def save_learner(
    store: Store, learning: Learning, learner: "Learner", unread: Mapping[int, int]
) -> None:
    """Save a state if the disk allows. Without it, the sessions are learned again next time."""
    # By place and not by id, as a session has another id on another computer.
    places = [[learning.session_ids.index(id), size] for id, size in unread.items()]
    data, summary = learner.to_bytes(), summarise(learner) | {"unread": places}
    with suppress(StorageError):
        store.learners.save(learning.key, learning.session_ids, data, summary)


def summarise(learner: "Learner") -> dict[str, Any]:
    """Return the focus, the trials of each class, the forecast and the drivers, ready for JSON."""
    drivers = learner.drivers()
    return {
        "focus": learner.focus,
        "trials": dict(learner.trials),
        "forecast": asdict(learner.forecast),
        "drivers": drivers and asdict(drivers),
    }


def _alike(one: Origin, other: Origin) -> bool:
    """Return whether both inputs are simulated, or neither. No simulation ever judges a person."""
    return (one == "sim") == (other == "sim")


def _teaching_sessions(store: Store, key: LearnerKey) -> list[SessionSummary]:
    """Return the sessions with these movements that a learner of some focus could learn from."""
    teaching = store.learners.teaching_sessions(key.patient)
    return [
        session
        for session in store.sessions.list(key.patient)
        if set(session.classes) == set(key.classes)
        and _alike(session.origin, key.origin)
        and session.status != "running"
        and session.recordings
        and session.trials
        and (session.kind == "calibration" or session.id in teaching)
    ]


def _suits(session: SessionSummary, key: LearnerKey) -> bool:
    """Return whether a session had what this focus listens to, and the hand that it means."""
    other_hand = session.side not in (None, key.side) and _OF_ONE_HAND & set(key.classes)
    return session.focus in _LEARNS_FROM[key.focus] and (key.focus == "any" or not other_hand)


def _states_that_hold(store: Store, learning: Learning) -> list[tuple[SavedState, dict[int, int]]]:
    """Return the saved states whose sessions all still count, the most advanced first.

    Each comes with its `Learning.unread`. One that lacks a recording which is back is passed over.
    """
    found = []
    for state in store.learners.states(learning.key):
        if state.session_ids == learning.session_ids[: len(state.session_ids)]:
            unread = [(learning.sessions[at], size) for at, size in state.summary.get("unread", ())]
            if all(_bytes_of(session) == size for session, size in unread):
                found.append((state, {session.id: size for session, size in unread}))
    return sorted(found, key=lambda pair: -len(pair[0].session_ids))


def _newest_state(store: Store, learning: Learning) -> tuple["Learner", int, dict[int, int]]:
    """Return the most advanced saved learner, how many sessions it covers, and the unread ones."""
    for state, unread in _states_that_hold(store, learning):
        if data := state.read():
            with suppress(BciError):
                return bci.Learner.from_bytes(data), len(state.session_ids), unread
    return new_learner(learning.key), 0, {}


def _bytes_of(session: SessionSummary) -> int:
    """Return how much of a session's recordings can be opened now."""
    total = 0
    for stored in session.recordings:
        for suffix in (".vhdr", ".vmrk", ".eeg"):
            with suppress(OSError), stored.path.with_suffix(suffix).open("rb") as file:
                total += file.seek(0, os.SEEK_END)
    return total


def _latest(sessions: Sequence[SessionSummary]) -> Sequence[SessionSummary]:
    first, trials = len(sessions), 0
    while first and trials < _MOST_RELEARNED:
        first -= 1
        trials += sessions[first].trials
    return sessions[first:]


def _learn(store: Store, learner: "Learner", session: SessionSummary) -> bool:
    """Learn from a stored session. Return False if a recording could not be read whole."""
    from game.records.decoders import teaching

    whole = True
    for stored in session.recordings:
        try:
            recording = bci.read(stored.path)
        except BciError:
            whole = False
            continue
        # A game that was killed is cut short for good, and has lost no trial by that.
        whole &= session.status == "interrupted" or not recording.cut_short
        # A cap that cannot hear what the learner listens to has nothing to teach it.
        with suppress(CalibrationError):
            if session.kind == "play":
                events = store.sessions.events(session.id, kinds=teaching.PLAY_EVENTS)
                teaching.teach_again(learner, recording, events)
            else:
                # So that its forecast is for the therapist's limit, not for the last game's step.
                learner.luck = luck_limit_of(store, session.patient)
                run = teaching.by_class(recording, stored.markers)
                teaching.teach_calibration(learner, run, stored.trial_s or IMAGERY_S)
    return whole
