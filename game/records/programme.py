"""Works out from the stored sessions what a game offers: activities, finds and bests to beat."""

from collections.abc import Iterable
from dataclasses import replace

from bci.events import DECODED_ORIGINS, Origin
from game.records.progress.worlds import growth_in_play
from game.records.sessions.summary import SessionSummary
from game.records.store import Store
from game.therapy.activities import activities_of, bests
from game.therapy.activities.director import Programme
from game.therapy.level import Level
from game.therapy.plan import SessionPlan
from game.therapy.worlds import world_of

_FEWEST_ON_OFFER = 2


def programme_for(store: Store, plan: SessionPlan, origin: Origin) -> Programme:
    """Return what the patient's earlier visits give the game of a plan."""
    level, sessions = plan.level, store.sessions.list(plan.patient)
    focus = plan.focus or "any"
    programme = Programme(bests=bests_of(sessions, level, origin, focus), choosing=plan.choosing)
    if (world := world_of(level.game)) is None or level.self_paced:
        return programme
    growth = growth_in_play(store, plan.patient, level.game, plan.visit_id)
    found = [find.id for find in world.found(growth)]
    opened = [a for a in activities_of(level) if not a.needs or a.needs in found]
    # What today's find is about comes first, and then what was left alone for longest.
    newest, begun = world.newest(growth).id, _begun(sessions)
    last_begun = {id: place for place, id in enumerate(begun)}
    opened.sort(key=lambda a: (last_begun.get(a.id, -1), newest not in (a.goal, a.needs)))
    recent = _begun_at_last_visit(store, plan)
    fresh = [activity.id for activity in opened if activity.id not in recent]
    offered = fresh if len(fresh) >= _FEWEST_ON_OFFER else [activity.id for activity in opened]
    asked = (
        any(growth.wishes[growth.visits - 1 :]) or store.patients.get(plan.patient).plain_backdrop
    )
    wishes = () if asked else tuple(find.id for find in world.to_wish_for(growth))
    return replace(programme, activities=tuple(offered), wishes=wishes)


def bests_of(
    sessions: Iterable[SessionSummary], level: Level, origin: str, focus: str
) -> dict[str, float]:
    """Return the personal bests in a level's movements.

    Each input has its own, and a signal has them for each focus. Keys and switches share theirs.
    """
    found: dict[str, float] = {}
    for session in sessions:
        if origin in DECODED_ORIGINS:
            alike = (session.origin, session.focus) == (origin, focus) and not session.suspect
        else:
            alike = session.origin not in DECODED_ORIGINS
        if alike and session.classes == level.classes:
            kept = session.tally.keepsakes.get("bests", {})
            found |= {
                m: kept[m] for m in bests.MEASURES if m in kept and bests.beats(m, kept[m], found)
            }
    return found


def _begun(sessions: Iterable[SessionSummary]) -> list[str]:
    return [id for session in sessions for id in session.tally.keepsakes.get("begun", ())]


def _begun_at_last_visit(store: Store, plan: SessionPlan) -> list[str]:
    """Return the activities of the visit before the one under way."""
    today = store.database.clock().date()
    earlier = (
        _begun(visit.sessions)
        for visit in reversed(store.visits.list(plan.patient))
        if not visit.is_current(plan.visit_id, today)
    )
    return next(filter(None, earlier), [])
