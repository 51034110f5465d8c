"""Ready courses: which levels a patient plays, and how much, from their first visit to their last.

A course moves on with the visits that were played, so a patient with no control yet moves on too.
The numbers are starting points for a therapist, and come from no clinical trial.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bci.decoding.focus import Focus
from bci.language import N_

Game = tuple[str, int]
"""A level and its repetitions."""

_IN_EACH_WORLD = {
    "hand-grasp": ("hand-grasp", "marsh-close", "garden-close"),
    "hand-open": ("hand-open", "marsh-open", "garden-open"),
    "hand-wrist": ("hand-wrist", "marsh-wrist", "garden-wrist"),
}
"""The levels of one movement at home, on the marsh and in the garden."""
_SHORTEST_GAME = 20
_OUTING_EVERY, _OUTING_REPETITIONS = 3, 10


@dataclass(frozen=True)
class Exercise:
    level: str
    repetitions: int
    easier: str | None = None
    """The level that is played in its place until the patient has shown control."""


@dataclass(frozen=True)
class Stage:
    first_visit: int
    exercises: tuple[Exercise, ...]
    focus: Focus | None = None
    """What the stage is meant to listen to. The therapist makes that change."""


@dataclass(frozen=True)
class ReadyCourse:
    id: str
    """Stored with each plan that the course sets."""
    title: str
    goal: str
    stages: tuple[Stage, ...]
    visits: int = 25
    visits_per_week: int = 3
    outcome: tuple[str, str] = ("Fugl-Meyer", "upper")
    """The instrument, and its part, that is scored at the start, midway and at the end."""
    outings: tuple[str, ...] = ()
    """Short games in the worlds that its own movement cannot reach. Every third visit has one."""

    def stage_at(self, visit: int) -> Stage:
        """Return the stage of the course's visit number `visit`. The last one never ends."""
        return [stage for stage in self.stages if stage.first_visit <= visit][-1]

    def last_visit_of(self, stage: Stage) -> int:
        later = (other.first_visit for other in self.stages[self.stages.index(stage) + 1 :])
        return next(later, self.visits + 1) - 1

    def games_at(
        self,
        visit: int,
        *,
        has_control: Callable[[str], bool],
        movement_of: Callable[[str], object] | None = None,
    ) -> list[Game]:
        """Return the games of one visit. A movement of one hand goes from world to world.

        A hard level waits until `has_control` of the easier one. Given `movement_of` a level, as
        for aphasia, the exercises keep to one movement, and the movements take turns by visit.
        """
        stage = self.stage_at(visit)
        games = []
        for exercise in stage.exercises:
            level, easier = exercise.level, exercise.easier
            if easier and ((movement_of and easier in _IN_EACH_WORLD) or not has_control(easier)):
                level = easier
            games.append((level, exercise.repetitions))
        if movement_of:
            games = _one_movement(games, movement_of, visit - stage.first_visit)
        games = [
            (_IN_EACH_WORLD.get(level, (level,) * 3)[(visit - 1 + place) % 3], repetitions)
            for place, (level, repetitions) in enumerate(games)
        ]
        if self.outings and visit % _OUTING_EVERY == 0:
            turn = visit // _OUTING_EVERY - 1
            games.append((self.outings[turn % len(self.outings)], _OUTING_REPETITIONS))
        return games


