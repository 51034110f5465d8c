"""The pictures that the patient chooses between."""

from collections.abc import Callable
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Image, Label, Painter, Point, Row, Widget, enlarged
from game.screens.play.activity import A_SURPRISE, ActivityState
from game.screens.worlds import activity_picture, find_picture, surprise_picture
from game.therapy.activities import ACTIVITIES
from game.therapy.worlds import world_of

_WIDTH = 290
_NARROW = 222
_VEIL = theme.rgb("#13262b", 0.6)


def option_title(state: ActivityState, option: str) -> str:
    return _option(state, option)[1]


def choice_cards(
    state: ActivityState,
    choose: Callable[[str], object] | None,
    *,
    text_size: float,
    narrow: bool,
) -> Widget | None:
    """Return a card for each option on offer. Without `choose` they only show the choice."""
    if (offer := state.offer) is None:
        return None
    cards = []
    for number, option in enumerate(offer.options):
        picture, title = _option(state, option)
        lit = option == state.chosen if state.chosen else number == offer.lit
        label = Label(title, theme.STRONG, align="center", max_lines=3)
        card = _Card(picture, enlarged(label, 1 + (text_size - 1) / (1 + narrow)))
        card.lit, card.chosen = lit, bool(state.chosen)
        card.action = partial(choose, option) if choose and not state.chosen else None
        cards.append(card.sized(_NARROW if narrow else _WIDTH).named(f"choose {option}"))
    return Row(*cards, gap=24, align="stretch", pad=12)


def _option(state: ActivityState, option: str) -> tuple[Widget, str]:
    if state.offer and state.offer.kind == "activity" and (activity := ACTIVITIES.get(option)):
        return Image(activity_picture(activity), aspect=4 / 3), activity.title
    world = world_of(state.level.game) if state.level else None
    if world and (find := next((f for f in world.by_effort if f.id == option), None)):
        return Image(find_picture(world, find), aspect=4 / 3), find.title
    return surprise_picture(), _(A_SURPRISE)


class _Card(Column):
    """One option's card, framed while it is lit. It takes no keys, since they are the game's."""

    lit = chosen = False
    action: Callable[[], object] | None = None

    def __init__(self, picture: Widget, label: Widget) -> None:
        super().__init__(picture, label, gap=8, pad=10)

    @property
    def takes_pointer(self) -> bool:
        return self.action is not None

    def on_press(self, point: Point) -> None:
        if self.action:
            self.action()

    def paint(self, painter: Painter) -> None:
        if self.lit:
            painter.box(self.rect.inset(-13), theme.INK, radius=theme.CARD_RADIUS + 13)
            painter.box(self.rect.inset(-10), theme.GOLD, radius=theme.CARD_RADIUS + 10)
        painter.box(self.rect, theme.CARD, radius=theme.CARD_RADIUS)

    def draw(self, painter: Painter) -> None:
        super().draw(painter)
        if self.chosen and not self.lit:
            painter.box(self.rect, _VEIL, radius=theme.CARD_RADIUS)
        elif self.lit:
            mark = self.rect.center[0], self.rect.bottom + 20
            painter.circle(mark, 26, theme.INK)
            painter.circle(mark, 23, theme.GOLD)
            painter.icon("check" if self.chosen else "up", mark, 30, theme.INK)
