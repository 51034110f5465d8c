"""How far a patient has come in one game."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Growth:
    """Effort and earned hits, from which all that a world holds is worked out. Neither falls."""

    visits: int = 0
    """The visits in which the game was played, with or without control. A scene is given a count
    that includes the visit under way."""
    hits: int = 0
    """The hits of the patient's own live EEG in those visits, less those that luck explains."""
    wishes: tuple[str, ...] = ()
    """For each of those visits, the find that the patient chose for the next, or nothing."""
    made: tuple[str, ...] = ()
    """The result of each activity that was finished, oldest first."""
