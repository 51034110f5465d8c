"""What the patient is to do in the signal check, shown large and acted out by a face."""

from bci.language import N_, _
from bci.signal.quality.guided import Step
from game.engine import theme
from game.engine.ui import Canvas, Card, Label, Painter, ProgressBar, Rect
from game.screens.faces import Expression, paint_face

_ASKS: dict[Step, str] = {
    "still": N_("Keep still, eyes open."),
    "blink": N_("Blink hard a few times."),
    "jaw": N_("Clench your jaw."),
    "eyes_closed": N_("Close your eyes until the sound."),
}
_CALM = Expression(smile=0.25)
_ACTED: dict[Step, Expression] = {
    "still": _CALM,
    "blink": Expression(worry=-0.4, eyes_shut=True),
    "jaw": Expression(teeth=True),
    "eyes_closed": Expression(smile=0.25, eyes_shut=True),
}
_BLINK_S = 1.2


class Prompt(Card):
    def __init__(self, text_size: float) -> None:
        self._step: Step = "still"
        self._words = Label("", theme.HEADING.times(text_size * 1.15), align="center")
        self._bar = ProgressBar().sized(height=20)
        super().__init__(Canvas(self._paint_face).sized(grow=1), self._words, self._bar, gap=12)

    def show(self, step: Step, progress: float) -> None:
        self._step, self._words.text, self._bar.value = step, _(_ASKS[step]), progress

    def _paint_face(self, painter: Painter, area: Rect) -> None:
        (x, y), radius = area.center, min(area.width / 3.4, area.height / 2.05)
        between_blinks = self._step == "blink" and painter.time_s % _BLINK_S > _BLINK_S / 2.5
        painter.animating |= self._step == "blink"
        expression = _CALM if between_blinks else _ACTED[self._step]
        paint_face(painter, (x, y), radius, expression, theme.WARN_SOFT)
        for side in (-1, 1):
            beside, size = x + side * 1.32 * radius, 0.42 * radius
            if self._step == "jaw":
                painter.icon("down", (beside, y + 0.2 * radius), size, theme.ACCENT)
                painter.icon("up", (beside, y + 0.66 * radius), size, theme.ACCENT)
            elif self._step == "blink":
                arrow = "up" if between_blinks else "down"
                painter.icon(arrow, (beside, y - 0.15 * radius), size, theme.ACCENT)
        if self._step == "eyes_closed":
            painter.icon("sound", (x + 1.38 * radius, y), 0.5 * radius, theme.ACCENT)
