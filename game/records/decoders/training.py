"""Trains a fixed model from a patient's stored calibrations, and chooses one for play."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bci
from bci.decoding.focus import Focus
from bci.errors import BciError, CalibrationError
from bci.events import LIVE, REST, Origin
from bci.language import _
from game.records.decoders import learning
from game.records.decoders.learners import LearnerKey
from game.records.decoders.learning import is_used
from game.records.decoders.models import StoredModel
from game.records.decoders.teaching import by_class, teach_calibration
from game.records.sessions.summary import SessionSummary
from game.records.store import Store
from game.therapy.level import Level
from game.therapy.plan import Basis, check_markers
from game.therapy.protocols import IMAGERY_S

if TYPE_CHECKING:
    from bci import Recording

VISITS = 3
"""How many visits' calibrations a model learns from, where it uses more than today's."""
RUNS_A_VISIT = 2
"""How many of today's runs it uses, as in the Graz protocol. A third leaves a poor first behind."""
_LEARNS = "default"
"""A calibration with this decoder is a head start for the learner. Any other plays as it is."""


def newest_model(store: Store, key: LearnerKey) -> StoredModel | None:
    """Return the newest model that rests only on sessions which the learner may use too."""
    choices = store.learners.choices(key)
    used = {s.id for s in store.sessions.list(key.patient) if is_used(s, key.origin, choices)}
    fitting = [
        model
        for model in store.models.list(key.patient)
        if set(model.classes) == set(key.classes)
        and model.session_ids
        and used.issuperset(model.session_ids)
    ]
    return fitting[-1] if fitting else None


def fixed_model(store: Store, key: LearnerKey, *, fixed: bool | None = None) -> StoredModel | None:
    """Return the model that plays in place of the learner, or None. See `SessionPlan.fixed`."""
    model = newest_model(store, key)
    if fixed is None:
        return model if model and model.decoder != _LEARNS and not trouble_of(model) else None
    if fixed and not model:
        text = _(
            "{patient} has no calibration of these movements with this kind of input. "
            "Calibrate first, or play without the fixed decoder."
        )
        raise CalibrationError(text.format(patient=key.patient))
    return model if fixed else None


def trouble_of(model: StoredModel) -> str | None:
    """Return why a model cannot play, if its decoder came from a plug-in that is gone or broken."""
    from bci.decoding.decoders import trouble

    return None if model.decoder == _LEARNS else trouble(model.decoder)


def past_calibrations(
    store: Store, patient: str, level: Level, *, origin: Origin = LIVE, executed: bool = False
) -> list[SessionSummary]:
    """Return the calibrations that a model for this level can be trained on, oldest first.

    Runs with real movement are trained apart from imagined ones.
    """
    choices = store.learners.choices(LearnerKey(patient, level.classes, origin))
    return [
        session
        for session in store.sessions.list(patient)
        if session.kind == "calibration"
        and session.status != "running"
        and set(session.classes) == set(level.classes)
        and is_used(replace(session, executed=False), origin, choices)
        and session.executed == executed
        and session.recordings
        and session.trials
    ]


def train(
    store: Store,
    patient: str,
    level: Level,
    *,
    basis: Basis = "today",
    decoder: str | None = None,
    origin: Origin = LIVE,
    executed: bool = False,
) -> StoredModel:
    """Learn from the latest visit's runs, or also from those of the visits before it."""
    past = past_calibrations(store, patient, level, origin=origin, executed=executed)
    if not past:
        text = _("{patient} has no calibration of {level} to learn from. Record one first.")
        raise CalibrationError(text.format(patient=patient, level=level.id))
    sessions = _chosen(past, basis)
    runs = _readable(sessions)
    classes: dict[str, str] = {name: name for name in level.classes}
    if any(marker.label == REST for run in runs.values() for marker in run.markers):
        classes[REST] = REST
    lengths = [stored.trial_s or IMAGERY_S for s in sessions for stored in s.recordings]
    decoder = decoder or store.settings.load().decoder
    model = bci.calibrate(
        list(runs.values()), classes=classes, trial_s=min(lengths), decoder=decoder
    )
    used = [s for s in sessions if any(stored.path in runs for stored in s.recordings)]
    return _save(store, model, used)


