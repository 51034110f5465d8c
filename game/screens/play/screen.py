"""Runs a session on screen, and takes the therapist's and the player's keys."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from bci.bus import Bus
from bci.events import DECODED_ORIGINS, Event, Origin, OutputChanged
from bci.language import N_, _
from game.engine.awake import AwakeDisplay
from game.engine.controllers import PAD
from game.engine.scene import SceneSetup
from game.engine.ui import Action, Button, Column, Dialog, Stack, Widget
from game.engine.ui.layout import Align
from game.records import SessionSummary
from game.records.progress import Scoreboard
from game.screens import keymap
from game.screens.play.device import DeviceControls
from game.screens.play.hud.buttons import command_buttons
from game.screens.play.hud.parts import Part
from game.screens.play.hud.strip import Strip
from game.screens.play.instructions import asked, instructions_of
from game.screens.play.pauses import BreakDialog, PauseActions, pause_dialog
from game.screens.play.view import SessionView, preload_view, scene_setup
from game.screens.shell import AppScreen, Shell

if TYPE_CHECKING:
    from game.session import Session

Finished = Callable[["Session", SessionSummary], object]
_ENDING_S = 30.0
_BREAK = object()
_KEPT = N_("What was played so far is kept.")


def start_session(app: Shell, make: Callable[[Bus], "Session"], on_done: Finished) -> None:
    """Make the session off the main thread, then push its screen. A refusal gets a dialog."""
    app.run_in_background(
        lambda: get_ready(app, make),
        lambda ready: app.push(SessionScreen(app, ready[0], on_done, ready[1])),
        busy=_("Getting ready"),
    )


def get_ready(app: Shell, make: Callable[[Bus], "Session"]) -> tuple["Session", SceneSetup]:
    """In a background job, make the session and load its scene."""
    session = make(Bus())
    try:
        setup = _setup_for(app, session)
        preload_view(app, session.plan.level, setup)
    except BaseException:
        _end(session)
        raise
    if app.jobs.closing:
        _end(session)
    return session, setup


def _end(session: "Session") -> None:
    """End a session that will get no screen, so that its record and its outputs are closed."""
    session.stop()
    session.start()
    session.join(_ENDING_S)


def _setup_for(app: Shell, session: "Session") -> SceneSetup:
    plan = session.plan
    return scene_setup(
        app,
        plan.level,
        app.store.patients.get(plan.patient),
        calibration=plan.kind == "calibration",
        seed=plan.seed or session.id,
        visit_id=plan.visit_id,
    )


class SessionScreen(AppScreen):
    """Starts `session`, and calls `on_done` once it has ended and is stored."""

    for_patient = True

    def __init__(
        self, app: Shell, session: "Session", on_done: Finished, setup: SceneSetup | None = None
    ) -> None:
        super().__init__(app)
        self.session, self._on_done, self._setup = session, on_done, setup
        self._frames = 0
        self._started = self._finished = self._stopping = self._hidden = False
        self._question: Dialog | None = None
        self._shown: tuple[object, Dialog] | None = None
        self._display_problem = ""
        self._device = DeviceControls(app, session, self._put)
        with app.to_therapist():
            self._stop_button = self._device.stop_button()
        self._awake = AwakeDisplay()
        self._unsubscribe = session.bus.subscribe(Event, self._show, queued=True)

    @cached_property
    def view(self) -> SessionView:
        plan = self.session.plan
        view = SessionView(
            self.app,
            plan.level,
            self.app.store.patients.get(plan.patient),
            calibration=plan.kind == "calibration",
            assisted=plan.assisted,
            setup=self._setup or _setup_for(self.app, self.session),
        )
        view.state.origin, view.state.attempt = self.session.origin, bool(plan.attempt)
        return view

    @cached_property
    def _strip(self) -> Strip:
        session, model = self.session, self.session.model
        level, suspect = session.plan.level, bool(model and model.verdict.get("suspect"))
        return Strip(
            self.view.state,
            Scoreboard(
                level.classes, alternating=level.trials.order == "alternate", suspect=suspect
            ),
            lambda: session.electrodes,
            keymap.first_key("signal", self.app.settings.key_map)[0],
        )

    @cached_property
    def _buttons(self) -> Part:
        session, view = self.session, self.view

        def press(name: str | None) -> None:
            session.press(name, "mouse") if name else session.press_cued("mouse")

        level, settings = session.plan.level, self.app.settings
        return command_buttons(level, view.state, settings, press, text_size=view.text_size)

    def on_enter(self) -> None:
        self.app.stage.visible, self._shown = True, None

    def on_leave(self) -> None:
        self.app.stage.visible = False

    def on_close(self) -> None:
        """However the screen goes, the session is stopped and kept."""
        self._unsubscribe()
        self.session.stop()
        self._start()
        self._awake.release()
        self.session.join(_ENDING_S)
        if "view" in vars(self):
            self.view.close()

    def build(self) -> Widget:
        self._sync_controls(0.0)
        hud = self.view.hud(on_pause=self.back, on_choose=self.session.choose, foot=self._buttons)
        # The stop button keeps off the picture or, where that fills the window, off the arm in it.
        edge: Align = "end" if (self.view.side or self.view.hand_side) == "left" else "start"
        stop = Column(self._stop_button, align=edge, justify="end", pad=(16, 96))
        return Column(Stack(hud, stop).sized(grow=1), self._strip, gap=0)

    def update(self, dt_s: float) -> None:
        # The first frame of a scene is slow, so the session waits for it.
        self._frames += 1
        if self._frames == 2:
            self._start()
            if self.session.notes:
                self.app.toast(" ".join(self.session.notes))
            if not self.app.window.offscreen:
                self._awake.hold()
            if self.session.outputs.can_move and self.session.plan.arm == "no":
                self._device.offer_arming()
        if (problem := self.app.stage.display_problem) != self._display_problem:
            self._display_problem = problem
            if problem:
                self.session.pause("display", problem)
        ended = self._started and self.session.join(0)
        self.session.bus.drain()
        self.view.update(dt_s)
        self._sync_controls(dt_s)
        self._sync_dialog()
        if ended and not self._finished:
            self._finished = True
            self._on_done(self.session, self.app.store.sessions.get(self.session.id))
            if self.session.error:
                self.app.show_error(self.session.error)

    def watch(self, dt_s: float) -> None:
        with self.app.to_therapist():
            self._device.watch()
        hidden, plan = self.app.window.hidden, self.session.plan
        # A level with no cues may be driving another program, which the player looks at instead.
        needs_eyes = not (plan.level.self_paced and plan.outputs) or self.session.outputs.can_move
        if hidden and not self._hidden and needs_eyes:
            self.session.pause()
        self._hidden = hidden

    def hear_key(self, key: str) -> None:
        action = keymap.action_for(key, (), self.app.settings.key_map)
        if action == "disarm":
            self._device.stop()
        elif action == "recentre" and self.app.stage.eyes:
            self.app.stage.eyes.recentre()

    def intercept(self, key: str) -> bool:
        classes = self.session.plan.level.classes
        action = keymap.action_for(key, classes, self.app.settings.key_map)
        origin: Origin = "gamepad" if key.startswith(PAD) else "keyboard"
        if self._choose_by_key(key, action) or action is None:
            return True
        if action in classes:
            self.session.press(action, origin)
        elif action == "switch" and self.app.settings.single_switch:
            self.session.press_cued("switch")
        elif action == "switch" and len(classes) == 1:
            self.session.press(classes[0], origin)
        elif action == "pause":
            self.back()
        elif action == "signal" and not self._by_hand:
            self.app.change_settings(strip=not self.app.settings.strip)
        elif action == "keyboard" and self._actions.use_keyboard:
            self._ask_keyboard()
        return True

    def _choose_by_key(self, key: str, action: str | None) -> bool:
        """Take the lit picture with the switch, or any by its number, even with a headset on."""
        if (offer := self.view.state.doing.offer) is None:
            return False
        numbered = {str(number + 1): option for number, option in enumerate(offer.options)}
        if action is None and key in numbered:
            self.session.choose(numbered[key])
        elif action == "switch" and offer.lit is not None:
            self.session.choose(offer.options[offer.lit])
        return action in (None, "switch")

    def back(self) -> None:
        self.session.pause()

    def confirm_quit(self, proceed: Action) -> None:
        if self.app.screen is not self:
            self.app.pop_to(self)
        self._ask(N_("Quit Intenta?"), _KEPT, N_("Quit"), proceed)

    @property
    def _by_hand(self) -> bool:
        return self.view.state.origin not in DECODED_ORIGINS

    @property
    def _actions(self) -> PauseActions:
        playing, eeg = self.session.plan.kind == "play", not self._by_hand
        armed, fixed = bool(self.view.state.outputs), playing and not self.session.learning
        can_arm = self.session.outputs.can_move and not armed
        return PauseActions(
            resume=self._resume,
            stop=self._ask_stop,
            check_signal=self._check_signal if eeg else None,
            use_keyboard=self._ask_keyboard if eeg and playing and not self.app.at_home else None,
            excuse_electrodes=None if fixed else partial(self.session.resume, "electrode"),
            arm=self._device.offer_arming if can_arm else None,
            disarm=self._device.stop if armed else None,
        )

    def _start(self) -> None:
        if not self._started:
            self._started = True
            self.session.start()

    def _show(self, event: Event) -> None:
        self.view.show(event)
        self._strip.hear(event)
        if isinstance(event, OutputChanged):
            with self.app.to_therapist():
                self._device.hear(event)
            if self._shown and not self._question:
                self.app.dismiss(self._shown[1])
                self._shown = None

    def _sync_controls(self, dt_s: float) -> None:
        state = self.view.state
        self._buttons.sync()
        self._buttons.visible = self._by_hand and not (state.break_left_s or state.doing.offer)
        watched = self.app.settings.strip and not self.app.at_home
        self._strip.visible = watched and self.view.flat and not self._by_hand
        with self.app.to_therapist():
            self._strip.update(dt_s)
        self._stop_button.visible = bool(state.outputs) and not state.break_left_s

    def _sync_dialog(self) -> None:
        """One dialog at a time: a question, else the pause, else the break."""
        state = self.view.state
        wanted = self._question or state.pause or (_BREAK if state.break_left_s else None)
        wanted = None if self._stopping else wanted
        if self._shown and self._shown[0] is not wanted:
            self.app.dismiss(self._shown[1])
            self._shown = None
        if wanted and not self._shown:
            self._shown = wanted, self._make_dialog()
            self.app.show(self._shown[1])

    def _make_dialog(self) -> Dialog:
        state, plan = self.view.state, self.session.plan
        if self._question:
            return self._question
        if state.pause:
            task = asked(*plan.level.classes, attempt=state.attempt)
            more = instructions_of(plan.level, attempt=state.attempt)
            text = f"{task}. {more}".strip() if plan.kind == "play" else ""
            with self.app.to_therapist():
                return pause_dialog(
                    state.pause,
                    self._actions,
                    instructions=text,
                    text_size=self.view.text_size,
                    electrodes=self.session.electrodes,
                )
        return BreakDialog(
            side=self.view.side,
            skip=self.session.skip_break,
            stop=self._ask_stop,
            pause=self.back,
            disarm=self._actions.disarm,
        )

    def _resume(self) -> None:
        self.session.resume()
        self.session.resume("display")

    def _ask(self, title: str, text: str, yes: str, action: Action) -> None:
        def answer(then: Action | None) -> None:
            self._question = None
            if then:
                then()

        self.session.pause()
        cancel = partial(answer, None)
        with self.app.to_therapist():
            buttons = [
                Button(_("Cancel"), cancel),
                Button(_(yes), partial(answer, action), kind="primary"),
            ]
            self._question = Dialog(_(title), _(text), buttons=buttons, on_escape=cancel, width=620)

    def _put(self, question: Dialog | None) -> None:
        """Pause for a question or, with None, go on after it."""
        self._question = question
        if question:
            self.session.pause()
        else:
            self._resume()

    def _ask_stop(self) -> None:
        def stop() -> None:
            self._stopping = True
            self.session.stop()

        self._ask(N_("Stop here?"), _KEPT, N_("Stop"), stop)

    def _ask_keyboard(self) -> None:
        def switch() -> None:
            self.session.use_keyboard()
            self._resume()

        text = N_(
            "The rest of this game is played by hand, and is marked so in the records. "
            "The next game uses the headset again."
        )
        self._ask(N_("Go on with the keyboard?"), text, N_("Use the keyboard"), switch)

    def _check_signal(self) -> None:
        from game.screens.headset import SignalCheckScreen

        self.session.pause()
        watch, classes = self.session.watch, self.session.plan.level.classes
        self.app.push(SignalCheckScreen(self.app, self.app.pop, watch=watch, classes=classes))
