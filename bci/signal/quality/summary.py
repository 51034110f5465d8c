"""Puts what was wrong with a session's signal into words, for the screens and the report."""

from bci.events import SignalJudged
from bci.language import _
from bci.signal.quality.electrodes import fault_words

_FEW_LOSSES = 3


def troubles(judged: SignalJudged) -> list[str]:
    """Say what has been wrong with the signal, and what to do about it.

    Parameters
    ----------
    judged : SignalJudged
        The latest judgement of a session.

    Returns
    -------
    list of str
        Translated sentences: one for each kind of electrode left out, then losses, then lateness.
        There are none for a clean signal.
    """
    names: dict[tuple[str, str], list[str]] = {}
    for name, reason in judged.left_out.items():
        names.setdefault(fault_words(name, reason), []).append(name)
    found = [
        _("Left out: {names} ({why}).").format(names=", ".join(group), why=why) + f" {remedy}"
        for (why, remedy), group in names.items()
    ]
    lost = []
    if judged.losses >= _FEW_LOSSES:
        text = _("{count} short losses of signal were bridged, {seconds:.2f} s in all.")
        lost.append(text.format(count=judged.losses, seconds=judged.bridged_s))
    if judged.gaps:
        text = _("Losses of signal too long to bridge: {count}, {seconds:.1f} s in all.")
        lost.append(text.format(count=judged.gaps, seconds=judged.gap_s))
    if lost:
        found.append(" ".join([*lost, fault_words("", "lost")[1]]))
    if judged.late_s:
        found.append(late_words(judged.late_s))
    return found


def late_words(late_s: float) -> str:
    """Say that the signal comes this many seconds late, and what to do."""
    return _(
        "The signal comes {seconds:.1f} s late by its timestamps, so the game answers late. "
        "Restart the stream in the headset's program, and close other programs."
    ).format(seconds=late_s)
