"""Turns a session's events into picture and sound, whether they are live or stored."""

from collections.abc import Callable
from typing import Literal

from bci.events import Event, Paused, Resumed
from game.engine.scene import Scene, SceneSetup
from game.engine.ui import Action, Widget
from game.engine.view.preloading import preload
from game.records import Patient
from game.records.progress.worlds import growth_in_play
from game.scenes import scene_builder
from game.screens.play.activity import ActivityState
from game.screens.play.hud.frame import Hud
from game.screens.play.hud.hung import Hung, is_flat
from game.screens.play.hud.messages import Messages
from game.screens.play.instructions import goal_of
from game.screens.play.sounds import Soundtrack, preload_sounds
from game.screens.play.state import PlayState
from game.screens.shell import Shell
from game.therapy.level import Level
from game.therapy.worlds import Growth, world_of


def scene_setup(
    app: Shell,
    level: Level,
    patient: Patient,
    *,
    calibration: bool,
    seed: int = 0,
    visit_id: int | None = None,
    growth: Growth | None = None,
) -> SceneSetup:
    """Return what a level's scene needs to know of the patient and of the display.

    Without `growth`, the world is as the stored sessions and the visit under way make it.
    """
    growth = growth or growth_in_play(app.store, patient.id, level.game, visit_id)
    return SceneSetup(
        level.classes,
        level.look,
        calibration=calibration,
        affected_side=patient.side,
        skin_tone=SceneSetup.skin_tone if patient.skin_tone is None else patient.skin_tone,
        reduced_motion=app.settings.reduced_motion,
        quality=app.quality.preset,
        immersive=app.stage.immersive,
        seed=seed,
        avatar=patient.avatar,
        plain=patient.plain_backdrop,
        growth=growth,
        made=growth.made,
    )


def preload_view(app: Shell, level: Level, setup: SceneSetup) -> None:
    """From a background job, load the scene and its sounds, so that no frame waits for them."""
    preload_sounds(app.sounds, level)
    preload(app, (level.scene, setup), scene_builder(level.scene, setup))


def load_scene(
    app: Shell, level: Level, setup: SceneSetup, side: Literal["left", "right"] | None
) -> Scene:
    """Put a level's scene on the stage. It is the preloaded one, if there is one."""
    build = scene_builder(level.scene, setup)
    scene = app.stage.load(build, (level.scene, setup), side=side)
    scene.update(0.0)
    return scene


class SessionView:
    """A level's scene on the stage, with its HUD and its sounds.

    Feed it `show` and `update`, then `close` it. A `setup` from `scene_setup` takes the place of
    `seed`. With `news`, it opens by naming what is new in the patient's world today.
    """

    def __init__(
        self,
        app: Shell,
        level: Level,
        patient: Patient,
        *,
        calibration: bool,
        assisted: bool = False,
        seed: int = 0,
        setup: SceneSetup | None = None,
        news: bool = True,
    ) -> None:
        setup = setup or scene_setup(app, level, patient, calibration=calibration, seed=seed)
        self._app, self._assisted = app, assisted
        self._hud: Hud | None = None
        self.state = PlayState(
            calibration=calibration, attempt=patient.attempt, doing=ActivityState(level)
        )
        self.text_size, self.hand_side = patient.text_size, setup.affected_side
        # A level for neglect is there to draw the eyes to the other side.
        self.side: Literal["left", "right"] | None = None if level.neglect else patient.seeing_side
        """Where the picture is, for a patient who sees one side only."""
        # A plain backdrop hides the world, and a calibration adds nothing to it.
        world = world_of(level.game) if news and not (calibration or setup.plain) else None
        today = (world, world.newest(setup.growth)) if world else None
        with app.to_patient():
            goal = goal_of(level, attempt=patient.attempt)
        self._messages = Messages(self.state, goal, setup.affected_side, self.text_size, today)
        self._soundtrack = Soundtrack(app.sounds, self.state, level, self.hand_side)
        self._scene = load_scene(app, level, setup, self.side)
        hung = Hud(self._messages, assisted=assisted, stacked=True)
        self._board = Hung(app, self._scene.viewpoint, hung, hung.sync)
        self._soundtrack.hush(False)

    @property
    def flat(self) -> bool:
        """False while the window is the patient's two eyes, and nothing flat may lie across it."""
        return is_flat(self._app)

    def hud(
        self,
        *,
        on_pause: Action | None = None,
        on_choose: Callable[[str], object] | None = None,
        foot: Widget | None = None,
    ) -> Widget:
        side = None if self._app.stage.eyes else self.side
        self._hud = Hud(
            self._messages,
            assisted=self._assisted,
            on_pause=on_pause,
            on_choose=on_choose,
            foot=foot,
            side=side,
        )
        return self._hud

    def show(self, event: Event, *, sound: bool = True) -> None:
        self.state.hear(event)
        self._scene.show(event)
        if sound:
            self._soundtrack.hear(event)
        if isinstance(event, Paused | Resumed):
            self._app.stage.frozen = isinstance(event, Paused)
            self._soundtrack.hush(isinstance(event, Paused))

    def update(self, dt_s: float) -> None:
        self.state.advance(dt_s)
        self._app.sounds.update(dt_s)
        if self.state.pause is None:
            self._scene.update(dt_s)
        if self._hud is not None:
            self._hud.sync()
            self._hud.visible = self.flat
        self._board.update()

    def close(self) -> None:
        self._soundtrack.hush(True)
        self._board.remove()
        if self._app.stage.scene is self._scene:
            self._app.stage.clear()
