"""Turns a session's events into what happens on the marsh.

The duck or the swan is there from the cue, on its own side. In a trial that is not in view only
the central sign shows, and the bird comes with the outcome. In an activity, a movement may also be
a stroke of the oars, or a photograph of what was rowed to.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import replace

from panda3d.core import LPoint3, LVector3

from bci.events import REST, Cue, Event, Outcome
from game.engine.drawing import add_model, load_model
from game.engine.scene import Scene, Viewpoint, update_all
from game.scenes.central_sign import CentralSign, sign_texture
from game.scenes.duck_hunt import otter
from game.scenes.duck_hunt.afloat import Ripples, vanish
from game.scenes.duck_hunt.duck import DISTANCE_M, PLUMAGES, Duck
from game.scenes.duck_hunt.marsh import Marsh
from game.scenes.duck_hunt.photograph import Album, Print
from game.scenes.duck_hunt.sight import Lure, Sight
from game.scenes.duck_hunt.swan import Swan
from game.scenes.duck_hunt.voyage import Voyage
from game.scenes.feedback import Feedback
from game.scenes.outdoors import SETTINGS
from game.scenes.outdoors.residents import ground_at
from game.scenes.own_hands import OwnHands
from game.scenes.parts.hand import SIDES, read_hand
from game.scenes.plain import make_plain
from game.scenes.sparkles import Sparkles, stars_for
from game.scenes.steps import Job, Steps
from game.therapy.activities.events import ActivityEnded, ActivityStarted, PersonalBest
from game.therapy.events import ControlPassed, GetReady, Reward, RoundEnded, RoundStarted
from game.therapy.worlds import Find

_EYE = LPoint3(0, 0, 1.15)
_OTTER_CHEST = LPoint3(*otter.PLACE) + LVector3(0, -0.1, 0.25)
_FURTHEST_DEG = 29.0
"""At a placement of 1 the whole ring is still in the picture."""
_USUAL_PLACEMENT = 0.55
_FLOCK = ((105, 518), (190, 512), (135, 490), (225, 540), (150, 544))
"""Where the round's ducks gather, in pixels of a 1280x720 view: out from the middle, and down."""
STEPS = ("duck", "photo", "row")
_REACT_S = 2.2
_HURRY = 4.0
"""How much faster the last trial's consequences run once the next is announced."""


