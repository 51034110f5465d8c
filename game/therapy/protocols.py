"""The published calibration protocols, with rest trials added so that rest is learned too."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from statistics import fmean

from bci.events import REST
from bci.language import N_
from game.therapy.level import Level
from game.therapy.timing import DEMONSTRATION_S, LEAD_IN_S, OPENING_S

IMAGERY_S = 4.0
_PER_BLOCK = 2
"""Classes are shuffled in small blocks, so that a slow drift tells nothing of them."""

MOVEMENTS = {
    "left": N_("Squeeze your left hand."),
    "right": N_("Squeeze your right hand."),
    "close": N_("Close your hand into a fist."),
    "open": N_("Open your hand wide."),
    "wrist": N_("Lift your hand at the wrist."),
    "stand": N_("Push with both legs to stand up."),
    "sit": N_("Bend both knees to sit down."),
    "feet": N_("Push with both legs."),
}
"""What the patient is asked to imagine, or to do, at each sign."""

IMAGINED_INSTRUCTIONS = N_(
    "Feel the movement from inside, as if you were doing it. Do not picture it, and do not move. "
    "Keep it up until the sign goes away. At the rest sign, do nothing. Keep your eyes on the "
    "centre and your jaw loose."
)
EXECUTED_INSTRUCTIONS = N_(
    "Make the movement, or try to, and notice how it feels: that is what you will imagine later. "
    "Keep it up until the sign goes away. At the rest sign, do nothing. Keep your eyes on the "
    "centre and your jaw loose."
)


@dataclass(frozen=True)
class Protocol:
    """The order and the timing of a calibration's trials."""

    title: str
    per_class: int
    rest_s: tuple[float, float]
    """The shortest and the longest time from the end of a trial to the next cross."""
    per_run: int | None = None
    """Trials of each class between breaks."""
    chained: bool = False
    """One cross, then each movement and rest in turn with no time between them.

    In that fixed order one cue's after-effect can pass for the next class, and flatter the verdict.
    """
    ready_s: float = 2.0
    break_s: float = 15.0

    def draw_groups(self, level: Level, per_class: int, rng: Random) -> list[list[str]]:
        """Return, for each warning signal, the movements that are cued after it."""
        if self.chained:
            return [[*level.movements, REST] for _ in range(per_class)]
        names: list[str] = []
        for done in range(0, per_class, _PER_BLOCK):
            block = [*level.classes, REST] * min(_PER_BLOCK, per_class - done)
            names += rng.sample(block, len(block))
        return [[name] for name in names]

    def seconds(self, groups: Sequence[Sequence[str]]) -> float:
        """Return about how long these groups of trials take."""
        return sum(self.ready_s + len(group) * IMAGERY_S + fmean(self.rest_s) for group in groups)


PROTOCOLS = {
    "graz": Protocol(N_("Graz: random order, long rests"), 20, (3.0, 5.0)),
    "hand": Protocol(N_("Hand: 8 s trials in short runs"), 20, (2.0, 2.0), per_run=10),
    "stand-sit": Protocol(N_("Stand and sit: up, down, rest"), 20, (0.0, 0.0), chained=True),
    "top-up": Protocol(N_("Short top-up"), 6, (3.0, 5.0)),
}


def calibration_minutes(level: Level, protocol: Protocol) -> float:
    """Return about how long the whole protocol takes, its demonstration included."""
    groups = protocol.draw_groups(level, protocol.per_class, Random(0))
    opening_s = OPENING_S + DEMONSTRATION_S * len(level.movements) + LEAD_IN_S
    return (opening_s + protocol.seconds(groups)) / 60
