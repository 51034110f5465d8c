"""How long the parts of a game take, and so how long a level takes."""

from game.therapy.level import Level

OPENING_S = 4.0
"""The scene is first shown by itself, while the filters settle."""

LEAD_IN_S = 3.0
"""The wait after a pause or a break, in which the filters and the patient settle."""

DEMONSTRATION_S = 5.0
"""How long each movement is shown before the first trial."""

REACTION_S = 0.75
"""Nobody reads a cue and shifts a rhythm faster, so a sooner command was formed before the cue."""

MUSCLE_REACTION_S = 0.15
"""The same for a muscle, which answers a cue far sooner."""

CONSEQUENCE_S = 3.0
"""After an outcome the movement plays out, and the imagery that made it fades."""

HANDOVER_S = 3.0
"""How long the game marks the moment at which control passes to the patient."""

WARM_UP_TRIAL_S = 4.0
"""A warm-up trial waits for no command, so it lasts as long as a calibration's."""

_USUAL_HITS = 0.6
_USUAL_DELAY_S = 3.0


def seconds_left(level: Level, trials: int, allowed_s: float) -> float:
    """Return about how long `trials` imagery trials take, with their rest trials and breaks."""
    table = level.trials
    between_s = (table.rest_min_s + table.rest_max_s) / 2 + table.ready_s
    imagery_s = _USUAL_HITS * _USUAL_DELAY_S + (1 - _USUAL_HITS) * allowed_s
    each_s = between_s + imagery_s + table.rests_per_trial * (between_s + allowed_s)
    breaks = max(0, trials - 1) // table.per_round
    return trials * each_s + breaks * (table.break_s + LEAD_IN_S)


def level_minutes(level: Level, trials: int | None = None) -> float:
    """Return about how long a level takes with a headset, from its demonstration to its end.

    `trials` is the number of imagery trials, where it is not the level's own.
    """
    if level.self_paced:
        return level.self_paced.duration_s / 60
    opening_s = OPENING_S + DEMONSTRATION_S * len(level.movements)
    count = trials or level.trials.total
    return (opening_s + seconds_left(level, count, level.trials.allowed_s)) / 60
