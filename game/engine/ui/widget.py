"""What all widgets share. Setting a public attribute redraws the widget."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Self

from game.engine import theme
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.painter import Painter

if TYPE_CHECKING:
    from game.engine.ui.layer import Layer

Action = Callable[[], object]
Size = tuple[float, float]
_COMPARABLE = (str, int, float, type(None), theme.TextStyle)
_QUIET = frozenset({"rect", "parent"})


class Widget:
    """A rectangle on screen, which may hold others.

    Subclasses override `natural_size`, `place_children`, `paint` and the `on_` methods.
    """

    parent: "Widget | None" = None
    children: tuple["Widget", ...] = ()
    rect = Rect(0, 0, 0, 0)
    visible = True
    enabled = True
    focusable = False
    wants_focus = False
    name = ""
    """Tells it apart where it shows no words: for focus across a refresh, and for tests."""
    grow = 0.0
    width: float | None = None
    height: float | None = None
    radius: float = theme.RADIUS
    _measured: tuple[Fonts, dict[float, Size]] | None = None
    _arranged: Fonts | None = None

    def __setattr__(self, name: str, value: object) -> None:
        unchanged = isinstance(value, _COMPARABLE) and _same(getattr(self, name, ()), value)
        object.__setattr__(self, name, value)
        if not (unchanged or name in _QUIET or name.startswith("_")):
            self.invalidate()

    def sized(
        self, width: float | None = None, height: float | None = None, *, grow: float = 0
    ) -> Self:
        """Fix a side, or take a share `grow` of the room left in the row or column."""
        self.width = self.width if width is None else width
        self.height = self.height if height is None else height
        self.grow = grow
        return self

    def autofocus(self, wanted: bool = True) -> Self:
        """Have the focus when the screen opens."""
        self.wants_focus = wanted
        return self

    def named(self, name: str) -> Self:
        self.name = name
        return self

    def set_children(self, *children: "Widget | None") -> None:
        """Replace the children. A None among them is left out, so that one can be conditional."""
        self.children = tuple(child for child in children if child is not None)
        for child in self.children:
            child.parent = self

    def invalidate(self) -> None:
        self._measured = self._arranged = None
        if self.parent is not None:
            self.parent.invalidate()

    @property
    def layer(self) -> "Layer | None":
        return self.parent.layer if self.parent else None

    @property
    def focused(self) -> bool:
        return (layer := self.layer) is not None and layer.active and layer.focus is self

    @property
    def pressed(self) -> bool:
        """The mouse button went down here, and is still down."""
        return self.layer is not None and self.layer.held is self

    @property
    def hovered(self) -> bool:
        return (layer := self.layer) is not None and layer.hover is self

    @property
    def shown_children(self) -> list["Widget"]:
        return [child for child in self.children if child.visible]

    def walk(self) -> Iterator["Widget"]:
        """This widget and those visible inside it, in reading order."""
        yield self
        for child in self.shown_children:
            yield from child.walk()

    def ancestors(self) -> Iterator["Widget"]:
        if self.parent is not None:
            yield self.parent
            yield from self.parent.ancestors()

    def words(self) -> str:
        """The text that this widget itself shows."""
        return ""

    def measure(self, fonts: Fonts, room: float) -> Size:
        """The size that it asks for, given `room` across."""
        if self._measured is None or self._measured[0] is not fonts:
            self._measured = fonts, {}
        known = self._measured[1]
        if room not in known:
            width, height = self.natural_size(fonts, room if self.width is None else self.width)
            known[room] = (
                width if self.width is None else self.width,
                height if self.height is None else self.height,
            )
        return known[room]

    def arrange(self, fonts: Fonts, rect: Rect) -> None:
        if self._arranged is not fonts or rect != self.rect:
            self.rect = rect
            self.place_children(fonts)
            self._arranged = fonts

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        sizes = [child.measure(fonts, room) for child in self.shown_children] or [(0, 0)]
        return max(size[0] for size in sizes), max(size[1] for size in sizes)

    def place_children(self, fonts: Fonts) -> None:
        for child in self.shown_children:
            child.arrange(fonts, self.rect)

    def draw(self, painter: Painter) -> None:
        if self.rect.bottom < painter.clip.y or self.rect.y > painter.clip.bottom:
            return
        self.paint(painter)
        for child in self.shown_children:
            child.draw(painter)
        if self.focusable and self.focused:
            self.paint_focus(painter)

    def paint(self, painter: Painter) -> None:
        """Draw what lies under the children."""

    def paint_focus(self, painter: Painter) -> None:
        painter.frame(self.rect.inset(-6), theme.FOCUS, radius=self.radius + 6, width=3.5)

    def at(self, point: Point) -> "Widget | None":
        """The innermost widget under `point`."""
        if not self.rect.contains(point):
            return None
        found = (child.at(point) for child in reversed(self.shown_children))
        return next((widget for widget in found if widget is not None), self)

    @property
    def takes_pointer(self) -> bool:
        return self.focusable and self.enabled

    def reveal(self, area: Rect) -> None:
        """Bring `area` into view, where this widget scrolls."""

    def on_key(self, key: str) -> bool:
        """Return whether the key was used. Those that are not go to the parent."""
        return False

    def on_text(self, text: str) -> None:
        """A character was typed while this had the focus."""

    def on_press(self, point: Point) -> None:
        """The mouse button went down here."""

    def on_drag(self, point: Point) -> None:
        """The mouse moved with its button down."""

    def on_click(self, point: Point) -> None:
        """The mouse button went down and up here."""

    def on_wheel(self, notches: int) -> bool:
        return False


def _same(old: object, new: object) -> bool:
    return isinstance(old, _COMPARABLE) and old == new
