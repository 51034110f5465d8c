"""The first and the last questions of a visit: how the patient feels, asked with faces."""

from contextlib import suppress
from functools import partial

from bci.errors import BciError
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Card,
    Column,
    Field,
    Hint,
    Icon,
    Label,
    Notice,
    Page,
    Painter,
    Pressable,
    Row,
    Spacer,
    TextField,
    Widget,
    enlarged,
)
from game.records.clinic.handover import handover
from game.records.clinic.validation import NOTE_LENGTH
from game.records.progress import agenda
from game.records.progress.worlds import growth_of
from game.records.sessions.visits import AFTER, BEFORE, SCALE, Visit
from game.records.sessions.wellbeing import burden, concerns
from game.screens import words
from game.screens.clinic.adverse_events import harm_button
from game.screens.clinic.handover import score_notice
from game.screens.clinic.visit.therapists import therapist_select
from game.screens.faces import Expression, paint_face
from game.screens.parts import continue_button, facing, level_picture
from game.screens.shell import AppScreen, Shell
from game.screens.worlds import AlbumScreen, world_card
from game.therapy.worlds import world_of

_ICONS = {
    "pain": "bolt",
    "fatigue": "battery",
    "mood": "heart",
    "sleep": "moon",
    "concentration": "target",
}
"""In the order asked."""
_STEP = 2
_BEST, _MIDDLE, _WORST = theme.rgb("#a9dcb4"), theme.rgb("#fbe7a6"), theme.rgb("#f0a08f")


class FeelingsScreen(AppScreen):
    """The base of the two screens that ask. Each answer is stored as it is given, or skipped."""

    after: bool
    """Whether it asks after the visit, and not before it."""

    def __init__(self, app: Shell, visit_id: int, on_done: Action) -> None:
        super().__init__(app)
        self.visit_id, self._on_done = visit_id, on_done

    @property
    def visit(self) -> Visit:
        return self.app.store.visits.get(self.visit_id)

    def questions_beside(self, other: Widget) -> Widget:
        """Return a row of faces for each question, best on the left, on the seeing side."""
        titles, answers = AFTER if self.after else BEFORE, self._answers
        with self.app.to_patient():
            rows = [self._row(n, _(titles[n]), answers.get(n)) for n in _ICONS if n in titles]
        card = Card(*(row.sized(grow=1) for row in rows), gap=0, pad=(24, 8)).sized(560)
        return facing(self.app.chosen_patient, card, other.sized(grow=1), usual="right")

    def notice(self) -> Widget | None:
        """Return a warning of the visit's high or rising answers, if it has any."""
        visit = self.visit
        earlier = [v for v in self.app.store.visits.list(visit.patient) if v.seq < visit.seq]
        found = concerns(visit, earlier)
        return Notice(" ".join(found), tone="warn").named("concerns") if found else None

    def therapist(self) -> Widget | None:
        """Return the control that says who gives this visit. At home nobody does."""

        def change(name: str) -> None:
            self.app.store.visits.update(self.visit_id, therapist=name)
            self.refresh()

        if self.app.at_home:
            return None
        select = therapist_select(self.app, self.visit.therapist, change)
        return Row(Icon("person", color=theme.ACCENT), select.sized(270), gap=8)

    @property
    def _answers(self) -> dict[str, int]:
        return self.visit.after if self.after else self.visit.before

    def _row(self, question: str, title: str, answer: int | None) -> Widget:
        size = self.app.chosen_patient.text_size
        faces = []
        for worse in range(SCALE[0], SCALE[1] + 1, _STEP):
            value = burden(question, worse)
            face = _Face(worse / SCALE[1], partial(self._answer, question, value))
            face.chosen = None if answer is None else answer == value
            faces.append(face.named(f"{question}-{value}").sized(grow=1))
        icon = Icon(_ICONS[question], 32 * size, color=theme.ACCENT)
        stored = "" if answer is None else f"{answer} / {SCALE[1]}"
        words = Label(title, theme.STRONG.times(size)).sized(grow=1)
        heading = Row(icon, words, Hint(stored), gap=10)
        return Column(heading, Row(*faces, gap=8), gap=2, justify="center")

    def _answer(self, question: str, value: int) -> None:
        """Choosing an answer again takes it back."""
        answers = dict(self._answers)
        if answers.pop(question, None) != value:
            answers[question] = value
        if self.after:
            self.app.store.visits.update(self.visit_id, after=answers)
        else:
            self.app.store.visits.update(self.visit_id, before=answers)
        if answers.keys() == (AFTER if self.after else BEFORE).keys():
            self.layer.focus = None  # so that it moves on to Continue
        self.refresh()


