"""Small arrangements of widgets that several screens use."""

from bci.events import Origin
from game.engine import theme
from game.engine.ui import Badge, Canvas, Column, Icon, Image, Label, Row, Widget
from game.records import Patient
from game.screens import words
from game.therapy.level import Level


def facing(
    patient: Patient | None, theirs: Widget, other: Widget, *, gap: float = 20, usual: str = "left"
) -> Row:
    """Put what is for the patient on their seeing side, or on the `usual` one if they have none."""
    on_right = ((patient and patient.seeing_side) or usual) == "right"
    return Row(*((other, theirs) if on_right else (theirs, other)), gap=gap, align="stretch")


def level_picture(level: Level, patient: Patient) -> Image:
    """Return a level's whole cover. One that shows a right hand is mirrored for a left one."""
    one_hand = set(level.classes) <= {"close", "open", "wrist"}
    mirrored = one_hand and patient.side == "left"
    return Image(words.cover(level), mirrored=mirrored, whole=16 / 9)


def captioned(icon: str, caption: str, value: str, trailing: Widget | None = None) -> Widget:
    """An icon beside a value, with what the value is above it."""
    text = Column(
        Label(caption, theme.SMALL, color=theme.MUTED, max_lines=1),
        Label(value, theme.STRONG, max_lines=2),
        gap=0,
    )
    return Row(Icon(icon, 34, color=theme.ACCENT), text.sized(grow=1), trailing)


def figure(value: str, caption: str) -> Widget:
    """A large number over its meaning."""
    return Column(
        Label(value, theme.TITLE, align="center"),
        Label(caption, theme.SMALL, color=theme.MUTED, align="center"),
        gap=0,
    ).sized(grow=1)


def mark_legend(text: str) -> Widget:
    """Says what the tick on a `ProgressBar` stands for."""
    tick = Canvas(lambda painter, rect: painter.box(rect, theme.INK)).sized(3, 20)
    return Row(tick, Label(text, theme.SMALL, color=theme.MUTED), gap=8, justify="end")


def origin_badge(origin: Origin | str) -> Widget:
    return Badge(words.origin_title(origin), icon=words.origin_icon(origin), tone="accent")
