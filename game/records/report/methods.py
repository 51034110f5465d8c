"""The note that ends a report: how its claims were tested, and with what result."""

from bci.language import N_, _
from game.records.progress import Course
from game.records.progress.formatting import NOTHING, number
from game.records.progress.labels import FOCUSES, task_title
from game.records.report.parts import Part, Table

_SHARED = N_(
    "Tasks with the same focus are also tested together, each about a level of its own. Once they "
    "show a change together, one task needs only to lean the same way and to move by 10 points, "
    "which is less sure than its own test."
)


def note(course: Course) -> list[Part]:
    if not course.tasks:
        return []
    history = course.history
    rows = [
        (
            task_title(task, course),
            number(sum(each.counts for game in history.tasks[task].tested for each in game)),
            _p_value(history.tasks[task].evidence),
            number(trend.visits) if trend else NOTHING,
            _p_value(trend.evidence if trend and not history.tasks[task].suspect else None),
        )
        for task, trend in course.trends.items()
    ]
    for focus, trend in course.shared_trends.items():
        title = _("The tasks together") + f" ({_(FOCUSES[focus]).lower()})"
        rows.append((title, NOTHING, NOTHING, number(trend.visits), _p_value(trend.evidence)))
    heads = (_("Task"), _("Trials tested"), _("Control"), _("Visits compared"), _("Trend"))
    return [
        _(
            "Chance is how often a command came when it was not asked for: in rest trials or in "
            "the other movement's trials, whichever is more. A hit that followed a wrong command "
            "is put down to chance. Warm-up trials and trials with mostly spoiled signal are left "
            "out, and so are games in which the eyes or the jaw followed the cues."
        ),
        _(
            "Control is a permutation test of each trial's first command against its cue, within "
            "each game: one movement against rest, or two against each other. Change is a "
            "regression of each visit's hits, among visits whose settings cannot explain it, and "
            "hits less chance must move by 10 points. Both tests give e-values, so the report can "
            "be read after every visit: each claim is made falsely in at most 1 course of 20. The "
            "p-values below are their reciprocals, and a claim needs 0.05 or less."
        ),
        *([_(_SHARED)] if course.shared_trends else []),
        Table("", heads, rows, "lrrrr"),
    ]


def _p_value(evidence: float | None) -> str:
    if evidence is None:
        return NOTHING
    p = 1 / max(1.0, evidence)
    text = f"p < {number(0.001, 3)}" if p < 0.001 else f"p = {number(p, 3 if p < 0.1 else 2)}"
    return text.replace(" ", "\u00a0")
