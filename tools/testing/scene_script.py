"""A scripted session that takes a scene through every phase of a trial."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bci.events import REST, Cue, Event, Evidence, Moved, Outcome, Result, SessionStarted
from game.engine.scene import SceneSetup
from game.therapy.events import (
    ControlPassed,
    Demonstration,
    GetReady,
    Reward,
    RoundEnded,
    RoundStarted,
)

Step = Event | float | str
"""An event to show, seconds to let pass, or the label of a picture to take."""

CLASSES = {"hand": ("close",), "sit_stand": ("feet",), "rover": ("right", "left")}
"""Each scene's usual commands, where they are not left and right."""

_PLACEMENTS = {"left": -0.55, "right": 0.55}
_DECISION_S = 0.125


@dataclass
class Script:
    """Keeps what the rules would keep: the trial's number, the streak and the posture."""

    classes: tuple[str, ...]
    trial: int = 0
    streak: int = 0
    standing: bool = False
    teaches: bool = False
    """The trials teach a decoder that could hear attention, so they are not in view."""
    quality: float = 0.6
    """Of every hit and every rest that is held."""

    def cue(
        self, name: str, *, lure: bool = False, warm_up: bool = False, duration_s: float = 6.0
    ) -> Cue:
        self.trial += 1
        movement = name if name != "feet" else "sit" if self.standing else "stand"
        placement = _PLACEMENTS.get(name, 0.0) * (1.8 if lure else 1.0)
        cue = Cue(0.0, self.trial, name, duration_s, movement, placement=placement, lure=lure)
        return replace(cue, teaches=self.teaches, in_view=not self.teaches, warm_up=warm_up)

    def evidence(self, name: str, start: float, end: float, seconds: float) -> Iterator[Step]:
        decisions = round(seconds / _DECISION_S)
        for index in range(1, decisions + 1):
            level = start + (end - start) * index / decisions
            charge = {each: level if each == name else 0.0 for each in self.classes}
            chances = dict.fromkeys((*self.classes, REST), (1 - level) / (len(self.classes) + 1))
            yield Evidence(0.0, chances | {name: chances[name] + level}, charge)
            yield _DECISION_S

    def outcome(self, name: str, result: Result, command: str | None = None) -> Iterator[Step]:
        command = name if result == "hit" else command
        quality = self.quality if result in ("hit", "held") else 0.0
        yield Outcome(0.0, self.trial, name, result, "sim", command, quality=quality)
        if result in ("hit", "assisted") and name == "feet":
            self.standing = not self.standing
        if result in ("hit", "held"):
            self.streak += 1
            yield Reward(0.0, self.trial, "held" if name == REST else "success", 10, 0, self.streak)
        elif result != "recorded":
            self.streak = 0

    def brief(self, name: str, result: Result, command: str | None = None) -> Iterator[Step]:
        """Yield a whole trial, with one picture of its consequence."""
        yield from (GetReady(0.0, 1.0), 1.0, self.cue(name))
        peak = 1.0 if command or result == "hit" else 0.15
        yield from self.evidence(
            command or self.classes[0] if name == REST else command or name, 0.0, peak, 2.5
        )
        if result == "held":
            yield "hold still"
        yield from self.outcome(name, result, command)
        yield from (0.7, result, 2.3)


