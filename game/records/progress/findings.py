"""What may be said of control in each task, in words that go no further than its test.

The words follow the focus. Only `motor` can name the motor cortex, and `muscle` is never the brain.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bci.decoding.focus import Focus
from bci.events import REST
from bci.language import N_, _
from game.records.progress.control import Control
from game.records.progress.figures import Course, Task
from game.records.progress.formatting import NOTHING, as_given, listed, number, out_of, percent
from game.records.progress.labels import FOCUSES, quoted_task, task_title, visits_text
from game.records.progress.muscles import active_trials
from game.records.progress.trend import FEWEST_VISITS

_FEW_TRIALS = 16
"""With fewer, even good control is often not shown."""
_OFTEN_ACTIVE = 0.2
"""With the arm active in more of the trials than this, they were not imagery alone."""

_SHOWN: dict[Focus, str] = {
    "any": N_("Brain control is above chance"),
    "motor": N_("The motor cortex drove the game"),
    "muscle": N_("Muscle control is above chance"),
    "both": N_("Control by brain and muscle together is above chance"),
}
_NOT_SHOWN: dict[Focus, str] = {
    "any": N_("Brain control is not shown yet"),
    "motor": N_("Control by the motor cortex is not shown yet"),
    "muscle": N_("Muscle control is not shown yet"),
    "both": N_("Control by brain and muscle together is not shown yet"),
}
_NOT_OWN = {
    ("sim", True): N_("Simulated control is above chance"),
    ("sim", False): N_("Simulated control is not shown yet"),
    ("replay", True): N_("Control in the replayed EEG is above chance"),
    ("replay", False): N_("Control in the replayed EEG is not shown yet"),
}
_IN_NOT_OWN = {"sim": N_("In the simulation, {claim}"), "replay": N_("In the recording, {claim}")}
_LIMITS: dict[Focus, str] = {
    "any": N_(
        "With the whole head as the focus, it is not known whether the motor cortex or attention "
        "to the cue gave the hits. Only a cap that covers C3 and C4 can tell, with the motor focus."
    ),
    "muscle": N_("Muscle control says nothing of the brain's rhythms, or of strength."),
    "both": N_("With brain and muscle together, the muscle alone may lift the hits above chance."),
}
_TREND = {
    "rising": N_("Hits over chance rose, from {early} to {late}."),
    "falling": N_("Hits over chance fell, from {early} to {late}."),
}
_SHORT_TREND = {"rising": N_("Rose: {early} → {late}"), "falling": N_("Fell: {early} → {late}")}
_SHARED_TREND = {
    "rising": N_("Averaged over the tasks, hits over chance rose by {count} in 100 trials."),
    "falling": N_("Averaged over the tasks, hits over chance fell by {count} in 100 trials."),
}


@dataclass(frozen=True)
class Finding:
    """One task's row in the table that opens a report."""

    task: Task
    title: str
    verdict: str
    hits: str
    chance: str
    change: str

    @property
    def counted(self) -> bool:
        return self.hits != NOTHING


def findings(course: Course) -> list[Finding]:
    """Return a row for each task, in the order in which they were first played."""
    rows = []
    for task in course.tasks_in_order:
        control = course.tasks[task]
        counted = bool(control.trials and not control.suspect)
        hits = out_of(control.hits, control.trials)
        row = Finding(
            task,
            task_title(task, course),
            verdict(course, task),
            f"{hits} ({percent(control.hit_rate)})" if counted else NOTHING,
            percent(control.chance_rate()) if counted else NOTHING,
            _short_change(course, task),
        )
        rows.append(row)
    return rows


def verdict(course: Course, task: Task) -> str:
    """Return whether the patient drove this task, and by what, with no full stop."""
    control = course.tasks[task]
    if control.suspect:
        return _("That cannot be told: see the warning")
    if not control.trials:
        return _("So far it was all warm-up, in which the game learns")
    if control.above_chance:
        return _claim(course, task.focus, shown=True)
    if control.course and control.course.above_chance:
        return _("The course so far shows control, but this visit by itself does not")
    if control.trials < _FEW_TRIALS:
        return _("There are too few trials to tell")
    if (control.course or control).unsettled:
        return _("It is too early to tell, as some cues were followed by more spoiled signal")
    if control.evidence is None:
        return _("That cannot be told without rest trials, or cues for both movements")
    return _claim(course, task.focus, shown=False)


def _claim(course: Course, focus: Focus, *, shown: bool) -> str:
    claim = _((_SHOWN if shown else _NOT_SHOWN)[focus])
    if course.origin not in _IN_NOT_OWN:
        return claim
    if focus == "any":
        return _(_NOT_OWN[course.origin, shown])
    return _(_IN_NOT_OWN[course.origin]).format(claim=claim[0].lower() + claim[1:])


def control_sentence(course: Course, task: Task) -> str:
    """Return the verdict with the counts that it rests on."""
    control = course.tasks[task]
    if control.suspect or not control.trials:
        return f"{verdict(course, task)}."
    text = (
        _("hits in {hits} of {trials} trials")
        if control.lucky_hits is None
        else _("hits in {hits} of {trials} trials, where chance would give about {luck}")
    )
    hits, trials, lucky_hits = map(number, (control.hits, control.trials, control.lucky_hits))
    counts = text.format(hits=hits, trials=trials, luck=lucky_hits)
    return f"{verdict(course, task)}: {counts}."


