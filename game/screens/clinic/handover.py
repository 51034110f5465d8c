"""What a colleague would tell the therapist, before the patient sees the screen.

Its notices and facts also stand on the patient's page and on the screens of a visit.
"""

from collections.abc import Iterator
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Caption,
    Card,
    Column,
    Icon,
    Label,
    Page,
    Row,
    Scroll,
    Widget,
)
from game.engine.ui.buttons import ButtonKind
from game.engine.ui.displays import TONE_ICONS
from game.records import AdverseEvent, Visit
from game.records.clinic.handover import Handover, handover
from game.records.clinic.reassessment import DueScore
from game.records.progress.formatting import number, out_of, short_day
from game.records.progress.labels import FOCUSES, mmse_warning
from game.screens import words
from game.screens.clinic.adverse_events import DecisionScreen, decision_text
from game.screens.clinic.discharge import open_discharge
from game.screens.clinic.plan import PlanScreen
from game.screens.clinic.scores import ScoresScreen
from game.screens.parts import captioned, continue_button, scrolling_card
from game.screens.shell import AppScreen, Shell


class HandoverScreen(AppScreen):
    """Shows the handover. It leads on to `on_done` unless an event keeps the patient from play."""

    def __init__(self, app: Shell, on_done: Action) -> None:
        super().__init__(app)
        self._on_done = on_done

    def on_enter(self) -> None:
        self.layer.focus = None

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        told = handover(app.store, patient.id)
        flags = Column(*handover_notices(app, told), note_of(told), gap=10)
        body = Row(
            scrolling_card(flags).sized(grow=1),
            Card(Scroll(Column(*facts_of(told), gap=12)), pad=20).sized(380),
            align="stretch",
            gap=20,
        )
        go = continue_button(self._on_done, enabled=not told.blocks_play)
        if told.blocks_play:
            next(each for each in flags.walk() if isinstance(each, Button)).autofocus()
        ending = None
        if told.course_is_over:
            go.kind, discharge = "plain", partial(open_discharge, app)
            ending = Button(_("Discharge summary"), discharge, kind="primary", icon="file")
        return Page(
            f"{_('Handover')} · {words.patient_title(patient)}",
            body,
            on_back=self.back,
            actions=[ending and ending.autofocus(), go],
            corner=Badge(_("For the therapist"), icon="lock"),
        )


def note_of(told: Handover) -> Widget | None:
    """Return the last note, whole, under who wrote it and when."""
    if (visit := told.noted) is None:
        return None
    caption = f"{_('The last note')} · {_when_and_who(visit)}"
    heading = Caption(caption, max_lines=1)
    return Column(heading, Label(visit.note), gap=2, pad=(4, 4))


def facts_of(told: Handover) -> list[Widget]:
    """Return the patient's course, last visit and pain, days at home and goals."""
    facts, visit = [], told.last_visit
    if place := told.place:
        over = _("The course is over") if told.course_is_over else place.title
        facts.append(captioned("calendar", _(place.course.title), over))
    last = _when_and_who(visit) if visit else _("No visits yet")
    facts.append(captioned("clock", _("Last visit"), last))
    if told.last_pain:
        day, pain = told.last_pain
        answer = out_of(pain, 10)
        facts.append(captioned("bolt", _("Last pain"), f"{answer} · {short_day(day)}"))
    if played := [each for each in told.at_home if each.sessions]:
        text = _("Days: {days} · {minutes} min").format(
            days=len({each.day for each in played}),
            minutes=number(sum(each.minutes for each in played)),
        )
        facts.append(captioned("home", _("At home"), text))
    if goals := told.patient.goals:
        facts.append(captioned("star", _("Goals"), goals))
    return facts


def _when_and_who(visit: Visit) -> str:
    who = _("At home") if visit.at_home else visit.therapist
    return f"{short_day(visit.day)} · {who}" if who else short_day(visit.day)


def score_notice(app: Shell, due: DueScore | None) -> Widget | None:
    """Return the request for an outcome score, with the button that enters it."""
    if due is None:
        return None
    enter = Button(_("Enter it"), lambda: app.push(ScoresScreen(app, due.instrument)))
    return _notice("accent", due.text, button=enter.named("enter-score"))


def handover_notices(app: Shell, told: Handover) -> Iterator[Widget | None]:
    """Yield all that is flagged, harm first. Each has a button for what it asks, if any."""

    def to_plan() -> Button:
        return Button(_("Plan"), lambda: app.push(PlanScreen(app, told.patient, app.pop)))

    for event in told.events:
        yield _notice(
            "bad" if event.blocks_play else "warn",
            f"{event.title} · {short_day(event.day)}",
            event.note,
            decision_text(event),
            button=_decide_button(app, event),
        )
    if told.screening_due:
        text = _("No stimulator or robot until the questions before stimulation are asked again.")
        yield _notice("warn", text)
    for day in reversed(dict.fromkeys(day for day, _text in told.concerns)):
        said = " ".join(text for when, text in told.concerns if when == day)
        yield _notice("warn", f"{short_day(day)}: {said}")
    if told.absent_days:
        text = _("No play for {count} days. Ask what has changed, and consider an easier dose.")
        yield _notice("warn", text.format(count=told.absent_days), button=to_plan())
    if told.patient.mmse_flagged:
        yield _notice("warn", mmse_warning(told.patient))
    yield score_notice(app, told.score_due)
    if shows := told.muscle_shows:
        text = _("The arm's muscles answered in {count} of {trials} attempts.")
        step = _("Consider the course “Hand that begins to move”.")
        said = text.format(count=shows.active, trials=shows.trials)
        yield _notice("good", said, step, button=to_plan())
    if focus := told.focus_due:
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
