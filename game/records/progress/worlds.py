"""Works out from the stored sessions how far each of a patient's worlds has grown.

Nothing about a world is stored, so a patient who played before worlds existed has one too.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from game.records.levels import list_levels
from game.records.sessions.summary import SessionSummary
from game.records.sessions.visits import Visit
from game.records.store import Store
from game.therapy.activities import ACTIVITIES
from game.therapy.worlds import Gain, Growth, world_of

_LEAST_UNCUED_MINUTES = 0.5
_LUCK_MARGIN = 2.0
"""Standard deviations of the count of lucky hits that are taken off, besides its mean."""


def growth_of(store: Store, patient: str, game: str) -> Growth:
    """Return how far the stored sessions have brought a patient's world in one game."""
    return growths_of(store, patient).get(game, Growth())


def growths_of(store: Store, patient: str) -> dict[str, Growth]:
    """Return the growth in each game that the patient has played, the latest played last."""
    growths: dict[str, Growth] = {}
    for _visit, game, _before, after in _history(store, patient):
        growths.pop(game, None)
        growths[game] = after
    return growths


def growth_in_play(store: Store, patient: str, game: str, visit_id: int | None = None) -> Growth:
    """Return the growth to give a scene, which counts the visit under way exactly once.

    Without `visit_id`, the visit is today's play outside any guided visit.
    """
    today, growth, counted = store.database.clock().date(), Growth(), False
    for visit, played, _before, after in _history(store, patient):
        if played == game:
            growth = after
            counted |= visit.is_current(visit_id, today)
    return growth if counted else replace(growth, visits=growth.visits + 1)


def gains_of(store: Store, patient: str, visit_id: int | None = None) -> list[Gain]:
    """Return what a visit added to each world that was played in it.

    Without `visit_id`, the visit is today's play outside any guided visit.
    """
    today = store.database.clock().date()
    return [
        Gain(world, before, after)
        for visit, game, before, after in _history(store, patient)
        if visit.is_current(visit_id, today)
        if (world := world_of(game))
    ]


@dataclass
class _Ledger:
    """Adds up one game's visits, and its hits beyond luck."""

    visits: int = 0
    earned: int = 0
    excess: float = 0.0
    variance: float = 0.0
    wishes: tuple[str, ...] = ()
    made: tuple[str, ...] = ()

    @property
    def growth(self) -> Growth:
        return Growth(self.visits, self.earned, self.wishes, self.made)

    def add_visit(self, sessions: Sequence[SessionSummary]) -> None:
        """Add one visit's games in this world. Its last wish stands."""
        wish = ""
        for session in sessions:
            keepsakes = session.tally.keepsakes
            wish = keepsakes.get("wish", wish)
            finished = (id for id in keepsakes.get("finished", ()) if id in ACTIVITIES)
            self.made += tuple(ACTIVITIES[id].result for id in finished)
            self._credit(session)
        self.visits += 1
        self.wishes += (wish,)

    def _credit(self, session: SessionSummary) -> None:
        """Credit the hits of the live signal beyond luck. A bad day takes none back."""
        own = session.own
        luck_rate = own.chance_rate()
        if luck_rate is None or session.suspect or session.executed:
            return
        lucky = luck_rate * own.counts.judged
        self.excess += own.counts.hits - lucky
        # The second term is the doubt about luck itself, which comes from a few rest trials.
        self.variance += lucky * (1 - luck_rate) + lucky**2 / (own.rest_trials - own.held + 0.5)
        sure = self.excess - _LUCK_MARGIN * math.sqrt(self.variance)
        self.earned = max(self.earned, math.floor(sure))


def _history(store: Store, patient: str) -> Iterator[tuple[Visit, str, Growth, Growth]]:
    """Yield each game of each visit, oldest first, with its growth before and after."""
    games = {level.id: level.game for level in list_levels(store.home / "levels")}
    ledgers: dict[str, _Ledger] = {}
    for visit in store.visits.list(patient):
        played: dict[str, list[SessionSummary]] = {}
        for session in filter(_shows_effort, visit.sessions):
            if session.level not in games:
                # The level's file is gone, but the session kept a copy.
                games[session.level] = store.sessions.level_of(session.id).get("scene", "")
            played.setdefault(games[session.level], []).append(session)
        played.pop("", None)
        for game, sessions in played.items():
            ledger = ledgers.setdefault(game, _Ledger())
            before = ledger.growth
            ledger.add_visit(sessions)
            yield visit, game, before, ledger.growth


def _shows_effort(session: SessionSummary) -> bool:
    """Say whether a trial was played or, in a level with no cues, a little time."""
    return session.kind == "play" and (
        session.trials > 0 or session.minutes >= _LEAST_UNCUED_MINUTES
    )