def play(classes: tuple[str, ...]) -> Iterator[Step]:
    script, first, last = Script(classes), classes[0], classes[-1]
    yield from (SessionStarted(0.0, "play", classes, "sim"), RoundStarted(0.0, 1, 4, 10))
    yield from (GetReady(0.0, 1.5), 1.5, "get ready", script.cue(first), 1.0, "cue")
    yield from (*script.evidence(first, 0.0, 0.5, 1.0), "evidence 50%")
    yield from (*script.evidence(first, 0.5, 0.95, 1.0), "evidence 95%")
    yield from script.outcome(first, "hit")
    yield from (0.2, "hit +0.2 s", 0.7, "hit +0.9 s", 0.8, "hit +1.7 s", 0.4, "hit +2.1 s", 0.9)
    yield from script.brief(last, "miss")
    yield from (RoundEnded(0.0, 1, 1, 2, 2), RoundStarted(0.0, 2, 4, 10), 2.0)
    if first != last:
        yield from script.brief(last, "wrong", first)
    yield from script.brief(last, "assisted")
    yield from (RoundStarted(0.0, 3, 4, 10), 2.0)
    yield from script.brief(REST, "held")
    yield from script.brief(REST, "moved", first)
    yield from (RoundStarted(0.0, 4, 4, 10), 2.0, GetReady(0.0, 1.0), 1.0)
    yield from (script.cue(first, lure=True), 0.9, "far out, with a lure")
    yield from script.evidence(first, 0.0, 1.0, 1.5)
    script.streak = 4
    yield from script.outcome(first, "hit")
    yield from (Reward(0.0, script.trial, "bonus", 50, 0, 5), 1.2, "bonus", 1.8)


def teaching(classes: tuple[str, ...]) -> Iterator[Step]:
    """Play with no calibration: demonstrations, a warm-up, then trials that teach the decoder."""
    script, first, last = Script(classes, teaches=True), classes[0], classes[-1]
    yield from (SessionStarted(0.0, "play", classes, "sim"), RoundStarted(0.0, 1, 4, 10))
    for name in classes:
        yield Demonstration(0.0, name, "stand" if name == "feet" else name, 5.0)
        yield from (2.0, f"demonstration: {name}", 3.0)
    yield from (GetReady(0.0, 1.5), 1.5, "get ready", script.cue(first, warm_up=True), 4.0)
    yield from ("warm-up", *script.outcome(first, "assisted"), 1.2, "assisted +1.2 s", 3.0)
    yield from (ControlPassed(0.0), 1.0, "control passed", 2.0)
    yield from (GetReady(0.0, 1.5), 1.5, script.cue(last), *script.evidence(last, 0.0, 0.7, 2.0))
    yield from ("evidence 70%", *script.outcome(last, "hit"), 0.3, "hit +0.3 s", 0.7)
    yield from ("hit +1 s", 2.0, *script.brief(REST, "held"), *script.brief(first, "miss"))


def calibration(classes: tuple[str, ...]) -> Iterator[Step]:
    script = Script(classes)
    yield SessionStarted(0.0, "calibration", classes, "sim")
    for name in (*classes, REST):
        yield from (GetReady(0.0, 1.5), 1.5)
        if name == classes[0]:
            yield "calibration: get ready"
        yield from (script.cue(name), 1.0, f"calibration: {name}", 2.0)
        if name in (classes[0], REST):
            yield f"calibration: {name} +3 s"
        yield from (1.0, *script.outcome(name, "recorded"), 2.0)


def self_paced(classes: tuple[str, ...]) -> Iterator[Step]:
    script = Script(classes)
    yield from (SessionStarted(0.0, "play", classes, "sim", cued=False), 1.0, "waiting")
    yield from (*script.evidence(classes[0], 0.0, 0.7, 1.5), "evidence to go")
    yield from (Moved(0.0, True, "command"), *script.evidence(classes[0], 0.0, 0.0, 3.0), "moving")
    yield from (6.0, "further on", *script.evidence(classes[-1], 0.0, 0.7, 1.5), "evidence to stop")
    yield from (
        Moved(0.0, False, "command"),
        *script.evidence(classes[0], 0.0, 0.0, 1.0),
        "stopped",
    )
    yield from (Moved(0.0, True, "command"), 9.0, "moving again", 9.0, "round the loop")


def steps_for(scene: str, setup: SceneSetup, *, teaches: bool = False) -> Iterator[Step]:
    if setup.calibration:
        return calibration(setup.classes)
    if teaches and scene != "rover":
        return teaching(setup.classes)
    return self_paced(setup.classes) if scene == "rover" else play(setup.classes)
