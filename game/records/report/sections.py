"""What a report says after its opening, in order. A part with nothing to show is left out."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from bci.language import _
from game.records.progress import Course
from game.records.progress.figures import Task, movements_of
from game.records.progress.findings import drivers_text, yardstick_sentences
from game.records.progress.labels import input_title, level_titles, movements_title, task_title
from game.records.report import charts, hemispheres, maps, methods, rhythms, tables
from game.records.report.parts import Part, Section, Table
from game.records.storage.folder import Progress
from game.records.store import Store


def sections(store: Store, course: Course, progress: Progress) -> list[Section]:
    """Return the sections of a course, or of one visit. Charts show all the visits up to it."""
    harm = tables.adverse_events(course.adverse_events)
    safety = Section(_("Adverse events"), [harm if harm.rows else _("None was recorded.")])
    paper = [tables.scores(course.scores), tables.notes(course)]
    if not course.visits:
        return _filled([safety, Section(_("Questionnaires and notes"), paper)])
    mark = "" if course.origin == "eeg" else input_title(course.origin)
    charted = len(course.history.visits) > 1
    practice: list[Part] = [*(charts.practice(course.history) if charted else ())]
    practice.append(tables.visits(course))
    if len(course.visits) == 1:
        practice.append(tables.sessions(course, level_titles(store)))
    felt = [*(charts.feelings(course.history) if charted else ()), tables.feelings(course)]
    return _filled(
        [
            safety,
            *(_control(course, task, mark, charted=charted) for task in course.tasks_in_order),
            _hemispheres(store, course, lambda share: progress(share / 2), mark),
            _muscles(course, mark),
            Section(_("Practice"), practice),
            Section(_("How the patient felt"), felt),
            Section(_("Questionnaires and notes"), paper),
            Section(_("Signal quality"), tables.signal(course), mark),
            *_calibrations(course, mark),
            *_rhythms(store, course, lambda share: progress((1 + share) / 2), mark),
            Section(_("Methods"), methods.note(course), small=True),
        ]
    )


def _control(course: Course, task: Task, mark: str, *, charted: bool) -> Section:
    control = course.tasks[task]
    parts: list[Part] = [control.doubt] if control.suspect else []
    if charted and any(g.performance.counts.judged for g in course.history.tasks[task].trusted):
        parts += charts.control(course.history, task)
    parts.append(tables.control(control))
    if said := " ".join([*yardstick_sentences(control), drivers_text(course, task)]).strip():
        parts.append(said)
    return Section(f"{_('Control')} · {task_title(task, course)}", parts, mark)


def _calibrations(course: Course, mark: str) -> Iterator[Section]:
    played = (session for visit in course.visits for session in visit.visit.sessions)
    for task in dict.fromkeys(movements_of(s) for s in played if s.kind == "calibration"):
        verdicts = [(v.number, verdict) for v in course.visits if (verdict := v.verdict(task))]
        if verdicts:
            several = sum(bool(visit.verdict(task)) for visit in course.history.visits) > 1
            parts: list[Part] = [*(charts.calibration(course.history, task) if several else ())]
            parts.append(tables.confusion(*verdicts[-1]))
            yield Section(f"{_('Calibration')} · {movements_title(task)}", parts, mark)


def _hemispheres(store: Store, course: Course, progress: Progress, mark: str) -> Section:
    measured, parts = hemispheres.gather(store, course, progress), list[Part]()
    if len(course.history.visits) > 1:
        for limb, visits in measured.items():
            parts += charts.hemispheres(course.history, limb, visits)
    shown = {visit.number for visit in course.visits}
    table = tables.hemispheres(
        {limb: {n: v[n] for n in shown & v.keys()} for limb, v in measured.items()}
    )
    if parts or table.rows:
        about = _(
            "The power of each hemisphere's motor rhythm in the movement trials, against the rest "
            "trials. Imagining or trying a movement lowers it, and so does seeing the limb move. "
            "Bars and brackets are 95% intervals: one that includes 0 may be no change."
        )
        parts = [about, *parts, table]
    elif any(task.focus != "muscle" for task in course.tasks):
        parts = [
            _(
                "The hemispheres were not measured. That takes a few rest trials in a visit, "
                "and a cap that can tell the motor cortex from the back of the head."
            )
        ]
    return Section(_("The two hemispheres"), parts, mark)


def _muscles(course: Course, mark: str) -> Section:
    tasks = [
        task
        for task in course.tasks_in_order
        if task.focus in ("muscle", "both") and any(g.muscle_trials for g in course.games(task))
    ]
    about = _(
        "Effort is the muscle's signal as a multiple of its own rest on that day. It changes with "
        "the electrodes' places and the skin, and is no measure of strength. Tensed together is "
        "the weaker of the flexors and the extensors as a share of the stronger, where both are "
        "marked. All are medians."
    )
    parts: list[Part] = [about, tables.muscles(course, tasks)] if tasks else []
    for task in tasks if len(course.history.visits) > 1 else ():
        parts += charts.muscles(course.history, task)
    return Section(_("Muscles"), parts, mark)


def _rhythms(store: Store, course: Course, progress: Progress, mark: str) -> Iterator[Section]:
    found, problems = rhythms.gather(store, course, progress)
    about = [
        _(
            "Imagining or trying a movement weakens the 8–30 Hz rhythms over the motor cortex: at "
            "C3 for the right hand, at C4 for the left, and at Cz for the legs. Look for blue."
        )
    ]
    for movements, each in found.items():
        if pictures := maps.draw(movements, each):
            title = f"{_('Motor rhythms')} · {movements_title(movements)}"
            yield Section(title, [*about, *pictures], mark)
            about = []
    yield Section(_("Left out"), problems)


def _filled(found: Iterable[Section]) -> list[Section]:
    kept = (
        replace(s, parts=[part for part in s.parts if not isinstance(part, Table) or part.rows])
        for s in found
    )
    return [section for section in kept if section.parts]
