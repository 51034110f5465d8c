"""The plain sentences that open a report. Each says no more than its test shows."""

from collections.abc import Iterator

from bci.events import REST
from bci.language import N_, _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.progress.advice import advice
from game.records.progress.control import Control
from game.records.progress.drivers import drivers_text
from game.records.progress.figures import Course, Task
from game.records.progress.formatting import listed, long_day, number, percent, short_day
from game.records.progress.harm import harms
from game.records.progress.labels import task_title, visits_text
from game.records.progress.trend import FEWEST_VISITS

HEADINGS = {
    "practice": N_("What was done"),
    "control": N_("Did the brain drive the game?"),
    "change": N_("Is that changing?"),
    "next": N_("What to do next"),
}

_NOT_OWN = {
    "sim": N_(
        "These results come from a simulated patient. "
        "They show how the program works, and are nobody's brain control."
    ),
    "replay": N_(
        "These results come from EEG recordings played back from files. "
        "They are not this patient's own live brain control."
    ),
}
_LEFT_OUT = {
    "replay": N_("{count} replayed"),
    "sim": N_("{count} simulated"),
    "assisted": N_("{count} completed by the game"),
    "keyboard": N_("{count} by keyboard or switch"),
}
_SHOWN = {
    "eeg": N_("Yes. Brain control is above chance"),
    "replay": N_("Control in the replayed EEG is above chance"),
    "sim": N_("Simulated control is above chance"),
}
_NOT_SHOWN = {
    "eeg": N_("Brain control is not shown yet"),
    "replay": N_("Control in the replayed EEG is not shown yet"),
    "sim": N_("Simulated control is not shown yet"),
}
_TREND = {
    "rising": N_("Hits over chance rose, from {early} to {late}."),
    "falling": N_("Hits over chance fell, from {early} to {late}."),
}
_NAMED_EVENTS = 3
_FEW_TRIALS = 16
"""With fewer, even good control is often not shown."""


def not_own(course: Course) -> str:
    """Return the warning for a report that shows no live EEG, or ""."""
    return _(_NOT_OWN[course.origin]) if course.origin in _NOT_OWN else ""


def warnings(course: Course) -> list[str]:
    """Return what the therapist must read first: about the patient, then about the signal."""
    found = [*harm_lines(course), *_doubts(course), not_own(course)]
    return list(dict.fromkeys(filter(None, found)))


def opening(course: Course) -> dict[str, list[str]]:
    """Return the sentences under each key of `HEADINGS`. A key with none is left out."""
    if not course.visits:
        said = {"practice": [_("No visit has been recorded yet.")], "next": advice(course)}
        return {key: sentences for key, sentences in said.items() if sentences}
    said = {
        "practice": _practice(course),
        "control": _control(course),
        "change": [_about(course, task) + _change(course, task) for task in course.tasks],
        "next": advice(course),
    }
    return {key: sentences for key, sentences in said.items() if sentences}


def visit_lines(history: Course) -> list[str]:
    """Return a few lines on a course's last visit that the patient may read too."""
    visit, lines = history.last_visit(), []
    for task, control in visit.tasks.items():
        trend = visit.trends[task]
        if control.suspect:
            said = [_("Next time, keep the eyes still and let the jaw hang loose.")]
        elif not control.trials:
            said = [_("Today the game was learning from you.")]
        else:
            said = [_("Today: {result}.").format(result=_result(control))]
            if control.above_chance and history.origin == "eeg":
                said.append(_("Your brain drove the game."))
                if trend and trend.direction == "rising":
                    said.append(_("Your control has grown since the first visits."))
        lines.append(_about(visit, task) + " ".join(said))
    return lines


def _about(course: Course, task: Task) -> str:
    return f"{task_title(task)}. " if len(course.tasks) > 1 else ""


def _doubts(course: Course) -> Iterator[str]:
    for task, control in course.tasks.items():
        if control.suspect:
            yield f"{_about(course, task)}{control.doubt} {_('No control is claimed.')}"
        elif numbers := [game.visit for game in control.games if game.doubt]:
            text = _(
                "The eyes or the jaw may have driven some games ({visits}), "
                "so they are left out of the figures for control."
            )
            yield _about(course, task) + text.format(visits=visits_text(numbers))
    verdict = course.visits[-1].verdict() if course.visits else None
    if verdict and verdict.get("suspect") and not any(c.suspect for c in course.tasks.values()):
        yield " ".join(
            [_("The last calibration may not show imagery."), *verdict.get("warnings", ())[:1]]
        )


def harm_lines(course: Course) -> list[str]:
    """Return the adverse events of these visits and any that still weigh, then the feelings."""
    found = harms(course)
    weighing = [harm.event for harm in found if harm.event]
    events = _adverse_events(list(dict.fromkeys([*weighing, *course.adverse_events])), weighing)
    return [*filter(None, [events]), *(harm.text for harm in found if not harm.event)]


