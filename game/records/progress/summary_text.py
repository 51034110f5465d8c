"""The plain sentences that open a report, end a visit, and go into the clinic's own notes."""

from collections.abc import Iterator
from statistics import fmean

from bci.decoding.focus import Focus
from bci.language import N_, _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.progress import findings
from game.records.progress.advice import advice
from game.records.progress.figures import Course, Task
from game.records.progress.formatting import listed, long_day, number, percent, short_day
from game.records.progress.harm import RECENT_VISITS, harms
from game.records.progress.labels import visits_text
from game.records.progress.outcomes import outcome_changes
from game.records.progress.signal import signal_troubles
from game.records.sessions.visits import BEFORE

HEADINGS = {
    "outcomes": N_("Outcome"),
    "practice": N_("What was done"),
    "control": N_("What drove the game?"),
    "change": N_("Is that changing?"),
    "next": N_("What to do next"),
}

_NOT_OWN = {
    "sim": N_(
        "These results come from a simulated patient. "
        "They show how the program works, and are nobody's own control."
    ),
    "replay": N_(
        "These results come from recordings played back from files. "
        "They are not this patient's own live control."
    ),
}
_LEFT_OUT = {
    "replay": N_("{count} replayed"),
    "sim": N_("{count} simulated"),
    "assisted": N_("{count} completed by the game"),
    "keyboard": N_("{count} by keyboard or switch"),
}
_YOURS: dict[Focus, str] = {
    "any": N_("Your brain drove the game."),
    "motor": N_("The part of your brain that moves you drove the game."),
    "muscle": N_("Your muscles drove the game."),
    "both": N_("Your own effort drove the game."),
}
_NAMED_EVENTS = 3


def not_own(course: Course) -> str:
    """Return the warning for a report that shows no live signal, or ""."""
    return _(_NOT_OWN[course.origin]) if course.origin in _NOT_OWN else ""


def warnings(course: Course, *, ending: bool = False) -> list[str]:
    """Return what the therapist must read first: about the patient, then about the signal.

    For a course that is `ending`, what the cap would need at the next visit is left out.
    """
    found = [*harm_lines(course), *_doubts(course), not_own(course)]
    found += [] if ending else _last_signal(course)
    return list(dict.fromkeys(filter(None, found)))


def opening(course: Course) -> dict[str, list[str]]:
    """Return the sentences under each key of `HEADINGS`. A key with none is left out."""
    changes = [
        findings.about(course, [t], findings.change_sentence(course, t)) for t in course.tasks
    ]
    said = {
        "outcomes": [f"{c.title}: {c.text}. {c.detail}." for c in outcome_changes(course.scores)],
        "practice": practice(course),
        "control": [*_control(course), *findings.caveats(course)] if course.visits else [],
        "change": [*changes, *findings.shared_change(course)],
        "next": advice(course),
    }
    return {key: sentences for key, sentences in said.items() if sentences}


def visit_lines(history: Course) -> list[str]:
    """Return a few lines on a course's last visit for the patient: true, and never a shortfall."""
    visit = history.last_visit()
    shown = [task for task, control in visit.tasks.items() if control.above_chance]
    lines: list[str] = []
    if shown and history.origin == "eeg":
        lines += dict.fromkeys(_(_YOURS[task.focus]) for task in shown)
        hits = sum(visit.tasks[task].hits for task in shown)
        lines.append(_("Hits today: {count}.").format(count=number(hits)))
        if any(map(visit.rose, shown)):
            lines.append(_("Your control has grown since the first visits."))
    elif visit.tasks:
        lines.append(_("Every attempt today was practice, and the game learns from you."))
    if any(
        control.suspect and task.focus != "muscle" and control.games[-1].doubt != "swapped"
        for task, control in visit.tasks.items()
    ):
        lines.append(_("Next time, keep the eyes still and let the jaw hang loose."))
    return lines


def note_lines(history: Course) -> list[str]:
    """Return the therapist's lines on a course's last visit: its dose and its control."""
    visit = history.last_visit()
    results = [findings.about(visit, [t], findings.control_sentence(visit, t)) for t in visit.tasks]
    return [*practice(visit), *results, *_doubts(visit), *filter(None, [not_own(visit)])]


def harm_lines(course: Course) -> list[str]:
    """Return the adverse events of these visits and any that still weigh, then the feelings."""
    found = harms(course)
    weighing = [harm.event for harm in found if harm.event]
    events = _adverse_events(list(dict.fromkeys([*weighing, *course.adverse_events])), weighing)
    return [*filter(None, [events]), *(harm.text for harm in found if not harm.event)]


