"""What the therapist might do next, going by the latest visits. It is no clinical advice.

Harm comes first. While one stops the therapy or awaits review, nothing else is advised. While one
calls for ease, nothing is advised that asks more of the patient, however good their control.
"""

from collections.abc import Iterator, Sequence

from bci.language import N_, _
from game.records.progress.control import Control
from game.records.progress.figures import Course, Task, movements_of
from game.records.progress.findings import about
from game.records.progress.harm import RECENT_VISITS, Harm, harms
from game.records.progress.labels import class_title

_ENOUGH_TRIALS = 60
"""With fewer, weak control would not have shown yet."""
_MUCH_SPOILED = 0.3
_MANY_WRONG = 0.25
_MUCH_LUCK = 0.25
_UNEVEN = 0.3
_STRONG = 0.6
_FEW_HITS = 0.4

_FOR_HARM = {
    ("stop", "event"): N_(
        "Do not play or stimulate until the patient has been medically reviewed, and the "
        "therapist has recorded a decision to resume."
    ),
    ("review", "event"): N_(
        "Before the next game, review the adverse event with the patient and record a decision."
    ),
    ("review", "pain"): N_(
        "Before the next game, find the cause of the pain. Check the posture and the limb's "
        "support, shorten the visit, and stop if the pain rises."
    ),
    ("ease", "event"): N_("After the adverse event, keep the visits as easy as now, or easier."),
    ("ease", "pain"): N_("After the recent pain, keep the visits as easy as now, or easier."),
    ("ease", "wellbeing"): N_(
        "Ask how the patient feels before each game. Offer more breaks, and a shorter visit."
    ),
}


def advice(course: Course) -> list[str]:
    """Return the steps that harm calls for and then, if it allows, those for each task."""
    if course.later_visits:
        return [_("There have been visits since. See the course report for what to do next.")]
    found = harms(course)
    steps = _for_harm(found)
    if course.visits and all(harm.level == "ease" for harm in found):
        steps += _for_play(course, may_push=not found)
    return steps


def _for_harm(found: Sequence[Harm]) -> list[str]:
    """Return a step for each kind of harm at the worst level. Milder steps would contradict it."""
    if any(harm.event and harm.event.decision == "stop" for harm in found):
        return [_("Do not play or stimulate: the therapist has ended the therapy.")]
    worst = (harm for harm in found if harm.level == found[0].level)
    return list(dict.fromkeys(_(_FOR_HARM[harm.level, harm.about]) for harm in worst))


def _for_play(course: Course, *, may_push: bool) -> Iterator[str]:
    history = course.history
    recent = history.visits[-RECENT_VISITS:]
    numbers = [visit.number for visit in recent]
    tallies = [game.tally for game in recent[-1].played]
    spoiled = sum(t.spoiled_s for t in tallies) > _MUCH_SPOILED * sum(t.decoded_s for t in tallies)
    if spoiled and not any(control.suspect for control in course.tasks.values()):
        if all(tally.focus == "muscle" for tally in tallies):
            yield _("Much of the signal was spoiled: check the electrodes, and fix the cables.")
        else:
            yield _("Much of the signal was spoiled: check the cap, and support the head.")
    if not course.tasks and may_push:
        yield _("Play a game with cues, using the headset. It needs no calibration.")
    played = [task for task in course.tasks if history.tasks[task].in_visits(*numbers).games]
    # A focus that the therapist has left behind needs no advice.
    last_focus = {movements_of(game): game.focus for visit in recent for game in visit.played}
    current = [task for task in played if last_focus[task.movements] == task.focus] or played
    by_step: dict[str, list[Task]] = {}
    for task in current:
        whole = history.tasks[task]
        step = next(_remedies(course, task, whole.in_visits(*numbers)), "")
        if step or may_push:
            by_step.setdefault(step or _onward(whole.in_visits(*numbers)), []).append(task)
    for step, tasks in by_step.items():
        yield about(course, tasks, step) if len(tasks) < len(current) else step


def _onward(lately: Control) -> str:
    """Return how to go on with a task that needs no remedy."""
    if not (lately.course or lately).above_chance:
        return _("Go on: control often takes several visits to show.")
    if (lately.hit_rate or 0.0) - (lately.chance_rate() or 0.0) >= _STRONG:
        return _("Go on, and consider a harder level or more repetitions.")
    return _("Go on with the plan.")


def _remedies(course: Course, task: Task, lately: Control) -> Iterator[str]:
    """Yield what would help with a task without asking more, the most pressing first."""
    whole, trend = course.history.tasks[task], course.trends[task]
    if whole.suspect and (task.focus == "muscle" or whole.games[-1].doubt == "swapped"):
        yield _("Check each lead against its place, and fix the cables so that they cannot move.")
    if whole.suspect:
        yield _(
            "Ask the patient to look at the central sign and let the jaw hang loose. "
            "Then start the learning afresh, or calibrate again."
        )
    if not whole.above_chance:
        if whole.trials >= _ENOUGH_TRIALS:
            yield from _without_control(lately)
        return
    if trend and trend.direction == "falling":
        yield _("Check the electrodes, and ask about tiredness, pain, mood and medication.")
    rates = {
        n: c.hit_rate for n, c in lately.performance.by_class.items() if c.hit_rate is not None
    }
    if len(rates) == 2 and max(rates.values()) - min(rates.values()) >= _UNEVEN:
        weaker = class_title(min(rates, key=rates.__getitem__))
        yield _("Rehearse “{name}” first: it has the fewer hits.").format(name=weaker)
    if _restless(lately):
        yield _("Practise resting between movements: commands often come unasked.")
    if (lately.hit_rate or 0.0) < _FEW_HITS:
        yield _("Hits are few, so let the game help after a miss.")


def _without_control(lately: Control) -> Iterator[str]:
    if lately.wrong > _MANY_WRONG * lately.trials:
        yield _("The two movements are not told apart. Try a level with one movement.")
    if _restless(lately):
        yield _("Commands often come unasked. Practise resting, and lower the limit on luck.")
    yield _("Check the electrodes, rehearse the movement, and let the game help after a miss.")


def _restless(control: Control) -> bool:
    rests = control.rests
    movements = len(control.performance.by_class)
    moved = sum(bool(each.first) for each in rests)
    return len(rests) >= 8 and moved > _MUCH_LUCK * movements * len(rests)
