"""How the patient feels, before a visit and after it, asked with faces. Each can be skipped."""

from abc import abstractmethod
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import Action, Card, Column, Hint, Icon, Label, Painter, Pressable, Row, Widget
from game.records.sessions.visits import AFTER, BEFORE, SCALE, Visit
from game.records.sessions.wellbeing import burden
from game.screens.clinic.notices import concern_notice
from game.screens.clinic.therapists import therapist_select
from game.screens.faces import Expression, paint_face
from game.screens.parts import facing
from game.screens.shell import AppScreen, Shell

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
    """The base of the two screens that ask. Each answer is stored as it is given."""

    def __init__(self, app: Shell, visit_id: int) -> None:
        super().__init__(app)
        self.visit_id = visit_id

    @property
    @abstractmethod
    def after(self) -> bool:
        """Whether it asks after the visit, and not before it."""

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
        return concern_notice(self.app.store, self.visit)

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
