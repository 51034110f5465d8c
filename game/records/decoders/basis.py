"""Says in plain words which sessions a decoder rests on."""

from collections import Counter
from collections.abc import Iterable

from bci.language import _
from game.records.sessions.summary import SessionSummary


def session_kind(session: SessionSummary) -> str:
    """Return what a session was, with whatever sets it apart from the patient's live imagery."""
    if session.source == "import":
        kind = _("Imported file")
    elif session.origin == "replay":
        kind = _("Replay")
    elif session.origin == "sim":
        kind = _("Simulation")
    else:
        kind = _("Calibration") if session.kind == "calibration" else _("Game")
    if session.swapped:
        return _("{kind}, with swapped leads").format(kind=kind)
    return _("{kind}, with real movement").format(kind=kind) if session.executed else kind


def basis(sessions: Iterable[SessionSummary]) -> str:
    """Return the kinds of the sessions with their counts, such as "Game × 3 · Calibration × 1"."""
    counts = Counter(map(session_kind, sessions))
    listed = " · ".join(f"{kind} × {count}" for kind, count in counts.most_common())
    return listed or _("Nothing learned yet")
