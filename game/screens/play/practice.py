"""A short practice of imagery: feel the good hand move, watch, then imagine. Nothing is stored."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from bci.decoding.focus import hears_motor_cortex
from bci.events import LIVE, REST
from bci.language import N_, _
from game.engine import theme
from game.engine.easing import clamp
from game.engine.scene import SceneSetup
from game.engine.ui import (
    Button,
    Canvas,
    Card,
    Column,
    Hint,
    Icon,
    Label,
    Painter,
    Rect,
    Row,
    Spacer,
    Widget,
    enlarged,
)
from game.engine.ui.layout import Align
from game.screens.play.hud.hung import Hung, is_flat
from game.screens.play.hud.parts import Part, eye, imagining, pill, sign, text
from game.screens.play.instructions import asked
from game.screens.play.view import load_scene, preload_view, scene_setup
from game.screens.shell import AppScreen, Shell
from game.therapy.events import Demonstration
from game.therapy.level import Level

if TYPE_CHECKING:
    from bci.decoding.live import Decoding

STAGES = {"feel": N_("Feel"), "watch": N_("Watch"), "imagine": N_("Imagine")}
WORDS = {
    "feel": N_("Make this movement with your good hand, and notice how it feels"),
    "recall": N_("Remember how this movement felt, from the inside"),
    "watch": N_("Watch the hand, as if it were your own"),
    "imagine": N_("Now imagine that same feeling, without moving"),
    "done": N_("That is the feeling to bring to the game"),
}
_OTHER = {"left": "right", "right": "left"}
_SHOWN_S = 12.0
_WIDEST_RATIO = 4.0
"""The trace runs from this many times the usual power down to as many times less."""
_READS_A_FRAME = 8


@dataclass(frozen=True)
class Phase:
    stage: str
    kind: str
    """`explain`, `go` or `rest`."""
    length_s: float


def _stage(name: str, repetitions: int, go_s: float, rest_s: float) -> list[Phase]:
    each = [Phase(name, "go", go_s), Phase(name, "rest", rest_s)]
    return [Phase(name, "explain", 6.0), *each * repetitions]


PHASES = (
    *_stage("feel", 3, 4.0, 4.0),
    *_stage("watch", 2, 5.0, 1.5),
    *_stage("imagine", 4, 4.0, 4.0),
)


def can_practise(app: Shell, level: Level) -> bool:
    """Return whether the practice suits this level and patient. It teaches imagery of a hand."""
    patient = app.chosen_patient
    by_hand = not {"feet", "stand", "sit"} & set(level.classes)
    return by_hand and not (level.self_paced or patient.attempt or patient.focus == "muscle")


def start_practice(app: Shell, level: Level) -> None:
    """Load the level's scene and the rhythm's decoder, then open the practice."""

    def get_ready() -> tuple[SceneSetup, "Decoding | None"]:
        setup = scene_setup(app, level, app.chosen_patient, calibration=False)
        preload_view(app, level, setup)
        info = app.source.info if app.source else None
        if info is None or info.origin == "replay" or not hears_motor_cortex(info.channels):
            return setup, None
        from bci import Learner

        learner = Learner((*level.classes, REST), focus="motor", side=setup.affected_side)
        return setup, learner.start(info.channels, info.rate_hz)

    def ready(made: tuple[SceneSetup, "Decoding | None"]) -> None:
        app.push(PracticeScreen(app, level, *made))

    app.run_in_background(get_ready, ready, busy=_("Getting ready"))


class PracticeScreen(AppScreen):
    """Leads through the practice. With `live`, it draws the motor rhythm of the hand in use."""

    for_patient = True

    def __init__(
        self, app: Shell, level: Level, setup: SceneSetup, live: "Decoding | None"
    ) -> None:
        super().__init__(app)
        self._live, self._side, patient = live, setup.affected_side, app.chosen_patient
        self._movement = self._side if self._side in level.classes else level.classes[0]
        self._good_hand = patient.affected_side != "both"
        self._scene = load_scene(app, level, setup, None)
        self._seeing_side = patient.seeing_side
        self.trace: deque[tuple[float, float, bool]] = deque(maxlen=16 * round(_SHOWN_S))
        """Each recent step's time, its rhythm, and whether the patient was asked to act."""
        self._number, self._left_s = 0, 0.0
        self._message = Part(lambda: self._number, self._make_message)
        self._steps = Part(lambda: self._stage, self._make_steps)
        hung = Part(lambda: self._number, self._make_message)
        self._hung = Hung(app, self._scene.viewpoint, Column(hung, align="center"), hung.sync)

    @property
    def phase(self) -> Phase | None:
        """The one under way, or None once the practice is over."""
        return PHASES[self._number] if self._number < len(PHASES) else None

    def on_enter(self) -> None:
        if self._live and self.app.source:
            self.app.source.skip_to_now()
        self._begin(0)

    def on_close(self) -> None:
        self._show_simulation(None)
        self.app.sounds.say("")
        self._hung.remove()
        self.app.stage.clear()

    def build(self) -> Widget:
        if not is_flat(self.app):
            return Widget()
        with self.app.to_therapist():
            buttons = Column(
                Button(_("Next step"), self._skip, icon="next"),
                Button(_("Done"), self.back, kind="primary", icon="check").autofocus(),
                gap=8,
            )
        # All of it keeps off the limb, which comes in from the lower corner of its own side.
        panel = Card(self._rhythm(), Row(self._steps, Spacer(), buttons), pad=14, gap=8)
        edge: Align = "end" if (self._seeing_side or _OTHER[self._side]) == "right" else "start"
        below = Column(panel.sized(400), align=edge)
        return Column(Row(self._message, justify="center"), Spacer(), below, pad=12)

    def update(self, dt_s: float) -> None:
        self._left_s -= dt_s
        if self.phase and self._left_s <= 0:
            self._begin(self._number + 1)
        self._listen()
        self._scene.update(dt_s)
        self._hung.update()

    @property
    def _stage(self) -> str:
        return self.phase.stage if self.phase else "done"

    @property
    def _hand(self) -> str:
        """The side of the hand that moves or is imagined."""
        return _OTHER[self._side] if self._stage == "feel" and self._good_hand else self._side

    def _skip(self) -> None:
        later = (n for n, p in enumerate(PHASES) if n > self._number and p.stage != self._stage)
        self._begin(next(later, len(PHASES)) if self.phase else 0)

    def _begin(self, number: int) -> None:
        self._number = number
        phase = self.phase
        self._left_s = phase.length_s if phase else 0.0
        going = phase is not None and phase.kind == "go"
        if phase and going and phase.stage == "watch":
            name = self._movement
            self._scene.show(Demonstration(0.0, name, name, phase.length_s))
        if phase is None or phase.kind == "explain":
            self.app.sounds.say(self._explanation())
        else:
            self.app.sounds.play("cue" if going else "cue_rest")
        self._show_simulation(self._hand if going and self._stage != "watch" else None)
        self._message.sync()
        self._steps.sync()

    def _explanation(self) -> str:
        return _(WORDS["recall" if self._stage == "feel" and not self._good_hand else self._stage])

    def _make_message(self) -> Widget:
        phase, hand = self.phase, self._hand
        movement = hand if self._movement in _OTHER else self._movement
        pictures: dict[str, Callable[[], Widget]] = {
            "feel": partial(sign, movement, hand, 96),
            "watch": partial(eye, 72),
            "imagine": partial(imagining, 84, (movement, hand)),
            "done": partial(Icon, "good", 72, color=theme.GOLD),
        }
        picture, words = pictures[self._stage](), self._explanation()
        if phase and phase.stage != "watch" and phase.kind == "rest":
            picture, words = sign(REST, hand, 96), asked(REST, attempt=False)
        elif phase and phase.stage != "watch" and phase.kind == "go":
            words = _("Now!") if phase.stage == "feel" else asked(movement, attempt=False)
        said = enlarged(text(words, theme.HEADING, max_lines=3), self.app.chosen_patient.text_size)
        return pill(picture, said, gap=16)

    def _make_steps(self) -> Widget:
        def line(number: int, stage: str) -> Widget:
            now = stage == self._stage
            style, color = (theme.STRONG, theme.ACCENT) if now else (theme.BODY, theme.MUTED)
            return Label(f"{number}  {_(STAGES[stage])}", style, color=color)

        return Column(*(line(n, stage) for n, stage in enumerate(STAGES, 1)), gap=2).sized(150)

    def _rhythm(self) -> Widget:
        if self._live is None:
            note = _("With a cap that covers the motor cortex, its rhythm is shown here.")
            return Hint(note)
        note = _("Your motor rhythm. It dips when the hand moves, or is well imagined.")
        if self.app.source and self.app.source.info.origin != LIVE:
            note = _("The simulated patient's motor rhythm.")
        return Column(Hint(note), Canvas(self._draw).sized(height=88), gap=2)

    def _draw(self, painter: Painter, rect: Rect) -> None:
        """Draw the last seconds, with the usual level as a line and the times to act in gold."""
        painter.box(rect, theme.PAGE, radius=8)
        usual_y = rect.center[1]
        now_s = self.trace[-1][0] if self.trace else 0.0
        points, begun_x = [], None
        for time_s, rhythm, acting in self.trace:
            x = rect.right - rect.width * (now_s - time_s) / _SHOWN_S
            rise = clamp(math.log(max(rhythm, 1e-3), _WIDEST_RATIO), -1, 1)
            points.append((x, usual_y - 0.47 * rect.height * rise))
            if begun_x is not None and (not acting or time_s == now_s):
                painter.box(Rect(begun_x, rect.y, x - begun_x, rect.height), theme.WARN_SOFT)
            begun_x = (x if begun_x is None else begun_x) if acting else None
        painter.line([(rect.x, usual_y), (rect.right, usual_y)], theme.EDGE, width=1)
        if points[1:]:
            painter.line(points, theme.ACCENT, width=4)

    def _listen(self) -> None:
        source, acting = self.app.source, bool(self.phase and self.phase.kind == "go")
        for _read in range(_READS_A_FRAME):
            if not (self._live and source) or not (chunk := source.read(0)).samples_uv.size:
                return
            for step in self._live.push(chunk.samples_uv):
                if (rhythm := step.rhythm.get(_OTHER[self._hand])) is not None:
                    self.trace.append((step.time_s, rhythm, acting))

    def _show_simulation(self, name: str | None) -> None:
        """Tell a simulated patient, who cannot see the window, what to imagine."""
        if follow := getattr(self.app.source, "follow", None):
            follow(name, 0.0)
