"""What the patient is told of a game or a day: what they did, and never what they missed."""

from collections.abc import Sequence

from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Icon, Image, Label, Row, Widget
from game.records import SessionSummary
from game.screens.words import decimal
from game.screens.worlds.pictures import activity_picture
from game.therapy.activities import ACTIVITIES

_MOST_PICTURES = 4


def deeds_panel(sessions: Sequence[SessionSummary], *, large: bool = False) -> Widget | None:
    """Return the activities that some games finished, and their personal bests."""
    ids = (id for session in sessions for id in session.tally.keepsakes.get("finished", ()))
    finished = [ACTIVITIES[id] for id in dict.fromkeys(ids) if id in ACTIVITIES]
    cards = [
        Column(
            Image(
                activity_picture(activity),
                aspect=4 / 3,
            ),
            Label(activity.title, theme.SMALL, align="center", max_lines=2),
            gap=2,
        ).sized(min(300, 680 / len(finished[-_MOST_PICTURES:])) if large else 124)
        for activity in finished[-_MOST_PICTURES:]
    ]
    bests = {
        measure: value
        for session in sessions
        if not session.suspect
        for measure, value in session.tally.keepsakes.get("bests", {}).items()
    }
    lines = [best_line(measure, value) for measure, value in list(bests.items())[:2]]
    if not (cards or lines):
        return None
    heading = Label(_("Activities finished"), theme.SMALL, color=theme.MUTED, align="center")
    return Column(
        heading if cards else None,
        Row(*cards, align="start", justify="center", gap=12),
        *lines,
        gap=6,
    )


def best_line(measure: str, value: float) -> Widget:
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