class DuckHunt(Scene):
    viewpoint = Viewpoint((0, 0, 1.15), (0, 10, 1.05), 50.0, (0.55, 0.75, 0.9))

    def build(self) -> Iterator[None]:
        root, setup = self.root, self.setup
        photo = setup.options.get("mode") == "photo"
        self._steps = Steps([Job("photo" if photo else "duck", 1)])
        self._calm = calm = setup.reduced_motion
        self._rng = random.Random(setup.seed)
        self._duck_size = 1.1 if setup.immersive else 1.4
        self._marsh = None if setup.plain else Marsh(root, setup, self.viewpoint)
        if self._marsh is None:
            self.viewpoint = make_plain(root, setup, self.viewpoint)
        else:
            yield from self._marsh.build()
        self._boat = root.attach_new_node("aboard")
        add_model("boat", self._boat)
        self.voyage = Voyage(root, self._boat, setup)
        yield
        self._album = Album(self._boat, () if setup.plain else setup.made)
        yield
        self._otter = otter.Otter(self._boat, calm=calm)
        yield
        yield from read_hand(setup.quality)
        self.hands = OwnHands(self._boat, setup, self.viewpoint)
        yield
        flat = not setup.immersive
        self._sight = Sight(
            root, _EYE, self._duck_size, photo=photo, flat=flat, backed=not setup.plain
        )
        self._lure = Lure(root, _EYE, calm=calm, flat=flat)
        self._sparkles, self._ripples = Sparkles(root, still=calm), Ripples(root)
        self._sign = CentralSign(root, self.viewpoint, setup, distance_m=DISTANCE_M, rise=0.3)
        self._feedback = Feedback(setup)
        self._passing: list[Duck | Swan | Print] = []
        self._flock: dict[float, list[Duck]] = {-1.0: [], 1.0: []}
        self._target: Duck | Swan | None = None
        self._goal = ""
        self._hidden = self._hurrying = False
        if not setup.calibration:
            yield from self._keep_spares()

    def show(self, event: Event) -> None:
        for part in (self._sign, self.hands, self._feedback):
            part.show(event)
        if self.setup.calibration:
            return
        match event:
            case RoundStarted():
                self._start_round(event.round)
            case RoundEnded():
                self._otter.feel("cheer" if event.stars else "clap", for_s=_REACT_S)
            case ActivityStarted():
                self._start_activity(event)
            case ActivityEnded(finished=True):
                self._album.add(self._goal)
                self._otter.feel("cheer", for_s=_REACT_S)
            case ControlPassed() | PersonalBest():
                self._show_rainbow()
                self._otter.feel("cheer", for_s=_REACT_S)
                self._sparkles.burst(self._sign.node.get_pos(), 14, 1.1, 0.11, life_s=2.4)
            case GetReady():
                self._otter.feel("ready")
                self._hurrying = True
            case Cue():
                self._start_trial(event)
            case Outcome():
                self._end_trial(event)
            case Reward():
                self._celebrate(event)

    def update(self, dt_s: float) -> None:
        feedback = self._feedback
        feedback.update(dt_s)
        self._sight.charge = feedback.level(feedback.cue.name) if feedback.cue else 0.0
        if isinstance(self._target, Swan):
            self._target.unease, self._target.stillness = feedback.unrest, feedback.stillness
        hurried_s = dt_s * _HURRY if self._hurrying else dt_s
        for each in self._passing:
            each.update(hurried_s)
            if each.gone:
                each.node.remove_node()
        self._passing = [each for each in self._passing if not each.gone]
        update_all(hurried_s, self.hands, self.voyage, self._sparkles, self._ripples)
        update_all(dt_s, self._marsh, self._otter, self._sight, self._lure, self._sign)
        if self._marsh:
            self.voyage.node.set_color_scale(*self._marsh.setting.plants, 1)

    @property
    def backdrop_is_steady(self) -> bool:
        return self._marsh is not None and not self._marsh.changing

    def close_up(self, find: Find) -> Viewpoint:
        self._boat.stash()
        self.voyage.node.stash()
        view = self._marsh.residents.close_up(find.id) if self._marsh else None
        return view or replace(self.viewpoint, look_at=(0, 10, 1.7), vertical_fov_deg=58.0)

    def _keep_spares(self) -> Iterator[None]:
        """Hold one hidden copy of all that comes later, so that it is read and drawn in advance."""
        spares = self.root.attach_new_node("spares")
        spares.stash()
        for name in ("swan", *(f"duck_{plumage}" for plumage in PLUMAGES)):
            yield
            load_model(name)
        Swan(spares, 0.0, signed=True, calm=True)
        duck = add_model(f"duck_{PLUMAGES[0]}", spares)
        Print(spares, duck, (_EYE, _EYE), SETTINGS["day"], quality=0.0, calm=True)
        vanish(duck, 0.5)

    def _start_activity(self, activity: ActivityStarted) -> None:
        self._steps.begin(activity.steps, activity.goal, STEPS, lambda step: 1)
        self._goal = activity.goal
        self.voyage.head_for(activity.goal, already_there=not self._steps.left("row"))
        if self._marsh:
            self._marsh.residents.hide(activity.goal)

    @property
    def _at_goal(self) -> bool:
        """Say whether the next movement photographs what was rowed to."""
        steps = self._steps
        arrived = steps.in_activity and bool(self.voyage.goal) and not steps.left("row")
        return arrived and steps.job.step == "photo"

    def _wants_duck(self, name: str) -> bool:
        """Say whether a cue has a duck. One for a side always has, to lead the eyes there."""
        return name in SIDES or not (self._at_goal or self._steps.job.step == "row")

    def _side_of(self, name: str) -> float:
        return SIDES[name if name in SIDES else self.setup.affected_side]

    def _start_round(self, number: int) -> None:
        if self._marsh:
            self._marsh.begin_round(number)
        for ducks in self._flock.values():
            while ducks:
                ducks.pop().dismiss()

    def _start_trial(self, cue: Cue) -> None:
        self._clear_trial()
        self._hidden, self._hurrying = self._feedback.cue is None, False
        if self._hidden:
            return
        mark = sign_texture(cue.name, self.setup.affected_side)
        if cue.name == REST:
            right_deg = _FURTHEST_DEG * cue.placement
            self._target = Swan(self.root, right_deg, signed=True, calm=self._calm)
            self._passing.append(self._target)
            self._otter.feel("hush")
        elif self._wants_duck(cue.name):
            placement = cue.placement or _USUAL_PLACEMENT * self._side_of(cue.name)
            self._target = duck = self._new_duck(placement, lured=cue.lure)
            self._sight.aim(duck.node, mark)
            self._otter.feel("point" if cue.lure else "watch", math.copysign(1, placement))
            if cue.lure:
                self._lure.lead_to(duck.station)
        elif self._at_goal:
            self._sight.aim(self.voyage.goal, mark, in_flight=False)
            self._otter.feel("watch", -self._side_of(cue.name))
        else:
            # A stroke of the oars has no target to carry the sign, which stays in the middle.
            return
        self._sign.hide()

    def _new_duck(self, placement: float, *, lured: bool = False) -> Duck:
        duck = Duck(
            self.root,
            self._rng.choice(PLUMAGES),
            _FURTHEST_DEG * placement,
            size=self._duck_size,
            lured=lured,
            calm=self._calm,
            on_splash=self._splash,
            flushed_from=self._sign.node.get_pos() if self._hidden else None,
        )
        self._passing.append(duck)
        return duck

    def _end_trial(self, outcome: Outcome) -> None:
        result, self._hurrying = outcome.result, False
        if self._hidden:
            self._reveal(outcome)
        target = self._target
        if result in ("miss", "wrong", "moved"):
            self._show_streak(0)
        if result in ("hit", "assisted") and outcome.cue != REST:
            self._target = None
            duck = target if isinstance(target, Duck) else None
            self._take_step(duck, outcome.quality if result == "hit" else None)
        elif isinstance(target, Swan) and result == "held":
            self._target = None
            self._thank(target, None if outcome.warm_up else outcome.quality)
        elif result in ("void", "moved"):
            self._otter.feel("idle")
        else:
            self._otter.feel("wave", self._side_of(outcome.cue), for_s=_REACT_S)
        self._clear_trial()

    def _reveal(self, outcome: Outcome) -> None:
        """Bring out the bird that a trial kept behind its sign."""
        if outcome.result == "held":
            self._target = Swan(self.root, 0.0, signed=False, calm=self._calm)
            self._passing.append(self._target)
        elif outcome.cue != REST and outcome.result != "void" and self._wants_duck(outcome.cue):
            self._target = self._new_duck(_USUAL_PLACEMENT * self._side_of(outcome.cue))

    def _clear_trial(self) -> None:
        """Send away the duck or the swan that is still the target."""
        if isinstance(self._target, Duck):
            self._target.escape()
        elif self._target is not None:
            self._target.leave(held=False)
        self._sight.release(won=False)
        self._target, self._hidden = None, False
        self._lure.hide()

    def _take_step(self, duck: Duck | None, quality: float | None) -> None:
        """Do what a movement does now. One with no `quality` was helped: it is slow and plain."""
        step, earned, at_goal = self._steps.job.step, quality is not None, self._at_goal
        self._sight.release(won=earned)
        self._otter.feel("cheer" if earned else "idle", for_s=_REACT_S)
        if step == "row":
            self.voyage.stroke(quality, self._steps.left("row"))
        self._steps.count()
        at = self.voyage.goal.get_pos(self.root) if at_goal else self._sign.node.get_pos()
        if duck is not None:
            at = duck.node.get_pos()
            home = self._join_flock(duck) if earned else None
            duck.come_down(home, tumbling=earned and step == "duck", slowly=not earned)
        # The print hangs a little nearer than any duck.
        before = _EYE + (at - _EYE).normalized() * 0.8 * DISTANCE_M
        if quality is not None:
            self._sparkles.burst(before, stars_for(quality), 0.55 + 0.3 * quality, 0.07)
        subject = self.voyage.picture if at_goal else duck.node if duck and earned else None
        if step == "photo" and subject is not None:
            setting = self._marsh.setting if self._marsh else SETTINGS["day"]
            way = before + LVector3(0, 0, 0.45 * at_goal * (duck is None)), _OTTER_CHEST
            shot = Print(self.root, subject, way, setting, quality=quality or 0.0, calm=self._calm)
            self._passing.append(shot)
        for _ in range(5 if step == "duck" and earned else 0):
            drift = LVector3(self._rng.uniform(-0.5, 0.5), 0, self._rng.uniform(0, 0.4))
            turn_deg = self._rng.uniform(-200, 200)
            self._sparkles.add("feather", at, drift, 0.08, life_s=2, fall_m=0.5, turn_deg=turn_deg)

    def _join_flock(self, duck: Duck) -> LPoint3 | None:
        side = math.copysign(1, duck.station.x)
        ducks = self._flock[side]
        if len(ducks) == len(_FLOCK):
            return None
        out, down = _FLOCK[len(ducks)]
        ducks.append(duck)
        return ground_at(self.viewpoint, 640 + side * out, down)[0]

    def _thank(self, swan: Swan, quality: float | None) -> None:
        swan.leave(held=True)
        self._otter.feel("hush", for_s=_REACT_S)
        if quality is not None:
            self._sparkles.burst(LPoint3(swan.sign_at), stars_for(quality), 1.1, 0.12, life_s=1.8)

    def _splash(self, at: LPoint3) -> None:
        self._ripples.start(at)
        for index in range(0 if self._calm else 7):
            throw = LVector3(0.2 * (index - 3), 0, self._rng.uniform(0.45, 0.8))
            self._sparkles.add("drop", at, throw, 0.04, life_s=0.8, fall_m=throw.z)

    def _celebrate(self, reward: Reward) -> None:
        self._show_streak(reward.streak)
        if reward.kind == "bonus":
            self._show_rainbow()
            for index in range(5):
                angle = math.radians(28 * (index - 2))
                rise = LVector3(math.sin(angle), 0, math.cos(angle)) * 0.5
                self._sparkles.add(
                    "star", _OTTER_CHEST, rise, 0.06, life_s=2.2, delay_s=0.1 * index
                )

    def _show_streak(self, streak: int) -> None:
        if self._marsh:
            self._marsh.show_streak(streak)

    def _show_rainbow(self) -> None:
        if self._marsh:
            self._marsh.show_rainbow()
