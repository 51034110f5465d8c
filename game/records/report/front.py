"""The first page of a report, and the discharge summary, which is that page with a line to sign."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import game
from bci.language import N_, _
from game.records.progress import Course, findings
from game.records.progress.advice import advice
from game.records.progress.formatting import listed, long_day
from game.records.progress.labels import level_titles, mmse_warning, patient_facts, visits_text
from game.records.progress.outcomes import outcome_changes
from game.records.progress.summary_text import HEADINGS, practice, safety, warnings
from game.records.report.parts import Answer, Highlight, Report, Table
from game.records.sessions.summary import SessionSummary
from game.records.store import Store
from game.translation import current_language

DISCHARGE = N_("Discharge summary")

_MOST_OUTCOMES = 4
_MOST_LEVELS = 3
_MOST_GOAL_LINES = 6


def first_page(store: Store, course: Course, kind: str) -> Report:
    """Return a report that has no sections yet."""
    page, steps = _page(store, course, kind), advice(course)
    noted = filter(None, [mmse_warning(course.patient), _damage(course)])
    return replace(
        page,
        warnings=[*warnings(course), *noted],
        outcomes=page.outcomes[:_MOST_OUTCOMES],
        opening=[*([Answer(_(HEADINGS["next"]), steps)] if steps else []), *page.opening],
    )


def discharge_summary(store: Store, course: Course) -> Report:
    """Return the first page with the course's safety in place of its next steps, to be signed."""
    page = _page(store, course, _(DISCHARGE))
    unscored = Highlight(_(HEADINGS["outcomes"]), "", _("No outcome score was recorded."))
    return replace(
        page,
        outcomes=page.outcomes or [unscored],
        opening=[*page.opening, Answer(_("Safety"), [" ".join(safety(course))])],
        remarks=_("Recommendations and follow-up"),
        signature=(_("Therapist"), _("Signature"), _("Date")),
    )


def _page(store: Store, course: Course, kind: str) -> Report:
    patient = course.patient
    goals = Answer(_("Goals, in the patient's words"), _goals(patient.goals))
    done = Answer(_(HEADINGS["practice"]), [" ".join([*practice(course), *_therapists(course)])])
    return Report(
        language=current_language(),
        kind=kind,
        patient_id=patient.id,
        title=" · ".join(filter(None, [patient.id, patient.name])),
        facts=patient_facts(course),
        warnings=warnings(course, ending=True),
        outcomes=[Highlight(c.title, c.text, c.detail) for c in outcome_changes(course.scores)],
        goals=goals if patient.goals else None,
        opening=[done, *_control(course, level_titles(store))],
        footer=_footer(store),
    )


def _damage(course: Course) -> str:
    """Name the visits with a recording that has lost some or all of its signal since."""
    from bci.inputs.formats import is_cut_short

    numbers = [
        visit.number
        for visit in course.visits
        for session in visit.visit.sessions
        if session.status != "running" and any(is_cut_short(r.path) for r in session.recordings)
    ]
    text = _(
        "Recordings are missing, damaged or cut short ({visits}). The hits are whole, but the "
        "rhythms may lack those games. Restore them from a backup if there is one."
    )
    return text.format(visits=visits_text(numbers)) if numbers else ""


def _goals(typed: str) -> list[str]:
    """Return a line for each goal, or one paragraph where that would fill the page."""
    lines = [line for line in typed.splitlines() if line.strip()]
    return lines if len(lines) <= _MOST_GOAL_LINES else [" ".join(lines)]


def _therapists(course: Course) -> Iterator[str]:
    if names := dict.fromkeys(filter(None, (each.visit.therapist for each in course.visits))):
        yield _("Given by {names}.").format(names=listed(names))


def _control(course: Course, title_of: Callable[[SessionSummary], str]) -> Iterator[Answer]:
    if not course.visits:
        return
    rows = []
    for row in findings.findings(course):
        levels = list(dict.fromkeys(map(title_of, course.games(row.task))))
        named = ", ".join(levels[:_MOST_LEVELS]) + (", …" if levels[_MOST_LEVELS:] else "")
        rows.append((f"{row.title}\n{named}", row.verdict, row.hits, row.chance, row.change))
    heads = (_("Task and levels"), _("Finding"), _("Hits"), _("By chance"), _("Trend"))
    table = Table("", heads, rows, "llrrl", captioned=True) if rows else None
    said = [" ".join(part) for part in (findings.shared_change(course), findings.caveats(course))]
    yield Answer(_(HEADINGS["control"]), list(filter(None, said)), table)


def _footer(store: Store) -> str:
    text = _(
        "Written on {day} by Intenta {version}, which is not a certified medical device. "
        "These figures describe use of the games, and show no clinical effect."
    )
    return text.format(day=long_day(store.database.clock().date()), version=game.__version__)
