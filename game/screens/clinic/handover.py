"""What a colleague would tell the therapist, before the patient sees the screen."""

from functools import partial

from bci.language import _
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Caption,
    Card,
    Column,
    Label,
    Page,
    Row,
    Scroll,
    Widget,
)
from game.records import Visit
from game.records.clinic.handover import Handover, handover
from game.records.progress.formatting import number, short_day
from game.screens import words
from game.screens.clinic.discharge import open_discharge
from game.screens.clinic.notices import handover_notices
from game.screens.parts import captioned, continue_button, scrolling_card
from game.screens.shell import AppScreen, Shell


class HandoverScreen(AppScreen):
    """Calls `on_done` to go on, unless an event keeps the patient from play."""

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
        answer = _("{hits} of {trials}").format(hits=pain, trials=10)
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