def _adverse_events(events: list[AdverseEvent], weighing: list[AdverseEvent]) -> str:
    if not events:
        return ""

    def weight(event: AdverseEvent) -> tuple[object, ...]:
        serious = event.severity == "severe" or event.kind == "seizure"
        return serious, event in weighing, event.severity != "mild", event.day

    # The worst come first, so that the cut never hides one.
    ranked = sorted(events, key=weight)
    named = [f"{event.title}, {short_day(event.day)}" for event in ranked[::-1][:_NAMED_EVENTS]]
    if more := len(events) - len(named):
        named.append(_("and {count} more").format(count=number(more)))
    return _("Adverse events: {events}.").format(events="; ".join(named))


def _practice(course: Course) -> list[str]:
    visits = course.visits
    first, last = visits[0].visit.day, visits[-1].visit.day
    text = (
        _("One visit, on {first}: {done} in {minutes} min.")
        if len(visits) == 1
        else _("{visits} visits, on {first}: {done} in {minutes} min.")
        if first == last
        else _("{visits} visits, from {first} to {last}: {done} in {minutes} min.")
    )
    total = course.repetitions.total()
    sentences = [
        text.format(
            visits=number(len(visits)),
            first=long_day(first),
            last=long_day(last),
            done=_("1 repetition")
            if total == 1
            else _("{count} repetitions").format(count=number(total)),
            minutes=number(sum(each.visit.minutes for each in visits)),
        )
    ]
    if planned := sum(each.planned or 0 for each in visits):
        done = sum(each.repetitions.total() for each in visits if each.planned)
        text = _(
            "Where a plan applied, {done} of {planned} planned repetitions were done ({share})."
        )
        sentences.append(
            text.format(done=number(done), planned=number(planned), share=percent(done / planned))
        )
    others = [
        _(words).format(count=number(course.repetitions[name]))
        for name, words in _LEFT_OUT.items()
        if name != course.origin and course.repetitions[name]
    ]
    if others:
        text = _("Counted as repetitions, but never as brain control: {others}.")
        sentences.append(text.format(others=listed(others)))
    return sentences


def _control(course: Course) -> list[str]:
    if not course.tasks:
        return [_("No game with cues was played by EEG, so brain control was not measured.")]
    sentences = []
    for task, control in course.tasks.items():
        # What drives the game is worth the top of the page only if something does.
        drivers = drivers_text(course, task) if control.above_chance else ""
        said = " ".join(filter(None, [*_verdict(control, course.origin), drivers]))
        sentences.append(_about(course, task) + said)
    if any(game.executed for control in course.tasks.values() for game in control.games):
        sentences.append(_("Some games were played by moving or trying to, not by imagining."))
    return sentences


def _verdict(control: Control, origin: str) -> Iterator[str]:
    if control.suspect:
        yield _("That cannot be told, because of the eyes or the jaw.")
        return
    if not control.trials:
        yield _("Not yet: so far it was all warm-up, in which the game learns from the patient.")
        return
    if control.above_chance:
        head = _(_SHOWN[origin])
    elif control.course and control.course.above_chance:
        head = _("The course so far shows control, but this visit by itself does not")
    elif control.trials < _FEW_TRIALS:
        head = _("There are too few trials to tell")
    elif (control.course or control).unsettled:
        head = _("It is too early to tell, as some cues were followed by more spoiled signal")
    elif control.evidence is None:
        head = _("That cannot be told without rest trials, or cues for both movements")
    else:
        head = _(_NOT_SHOWN[origin])
    yield f"{head}: {_result(control)}."
    if rests := control.rests:
        text = _("A command came in {moved} of {trials} rest trials.")
        yield text.format(
            moved=number(sum(bool(r.first) for r in rests)), trials=number(len(rests))
        )
    if len(control.performance.by_class) > 1:
        text = _("The wrong movement came first in {wrong} of {trials} trials.")
        yield text.format(wrong=number(control.wrong), trials=number(control.trials))
    tested = [each for game in control.tested for each in game if each.cue != REST and each.counts]
    if control.above_chance and 2 * sum(each.at_side for each in tested) > len(tested):
        yield _("The targets were at the sides, so attention to that side may be part of it.")


def _result(control: Control) -> str:
    text = (
        _("hits in {hits} of {trials} trials")
        if control.luck is None
        else _("hits in {hits} of {trials} trials, where chance would give about {luck}")
    )
    return text.format(
        hits=number(control.hits), trials=number(control.trials), luck=number(control.luck)
    )


def _change(course: Course, task: Task) -> str:
    whole, trend = course.history.tasks[task], course.trends[task]
    if whole.suspect:
        return _("That cannot be told until the eyes and the jaw keep still.")
    if trend is None:
        text = _("It is too early to tell: that takes {count} visits with the same task.")
        return text.format(count=FEWEST_VISITS)
    if trend.direction == "unclear":
        return _("There is no clear change over {visits} visits.").format(visits=trend.visits)
    early, late = (_period(whole, numbers) for numbers in (trend.early, trend.late))
    sentence = _(_TREND[trend.direction]).format(early=early, late=late)
    if trend.direction == "rising" and whole.performance.learning:
        sentence += " " + _("The game learns too, so part of that may be its own doing.")
    return sentence


def _period(whole: Control, numbers: tuple[int, ...]) -> str:
    part = Control(tuple(game for game in whole.trusted if game.visit in numbers))
    return _("{hits} hits against {luck} by chance in {visits}").format(
        hits=percent(part.hit_rate), luck=percent(part.chance_rate()), visits=visits_text(numbers)
    )