def yardstick_sentences(control: Control) -> Iterator[str]:
    """Yield how often a command came that was not asked for."""
    if control.suspect or not control.trials:
        return
    if rests := control.rests:
        text = _("A command came in {moved} of {trials} rest trials.")
        yield text.format(
            moved=number(sum(bool(r.first) for r in rests)), trials=number(len(rests))
        )
    if len(control.performance.by_class) > 1:
        text = _("The wrong movement came first in {wrong} of {trials} trials.")
        yield text.format(wrong=number(control.wrong), trials=number(control.trials))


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
    if drivers["motor_like"]:
        meaning = _("That looks like a motor rhythm.")
    elif focus == "any":
        meaning = _("That does not look like a motor rhythm: attention or vision may be behind it.")
    else:
        meaning = _("A motor rhythm usually falls there, so look at the hemispheres in the report.")
    places = found.format(electrodes=listed(drivers["electrodes"]), bands=listed(bands))
    return f"{places} {meaning}"


def caveats(course: Course) -> list[str]:
    """Return how the games were played, and what their verdicts leave unknown."""
    if not course.tasks:
        return [_("No game with cues was played by EEG, so brain control was not measured.")]
    focuses = dict.fromkeys(task.focus for task in course.tasks)
    said = [_imagined_or_tried(course), *(_(_LIMITS[f]) for f in focuses if f in _LIMITS)]
    if at_sides := [task for task, control in course.tasks.items() if _rests_on_sides(control)]:
        text = _("The targets were at the sides, so attention to that side may be part of it.")
        said.append(about(course, at_sides, text))
    games = [game for task in course.tasks for game in course.games(task)]
    if any(game.hemispheres == "damaged" and game.focus in ("motor", "both") for game in games):
        said.append(_("Where the therapist chose so, only the damaged hemisphere counted."))
    return list(filter(None, [*said, _active_arm(course)]))


def _imagined_or_tried(course: Course) -> str:
    games = [game for control in course.tasks.values() for game in control.games]
    tried = [game.visit for game in games if game.attempt or game.performance.focus == "muscle"]
    if not tried:
        return _("The patient was asked to imagine the movement.")
    if len(tried) == len(games):
        return _("The patient was asked to try to make the movement.")
    text = _(
        "The patient was asked to try the movement in some games ({visits}), "
        "and else to imagine it."
    )
    return text.format(visits=visits_text(tried))


def _rests_on_sides(control: Control) -> bool:
    tested = [each for game in control.tested for each in game if each.cue != REST and each.counts]
    mostly = 2 * sum(each.at_side for each in tested) > len(tested)
    return control.above_chance and mostly


def _active_arm(course: Course) -> str:
    """Return what EMG showed in the games that the brain alone was to drive, or "" with no EMG."""
    games = [
        g for task in course.tasks if task.focus in ("any", "motor") for g in course.games(task)
    ]
    moving, resting = active_trials(games)
    if not moving.trials:
        return ""
    text = _(
        "EMG showed an active limb in {active} of {trials} movement trials of brain control, "
        "and in {active_rests} of {rests} rest trials."
    )
    counts = text.format(
        active=number(moving.active),
        trials=number(moving.trials),
        active_rests=number(resting.active),
        rests=number(resting.trials),
    )
    imagined = active_trials(game for game in games if not game.attempt)[0]
    if imagined.active > _OFTEN_ACTIVE * imagined.trials:
        return f"{counts} {_('So those games were not imagery alone.')}"
    return counts


def change_sentence(course: Course, task: Task) -> str:
    whole, trend = course.history.tasks[task], course.trends[task]
    if whole.suspect:
        return _("That cannot be told: see the warning") + "."
    if trend is None:
        text = _("It is too early to tell: that takes {count} visits with the same task.")
        return text.format(count=FEWEST_VISITS)
    if trend.direction == "unclear":
        return _("There is no clear change over {visits} visits.").format(visits=trend.visits)
    early, late = (_period(whole, numbers) for numbers in (trend.early, trend.late))
    return _(_TREND[trend.direction]).format(early=early, late=late)


def shared_change(course: Course) -> list[str]:
    """Return what the tasks of each focus show together, and a caveat to any rise."""
    said = []
    for focus, trend in course.shared_trends.items():
        if trend.direction != "unclear":
            text = _(_SHARED_TREND[trend.direction]).format(count=number(100 * trend.change))
            alone = all(task.focus == focus for task in course.tasks)
            said.append(text if alone else f"{_(FOCUSES[focus])}: {text[0].lower()}{text[1:]}")
    if any(course.tasks[task].performance.learning and course.rose(task) for task in course.tasks):
        said.append(_("The game learns too, so part of a rise may be its own doing."))
    return said


def about(course: Course, tasks: list[Task], text: str) -> str:
    """Return a sentence with the tasks that it is about, unless it is about them all."""
    if len(tasks) == len(course.tasks):
        return text
    return _("For {tasks}: {step}").format(
        tasks=listed(quoted_task(task, course) for task in tasks), step=text[0].lower() + text[1:]
    )


def _short_change(course: Course, task: Task) -> str:
    whole, trend = course.history.tasks[task], course.trends[task]
    if whole.suspect:
        return NOTHING
    if trend is None:
        return _("Too early to tell")
    if trend.direction == "unclear":
        return _("No clear change")
    early, late = (percent(_part(whole, each).hit_rate) for each in (trend.early, trend.late))
    return _(_SHORT_TREND[trend.direction]).format(early=early, late=late)


def _part(whole: Control, numbers: tuple[int, ...]) -> Control:
    return Control(tuple(game for game in whole.comparable if game.visit in numbers))


def _period(whole: Control, numbers: tuple[int, ...]) -> str:
    part = _part(whole, numbers)
    return _("{hits} hits against {luck} by chance in {visits}").format(
        hits=percent(part.hit_rate), luck=percent(part.chance_rate()), visits=visits_text(numbers)
    )