def import_calibration(
    store: Store,
    patient: str,
    level: Level,
    paths: Sequence[Path | str],
    markers: Mapping[str, str] | None = None,
    *,
    trial_s: float = IMAGERY_S,
    rate_hz: float | None = None,
    read: Callable[[Path | str], "Recording"] | None = None,
    decoder: str | None = None,
    executed: bool = False,
    visit_id: int | None = None,
) -> StoredModel:
    """Learn from files made elsewhere, and keep a copy of them. A refusal stores nothing."""
    from bci.decoding.leaks import check_distinct

    store.patients.get(patient)
    recordings = [read(path) if read else bci.read(path, rate_hz) for path in paths]
    check_distinct(recordings)
    markers = markers or suggested_markers(level, recordings[0])
    check_markers(level, markers, recordings)
    decoder = decoder or store.settings.load().decoder
    model = bci.calibrate(recordings, classes=markers, trial_s=trial_s, decoder=decoder)
    log = store.sessions.begin(
        patient=patient,
        kind="calibration",
        level=level.id,
        settings={"level": level.model_dump(mode="json"), "markers": dict(markers)},
        source="import",
        origin="replay",
        seed=None,
        classes=level.classes,
        visit_id=visit_id,
        executed=executed,
    )
    try:
        for recording in recordings:
            log.import_recording(recording, markers=markers, trial_s=trial_s)
        log.close("complete")
    finally:
        log.abandon()
    return _save(store, model, [store.sessions.get(log.id)])


def suggested_markers(level: Level, recording: "Recording") -> dict[str, str]:
    """Return the markers whose meaning is known, for the level's classes and for rest."""
    from bci.inputs.formats import suggest_classes

    wanted = (*level.classes, REST)
    return {name: marker for name, marker in suggest_classes(recording).items() if name in wanted}


def _chosen(past: Sequence[SessionSummary], basis: Basis) -> list[SessionSummary]:
    newest = past[-1]
    if basis == "today":
        day = newest.started_at.date()
        runs = [s for s in past if s.started_at.date() == day and s.source == newest.source]
        return runs[-RUNS_A_VISIT:]
    days = sorted({session.started_at.date() for session in past})
    kept = days[-VISITS - (basis == "top-up") :]
    return [session for session in past if session.started_at.date() in kept]


def _readable(sessions: Sequence[SessionSummary]) -> dict[Path, "Recording"]:
    """Return each recording with its cues named by class, oldest first.

    A damaged one costs only itself, and one from another headset is left out. So is a second copy
    of a run, which would put the same trials on both sides of the cross-validation.
    """
    from bci.decoding.leaks import find_copies

    runs: dict[Path, Recording] = {}
    damage: BciError | None = None
    for stored in (stored for session in sessions for stored in session.recordings):
        try:
            runs[stored.path] = by_class(bci.read(stored.path), stored.markers)
        except BciError as refusal:
            damage = refusal
    if damage and not runs:
        raise damage
    newest = set(list(runs.values())[-1].channels)
    alike = [(path, run) for path, run in runs.items() if newest <= set(run.channels)]
    copies = {earlier for earlier, _later in find_copies([run for _path, run in alike])}
    return dict(pair for index, pair in enumerate(alike) if index not in copies)


def _forecast(store: Store, sessions: Sequence[SessionSummary]) -> dict[str, Any]:
    """Return what the learner foretells of play after these calibrations.

    Files and real movement are no part of the patient's learner, so a new one is tried on them.
    """
    newest = sessions[-1]
    runs = list(_readable(sessions).values())
    # A calibration is of the EEG, so it foretells nothing of a muscle.
    focus: Focus = "any" if store.patients.get(newest.patient).focus == "any" else "motor"
    key = learning.key_for(
        store,
        newest.patient,
        newest.classes,
        newest.origin,
        focus=focus,
        channels=runs[-1].channels,
    )
    own = learning.learning_of(store, key)
    if newest.origin != "replay" and newest.id in own.session_ids:
        return asdict(learning.load_learner(store, own).forecast)
    learner = learning.new_learner(own.key)
    learner.luck = learning.luck_limit_of(store, newest.patient)
    for run in runs:
        with suppress(CalibrationError):
            teach_calibration(learner, run, newest.recordings[0].trial_s or IMAGERY_S)
    return asdict(learner.forecast)


def _save(store: Store, model: "bci.Model", sessions: Sequence[SessionSummary]) -> StoredModel:
    newest, verdict = sessions[-1], model.verdict.as_json()
    if model.decoder == _LEARNS and REST in model.classes and not model.verdict.suspect:
        verdict["forecast"] = _forecast(store, sessions)
    return store.models.save(
        patient=newest.patient,
        classes=model.classes,
        data=model.to_bytes(),
        verdict=verdict,
        decoder=model.decoder,
        origin=newest.origin,
        session_ids=[session.id for session in sessions],
        executed=newest.executed,
    )
