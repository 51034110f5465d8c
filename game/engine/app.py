"""The app: a stack of screens with dialogs over them, and the loop that draws them."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from bci.computer.installation import blocked_advice
from bci.computer.plugins import blame
from bci.errors import BciError
from bci.language import _
from game.engine import theme
from game.engine.controllers import Controllers
from game.engine.controls import InputRouter
from game.engine.faults import log_fault
from game.engine.jobs import Jobs
from game.engine.keys import InputEvent, KeyEvent
from game.engine.screen import Screen
from game.engine.sound import Sounds
from game.engine.ui import (
    Action,
    Alert,
    Button,
    Column,
    Dialog,
    Label,
    Painter,
    ProgressBar,
    Widget,
)
from game.engine.ui.layer import Layer
from game.engine.view.quality import QualityGovernor
from game.engine.view.stage import Stage
from game.engine.window import Window

T = TypeVar("T")

_FRAME_S = 1 / 60
_LONGEST_STEP_S = 0.25
_REPAINT_S = 1.0
"""A still picture is drawn again this often, since a desktop may not keep what it covered."""
_TOAST_S = 4.0
_JOBS_AT_EXIT_S = 10.0


class App:
    """Owns the window and the devices, and runs the screen on top, one frame at a time."""

    def __init__(self, window: Window, *, fault_log: Path | None = None) -> None:
        self.window, self.fault_log = window, fault_log
        self.painter = Painter(window.output)
        self.quality = QualityGovernor(window.renderer)
        self.stage = Stage(window, self.quality)
        self.sounds = Sounds()
        self.controllers = Controllers(self._plugged)
        self.jobs = Jobs()
        self.router = InputRouter(self)
        self.screens: list[Screen[Any]] = []
        self.running = True
        self.strict = False
        """For tests: an unexpected exception is raised, not shown."""
        self.unattended = False
        """Nobody may be there to close a dialog, so every error is raised."""
        self.time_s = 0.0
        self._dialogs: list[tuple[Dialog, Layer]] = []
        self._toast: tuple[Layer, float] | None = None
        self._timers: list[tuple[float, Action]] = []
        self._dirty = True
        self._drawn: tuple[float, tuple[int, int]] = (0.0, (0, 0))

    @property
    def screen(self) -> Screen[Any]:
        return self.screens[-1]

    @property
    def dialog(self) -> Dialog | None:
        return self._dialogs[-1][0] if self._dialogs else None

    @property
    def top_layer(self) -> Layer:
        return self._dialogs[-1][1] if self._dialogs else self.screen.layer

    @property
    def layers(self) -> list[Layer]:
        """Return all the layers that are drawn, the lowest first."""
        toast = [self._toast[0]] if self._toast else []
        return [self.screen.layer, *(layer for _dialog, layer in self._dialogs), *toast]

    def push(self, screen: Screen[Any]) -> None:
        self._restack(len(self.screens), screen)

    def replace(self, screen: Screen[Any]) -> None:
        """Put `screen` in the place of the one on top."""
        self._restack(len(self.screens) - 1, screen)

    def pop(self) -> None:
        """Close the screen on top, unless it is the first."""
        if len(self.screens) > 1:
            self._restack(len(self.screens) - 1, None)

    def pop_to(self, screen: Screen[Any], *, then: Screen[Any] | None = None) -> None:
        """Close all that is above `screen`, and open `then` over it."""
        self._restack(self.screens.index(screen) + 1, then)

    def on_top(self, screen: Screen[Any]) -> None:
        """Hear that a screen has come to the top, before it is entered and built."""

    def show(self, dialog: Dialog) -> None:
        self.top_layer.move_pointer(None)
        self._dialogs.append((dialog, Layer(self, dialog)))

    def dismiss(self, dialog: Dialog) -> None:
        self._dialogs = [pair for pair in self._dialogs if pair[0] is not dialog]
        self.redraw()

    def confirm(
        self, title: str, text: str, yes: str, action: Action, *, danger: bool = False
    ) -> None:
        """Ask before an action is taken. The focus starts on Cancel."""
        agree = Button(yes, action, kind="danger" if danger else "primary")
        self.show(Dialog(title, text, buttons=[Button(_("Cancel")), agree]))

    def toast(self, text: str) -> None:
        """Show a short message for a few seconds."""
        pill = Column(Label(text, color=theme.CARD, max_lines=3), pad=(24, 12), fill=theme.INK)
        place = Column(pill, pad=(220, 100), align="center", justify="end")
        self._toast = Layer(self, place), self.time_s + _TOAST_S + len(text) / 30

    def show_error(self, error: Exception, *, then: Action | None = None) -> None:
        """Show a refusal as it is. Any other error is a fault, and is logged."""
        self._raise_if_unseen(error)
        if isinstance(error, BciError):
            title, text = _("That did not work"), str(error)
        elif cause := blocked_advice(error) or blame(error):
            title, text = _("That did not work"), cause
        else:
            title = _("Something went wrong")
            text = _("This is a fault in Intenta ({kind}). What was recorded is kept. Try again.")
            text = text.format(kind=type(error).__name__)
            if self.fault_log:
                log_fault(error, self.fault_log)
                text += "\n" + _("The details are in {path}.").format(path=self.fault_log)
        self.show(Alert(title, text, tone="warn", then=then))

    def run_in_background(
        self,
        work: Callable[[], T],
        on_done: Callable[[T], object] = lambda result: None,
        *,
        on_error: Callable[[Exception], object] | None = None,
        busy: str = "",
        bar: ProgressBar | None = None,
    ) -> None:
        """Run `work` on another thread, then a callback on this one. An error gets a dialog.

        With `busy`, a dialog of that title holds the screen meanwhile, with `bar` if one is given.
        """
        waiting = Dialog(busy, bar or ProgressBar(None), escapable=False, width=560)
        if busy:
            self.show(waiting)

        def finish(callback: Callable[[Any], object], value: object) -> None:
            self.dismiss(waiting)
            callback(value)

        failed = on_error or self.show_error
        self.jobs.start(work, lambda v: finish(on_done, v), lambda e: finish(failed, e))

    def after(self, delay_s: float, action: Action) -> None:
        self._timers.append((self.time_s + delay_s, action))

    def save_picture(self, path: Path) -> None:
        self.stage.refresh()
        self.draw()
        self.window.save(path)

    def click(self) -> None:
        self.sounds.play("click")

    def redraw(self) -> None:
        self._dirty = True

    def request_quit(self) -> None:
        """Close the app, unless a screen objects. They are asked from the top down."""

        def ask(screens: list[Screen[Any]]) -> None:
            if screens:
                screens[-1].confirm_quit(lambda: ask(screens[:-1]))
            else:
                self.quit()

        ask(list(self.screens))

    def quit(self) -> None:
        self.running = False

    def run(self) -> None:
        """Draw until `quit`. A still screen costs next to nothing."""
        self.frame(0.0)
        self.open_devices()
        last_s = time.perf_counter()
        while self.running and self.window.is_open:
            began_s = time.perf_counter()
            drew = self.frame(min(began_s - last_s, _LONGEST_STEP_S))
            last_s, spent_s = began_s, time.perf_counter() - began_s
            if self.stage.keeps_time and not self.stage.display_problem:
                continue
            if drew and self.stage.typical:
                self.quality.record(spent_s)
            time.sleep(max(0.0, _FRAME_S - spent_s))

    def open_devices(self) -> None:
        self.sounds.open()
        self.controllers.open()

    def frame(self, dt_s: float, *, draw: bool = True) -> bool:
        """Hear, update and draw once. Return whether anything was drawn."""
        self.time_s += dt_s
        self.window.listen()
        if not self.window.offscreen:
            with self._guard():
                self.router.point(self.window.pointer)
        for event in [*self.window.poll(), *map(KeyEvent, self.controllers.poll(self.time_s))]:
            self.send(event)
        for screen in list(self.screens):
            with self._guard():
                screen.watch(dt_s)
        due = [action for time_s, action in self._timers if time_s <= self.time_s]
        self._timers = [timer for timer in self._timers if timer[0] > self.time_s]
        for callback in [*self.jobs.take_finished(), *due]:
            with self._guard():
                callback()
        if self._toast and self.time_s > self._toast[1]:
            self._toast, self._dirty = None, True
        with self._guard(fatal=True):
            self.screen.update(dt_s)
        moving = self.stage.moving or self.stage.keeps_time
        stale = self.time_s - self._drawn[0] > _REPAINT_S or self.window.size != self._drawn[1]
        if draw and (self._dirty or stale or self.painter.animating or moving):
            self.draw()
            return True
        return False

    def send(self, event: InputEvent) -> None:
        with self._guard():
            self.lay_out()
            self.router.handle(event)

    def lay_out(self) -> None:
        self.painter.fit(*self.window.size)
        for layer in self.layers:
            layer.lay_out(self.painter.fonts, self.painter.bounds)

    def draw(self) -> None:
        if self._dirty or self.painter.animating or self.window.size != self._drawn[1]:
            with self._guard(fatal=True):
                self._paint()
        self.stage.prepare()
        self.window.render()
        self.stage.present()
        self._drawn = self.time_s, self.window.size

    def close(self) -> None:
        try:
            while self.screens:
                screen = self.screens.pop()
                screen.on_leave()
                screen.on_close()
            self.jobs.wait(_JOBS_AT_EXIT_S)
        finally:
            self.stage.close()
            self.sounds.close()
            self.controllers.close()
            self.window.close()

    def _paint(self) -> None:
        self.lay_out()
        self.painter.time_s = self.time_s
        self.painter.begin()
        for layer in self.layers:
            layer.active = layer is self.top_layer
            layer.draw(self.painter)
        self._dirty = False

    def _restack(self, keep: int, screen: Screen[Any] | None) -> None:
        self._dialogs.clear()
        self.redraw()
        if self.screens:
            self.screen.layer.move_pointer(None)
            self.screen.on_leave()
        self.painter.forget()
        while len(self.screens) > max(0, keep):
            self.screens.pop().on_close()
        if screen is not None:
            self.screens.append(screen)
        top = self.screen
        self.on_top(top)
        with self._guard(fatal=True):
            top.on_enter()
            if self.screen is top:
                top.refresh()

    def _plugged(self, connected: bool) -> None:
        self.toast(
            _("A gamepad or switch is connected.")
            if connected
            else _("A gamepad or switch was unplugged.")
        )

    @contextmanager
    def _guard(self, *, fatal: bool = False) -> Iterator[None]:
        """Run some work, and report a fault in it without ending the app.

        `fatal` work would fail again in every frame, so its screen is closed.
        """
        try:
            yield
        except Exception as error:
            self._raise_if_unseen(error)
            if fatal and len(self.screens) > 1:
                self.pop()
            elif fatal:
                self._dialogs.clear()
                self._halt(error)
                return
            self.show_error(error)

    def _raise_if_unseen(self, error: Exception) -> None:
        if self.unattended or (self.strict and not isinstance(error, BciError)):
            raise error

    def _halt(self, error: Exception) -> None:
        self.screens.pop().on_close()
        self.screens.append(_Halted(self))
        self.show_error(error, then=self.quit)


class _Halted(Screen[App]):
    """What is left when the first screen itself fails."""

    def build(self) -> Widget:
        return Widget()