def _adverse_events(events: list[AdverseEvent], weighing: list[AdverseEvent]) -> str:
    def weight(event: AdverseEvent) -> tuple[object, ...]:
        return (
            event.blocks_play,
            event.is_serious,
            event in weighing,
            event.severity != "mild",
            event.day,
        )

    def name(event: AdverseEvent) -> str:
        decided = f" ({_('decided')}: {event.decision_title.lower()})" if event.decision else ""
        return f"{event.title}, {short_day(event.day)}{decided}"

    # The worst come first, so that the cut never hides one.
    named = [name(event) for event in sorted(events, key=weight)[::-1][:_NAMED_EVENTS]]
    if more := len(events) - len(named):
        named.append(_("and {count} more").format(count=number(more)))
    return _("Adverse events: {events}.").format(events="; ".join(named)) if events else ""


def _doubts(course: Course) -> Iterator[str]:
    now: dict[str, list[Task]] = {}
    swapped, others = [], []
    for task, control in course.tasks.items():
        if control.suspect:
            now.setdefault(control.doubt, []).append(task)
        else:
            swapped += [game.visit for game in control.games if game.doubt == "swapped"]
            others += [game.visit for game in control.games if game.doubt not in (None, "swapped")]
    for doubt, tasks in now.items():
        yield findings.about(course, tasks, f"{doubt} {_('No control is claimed.')}")
    if others:
        text = _(
            "The eyes, the jaw or another artefact may have driven some games ({visits}), "
            "so they are left out of the figures for control."
        )
        yield text.format(visits=visits_text(others))
    if swapped:
        text = _(
            "The left and right leads seemed to be exchanged in some games ({visits}), "
            "so they are left out of the figures for control."
        )
        yield text.format(visits=visits_text(swapped))
    verdict = course.visits[-1].verdict() if course.visits else None
    if verdict and verdict.get("suspect") and not now:
        yield " ".join(
            [_("The last calibration may not show imagery."), *verdict.get("warnings", ())[:1]]
        )


def _last_signal(course: Course) -> Iterator[str]:
    """Yield what the cap needs before the next visit. Lost packets wait for the signal's table."""
    for last in [visit for visit in course.visits if visit.visit.sessions][-1:]:
        if said := signal_troubles(last.visit.sessions, with_losses=False):
            yield _("Visit {number}").format(number=last.number) + ": " + " ".join(said)


def practice(course: Course) -> list[str]:
    """Return how much was done, against the plan, and how much of it was not the patient's own."""
    if not (visits := course.visits):
        return [_("No visit has been recorded yet.")]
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
    if any(each.visit.treatment_minutes for each in visits):
        minutes = sum(each.visit.treatment_minutes or each.visit.minutes for each in visits)
        text = _("Treatment time, from start to end: {minutes} min.")
        sentences.append(text.format(minutes=number(minutes)))
    if len(visits) > 1 and (at_home := [each.number for each in visits if each.visit.at_home]):
        sentences.append(_("At home: {visits}.").format(visits=visits_text(at_home)))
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
        if any(task.focus in ("muscle", "both") for task in course.tasks):
            text = _("Counted as repetitions, but never as control: {others}.")
        sentences.append(text.format(others=listed(others)))
    return sentences


def safety(course: Course) -> Iterator[str]:
    """Yield the count of adverse events, and pain and fatigue at the course's two ends."""
    if not (events := course.adverse_events):
        yield _("No adverse event was recorded.")
    else:
        text = _("Adverse events: {count}. Serious: {serious}. Still without a decision: {open}.")
        yield text.format(
            count=len(events),
            serious=sum(event.is_serious for event in events),
            open=sum(event.is_open for event in events),
        )
    for name in ("pain", "fatigue"):
        visits = [each.visit for each in course.visits]
        if before := [visit.before[name] for visit in visits if name in visit.before]:
            ends = min(RECENT_VISITS, max(1, len(before) // 2))
            text = _(
                "{what} on arrival was about {first} of 10 at first, and {last} at the end. "
                "The most at any time was {most}."
            )
            yield text.format(
                what=_(BEFORE[name]),
                first=number(fmean(before[:ends])),
                last=number(fmean(before[-ends:])),
                most=max(*before, *(visit.after.get(name, 0) for visit in visits)),
            )


def _control(course: Course) -> Iterator[str]:
    for task, control in course.tasks.items():
        said = [findings.control_sentence(course, task), *findings.yardstick_sentences(control)]
        said += filter(None, [findings.drivers_text(course, task)])
        yield findings.about(course, [task], " ".join(said))
