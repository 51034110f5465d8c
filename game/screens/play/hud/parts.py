"""The small widgets and pictograms that the HUD is made of."""

from collections.abc import Callable
from functools import partial

from game.engine import theme
from game.engine.ui import Button, Image, Label, Painter, Point, Rect, Row, Widget, arc
from game.scenes.central_sign import sign_picture

PILL_HEIGHT = 56

text = partial(Label, color=theme.CARD)


class HudButton(Button):
    """A button over the game.

    For the mouse alone, since the keys are the game's. It acts as the button goes down.
    """

    focusable = False

    @property
    def takes_pointer(self) -> bool:
        return True

    def on_press(self, point: Point) -> None:
        if self.action:
            self.action()

    def on_click(self, point: Point) -> None:
        pass


class Part(Row):
    """A piece of the HUD that is made again only when what `watch` returns has changed."""

    def __init__(self, watch: Callable[[], object], make: Callable[[], Widget | None]) -> None:
        super().__init__()
        self._watch, self._make = watch, make
        self._seen: object = self

    def sync(self) -> bool:
        """Return whether it changed."""
        if (now := self._watch()) == self._seen:
            return False
        self._seen = now
        self.set_children(self._make())
        self.visible = bool(self.children)
        return True


class Pictogram(Widget):
    """Calls `draw(painter, rect)`. Unlike a `Canvas` it is not clipped, so it also shows in VR."""

    def __init__(self, draw: Callable[[Painter, Rect], object]) -> None:
        self._draw = draw

    def paint(self, painter: Painter) -> None:
        self._draw(painter, self.rect)


def pill(*children: Widget | None, gap: float = 10) -> Row:
    """Return a rounded dark panel, which grows with what is in it."""
    strut = Widget().sized(0, PILL_HEIGHT - 12)
    row = Row(strut, Row(*children, gap=gap), gap=0, pad=(20, 6), fill=theme.GLASS)
    row.radius = PILL_HEIGHT / 2
    return row


def sign(name: str, side: str, size: float) -> Widget:
    """Return one of the scenes' signs. One for a single hand shows that of `side`."""
    return Image(sign_picture(name, side), radius=size / 2).sized(size, size)


def eye(size: float) -> Widget:
    """Return the pictogram for "watch"."""

    def draw(painter: Painter, rect: Rect) -> None:
        (x, y), unit = rect.center, size / 24
        lids = [
            *arc((x, y + 7 * unit), 13 * unit, 213, 327),
            *arc((x, y - 7 * unit), 13 * unit, 33, 147),
        ]
        painter.polygon(lids, theme.CARD)
        painter.circle((x, y), 4.6 * unit, theme.ACCENT)
        painter.circle((x, y), 2.2 * unit, theme.INK)

    return Pictogram(draw).sized(size, size)


def imagining(size: float, thought: tuple[str, str] | None = None) -> Widget:
    """Return the pictogram for "imagine": a person and a thought bubble.

    `thought` is the name and the side of the sign in the bubble.
    """

    def draw(painter: Painter, rect: Rect) -> None:
        unit = size / 24

        def at(x: float, y: float) -> Point:
            return rect.x + x * unit, rect.y + y * unit

        painter.circle(at(6, 12.5), 3.8 * unit, theme.CARD)
        painter.polygon(arc(at(6, 23.5), 6 * unit, 180, 360), theme.CARD)
        painter.circle(at(11, 8.4), 0.8 * unit, theme.GOLD)
        painter.circle(at(13.6, 7.2), 1.2 * unit, theme.GOLD)
        painter.circle(middle := at(26, 11), 10.5 * unit, theme.GOLD)
        if thought:
            area = Rect(*middle, 0, 0).inset(-9.5 * unit)
            painter.image(sign_picture(*thought), area, radius=9.5 * unit)
        else:
            for offset in (-4.5, 0, 4.5):
                painter.circle(at(26 + offset, 11), 1.4 * unit, theme.INK)

    return Pictogram(draw).sized(size * 37 / 24, size)
