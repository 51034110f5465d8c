"""Says which electrodes and bands drive the game, and whether they look like a motor rhythm."""

from collections.abc import Mapping
from typing import Any

from bci.decoding.focus import Focus
from bci.language import _
from game.records.progress.figures import Course, Task
from game.records.progress.formatting import as_given, listed


def drivers_text(course: Course, task: Task) -> str:
    """Return what the learner last found in this task, or "" where no learner played it."""
    control = course.history.tasks[task]
    learned = any(game.performance.learning for game in control.games)
    if control.suspect or not learned or task.focus == "muscle":
        return ""
    if not (drivers := course.history.drivers(task)):
        return _("No electrode shows a clear change with the cues yet.")
    return describe_drivers(drivers, task.focus)


def describe_drivers(drivers: Mapping[str, Any], focus: Focus) -> str:
    """Put the fields of a `bci.Drivers` into words."""
    bands = (
        f"{as_given(low)}–{as_given(high)}\u00a0Hz" for low, high in sorted(drivers["bands_hz"])
    )
    found = (
        _("The clearest change with the cues is a fall in power at {electrodes}, in {bands}.")
        if drivers["falls"]
        else _("The clearest change with the cues is a rise in power at {electrodes}, in {bands}.")
    )
    meaning = (
        _("That looks like a motor rhythm.")
        if drivers["motor_like"]
        else _("A motor rhythm usually falls there, so look at the hemispheres in the report.")
        if focus != "any"
        else _("That does not look like a motor rhythm: attention or vision may be behind it.")
    )
    return (
        f"{found.format(electrodes=listed(drivers['electrodes']), bands=listed(bands))} {meaning}"
    )
