"""What the patient is told of a game or a day: what they did, and never what they missed."""

from collections.abc import Sequence

from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Hint, Icon, Image, Label, Row, Widget
from game.records import SessionSummary
from game.screens.words import decimal
from game.screens.worlds.pictures import activity_picture
from game.therapy.activities import ACTIVITIES

_NARROWEST, _GAP = 135, 10
_HEIGHT_SHARE = 0.2


def deeds_panel(
    sessions: Sequence[SessionSummary], *, width: float, text_size: float
) -> Widget | None:
    """Return the last activities that some games finished, and their personal bests.

    It shows as many as fit into `width` once its text is enlarged by `text_size`.
    """
    ids = (id for session in sessions for id in session.tally.keepsakes.get("finished", ()))
    finished = [ACTIVITIES[id] for id in dict.fromkeys(ids) if id in ACTIVITIES]
    finished = finished[-max(1, int(width // (_NARROWEST * text_size))) :]
    bests = {
        measure: value
        for session in sessions
        if not session.suspect
        for measure, value in session.tally.keepsakes.get("bests", {}).items()
    }
    lines = [_best_line(*best) for best in list(bests.items())[: 1 if text_size > 1 else 2]]
    if not (finished or lines):
        return None
    cards = (
        Column(
            Image(activity_picture(activity)).sized(height=_HEIGHT_SHARE * width / text_size),
            Label(activity.title, theme.SMALL, align="center", max_lines=2),
            gap=2,
        ).sized(min(width / len(finished) - _GAP, width / 3))
        for activity in finished
    )
    heading = Hint(_("Activities finished"), align="center")
    pictures = Row(*cards, align="start", justify="center", gap=_GAP)
    return Column(heading if finished else None, pictures, *lines, gap=6)


def _best_line(measure: str, value: float) -> Widget:
    star = Icon("star", 30, color=theme.WARN, fill=theme.GOLD)
    return Row(star, Label(best_words(measure, value), theme.STRONG), justify="center", gap=8)


def best_words(measure: str, value: float) -> str:
    """Return what a personal best was."""
    match measure:
        case "hits":
            return _("Your most hits: {count} in 10").format(count=round(10 * value))
        case "run":
            return _("Your longest run: {count} in a row").format(count=round(value))
        case "quickness":
            return _("Your quickest: {seconds} s").format(seconds=decimal(value))
    return _("Your best effort: {points} of 100").format(points=round(100 * value))
