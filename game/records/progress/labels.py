"""What the report and the screens call classes, tasks, inputs and scores."""

from collections.abc import Callable, Iterable
from datetime import date

from bci.events import CLASS_TITLES
from bci.language import N_, _
from game.records.clinic.patients import Patient
from game.records.clinic.scores import INSTRUMENTS, Score
from game.records.progress.figures import Course, Movements, Task
from game.records.progress.formatting import as_given, duration, listed, long_day, number, out_of
from game.records.sessions.summary import SessionSummary
from game.records.store import Store

SIDES = {"left": N_("Left"), "right": N_("Right"), "both": N_("Both")}
LIMBS = {"left": N_("Left hand"), "right": N_("Right hand"), "legs": N_("Both legs")}
STATUSES = {
    "complete": N_("Complete"),
    "stopped": N_("Stopped"),
    "interrupted": N_("Interrupted"),
    "running": N_("Running"),
}
FOCUSES = {
    "any": N_("Whole head"),
    "motor": N_("Motor cortex"),
    "muscle": N_("Muscle"),
    "both": N_("Brain and muscle"),
}
INPUTS = {
    "eeg": N_("Own signal"),
    "replay": N_("Replayed"),
    "sim": N_("Simulated"),
    "assisted": N_("Completed by the game"),
    "keyboard": N_("Keyboard or switch"),
}


def class_title(name: str) -> str:
    return _(CLASS_TITLES.get(name, name))


def movements_title(movements: Movements) -> str:
    return " / ".join(map(class_title, movements))


def task_title(task: Task, course: Course) -> str:
    """Return a task's movements, with its focus where the course has had several."""
    title = movements_title(task.movements)
    if len({each.focus for each in course.history.tasks}) < 2:
        return title
    return f"{title} ({_(FOCUSES[task.focus]).lower()})"


def quoted_task(task: Task, course: Course) -> str:
    """Return a task's title for use in a sentence, where bare it would read as an order."""
    return _("“{title}”").format(title=task_title(task, course))


def level_titles(store: Store) -> Callable[[SessionSummary], str]:
    """Return what gives a game the title that its level had in the menus, even if that has gone."""
    known: dict[str, str] = {}

    def title(session: SessionSummary) -> str:
        if session.level not in known:
            stored = store.sessions.level_of(session.id).get("title")
            known[session.level] = _(stored) if isinstance(stored, str) else session.level
        return known[session.level]

    return title


def visits_text(numbers: Iterable[int]) -> str:
    """Return "visit 3", or "visits 1–3 and 7"."""
    runs: list[list[int]] = []
    for each in sorted(set(numbers)):
        if runs and runs[-1][-1] == each - 1:
            runs[-1].append(each)
        else:
            runs.append([each])
    spans = listed(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    several = len(runs) > 1 or len(runs[0]) > 1
    return (_("visits {numbers}") if several else _("visit {numbers}")).format(numbers=spans)


def hits_text(session: SessionSummary) -> str:
    """Return a game's hits out of the trials that could have been hits, as in its results."""
    return out_of(session.hits, session.counts.judged)


def input_title(name: str) -> str:
    return _(INPUTS.get(name, INPUTS["keyboard"]))


def mmse_warning(patient: Patient) -> str:
    text = _("The MMSE score is {score}. Check that the instructions are understood.")
    return text.format(score=patient.mmse) if patient.mmse_flagged else ""


def patient_facts(course: Course) -> list[str]:
    """Return what identifies the patient and their condition, for the head of a page."""
    patient = course.patient
    side, born = patient.affected_side, patient.born
    facts = (
        _("Born on {day}").format(day=long_day(born)) if born else "",
        patient.condition,
        _onset_text(patient, course.history.visits[0].visit.day if course.visits else None),
        f"{_('Affected side')}: {_(SIDES[side])}" if side else "",
        _("Neglect") if patient.neglect else "",
        _("Aphasia") if patient.aphasia else "",
        "" if patient.mmse is None else f"MMSE\u00a0{patient.mmse}",
    )
    return list(filter(None, facts))


def _onset_text(patient: Patient, first_visit: date | None) -> str:
    """Return the date of onset, with how long before the first visit it was, or ""."""
    if patient.onset is None:
        return ""
    day = long_day(patient.onset)
    if first_visit is None or first_visit <= patient.onset:
        return _("Onset on {day}").format(day=day)
    text = _("Onset on {day}, {time} before the first visit")
    return text.format(day=day, time=duration(first_visit - patient.onset))


def score_text(score: Score) -> str:
    known = INSTRUMENTS.get(score.instrument, {})
    parts = [
        f"{_(known[name].title)} {as_given(value)}/{known[name].high}"
        if name in known
        else f"{name} {as_given(value)}".strip()
        for name, value in score.parts.items()
    ]
    index = [] if score.index is None else [f"{_('Index')} {number(score.index, 2)}"]
    return " · ".join([*parts, *index])
