"""What the therapist should notice about a visit, and about a patient before one."""

from collections.abc import Iterator

from bci.language import _
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import Button, Column, Icon, Label, Notice, Row, Widget
from game.engine.ui.buttons import ButtonKind
from game.engine.ui.displays import TONE_ICONS
from game.records import AdverseEvent, Store, Visit
from game.records.clinic.handover import Handover
from game.records.clinic.reassessment import DueScore
from game.records.progress.formatting import short_day
from game.records.progress.labels import FOCUSES, mmse_warning
from game.records.sessions.wellbeing import concerns
from game.screens.clinic.decision import DecisionScreen, decision_text
from game.screens.clinic.plan import PlanScreen
from game.screens.clinic.scores import ScoresScreen
from game.screens.shell import Shell


def concern_notice(store: Store, visit: Visit) -> Widget | None:
    """Return a warning of the visit's high or rising answers, if it has any."""
    found = concerns(visit, [v for v in store.visits.list(visit.patient) if v.seq < visit.seq])
    return Notice(" ".join(found), tone="warn").named("concerns") if found else None


def score_notice(app: Shell, due: DueScore | None) -> Widget | None:
    """Return the request for an outcome score, with the button that enters it."""
    if due is None:
        return None
    enter = Button(_("Enter it"), lambda: app.push(ScoresScreen(app, due.instrument)))
    return _notice("accent", due.text, button=enter.named("enter-score"))


def handover_notices(app: Shell, handover: Handover) -> Iterator[Widget | None]:
    """Yield all that is flagged, harm first. Each has a button for what it asks, if any."""

    def to_plan() -> Button:
        return Button(_("Plan"), lambda: app.push(PlanScreen(app, handover.patient, app.pop)))

    for event in handover.events:
        yield _notice(
            "bad" if event.blocks_play else "warn",
            f"{event.title} · {short_day(event.day)}",
            event.note,
            decision_text(event),
            button=_decide_button(app, event),
        )
    if handover.screening_due:
        text = _("No stimulator or robot until the questions before stimulation are asked again.")
        yield _notice("warn", text)
    for day in reversed(dict.fromkeys(day for day, _text in handover.concerns)):
        said = " ".join(text for when, text in handover.concerns if when == day)
        yield _notice("warn", f"{short_day(day)}: {said}")
    if handover.absent_days:
        text = _("No play for {count} days. Ask what has changed, and consider an easier dose.")
        yield _notice("warn", text.format(count=handover.absent_days), button=to_plan())
    if handover.patient.mmse_flagged:
        yield _notice("warn", mmse_warning(handover.patient))
    yield score_notice(app, handover.score_due)
    if shows := handover.muscle_shows:
        text = _("The arm's muscles answered in {count} of {trials} attempts.")
        step = _("Consider the course “Hand that begins to move”.")
        said = text.format(count=shows.active, trials=shows.trials)
        yield _notice("good", said, step, button=to_plan())
    if focus := handover.focus_due:
        text = _("This stage of the course is meant for: {focus}.")
        yield _notice("accent", text.format(focus=_(FOCUSES[focus])), button=to_plan())


def _decide_button(app: Shell, event: AdverseEvent) -> Button | None:
    if not (event.is_open or event.blocks_play):
        return None
    kind: ButtonKind = "primary" if event.blocks_play else "plain"
    return Button(_("Decide"), lambda: app.push(DecisionScreen(app, event)), kind=kind)


def _notice(tone: Tone, text: str, *more: str, button: Button | None = None) -> Widget:
    strong, soft = theme.TONES[tone]
    lines = [Label(line, theme.SMALL, max_lines=4) for line in more if line]
    words = Column(Label(text, theme.SMALL_STRONG if more else theme.SMALL), *lines, gap=0)
    mark = Icon(TONE_ICONS[tone], 26, color=strong)
    return Row(mark, words.sized(grow=1), button, gap=12, pad=(16, 10), fill=soft)
