"""Chooses a game's decoder, and keeps what its learner learns."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import bci
from bci.decoding.focus import Focus
from bci.errors import CalibrationError
from bci.events import REST, Event, Evidence
from bci.inputs.sources import StreamInfo
from bci.language import _
from game.records import Store, StoredModel
from game.records.decoders import learning
from game.records.decoders.learners import LearnerKey
from game.records.decoders.training import fixed_model, newest_model, trouble_of
from game.therapy.events import LearnerChanged
from game.therapy.plan import SessionPlan
from game.therapy.pulses import Pulses
from game.therapy.reinforcement.control import needs_warm_up
from game.therapy.wiring import WiredDecoder

if TYPE_CHECKING:
    from bci import Learner
    from bci.decoding.live import Decoding


class GameDecoder:
    """The decoder of one game: the patient's learner, or a calibrated model in its place.

    Making one refuses a game that nothing can decode.
    """

    def __init__(
        self,
        store: Store,
        plan: SessionPlan,
        stream: StreamInfo,
        publish: Callable[[Event], None],
        *,
        recorded: bool = False,
    ) -> None:
        """With `recorded`, the trials are those of a recording."""
        self._recorded = recorded
        self._store, self._plan, self._stream, self._publish = store, plan, stream, publish
        self._key = _key_of(store, plan, stream)
        self.focus: Focus = self._key.focus
        """What it listens to, which may be less than the plan asked for."""
        self.model: StoredModel | None = newest_model(store, self._key)
        """The newest calibration that it is, or builds on."""
        self.trusted = True
        """False for a calibrated model that did no better than chance."""
        self.notes: list[str] = []
        """What the therapist should know of it, as sentences."""
        self._learner: Learner | None = None
        self._now_s = 0.0
        self._best_today = _best_effort_today(store, self._key)
        live = self._start()
        # With no cues, only a command can stop a robot early. A muscle's is no use meanwhile.
        while_on = not plan.level.self_paced or self.focus in ("muscle", "both")
        self.live = WiredDecoder(
            live,
            stream.rate_hz,
            self._learner.classes if self._learner else (),
            pulses=Pulses(while_on=while_on),
            on_taught=self._announce,
        )

    @property
    def state(self) -> LearnerChanged | None:
        """How far the learner has come, or None if no learner decodes cued trials."""
        if not (learner := self._learner):
            return None
        forecast = learner.forecast
        state = LearnerChanged(
            self._now_s,
            trials=sum(learner.trials.values()),
            judged=forecast.trials,
            hits=forecast.hits,
            wrong=forecast.wrong,
            luck=forecast.luck,
            in_control=forecast.in_control,
            suspect=forecast.suspect,
            grade=forecast.grade,
            frozen=learner.frozen,
        )
        return replace(state, warming_up=needs_warm_up(state, self.focus, replay=self._recorded))

    def graded(self, step: Evidence) -> Evidence:
        """Return a step whose effort is a share of the day's best, and not just of this game's."""
        if not (self._best_today > 1 and step.muscles):
            return step
        share = (max(step.muscles.values()) - 1) / (self._best_today - 1)
        return replace(step, effort=min(step.effort, max(0.0, share)))

    def hear(self, event: Event) -> None:
        self._now_s = event.time_s
        self.live.hear(event)

    def finish(self, time_s: float) -> None:
        """Learn the last trial, and publish the learner's state with its drivers."""
        self.live.finish()
        if self._learner and (state := self.state):
            drivers = learning.summarise(self._learner)["drivers"]
            self._publish(replace(state, time_s=time_s, drivers=drivers))

    def save(self, session_id: int, patient: str) -> None:
        """Store the learner of a closed session. Without this, it is rebuilt at the next game."""
        if self._learner:
            key = replace(self._key, patient=patient)
            now = learning.learning_of(self._store, key)
            # Not so if it was frozen or taught nothing, or another program changed its sessions.
            if now.session_ids == (*self._began.session_ids, session_id):
                learning.save_learner(self._store, now, self._learner, self._began.unread)

    def _start(self) -> "Decoding":
        plan, key = self._plan, self._key
        wanted = _wants_model(plan, key)
        if self.model and wanted is None and (trouble := trouble_of(self.model)):
            self.notes.append(_("{reason} The learner plays in its place.").format(reason=trouble))
            self.model, wanted = None, False
        if self.model and wanted is None and not key.with_rest:
            # Without rest trials a learner can only guess its threshold, and a model need not.
            wanted = True
        if model := fixed_model(self._store, key, fixed=wanted):
            return self._start_model(model)
        if not key.with_rest and len(key.classes) < 2:
            raise CalibrationError(
                _("One movement can only be learned against rest. Give the marker of rest too.")
            )
        learner = self._load_learner()
        if not plan.level.self_paced:
            return self._start_cued(learner)
        try:
            # It learns nothing here, so it keeps to the electrodes that it knows.
            learner.frozen = True
            return learner.start_uncued(self._stream.channels, self._stream.rate_hz)
        except CalibrationError as refusal:
            if self.model and wanted is None:
                return self._start_model(self.model)
            text = _("{level} has no cues, so its decoder comes from cued games. {reason}")
            raise CalibrationError(text.format(level=plan.level.id, reason=refusal)) from refusal

    def _start_cued(self, learner: "Learner") -> "Decoding":
        self._learner, known = learner, set(learner.channels)
        live = learner.start(self._stream.channels, self._stream.rate_hz)
        # Beams mean the same on every cap, but electrodes and muscles do not.
        strange = 2 * len(known.intersection(live.channels)) < len(live.channels)
        untaught = not any(learner.trials.values()) or (strange and self.focus != "motor")
        if learner.frozen and untaught:
            self.notes.append(
                _(
                    "The decoder is frozen, and has learned nothing of these electrodes. "
                    "Unfreeze it, or use the headset that it learned from."
                )
            )
        return live

    def _start_model(self, stored: StoredModel) -> "Decoding":
        self.focus = "any"
        self.trusted = bool(
            stored.verdict.get("above_chance") and not stored.verdict.get("suspect")
        )
        model = bci.Model.from_bytes(self._store.models.load(stored.id))
        return model.start(self._stream.channels, self._stream.rate_hz)

    def _load_learner(self) -> "Learner":
        before = learning.learning_of(self._store, self._key)
        learner, self._began = learning.catch_up(self._store, before)
        learner.frozen = before.frozen
        self.notes += filter(None, [learning.unread_warning(self._began)])
        asked = self._plan.focus or self._store.patients.get(self._key.patient).focus
        if self.focus != asked:
            self.notes.append(
                _(
                    "These electrodes cannot tell the motor cortex from the back of the head, so "
                    "the decoder listens to them all. Hits may come from attention to the cue."
                )
            )
        return learner

    def _announce(self) -> None:
        if state := self.state:
            self._publish(state)


