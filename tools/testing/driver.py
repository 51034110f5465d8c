"""Works the app as a user would, offscreen: for tests and for screenshots."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from game.engine.ui import Label, ListView, Point, Scroll, Widget
from game.engine.window import CloseEvent, KeyEvent, TextEvent, Window
from game.records import Store
from game.screens.shell import AppScreen, Shell


class _Blank(AppScreen):
    def build(self) -> Widget:
        return Widget()


@contextmanager
def driven_app(store: Store, size: tuple[int, int] = (1280, 720)) -> Iterator["Driver"]:
    """Yield an app on a blank screen. A fault is raised, and a refusal gets its dialog."""
    app = Shell(Window(offscreen=True, size=size), store)
    app.strict = True
    try:
        app.push(_Blank(app))
        yield Driver(app)
    finally:
        app.close()


class Driver:
    """Presses, clicks and reads an app. It is quick, since only `screenshot` renders."""

    def __init__(self, app: Shell) -> None:
        self.app = app

    def open(self, screen: AppScreen) -> None:
        self.app.push(screen)
        self.step()

    def step(self, dt_s: float = 1 / 30) -> None:
        self.app.frame(dt_s, draw=False)
        self.app.lay_out()

    def wait_until(self, condition: Callable[[], object], *, timeout_s: float = 120) -> None:
        deadline_s = time.monotonic() + timeout_s
        self.step()
        while not condition():
            if time.monotonic() > deadline_s:
                raise TimeoutError(f"still waiting, with this on screen: {self.texts()}")
            time.sleep(0.02)
            self.step()

    def wait_for(self, text: str, *, timeout_s: float = 120) -> None:
        self.wait_until(lambda: self.sees(text), timeout_s=timeout_s)

    def settle(self) -> None:
        """Wait for all background work."""
        self.wait_until(lambda: not self.app.jobs.busy)

    def press(self, *keys: str) -> None:
        """Press keys by Panda3D's names, such as `enter`, `escape`, `arrow_left`, `a` or `f1`."""
        for key in keys:
            self.app.send(KeyEvent(key))
            self.app.send(KeyEvent(key, down=False))
            self.step()

    def type(self, text: str) -> None:
        for character in text:
            self.app.send(TextEvent(character))
        self.step()

    def close_window(self) -> None:
        self.app.send(CloseEvent())
        self.step()

    def texts(self) -> list[str]:
        """Return the texts of the screen, its dialogs and the toast."""
        return [w.words() for layer in self.app.layers for w in layer.walk() if w.words()]

    def sees(self, text: str) -> bool:
        return any(text in shown for shown in self.texts())

    def find(self, text: str) -> Widget:
        """Return the control on top that is named or shows `text`. A whole match beats a part."""
        self.app.lay_out()
        widgets = list(self.app.top_layer.walk())
        found = [w for w in widgets if text in (w.name, w.words())]
        found += [w for w in widgets if text in w.words()]
        for widget in found:
            if any(w.focusable and w.enabled for w in (widget, *widget.ancestors())):
                return widget
        raise LookupError(f"no control shows {text!r} among {self.texts()}")

    def click(self, target: str | Widget) -> None:
        """Scroll to it and click it with the mouse."""
        widget = self.find(target) if isinstance(target, str) else target
        for ancestor in widget.ancestors():
            if isinstance(ancestor, Scroll):
                ancestor.reveal(widget.rect)
        self.app.lay_out()
        self.click_at(widget.rect.center)

    def click_at(self, point: Point) -> None:
        """Click a point that is given in design units."""
        scale = self.app.painter.fonts.scale
        self.app.router.point((point[0] * scale, point[1] * scale))
        self.press("mouse1")
        self.app.router.point(None)

    def activate(self, text: str) -> None:
        """Reach it with Tab and press Enter."""
        widget, layer = self.find(text), self.app.top_layer
        for _ in layer.controls():
            if layer.focus in (widget, *widget.ancestors()):
                self.press("enter")
                return
            self.press("tab")
        raise LookupError(f"Tab does not reach {text!r}")

    def resize(self, width: int, height: int) -> None:
        self.app.window.resize(width, height)
        self.step()

    def screenshot(self, path: Path) -> Path:
        self.app.save_picture(path)
        return path

    def overflows(self) -> list[str]:
        """Return each text that leaves its place or the window, or is broken inside a word."""
        self.app.lay_out()
        labels = (w for layer in self.app.layers for w in layer.walk() if isinstance(w, Label))
        return [label.text for label in labels if label.text and self._overflows(label)]

    def scrolls(self) -> bool:
        """Say whether some of the page or dialog on top is out of view."""
        return any(isinstance(w, Scroll) and w.hidden_height for w in self.app.top_layer.walk())

    def _overflows(self, label: Label) -> bool:
        fonts, rect = self.app.painter.fonts, label.rect
        if label.measure(fonts, rect.width)[1] > rect.height + 1:
            return True
        longest = max((fonts.width(word, label.style) for word in label.text.split()), default=0)
        is_path = "/" in label.text or "\\" in label.text
        if label.max_lines is None and not is_path and longest > rect.width + 1:
            return True
        for holder in label.ancestors():
            if isinstance(holder, Scroll | ListView):
                rect = rect._replace(y=holder.rect.y, height=0)
            room = holder.rect.inset(-1.5)
            if not (room.contains(rect[:2]) and room.contains((rect.right, rect.bottom))):
                return True
        return False
