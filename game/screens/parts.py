"""Small arrangements of widgets that several screens use."""

from bci.events import Origin
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Canvas,
    Card,
    Column,
    Hint,
    Icon,
    Image,
    Label,
    Row,
    Scroll,
    Widget,
)
from game.records import Patient
from game.screens import words
from game.therapy.level import Level


def continue_button(action: Action, *, enabled: bool = True) -> Button:
    """Return the main button that leads on, with the focus."""
    return Button(_("Continue"), action, kind="primary", icon="next", enabled=enabled).autofocus()


def scrolling_card(content: Widget, *, pad: float = 18) -> Card:
    """Return a card whose content scrolls inside it, so that the page around it does not."""
    return Card(Scroll(content).sized(height=100, grow=1), pad=pad)


def side_by_side(left: Widget, right: Widget) -> Row:
    """Return two cards at the same size."""
    return Row(left.sized(grow=1), right.sized(grow=1), align="stretch", gap=24)


def titled(title: str, line: str, *, max_lines: int | None = None) -> Widget:
    """Return a title over a pale line, as in a list's row or on a tile."""
    heading = Label(title, theme.STRONG, max_lines=max_lines)
    return Column(heading, Hint(line, max_lines=max_lines), gap=0)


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
    """Return an icon beside a value, with what the value is above it."""
    text = Column(
        Hint(caption, max_lines=1),
        Label(value, theme.STRONG, max_lines=2),
        gap=0,
    )
    return Row(Icon(icon, 34, color=theme.ACCENT), text.sized(grow=1), trailing)


def figure(value: str, caption: str) -> Widget:
    """Return a large number over its meaning."""
    return Column(
        Label(value, theme.TITLE, align="center"),
        Hint(caption, align="center"),
        gap=0,
    ).sized(grow=1)


def mark_legend(text: str) -> Widget:
    """Return the words that say what the tick on a `ProgressBar` stands for."""
    tick = Canvas(lambda painter, rect: painter.box(rect, theme.INK)).sized(3, 20)
    return Row(tick, Hint(text), gap=8, justify="end")


def origin_badge(origin: Origin | str) -> Widget:
    return Badge(words.origin_title(origin), icon=words.origin_icon(origin), tone="accent")
