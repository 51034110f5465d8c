"""The first page of a report as widgets, for the progress screen and the discharge screen."""

from bci.language import _
from game.engine import theme
from game.engine.ui import Card, Column, Divider, Label, Notice, Row, Widget
from game.records.progress import Course, findings
from game.records.progress.outcomes import outcome_changes
from game.records.progress.summary_text import HEADINGS, warnings

_MOST_OUTCOMES = 2
_NOTE = theme.TextStyle(17)


def notices(course: Course, *, ending: bool = False) -> Widget | None:
    warned = " ".join(warnings(course, ending=ending))
    return Notice(warned, tone="warn") if warned else None


def outcomes_beside_goals(course: Course) -> Widget | None:
    """Return the change in the outcome scores beside the goals, or None with neither."""
    parts: list[Widget] = [
        Column(
            Label(change.title, theme.SMALL_STRONG, color=theme.ACCENT, max_lines=1),
            Label(change.text, theme.HEADING, max_lines=1),
            Label(change.detail, _NOTE, color=theme.MUTED, max_lines=1),
            gap=0,
        ).sized(310)
        for change in outcome_changes(course.scores)[:_MOST_OUTCOMES]
    ]
    if goals := course.patient.goals:
        title = Label(_("Goals, in the patient's words"), theme.SMALL_STRONG, color=theme.ACCENT)
        words = Label(" ".join(goals.split()), theme.SMALL, max_lines=2)
        parts.append(Column(title, words, gap=0).sized(grow=1))
    return Card(Row(*parts, align="start"), pad=(20, 10)) if parts else None


def answer(heading: str, *paragraphs: str) -> Widget | None:
    said = [Label(text, theme.SMALL) for text in paragraphs if text]
    return Column(Label(heading, theme.STRONG), *said, gap=2) if said else None


def control_by_task(course: Course) -> Widget | None:
    """Return a line for each task under its verdict, and then what holds for them all."""
    if not course.visits:
        return None
    by_verdict: dict[str, list[Widget]] = {}
    for row in findings.findings(course):
        figures = _("Hits {hits}, by chance {chance}").format(hits=row.hits, chance=row.chance)
        named = Column(
            Label(row.title, theme.SMALL_STRONG),
            Label(figures, _NOTE, color=theme.MUTED) if row.counted else None,
            gap=0,
        )
        line = Row(named.sized(grow=1), Label(row.change, theme.SMALL, align="right").sized(190))
        by_verdict.setdefault(row.verdict, []).append(line)
    groups = (
        Column(Label(verdict, theme.SMALL_STRONG, color=theme.ACCENT), *lines, Divider(), gap=4)
        for verdict, lines in by_verdict.items()
    )
    said = (" ".join(findings.shared_change(course)), " ".join(findings.caveats(course)))
    notes = (Label(text, theme.SMALL) for text in said if text)
    return Column(Label(_(HEADINGS["control"]), theme.STRONG), *groups, *notes, gap=4)
