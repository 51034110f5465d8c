"""The decoder's response in each trial: the first command, whatever the rules made of it.

Results alone cannot show control, because some rules ignore a wrong command and wait for the right
one. Chance and every claim are therefore worked out from these responses.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from bci.events import DECODED_ORIGINS, REST, Command, Cue, Event, Evidence, Outcome, SessionStarted
from game.records.storage import codec
from game.therapy.answer import Answer
from game.therapy.events import DifficultyChanged, RoundStarted

MOSTLY_SPOILED = 0.5
"""With artefacts in this share of a trial, the lack of a command says nothing."""

_EARLY_S = (0.5, 2.5)
"""The time after a cue in which a glance or a blink in answer to it shows."""


class Response(NamedTuple):
    """One trial under a decoded input. It is stored as a list, so new fields go at the end."""

    cue: str
    first: str
    """The first command after the reaction time, or "" if none came."""
    delay_s: float
    """From the cue to that command."""
    allowed_s: float
    hit: bool
    """The game counted a hit, perhaps after it had ignored a wrong command."""
    warm_up: bool
    spoiled: float
    """The share of the decisions up to the first command that artefacts spoiled."""
    spoiled_early: float
    """The same share, just after the cue."""
    opens_round: bool
    """It opened a round, which a rest trial may not always do, so it is not compared with them."""
    due: str
    """Where two movements take turns, the one whose turn it was, in a rest trial too."""
    at_side: bool
    """The target was off the centre, with a decoder that may take attention for imagery."""
    limit: float
    """The limit on unwanted commands: the luck allowed, or false commands a minute."""
    hold_s: float

    @property
    def counts(self) -> bool:
        """Whether the trial can be used to measure chance and control."""
        return not self.warm_up and self.spoiled < MOSTLY_SPOILED


def pack(response: Response) -> str:
    return codec.pack(int(value) if isinstance(value, bool) else value for value in response)


def unpack(text: str) -> list[Response]:
    """Return the responses in packed text, which has a line for each game."""
    return [response for line in text.splitlines() for response in _unpack_game(line)]


@lru_cache(maxsize=512)
def _unpack_game(line: str) -> tuple[Response, ...]:
    """Parse each game once, though many totals hold it."""
    return tuple(codec.unpack(line, Response))


class ResponseReader:
    """Follows a session's events, and gives a `Response` at the end of each decoded trial."""

    def __init__(self, commands: Sequence[str], *, alternating: bool) -> None:
        self._turns = list(commands) if alternating and len(commands) == 2 else []
        self._due = self._turns[0] if self._turns else ""
        self._answer: Answer | None = None
        self._hears_attention = True
        self._spoiled: list[tuple[float, bool]] = []
        self._opens_round = False
        self._limit = self._hold_s = 0.0

    def hear(self, event: Event) -> Response | None:
        answer = self._answer
        match event:
            case Evidence() if answer and not answer.first:
                self._spoiled.append((event.time_s - answer.cue.time_s, bool(event.spoiled)))
            case Command() if answer:
                answer.hear(event)
            case SessionStarted():
                self._hears_attention = event.focus == "any"
            case Cue():
                self._answer, self._spoiled = Answer(event), []
                if event.name in self._turns:
                    self._due = event.name
            case Outcome():
                return self._end(event)
            case RoundStarted():
                self._opens_round = True
            case DifficultyChanged():
                self._limit, self._hold_s = event.luck or event.false_per_min, event.hold_s
        return None

    def _end(self, outcome: Outcome) -> Response | None:
        answer, self._answer = self._answer, None
        judged = outcome.result not in ("void", "recorded")
        if not (answer and answer.cue.trial == outcome.trial and judged):
            return None
        response = self._response(answer, outcome) if outcome.origin in DECODED_ORIGINS else None
        self._opens_round = False
        if outcome.cue in self._turns and outcome.result in ("hit", "assisted"):
            self._due = self._turns[1 - self._turns.index(outcome.cue)]
        return response

    def _response(self, answer: Answer, outcome: Outcome) -> Response:
        cue, heard = answer.cue, answer.first
        delay_s = heard.time_s - cue.time_s if heard else outcome.delay_s or cue.duration_s
        early = [bad for at_s, bad in self._spoiled if _EARLY_S[0] <= at_s <= _EARLY_S[1]]
        return Response(
            cue=outcome.cue,
            first=answer.name_at(outcome) or "",
            delay_s=round(float(delay_s), 2),
            allowed_s=round(float(cue.duration_s), 2),
            hit=outcome.result == "hit",
            warm_up=bool(outcome.warm_up),
            spoiled=_share([bad for at_s, bad in self._spoiled if at_s >= _EARLY_S[0]]),
            spoiled_early=_share(early),
            opens_round=self._opens_round and outcome.cue != REST,
            # A recording brings its own order of cues.
            due="" if outcome.origin == "replay" else self._due,
            at_side=bool(cue.placement) and self._hears_attention,
            limit=round(float(self._limit), 3),
            hold_s=round(float(self._hold_s), 2),
        )


def _share(flags: Sequence[bool]) -> float:
    return round(sum(flags) / len(flags), 2) if flags else 0.0
