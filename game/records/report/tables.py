"""The report's tables. Every cell is plain text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from bci.language import _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.clinic.scores import Score
from game.records.progress import Control, Course
from game.records.progress.figures import Task
from game.records.progress.formatting import NOTHING, number, out_of, percent, short_day
from game.records.progress.harm import RECENT_VISITS
from game.records.progress.labels import (
    LIMBS,
    STATUSES,
    class_title,
    hits_text,
    input_title,
    score_text,
    task_title,
    visits_text,
)
from game.records.progress.muscles import active_trials, muscle_figures
from game.records.progress.signal import signal_troubles
from game.records.report.hemispheres import Estimate, Measured, estimate
from game.records.report.parts import Part, Table
from game.records.sessions.summary import SessionSummary
from game.records.sessions.visits import AFTER, BEFORE
from game.records.sessions.wellbeing import concerns

_GOOD_CONTACT = 0.98
_LITTLE_SPOILED = 0.1


def adverse_events(events: Iterable[AdverseEvent]) -> Table:
    rows = [(short_day(e.day), e.title, e.note, _decision(e)) for e in events]
    return Table("", (_("Date"), _("Event"), _("Note"), _("Decision")), rows, "llll")


def _decision(event: AdverseEvent) -> str:
    if event.is_open:
        return _("None yet")
    day = short_day(event.decided_on) if event.decided_on else ""
    said = ", ".join(filter(None, [event.decision_title, event.decided_by, day]))
    return "\n".join(filter(None, [said, event.decision_note]))


def visits(course: Course) -> Table:
    rows = [
        (
            number(each.number),
            short_day(each.visit.day),
            _("At home") if each.visit.at_home else each.visit.therapist or NOTHING,
            number(each.repetitions.total()),
            number(each.planned),
            number(each.visit.minutes),
            number(each.visit.treatment_minutes),
            ", ".join(f"{input_title(name)} {number(n)}" for name, n in each.repetitions.items()),
        )
        for each in course.visits
    ]
    heads = (
        *(_("Visit"), _("Date"), _("Therapist"), _("Repetitions"), _("Plan")),
        *(_("Minutes of play"), _("Minutes in all"), _("By input")),
    )
    return Table("", heads, rows, "rllrrrrl")


def sessions(course: Course, title_of: Callable[[SessionSummary], str]) -> Table:
    heads = (
        _("Time"),
        _("Level"),
        _("Input"),
        _("Status"),
        _("Repetitions"),
        _("Hits"),
        _("Minutes"),
    )
    rows = [_session(s, title_of(s)) for visit in course.visits for s in visit.visit.sessions]
    return Table(_("Sessions"), heads, rows, "llllrrr")


def _session(session: SessionSummary, title: str) -> tuple[str, ...]:
    playing = session.kind == "play"
    return (
        f"{session.started_at:%H:%M}",
        title if playing else f"{_('Calibration')} ({title})",
        ", ".join(dict.fromkeys(map(input_title, session.origins))),
        _(STATUSES[session.status]),
        number(session.trials),
        hits_text(session) if playing else NOTHING,
        number(session.minutes),
    )


def control(found: Control) -> Table:
    performance, rows = found.performance, []
    expected = performance.hits_by_chance() or {}
    for name, counts in performance.by_class.items():
        if counts.judged:
            wrong = sum(r.cue == name and r.first not in ("", name) for r in found.responses)
            cells = (
                number(counts.judged),
                f"{number(counts.hits)} ({percent(counts.hit_rate)})",
                f"{number(expected[name])} ({percent(expected[name] / counts.judged)})"
                if name in expected and not found.suspect
                else NOTHING,
                number(wrong) if len(performance.by_class) > 1 else NOTHING,
                number(counts.delay_s, 1),
            )
            rows.append((class_title(name), *cells))
    heads = (_("Cue"), _("Trials"), _("Hits"), _("By chance"), _("Wrong"), _("Seconds to a hit"))
    notes = []
    if found.warm_ups:
        text = _("Warm-up trials, which are not counted here: {count}.")
        notes.append(text.format(count=number(found.warm_ups)))
    if found.false_per_min is not None and not found.suspect:
        text = _("False commands a minute: {rate}, over {minutes} min of rest with clean signal.")
        minutes = number(performance.clean_rest_s / 60, 1)
        notes.append(text.format(rate=number(found.false_per_min, 1), minutes=minutes))
    return Table("", heads, rows, "lrrrrr", " ".join(notes))


def confusion(visit: int, verdict: Mapping[str, Any]) -> Table:
    matrix = verdict["confusion"]
    rows = [
        (class_title(cue), *(number(row[name]) for name in matrix)) for cue, row in matrix.items()
    ]
    text = _(
        "Rows are what was cued, and columns what was decoded, in trials that the decoder had not "
        "learned from. Accuracy {accuracy}, level to beat {chance}, kappa {kappa}."
    )
    caption = text.format(
        accuracy=percent(verdict["accuracy"]),
        chance=percent(verdict["chance"]),
        kappa=number(verdict["kappa"], 2),
    )
    if verdict.get("suspect"):
        caption = _("These figures may not come from imagery, so they show no control.")
    title = _("The calibration of visit {number}").format(number=visit)
    heads = (_("Cue"), *map(class_title, matrix))
    return Table(title, heads, rows, "l" + "r" * len(matrix), caption)


def signal(course: Course) -> list[Part]:
    """List the visits whose signal had trouble, and count the others."""
    rows, clean = [], []
    for each in course.visits:
        sessions = [session for session in each.visit.sessions if session.recordings]
        tallies = [session.tally for session in sessions]
        if not (recorded_s := sum(tally.duration_s for tally in tallies)):
            continue
        contact = 1 - sum(tally.bad_signal_s for tally in tallies) / recorded_s
        decoded_s, cut = sum(t.decoded_s for t in tallies), sum(t.void for t in tallies)
        spoiled = sum(tally.spoiled_s for tally in tallies) / decoded_s if decoded_s else None
        said = [*signal_troubles(sessions), *(each.verdict() or {}).get("warnings", ())]
        if off := dict.fromkeys(name for tally in tallies for name in tally.electrodes_off):
            said.insert(0, _("Lost contact: {names}.").format(names=", ".join(off)))
        if said or contact < _GOOD_CONTACT or (spoiled or 0) > _LITTLE_SPOILED or course.whole:
            cells = (percent(contact), percent(spoiled), number(cut), "\n".join(said) or NOTHING)
            rows.append((number(each.number), *cells))
        else:
            clean.append(each.number)
    heads = (_("Visit"), _("In contact"), _("Spoiled in play"), _("Trials cut"), _("Trouble"))
    caption = _(
        "In contact is the time with signal from every electrode in use. Blinks, the jaw and "
        "movement spoil the signal, and no command can come then. A trial that is cut by a pause "
        "or by lost signal is never counted as a miss."
    )
    text = _("The signal gave no trouble in {visits}.")
    good = [text.format(visits=visits_text(clean))] if clean else []
    return [*good, Table("", heads, rows, "rrrrl", caption)]


def muscles(course: Course, tasks: Sequence[Task]) -> Table:
    """Give the muscles' figures in each task's first and last visits with EMG."""
    rows = []
    for task in tasks:
        visits = [v for v in course.visits if any(game.muscle_trials for game in v.games(task))]
        third = max(1, min(RECENT_VISITS, len(visits) // 2))
        for part in [visits[:third], visits[-third:]][: len(visits)]:
            games = [game for visit in part for game in visit.games(task)]
            figures = muscle_figures(games)
            rows.append(
                (
                    f"{task_title(task, course)}\n{visits_text(visit.number for visit in part)}",
                    *(out_of(*activity) for activity in active_trials(games)),
                    *(number(value, 1) for value in (figures.effort_over_rest, *figures[2:4])),
                    percent(figures.cocontraction),
                )
            )
    heads = (
        *(_("Task"), _("Active when asked"), _("Active at rest"), _("Effort over rest")),
        *(_("Seconds to start"), _("Seconds to let go"), _("Tensed together")),
    )
    return Table("", heads, rows, "lrrrrrr", captioned=True)


def hemispheres(measured: Measured) -> Table:
    """Give each limb's change over its first and its last visits, which is surer than one's."""
    rows = []
    for limb, visits in measured.items():
        numbers = sorted(visits)
        third = max(1, len(numbers) // 3)
        for part in [numbers[:third], numbers[-third:]][: len(numbers)]:
            if found := estimate([each for at in part for each in visits[at]]):
                rows.append((_(LIMBS[limb]), visits_text(part), *map(_interval, found)))
    heads = (_("Limb"), _("Visits"), _("Left hemisphere"), _("Right hemisphere"))
    return Table("", heads, rows, "llrr")


def _interval(found: Estimate) -> str:
    change, low, high = (percent(share, signed=True) for share in found)
    return _("{change} ({low} to {high})").format(change=change, low=low, high=high)


def feelings(course: Course) -> Table:
    history = [each.visit for each in course.history.visits]
    questions = BEFORE | AFTER
    rows = [
        (
            number(each.number),
            *(_answers(each.visit.before.get(q), each.visit.after.get(q), q) for q in questions),
            " ".join(concerns(each.visit, history[: each.number - 1])),
        )
        for each in course.visits
        if each.visit.before or each.visit.after
    ]
    heads = (_("Visit"), *map(_, questions.values()), _("To note"))
    caption = _(
        "From 0 to 10, where 10 is the most of it: the best sleep, the worst pain. "
        "An arrow leads from before the visit to after it."
    )
    return Table("", heads, rows, "r" * (len(heads) - 1) + "l", caption)


def _answers(before: int | None, after: int | None, question: str) -> str:
    if after is None or question not in BEFORE:
        return number(before if after is None else after)
    return f"{number(before)}\u00a0→\u00a0{number(after)}"


def scores(given: Iterable[Score]) -> Table:
    rows = [(short_day(s.day), s.instrument, score_text(s), s.note) for s in given]
    return Table(_("Scores"), (_("Date"), _("Instrument"), _("Score"), _("Note")), rows, "llll")


def notes(course: Course) -> Table:
    noted = (each for each in course.visits if each.visit.note)
    rows = [(number(each.number), short_day(each.visit.day), each.visit.note) for each in noted]
    return Table(_("Notes"), (_("Visit"), _("Date"), _("Note")), rows, "rll")