class WelcomeScreen(FeelingsScreen):
    """Shows the patient's world, and asks how they are today."""

    after = False

    def on_enter(self) -> None:
        store, patient = self.app.store, self.app.chosen_patient.id
        self._games = agenda.games_of(store, self.visit)
        self._place = agenda.place_in_course(store, patient, self.visit_id)
        self._handover = handover(store, patient)
        self._minutes = agenda.minutes_around_play(store, patient)
        self._minutes += sum(game.minutes_left for game in self._games)
        self.layer.focus = None

    def build(self) -> Widget:
        app, patient, place = self.app, self.app.chosen_patient, self._place
        with app.to_patient():
            title, world = _("How are you today?"), self._world()
        due = None if app.at_home else score_notice(app, self._handover.score_due)
        body = self.questions_beside(Column(world.sized(grow=1), self.notice(), due, gap=10))
        facts = (
            words.patient_title(patient),
            place.title if place else "",
            _("about {minutes} min").format(minutes=round(self._minutes)),
            self._last_pain(),
        )
        # At home nobody else would notice pain, so that one answer cannot be skipped.
        waits = app.at_home and "pain" not in self.visit.before
        line = _("Choose a face for the pain first.") if waits else " · ".join(filter(None, facts))
        today = Label(line, color=theme.MUTED, max_lines=1, align="right")
        go = continue_button(self._on_done, enabled=not waits)
        return Page(
            title,
            body,
            on_back=self.back,
            actions=[today, go],
            corner=self.therapist(),
            text_size=patient.text_size,
        )

    def _last_pain(self) -> str:
        pain = self._handover.last_pain
        if pain is None or pain[0] == self.visit.day:
            return ""
        return _("last pain {value} of 10").format(value=pain[1])

    def _world(self) -> Widget:
        """Return the world of today's first game, which opens its album."""
        app, patient = self.app, self.app.chosen_patient
        levels = [game.level for game in self._games if game.level]
        world = next(filter(None, (world_of(level.game) for level in levels)), None)
        if world is None:
            return level_picture(levels[0], patient) if levels else Widget()
        growth = growth_of(app.store, patient.id, world.game)
        card = world_card(
            world, growth, partial(app.push, AlbumScreen(app, world)), patient=patient
        )
        return enlarged(card, patient.text_size)


class FarewellScreen(FeelingsScreen):
    """Asks how the patient is now, and takes a note that is stored however the screen is left."""

    after = True

    def __init__(self, app: Shell, visit_id: int, on_done: Action) -> None:
        super().__init__(app, visit_id, on_done)
        self._note = TextField(self.visit.note, lines=4, max_length=NOTE_LENGTH)

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        events = [
            e for e in app.store.adverse_events.list(patient.id) if e.visit_id == self.visit_id
        ]
        listed = ", ".join(event.title for event in events) or _("None recorded")
        record = harm_button(app, self.visit_id)
        caption = _("A note for the therapist") if app.at_home else _("The therapist's note")
        therapist = Card(
            Field(caption, self._note),
            Row(record, Hint(listed, max_lines=2).sized(grow=1)),
            Spacer(),
            self.notice(),
            None if app.at_home else score_notice(app, handover(app.store, patient.id).score_due),
            gap=12,
        )
        with app.to_patient():
            title = _("How are you now?")
        done = continue_button(self._finish)
        return Page(
            title,
            self.questions_beside(therapist),
            on_back=self.back,
            actions=[done],
            corner=self.therapist(),
            text_size=patient.text_size,
        )

    def on_close(self) -> None:
        with suppress(BciError):
            self._store_note()

    def _store_note(self) -> None:
        self.app.store.visits.update(self.visit_id, note=self._note.text)

    def _finish(self) -> None:
        self._store_note()
        self._on_done()


class _Face(Pressable):
    height = 68.0
    chosen: bool | None = None
    """None while its row has no answer."""

    def __init__(self, distress: float, action: Action) -> None:
        self.action, self._distress = action, distress

    def paint(self, painter: Painter) -> None:
        distress, center = self._distress, self.rect.center
        fill = theme.mix(_MIDDLE, _BEST if distress < 0.5 else _WORST, abs(2 * distress - 1))
        if self.chosen or self.hovered:
            backing = theme.ACCENT if self.chosen else theme.ACCENT_SOFT
            painter.box(self.rect, backing, radius=self.radius)
        expression = Expression(1 - 2 * distress, max(0.0, 2 * distress - 0.8), distress == 1)
        paint_face(painter, center, 30, expression, theme.CARD if self.chosen is False else fill)
