"""The parts with which other screens show a world. Each works by its pictures alone."""

from bci.language import _
from game.engine import theme
from game.engine.ui import Action, Badge, Column, Hint, Image, Label, ProgressBar, Row, Tile, Widget
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Rect
from game.engine.ui.painter import Painter
from game.records import Patient
from game.screens.worlds.pictures import find_picture, own_world_picture, world_picture
from game.therapy.worlds import Find, Growth, World

_WRAPPING = theme.rgb("#d9564a")


class _FindImage(Image):
    """The picture of a find. One that took hits has a star."""

    def __init__(self, world: World, find: Find) -> None:
        super().__init__(find_picture(world, find), aspect=4 / 3)
        self._rare = any(find == each for _hits, each in world.by_hits)

    def paint(self, painter: Painter) -> None:
        super().paint(painter)
        if self._rare:
            corner = Rect(self.rect.right - 46, self.rect.y + 6, 40, 40).center
            painter.circle(corner, 19, theme.CARD)
            painter.icon("star", corner, 28, theme.WARN, fill=theme.GOLD)


class _Parcel(Widget):
    """A wrapped parcel, for a find that is kept secret. One that takes hits has a star."""

    def __init__(self, *, rare: bool) -> None:
        self._rare = rare

    def natural_size(self, fonts: Fonts, room: float) -> tuple[float, float]:
        return room, room * 3 / 4

    def paint(self, painter: Painter) -> None:
        (x, y), unit = self.rect.center, self.rect.height / 24
        painter.box(self.rect, theme.ACCENT_SOFT, radius=theme.RADIUS)

        def box(left: float, top: float, width: float, height: float, color: theme.Color) -> None:
            area = Rect(x + left * unit, y + top * unit, width * unit, height * unit)
            painter.box(area, color, radius=0.6 * unit)

        for way in (-1, 1):
            painter.ring((x + way * 2.4 * unit, y - 6.6 * unit), 2.7 * unit, theme.GOLD, width=unit)
        paper = theme.ACCENT if self._rare else _WRAPPING
        box(-7, -0.6, 14, 10, paper)
        box(-8, -4.6, 16, 3.6, paper)
        box(-1.2, -4.6, 2.4, 14, theme.GOLD)
        if self._rare:
            painter.icon("star", (x, y + 4 * unit), 9 * unit, theme.CARD, fill=theme.GOLD)


def surprise_picture(*, rare: bool = False) -> Widget:
    """Return a 4:3 picture that stands for a find which is not told beforehand."""
    return _Parcel(rare=rare)


def find_card(world: World, find: Find, caption: str = "") -> Widget:
    """Return a find's picture over its name. It fills the width that it is given."""
    return Column(
        _FindImage(world, find),
        Label(find.title, theme.STRONG, align="center", max_lines=2),
        Hint(caption, align="center") if caption else None,
        gap=4,
    ).named(f"find {find.key}")


def coming_panel(world: World, growth: Growth) -> Widget:
    """Return what the next visit brings, over how far it is to the next find that takes hits.

    Only a find that the patient chose is named. The others are surprises.
    """
    wish = world.wished_for(growth)
    picture = _FindImage(world, wish) if wish else surprise_picture()
    rows = [_captioned(picture, _("Next time"), wish.title if wish else _("A surprise"))]
    if ahead := world.next_by_hits(growth):
        caption = _("Earned hits to go: {count}").format(count=ahead[0])
        rows.append(_captioned(surprise_picture(rare=True), caption, _("Something rare")))
    return Column(*rows, justify="center")


def _captioned(picture: Widget, caption: str, title: str) -> Widget:
    lines = Hint(caption), Label(title, theme.STRONG)
    return Row(picture.sized(132), Column(*lines, gap=0).sized(grow=1), gap=12)


def world_card(
    world: World, growth: Growth, on_open: Action, *, patient: Patient | None = None
) -> Widget:
    """Return the world's picture over its name and its count of finds.

    The picture takes the height that is left, so give the card a height or let it grow.
    """
    count = _("Found: {count}").format(count=len(world.found(growth)))
    title = Label(world.title, theme.HEADING, max_lines=1).sized(grow=1)
    picture = own_world_picture(world, growth, patient) if patient else world_picture(world, growth)
    parts = (
        Image(picture).sized(grow=1),
        Row(title, Badge(count, tone="accent"), pad=(8, 0)),
        Column(ProgressBar(growth.visits / len(world.by_effort)), pad=(8, 4)),
    )
    return Tile(*parts, action=on_open, pad=12).named(f"world {world.game}")
