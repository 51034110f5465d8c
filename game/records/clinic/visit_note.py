"""A short note of one visit in plain text, to paste into the clinic's own system."""

from dataclasses import replace

from bci.language import _
from game.records.progress import load_course, summary_text
from game.records.progress.agenda import place_in_course
from game.records.progress.formatting import short_day
from game.records.progress.labels import score_text
from game.records.sessions.visits import AFTER, BEFORE, SCALE, Visit
from game.records.store import Store


def visit_note(store: Store, visit: Visit) -> str:
    """Return the note: who and when, any harm, what was done, and the scores of the day."""
    patient = store.patients.get(visit.patient)
    born = _("born {day}").format(day=short_day(patient.born)) if patient.born else ""
    lines = [
        _joined("Intenta", patient.id, patient.name, born),
        _joined(
            f"{short_day(visit.day)} {visit.started_at:%H:%M}",
            _("At home") if visit.at_home else visit.therapist,
            _place(store, visit),
        ),
    ]
    events = [
        _joined(event.title, event.note, event.decision_title or _("Not decided"))
        for event in store.adverse_events.list(patient.id)
        if event.day == visit.day or (visit.id is not None and event.visit_id == visit.id)
    ]
    lines.append(f"{_('Adverse events')}: {'; '.join(events) or _('None recorded')}")
    for title, answers in ((_("Before"), visit.before), (_("After"), visit.after)):
        given = [
            f"{_(question)} {answers[name]}/{SCALE[1]}"
            for name, question in reversed((BEFORE | AFTER).items())
            if name in answers
        ]
        lines.append(f"{title}: {', '.join(given)}" if given else "")
    order = [each.seq for each in store.visits.list(patient.id)]
    if visit.seq in order:
        history = load_course(store, patient.id, until=order.index(visit.seq) + 1)
        lines += summary_text.note_lines(history)
    scores = (score for score in store.scores.list(patient.id) if score.day == visit.day)
    lines += [f"{score.instrument}: {score_text(score)}" for score in scores]
    lines.append(f"{_('Note')}: {visit.note}" if visit.note else "")
    return "\n".join(line for line in lines if line).replace("\u00a0", " ")


def _place(store: Store, visit: Visit) -> str:
    place = place_in_course(store, visit.patient)
    held = [each.seq for each in place.held] if place else []
    if place is None or visit.seq not in held:
        return ""
    return f"{_(place.course.title)}, {replace(place, visit=held.index(visit.seq) + 1).title}"


def _joined(*parts: str | None) -> str:
    return " · ".join(str(part) for part in parts if part)