def _key_of(store: Store, plan: SessionPlan, stream: StreamInfo) -> LearnerKey:
    with_rest = not plan.markers or REST in plan.markers or plan.level.self_paced is not None
    key = learning.key_for(
        store,
        plan.patient,
        plan.level.classes,
        stream.origin,
        # A calibrated model hears all the electrodes, whatever the patient's learner would.
        focus="any" if plan.fixed else plan.focus,
        channels=stream.channels,
    )
    if key.focus == "any" and stream.muscles == stream.channels:
        raise CalibrationError(
            _("This signal has only muscles. Play it with the focus on muscle, or add a cap.")
        )
    side, hemispheres = plan.side or key.side, plan.hemispheres or key.hemispheres
    return replace(key, with_rest=with_rest, side=side, hemispheres=hemispheres)


def _wants_model(plan: SessionPlan, key: LearnerKey) -> bool | None:
    """Return `SessionPlan.fixed`, or False where the focus is one that only a learner has."""
    asked = plan.focus not in (None, "any")
    if asked and plan.fixed:
        raise CalibrationError(
            _("A fixed decoder hears all the electrodes. Play without it, or without the focus.")
        )
    return False if asked or key.focus in ("muscle", "both") else plan.fixed


def _best_effort_today(store: Store, key: LearnerKey) -> float:
    """Return the best effort over rest in the day's games of these movements, or 0 with none.

    The highest tenth is passed over, as a spasm or a knocked cable could never be matched.
    """
    today = store.database.clock().date()
    efforts = sorted(
        trial.effort_over_rest
        for game in store.sessions.list(key.patient)
        if (game.started_at.date(), game.origin, set(game.classes))
        == (today, key.origin, set(key.classes))
        for trial in game.muscle_trials
        if trial.active and trial.cue != REST
    )
    return efforts[round(0.9 * (len(efforts) - 1))] if efforts else 0.0
