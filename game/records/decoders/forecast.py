"""A learner's forecast in plain words, for the screens and the command line alike."""

from collections.abc import Mapping
from typing import Any

from bci.decoding.focus import Focus
from bci.language import N_, _
from game.records.progress.findings import describe_drivers

_HEADLINES = {
    "learning": N_("Still learning"),
    "none": N_("No reliable control yet"),
    "some": N_("Some control"),
    "good": N_("Good control"),
    "suspect": N_("The eyes or the jaw interfered"),
}
_ADVICE = {
    "learning": N_("Go on to a game. It learns from every trial, and helps meanwhile."),
    "none": N_(
        "Go on playing: the game helps after each miss, and keeps learning. Check the signal, and "
        "let the patient make or try the movement, then feel it from inside."
    ),
    "some": N_("Go on to a game, and expect misses. Help after a miss may keep it enjoyable."),
    "good": N_("Go on to a game. Imagine the movement in the same way there."),
    "suspect": N_(
        "No command counts until that stops. Ask the patient to keep their eyes on the centre and "
        "their jaw loose."
    ),
}
_MUSCLE_ADVICE = {
    "none": N_(
        "Go on playing: the game helps after each miss. Check that each bar rises when the patient "
        "tries the movement, and move the electrodes if it does not."
    ),
    "good": N_("Go on to a game. A light effort is enough, and letting go matters as much."),
}


def headline(forecast: Mapping[str, Any]) -> str:
    return _(_HEADLINES[forecast["grade"]])


def advice(forecast: Mapping[str, Any], focus: Focus = "any") -> str:
    by_grade = _ADVICE | _MUSCLE_ADVICE if focus in ("muscle", "both") else _ADVICE
    return _(by_grade[forecast["grade"]])


def expectation(forecast: Mapping[str, Any]) -> str:
    """Return the hits and the luck to expect, as counts in ten attempts."""
    if forecast["grade"] == "learning":
        return _("Too few trials have been judged to tell what to expect.")
    if forecast["grade"] == "suspect":
        return _("The eyes or the jaw moved with the cues, so hits might not come from imagery.")
    text = _("Of 10 attempts, expect to hit about {hits}. Luck alone would give about {luck}.")
    luck_rate = max(forecast["luck"], forecast["wrong"])
    # Some luck is always allowed, and "about 0" would promise that every hit is earned.
    return text.format(hits=round(10 * forecast["hits"]), luck=max(1, round(10 * luck_rate)))


def sentence(forecast: Mapping[str, Any]) -> str:
    return f"{headline(forecast)}. {expectation(forecast)}"


def drivers_sentence(summary: Mapping[str, Any]) -> str:
    """Return where the signal follows the cues, from a learner's summary; "" if nowhere clearly."""
    drivers, focus = summary["drivers"], summary["focus"]
    unclear = not drivers or summary["forecast"]["suspect"] or focus == "muscle"
    return "" if unclear else describe_drivers(drivers, focus)
