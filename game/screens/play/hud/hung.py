"""Hangs widgets in the world, for as long as the stage has two eyes."""

from collections.abc import Callable

from game.engine.scene import Viewpoint
from game.engine.ui import Widget
from game.engine.ui.layer import Layer
from game.engine.view.board import Board
from game.engine.view.eyes import SideBySide
from game.screens.shell import Shell


def is_flat(app: Shell) -> bool:
    """Return False while the window is the patient's two eyes, and nothing may lie across it."""
    return not isinstance(app.stage.eyes, SideBySide)


class Hung:
    """A widget on a board in the scene.

    Call `update` in every frame. `sync` brings the widget up to date, and says if it changed.
    """

    def __init__(
        self, app: Shell, viewpoint: Viewpoint, widget: Widget, sync: Callable[[], bool]
    ) -> None:
        self._stage, self._sync, self._layer = app.stage, sync, Layer(app, widget)
        self._board: Board | None = None
        if app.stage.eyes:
            self._board = Board(app.stage.root, viewpoint, life_size=app.stage.immersive)
            self._board.paint(self._layer)

    def update(self) -> None:
        if self._stage.eyes is None:
            self.remove()
        elif self._board and self._sync():
            self._board.paint(self._layer)

    def remove(self) -> None:
        if self._board:
            self._board.remove()
        self._board = None
