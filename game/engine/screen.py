"""One screen of the app."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Generic, TypeVar

from game.engine.ui import Action, Widget
from game.engine.ui.layer import Layer

if TYPE_CHECKING:
    from game.engine.app import App

A = TypeVar("A", bound="App")


class Screen(ABC, Generic[A]):
    """Keeps its state in attributes, and makes its widgets from them in `build`."""

    for_patient = False
    """Whether the patient reads it, and not the therapist. It is shown in its reader's language."""

    def __init__(self, app: A) -> None:
        self.app = app
        self.layer = Layer(app, Widget())

    @abstractmethod
    def build(self) -> Widget:
        """Return the widgets. It is called when the screen comes to the top, and by `refresh`."""

    def refresh(self) -> None:
        """Build again. The focus and the scrolling stay where they were."""
        self.layer.replace(self.build())

    def on_enter(self) -> None:
        """Called when the screen comes to the top, for the first time or again, before `build`."""

    def on_leave(self) -> None:
        """Called when another screen covers this one, and before it closes."""

    def on_close(self) -> None:
        """Called when the screen leaves the stack for good, also when the app closes."""

    def update(self, dt_s: float) -> None:
        """Called at the start of each frame while on top, also under a dialog."""

    def watch(self, dt_s: float) -> None:
        """Called in each frame once the keys are read, even under another screen."""

    def hear_key(self, key: str) -> None:
        """Hear each key that goes down or repeats, even under a dialog or another screen.

        It is for stop keys and the like, which do no harm when they act twice.
        """

    def intercept(self, key: str) -> bool:
        """See each key and gamepad button before the widgets do. Return whether it was used."""
        return False

    def back(self) -> None:
        """Answer Esc or a Back button."""
        self.app.pop()

    def confirm_quit(self, proceed: Action) -> None:
        """Call `proceed` to let the window close. Ask first where something is under way."""
        proceed()
