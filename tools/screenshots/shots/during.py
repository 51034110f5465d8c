"""The screen during play: each phase, the strip, the pauses, a device, and a patient's aids."""

from collections.abc import Iterator
from dataclasses import replace

from bci.bus import Bus
from bci.events import Cue, Event, Evidence, Outcome, OutputChanged, Paused, Resumed, SessionStarted
from bci.language import _
from bci.signal.quality import Electrode
from game.records.clinic.screening import REASONS
from game.records.levels import load_level
from game.screens.play import SessionScreen
from game.screens.play.device import DeviceControls
from game.session import Session, SessionPlan
from game.therapy import events as therapy
from tools.testing.driver import Driver

_ELECTRODES = tuple(map(Electrode, ("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8")))
_STEP_S = 0.1


class _Scripted(Session):
    """A session that never runs, so that a script can put any event on its screen."""

    electrodes = _ELECTRODES

    def start(self) -> None:
        pass

    def join(self, timeout_s: float | None = None) -> bool:
        if timeout_s:
            self.run()
        return bool(timeout_s)


class _Game:
    def __init__(self, d: Driver, patient: str, level: str, *, by_hand: bool = False) -> None:
        self._d, self._now_s, self._trials = d, 0.0, 0
        plan = SessionPlan("play", patient, load_level(level), seed=1)
        self.session = _Scripted(plan, d.app.store, None, Bus())
        d.open(SessionScreen(d.app, self.session, print))
        classes = plan.level.classes
        started = SessionStarted(0, "play", classes, "sim", learning=True)
        self.show(replace(started, origin="keyboard", learning=False) if by_hand else started)
        self.show(therapy.LearnerChanged(0, 6), therapy.RoundStarted(0, 1, 2, 10), for_s=1)

    def show(self, *events: Event, for_s: float = 0.0) -> None:
        for event in events:
            self.session.bus.publish(replace(event, time_s=self._now_s))
        for _step in range(max(1, round(for_s / _STEP_S))):
            self._d.step(_STEP_S)
            self._now_s += _STEP_S

    def ask(self, cue: Cue) -> None:
        self._trials += 1
        self.cue = replace(cue, trial=self._trials, movement=cue.movement or cue.name)
        self.show(therapy.GetReady(0, 1, cue.teaches), for_s=1)
        self.show(self.cue, Evidence(0, {}, {cue.name: 0.7}), for_s=1.5)

    def hit(self) -> None:
        trial, name = self.cue.trial, self.cue.name
        hit = Outcome(0, trial, name, "hit", "sim", name, 1.5, name)
        self.show(hit, therapy.Reward(0, trial, "success", 10, 10 * trial, trial), for_s=0.8)


def shots(d: Driver) -> Iterator[str]:
    patients, usual = d.app.store.patients, d.app.chosen_patient.id
    yield from _phases(d, usual, "play")
    aided = patients.add("P-aided", seeing_side="right", text_size=1.5).id
    yield from _phases(d, aided, "play-right-side")
    patients.update(aided, seeing_side=None, plain_backdrop=True)
    game = _Game(d, aided, "hand-grasp")
    game.show(therapy.Demonstration(0, "close", "close", 5), for_s=2.5)
    yield "play-large-demonstration"
    game.ask(Cue(0, 0, "close", 4, teaches=True))
    game.hit()
    game.show(therapy.StopOffered(0, 0.8, 0.3))
    yield "play-large-tired"
    d.app.pop()
    game = _Game(d, usual, "sit-stand", by_hand=True)
    game.ask(Cue(0, 0, "feet", 4, "stand"))
    yield "play-keyboard"
    yield from _pauses(game)
    yield from _arming(d, game)


def _phases(d: Driver, patient: str, name: str) -> Iterator[str]:
    game = _Game(d, patient, "duck-hunt")
    yield f"{name}-opening"
    game.show(therapy.Demonstration(0, "left", "left", 5), for_s=2.5)
    yield f"{name}-demonstration"
    game.ask(Cue(0, 0, "right", 4, teaches=True, warm_up=True))
    yield f"{name}-warm-up"
    game.show(Outcome(0, 1, "right", "assisted", "sim", warm_up=True), for_s=2)
    learned = therapy.LearnerChanged(0, 22, 12, 0.7, 0.0, 0.1, in_control=True, grade="good")
    game.show(learned, therapy.ControlPassed(0), for_s=1)
    yield f"{name}-control"
    game.ask(Cue(0, 0, "rest", 4, teaches=True))
    game.show(Outcome(0, 2, "rest", "held", "sim"), for_s=1)
    game.ask(Cue(0, 0, "left", 4, placement=-1))
    yield name
    game.session.electrodes = (*_ELECTRODES[2:], Electrode("Fz", "poor"), Electrode("C3", "poor"))
    game.show(OutputChanged(0, "serial:COM3", "armed"))
    game.hit()
    yield f"{name}-hit-armed"
    game.show(therapy.RoundEnded(0, 1, 7, 10, 2), therapy.BreakStarted(0, 20), for_s=4)
    yield f"{name}-break"
    d.app.pop()


def _pauses(game: _Game) -> Iterator[str]:
    game.show(therapy.InputChanged(0, "sim"))
    for pause in (Paused(0, "user"), Paused(0, "signal"), Paused(0, "electrode", "C3, FC5")):
        game.show(pause)
        yield f"pause-{pause.reason}"
    game.show(Resumed(0))


def _arming(d: Driver, game: _Game) -> Iterator[str]:
    device = DeviceControls(
        d.app, game.session, lambda dialog: d.app.show(dialog) if dialog else None
    )
    device.offer_arming()
    yield "arming"
    d.click(_("Arm"))
    yield "arming-questions"
    d.press("escape")
    for name, applies in (("arming-again", False), ("arming-refused", True)):
        answers = dict.fromkeys(REASONS, False) | {"implant": applies}
        d.app.store.screenings.add(game.session.plan.patient, answers)
        device.offer_arming()
        yield name
        d.press("escape")
