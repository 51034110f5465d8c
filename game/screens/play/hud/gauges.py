"""The HUD's pieces that show where an activity stands, and what each signal gives."""

from collections.abc import Sequence

from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Icon, Image, Painter, ProgressBar, Rect, Row, Widget
from game.screens.play.activity import ActivityState
from game.screens.play.hud.parts import Pictogram, imagining, pill, sign, text
from game.screens.play.state import PlayState
from game.screens.worlds import activity_picture

_MARK_STEP = 19
_STEPS = 12
"""A gauge moves in so many steps, so that it is not laid out again in every frame."""


def marks(hits: Sequence[bool], count: int, *, dot_radius: float) -> Widget:
    """Return `count` marks: a tick for a hit, a dot for another try, a ring for one to come."""

    def draw(painter: Painter, rect: Rect) -> None:
        for index in range(count):
            center = rect.x + (index + 0.5) * _MARK_STEP, rect.center[1]
            if index >= len(hits):
                painter.ring(center, 6.5, theme.PALE, width=1.5)
            elif hits[index]:
                painter.circle(center, 8, theme.GOLD)
                painter.icon("check", center, 13, theme.INK)
            else:
                painter.circle(center, dot_radius, theme.PALE)

    return Pictogram(draw).sized(count * _MARK_STEP, 16)


def activity_panel(state: ActivityState) -> Widget | None:
    """Return the activity's picture beside its next step, and a mark for each movement."""
    if (activity := state.activity) is None:
        return None
    picture = Image(activity_picture(activity), radius=10).sized(68, 51)
    words = text(_(state.part.name) if state.part else activity.title, theme.SMALL_STRONG)
    steps = marks(tuple(state.made), len(state.parts), dot_radius=6).sized(height=18)
    return pill(picture, Column(words, steps, gap=1, align="start").sized(10 * _MARK_STEP))


def signal_levels(state: PlayState) -> tuple[float, ...]:
    """Return the levels that `signal_gauges` shows: the muscle's, after the brain's with both."""
    evidence = state.evidence
    if state.calibration or state.focus not in ("muscle", "both"):
        return ()
    if state.focus == "both":
        parts = evidence.parts if evidence and state.cued_now else {}
        levels = [parts.get("motor", 0.0), parts.get("muscle", 0.0)]
    else:
        levels = [evidence.effort if evidence else 0.0]
    return tuple(round(_STEPS * min(1.0, level)) / _STEPS for level in levels)


def signal_gauges(state: PlayState, side: str) -> Widget | None:
    """Return a gauge for the muscles' effort or, with both focuses, one for each of the two."""
    if not (levels := signal_levels(state)):
        return None
    both = len(levels) == 2
    limb = sign(state.movement or "close", side, 36)
    rows = [(limb, _("Muscle") if both else _("Effort"), levels[-1])]
    if both:
        rows.insert(0, (imagining(24), _("Brain"), levels[0]))
    return pill(Column(*(_gauge(*row, ticked=both) for row in rows), gap=4, pad=(0, 4)))


def _gauge(picture: Widget, title: str, level: float, *, ticked: bool) -> Widget:
    bar = ProgressBar(level, color=theme.GOLD, track=theme.MUTED).sized(150, 12)
    tick = Icon("check", 22, color=theme.GOLD) if ticked and level >= 1 else Widget().sized(22)
    return Row(picture, Column(text(title, theme.SMALL), bar, gap=0), tick, gap=8)
