"""What the trials add up to: activities with an end, the patient's choices, and personal bests.

Start at `catalogue`, which says what an activity is; `home` and `outdoors` hold them all. The rules
of a game hand their outcomes to the `Director`, which sends the `events`. `bests` judges a round,
and `keepsakes` keeps what a session leaves for later visits.
"""

from typing import TYPE_CHECKING

from game.therapy.activities import home, outdoors
from game.therapy.activities.catalogue import Activity, Part

if TYPE_CHECKING:
    from game.therapy.level import Level

__all__ = ["ACTIVITIES", "Activity", "Part", "activities_of"]

ACTIVITIES = {each.id: each for each in (*home.ACTIVITIES, *outdoors.ACTIVITIES)}


def activities_of(level: "Level") -> list[Activity]:
    """Return the activities that a level can play. One whose `[look]` names a task has none."""
    if level.self_paced:
        return []
    task, first = level.look.get("task"), level.classes[0]
    movement = first if level.classes in (("open",), ("wrist",)) else "close"
    if level.scene == "hand" and movement == "close" and task != "home":
        return [ACTIVITIES["tea"]] if task == "cup" else []
    if level.scene == "sit_stand" and first in ("feet", "stand", "sit") and task != "garden":
        return []
    return [
        each
        for each in ACTIVITIES.values()
        if each.game == level.game and each.movement in (None, movement)
    ]
