"""Finds the games whose hits may come from the eyes or the jaw, and not from imagery."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from statistics import fmean
from typing import Any, Literal, NamedTuple

from bci.events import REST
from game.records.sessions.counts import Performance
from game.records.sessions.responses import unpack

Doubt = Literal["decoder", "follows_cue", "mostly_spoiled"]
"""Why a game is in doubt.

decoder: the calibration or the learner found that the eyes or the jaw followed the cues.
follows_cue: artefacts spoiled more of the signal after one cue than after another.
mostly_spoiled: they spoiled most of the signal in the movement trials.
"""

_GAP = 0.2
"""The least difference between two cues' spoiled shares that matters."""
_OWN_GAP = 0.15
"""The same, for one game among others that differ clearly."""
_CLEAR_Z = 3.1
_MOSTLY = 0.6
_FEWEST_TRIALS = 5
_NEIGHBOURS = 3
"""A game has few rest trials, so it is also pooled with this many games on each side."""
_LASTING_SUSPICION = 1 / 3
_NEAR_EYES = re.compile(r"(Fp|AF).*|F([789]|10)")
_NEAR_JAW = re.compile(r"F?T([789]|10)")
_EYES_BELOW_HZ, _JAW_ABOVE_HZ = 8.0, 25.0


class _Contrast(NamedTuple):
    """The spoiled shares of two groups of trials in one game."""

    first: float
    second: float
    weight: float
    variance: float
    """Of `weight * (first - second)`, if the cues were dealt out at random."""


class _Spoilage(NamedTuple):
    contrasts: dict[str, _Contrast]
    mostly: bool


def doubts(games: Sequence[Performance]) -> list[Doubt | None]:
    """Return the doubt about each of a task's games, which are given oldest first."""
    spoilage = [_spoilage(game.packed) for game in games]
    contrasts = [each.contrasts for each in spoilage]
    found: list[Doubt | None] = []
    for at, game in enumerate(games):
        near = contrasts[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]
        # Suspicion that was carried from game to game may have begun in the one before.
        carried = (g.learning and g.suspect and not g.judged_alone for g in games[at : at + 2])
        noticed_next = game.learning and any(carried)
        if game.suspect or noticed_next:
            found.append("decoder")
        elif any(
            _follows_cue(own, [own]) or _follows_cue(own, [c[pair] for c in near if pair in c])
            for pair, own in contrasts[at].items()
        ):
            found.append("follows_cue")
        elif spoilage[at].mostly:
            found.append("mostly_spoiled")
        else:
            found.append(None)
    return found


def may_follow_cue(games: Sequence[Performance]) -> bool:
    """Return whether artefacts differ by cue over these games, even if that may yet be luck."""
    contrasts = [_spoilage(game.packed).contrasts for game in games]
    pooled = (
        _pooled([c[pair] for c in contrasts if pair in c]) for pair in set().union(*contrasts)
    )
    return any(abs(each.first - each.second) >= _GAP for each in pooled)


def ends_suspect(suspicions: Sequence[bool], drivers: Mapping[str, Any] | None) -> bool:
    """Return whether a learner's game is in doubt, given its suspicion after each trial.

    With few trials a learner may suspect anybody for a moment, so a passing suspicion is let go.
    """
    lasting = sum(suspicions) >= _LASTING_SUSPICION * len(suspicions)
    return suspicions[-1] or lasting or _points_to_face(drivers)


def _points_to_face(drivers: Mapping[str, Any] | None) -> bool:
    """Return whether the clearest change is more slow power by the eyes, or fast by the jaw."""
    match drivers:
        case {"falls": False, "electrodes": [electrode, *_], "bands_hz": [[low_hz, high_hz], *_]}:
            eyes = low_hz < _EYES_BELOW_HZ and _NEAR_EYES.fullmatch(electrode)
            return bool(eyes or (high_hz > _JAW_ABOVE_HZ and _NEAR_JAW.fullmatch(electrode)))
    return False


@lru_cache(maxsize=512)
def _spoilage(packed: str) -> _Spoilage:
    """Compare a game's movements with rest, and one movement with the other."""
    shares: dict[str, list[float]] = {}
    for each in unpack(packed):
        shares.setdefault(each.cue, []).append(max(each.spoiled, each.spoiled_early))
    movements = [shares[cue] for cue in sorted(shares) if cue != REST]
    moving = [share for each in movements for share in each]
    contrasts = {}
    if moving and REST in shares:
        contrasts["rest"] = _contrast(moving, shares[REST])
    if len(movements) == 2:
        contrasts["movements"] = _contrast(*movements)
    return _Spoilage(contrasts, len(moving) >= _FEWEST_TRIALS and fmean(moving) >= _MOSTLY)


def _contrast(first: list[float], second: list[float]) -> _Contrast:
    both = first + second
    mean, weight = fmean(both), len(first) * len(second) / len(both)
    spread = sum((share - mean) ** 2 for share in both) / (len(both) - 1)
    return _Contrast(fmean(first), fmean(second), weight, weight * spread)


def _pooled(contrasts: Sequence[_Contrast]) -> _Contrast:
    weight = sum(each.weight for each in contrasts)
    first = sum(each.weight * each.first for each in contrasts) / weight
    second = sum(each.weight * each.second for each in contrasts) / weight
    return _Contrast(first, second, weight, sum(each.variance for each in contrasts))


def _follows_cue(own: _Contrast, games: Sequence[_Contrast]) -> bool:
    """Return whether `games` together differ clearly by cue, and this one shares in that."""
    if max(own.first, own.second) < _OWN_GAP:
        return False
    first, second, weight, variance = _pooled(games)
    gap = abs(first - second)
    if gap < _GAP or gap * weight < _CLEAR_Z * math.sqrt(variance):
        return False
    above_usual = own.first - second if first > second else own.second - first
    return above_usual >= max(gap / 2, _OWN_GAP)