def _one_movement(
    games: Sequence[Game], movement_of: Callable[[str], object], turn: int
) -> list[Game]:
    """Give all the repetitions to the movement whose turn it is, in as many worlds as they fill."""
    kinds: dict[object, list[str]] = {}
    for level, _repetitions in games:
        kinds.setdefault(movement_of(level), []).append(level)
    levels = list(kinds.values())[turn % len(kinds)]
    tens = round(sum(repetitions for _level, repetitions in games) / 10)
    if levels[0] in _IN_EACH_WORLD:
        levels = levels[:1] * max(1, min(3, 10 * tens // _SHORTEST_GAME))
    elif len(levels) == len(games):
        return list(games)
    each, spare = divmod(tens, len(levels))
    return [(level, 10 * (each + (place < spare))) for place, level in enumerate(levels)]


def _from_visit(
    first_visit: int, *exercises: Game | tuple[str, int, str], focus: Focus | None = None
) -> Stage:
    return Stage(first_visit, tuple(Exercise(*exercise) for exercise in exercises), focus)


_CLOSE, _OPEN, _WRIST = _IN_EACH_WORLD
_HAND = ReadyCourse(
    "hand",
    N_("Hand after stroke"),
    N_("To close and open the affected hand, and lift its wrist, by imagining or by trying."),
    (
        _from_visit(1, (_CLOSE, 20), (_CLOSE, 20)),
        _from_visit(4, (_CLOSE, 30), (_OPEN, 30)),
        _from_visit(9, (_CLOSE, 20), (_OPEN, 30), (_WRIST, 30)),
        _from_visit(17, (_OPEN, 30), (_WRIST, 20), ("hand-open-close", 30, _CLOSE)),
    ),
)
# A hand that begins to move tends to close, so opening and the wrist get most of the repetitions.
_MOVING_HAND = ReadyCourse(
    "moving-hand",
    N_("Hand that begins to move"),
    N_("To call up the forearm's muscles, and let them go again. It needs EMG."),
    (
        _from_visit(1, (_CLOSE, 20), (_WRIST, 20), focus="both"),
        _from_visit(4, (_WRIST, 20), (_OPEN, 20), (_CLOSE, 20), focus="both"),
        _from_visit(9, (_WRIST, 30), (_OPEN, 30), (_CLOSE, 20), focus="muscle"),
        _from_visit(17, (_OPEN, 30), (_WRIST, 30), ("hand-open-close", 20, _CLOSE), focus="muscle"),
    ),
)
_BOTH_HANDS = ReadyCourse(
    "both-hands",
    N_("Hands after spinal cord injury"),
    N_("To use each hand apart from the other, and then to lift the wrist."),
    (
        _from_visit(1, ("two-hands", 20), ("duck-photo", 20)),
        _from_visit(4, ("two-hands", 30), ("duck-hunt", 30)),
        _from_visit(9, ("two-hands", 20), ("duck-day", 30), ("garden-wrist", 30)),
        _from_visit(17, ("two-hands", 20), ("duck-dusk", 30, "duck-swans"), ("garden-wrist", 30)),
    ),
    outcome=("ARAT", "total"),
)
_STANDING = ReadyCourse(
    "standing",
    N_("Standing up"),
    N_("To imagine rising from a chair and sitting down again."),
    (
        _from_visit(1, ("sit-stand", 30), ("sit-stand-plant", 10)),
        _from_visit(4, ("sit-stand", 40), ("sit-stand-plant", 20)),
        _from_visit(9, ("sit-stand-harvest", 40), ("sit-stand-own-eyes", 30)),
        _from_visit(17, ("sit-stand-harvest", 40), ("sit-stand-two-ways", 40, "sit-stand")),
    ),
    outcome=("Berg", "total"),
    outings=("marsh-close", "hand-grasp"),
)
# With the focus "any", a target at the side does not teach, so another level always comes first.
_NEGLECT = ReadyCourse(
    "neglect",
    N_("Neglect"),
    N_("To look further and further to the affected side, and imagine that hand."),
    (
        _from_visit(1, ("duck-photo", 30), ("duck-neglect", 10)),
        _from_visit(4, ("duck-hunt", 30), ("duck-neglect", 30)),
        _from_visit(9, ("duck-day", 30), ("duck-neglect", 40)),
        _from_visit(17, ("duck-swans", 30), ("duck-neglect", 50)),
    ),
    outcome=("Barthel", "total"),
    outings=("two-hands", "garden-close"),
)

COURSES = {course.id: course for course in (_HAND, _MOVING_HAND, _BOTH_HANDS, _STANDING, _NEGLECT)}


def suggest_course(*, side: str | None, limb: str | None, neglect: bool) -> ReadyCourse:
    """Return the course that fits a patient's affected side, limb to train, and neglect."""
    if limb == "leg":
        return _STANDING
    if neglect:
        return _NEGLECT
    return _BOTH_HANDS if side == "both" else _HAND
