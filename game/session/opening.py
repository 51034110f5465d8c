"""Puts a session together from its plan and the patient's records."""

import math
import secrets
from dataclasses import dataclass, fields, replace
from random import Random

from bci.decoding.commands import FALSE_PER_MIN
from bci.errors import OutputError
from bci.events import LIVE, Command, Event, Guess, Origin, SessionStarted
from bci.inputs.sources import Source
from bci.language import _
from bci.outputs import Outputs, parse_output
from game.records import Patient, SessionLog, Store
from game.records.decoders.training import suggested_markers
from game.records.programme import programme_for
from game.records.sessions.recorder import SessionRecorder
from game.records.settings import Settings
from game.session.decoding import GameDecoder
from game.session.feed import Feed, recording_of
from game.therapy.plan import SessionPlan, make_rules, recorded_trials
from game.therapy.rules.script import Emit, Rules
from game.therapy.rules.trial import PlayTerms
from game.therapy.timing import REACTION_S


@dataclass(frozen=True)
class Opened:
    """The parts of a session that is stored, but has not begun."""

    id: int
    plan: SessionPlan
    """With nothing left open: it has the seed, the markers, and the focus that really plays."""
    started: SessionStarted
    rules: Rules
    recorder: SessionRecorder
    decoder: GameDecoder | None
    feed: Feed | None
    send: Emit
    """Publishes what an input gives. A command that must move nothing goes as a `Guess`."""


def open_session(plan: SessionPlan, store: Store, source: Source | None, publish: Emit) -> Opened:
    """Load the decoder, make the rules and begin the log, or refuse what cannot be played."""
    origin: Origin = source.info.origin if source else "keyboard"
    level, patient, playing = plan.level, store.patients.get(plan.patient), plan.kind == "play"
    cued, recording, recorded = not (playing and level.self_paced), recording_of(source), None
    if not recording:
        # Only a file has markers. Any other source gets its cues, rest included, from the rules.
        plan = replace(plan, markers=None)
    elif cued:
        plan = replace(plan, markers=plan.markers or suggested_markers(level, recording))
        recorded = recorded_trials(plan, plan.markers or {}, recording)
    decoder = None
    if source and playing:
        decoder = GameDecoder(store, plan, source.info, publish, recorded=recorded is not None)
    learner, focus = decoder.state if decoder else None, decoder.focus if decoder else "any"
    tries = patient.attempt if plan.attempt is None else plan.attempt
    started = SessionStarted(
        0.0,
        plan.kind,
        level.classes,
        origin,
        cued,
        learning=learner is not None,
        focus=focus,
        # No muscle answers to imagery.
        attempt=(tries or focus in ("muscle", "both")) if playing else plan.executed,
        side=plan.side or patient.side,
        hemispheres=plan.hemispheres or patient.hemispheres,
    )
    plan = replace(
        plan,
        seed=secrets.randbelow(2**31) if plan.seed is None else plan.seed,
        focus=focus,
        attempt=started.attempt,
        side=started.side,
        hemispheres=started.hemispheres,
    )
    terms = _terms(plan, store, patient, origin, decoder)
    rules = make_rules(
        plan,
        terms,
        publish,
        origin=origin,
        rng=Random(plan.seed),
        recorded=recorded,
        learner=learner,
        programme=programme_for(store, plan, origin) if playing else None,
    )

    def send(event: Event) -> None:
        if isinstance(event, Command) and not rules.commands_count:
            event = Guess(event.time_s, event.name, event.origin)
        publish(event)

    feed = Feed(source, level, decoder, send) if source else None
    log = _begin_log(plan, store, terms, source, decoder, patient)
    recorder = SessionRecorder(log, source.info if source else None, trial_s=plan.trial_s)
    return Opened(log.id, plan, started, rules, recorder, decoder, feed, send)


def open_outputs(plan: SessionPlan, store: Store) -> Outputs:
    """Open the plan's outputs, but no device in a calibration, or on settings with a mistake."""
    names = [n for n in plan.outputs if plan.kind == "play" or not parse_output(n).moves]
    options = store.settings.load().output_options()
    if store.settings.problems and any(parse_output(name).moves for name in names):
        advice = _("Mend that before using a stimulator or a robot.")
        raise OutputError(f"{store.settings.problems[0]} {advice}")
    return Outputs(names, plan.level.classes, options)


def _terms(
    plan: SessionPlan, store: Store, patient: Patient, origin: Origin, decoder: GameDecoder | None
) -> PlayTerms:
    settings = store.settings.load()
    # Only a patient's own difficulty carries over: a rehearsal always starts as written.
    standing = store.sessions.standing(patient.id, plan.level.id, origin=LIVE, focus=plan.focus)
    learning = decoder and decoder.state
    return PlayTerms(
        false_limit_per_min=plan.false_per_min or settings.false_per_min,
        trials=plan.trials,
        assisted=plan.assisted,
        affected_side="right" if patient.affected_side == "right" else "left",
        step=standing.step if origin == LIVE else 0,
        luck_limit=_luck_limit(plan, patient, settings) if learning else None,
        focus=plan.focus or "any",
        trusted=decoder is None or decoder.trusted,
    )


def _begin_log(
    plan: SessionPlan,
    store: Store,
    terms: PlayTerms,
    source: Source | None,
    decoder: GameDecoder | None,
    patient: Patient,
) -> SessionLog:
    settings = {field.name: getattr(plan, field.name) for field in fields(plan)}
    del settings["patient"]
    settings.update(
        level=plan.level.model_dump(mode="json"), terms=vars(terms), own_focus=patient.focus
    )
    model = decoder.model if decoder else None
    return store.sessions.begin(
        patient=plan.patient,
        kind=plan.kind,
        level=plan.level.id,
        settings=settings,
        source=_source_name(source),
        origin=source.info.origin if source else "keyboard",
        seed=plan.seed,
        classes=plan.level.classes,
        model_id=model.id if model else None,
        visit_id=plan.visit_id,
        executed=plan.executed,
        assisted=plan.assisted,
    )


def _luck_limit(plan: SessionPlan, patient: Patient, settings: Settings) -> float:
    """Return the learner's limit on luck. One in false commands a minute can only tighten it."""
    own = plan.luck or patient.luck
    luck, per_min = own or settings.luck, plan.false_per_min
    if not (per_min or own) and settings.false_per_min < FALSE_PER_MIN:
        per_min = settings.false_per_min
    return min(luck, _as_luck(plan, per_min)) if per_min else luck


def _as_luck(plan: SessionPlan, false_per_min: float) -> float:
    """Return the share of rest trials in which each command comes, at this steady rate of all."""
    trial_s = plan.trial_s if plan.markers else plan.level.trials.allowed_s
    share = -math.expm1(-false_per_min * (trial_s - REACTION_S) / 60)
    return share / len(plan.level.classes)


def _source_name(source: Source | None) -> str:
    """Return the name that is stored. A replayed file's may be a person's, so it is not kept."""
    if source is None:
        return "keyboard"
    return "replay" if recording_of(source) else source.info.name
