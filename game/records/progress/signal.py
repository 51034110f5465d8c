"""What went wrong with the signal in a visit, as the one judge of the signal recorded it."""

from collections.abc import Sequence
from dataclasses import replace

from bci.events import SignalJudged
from bci.language import _
from game.records.progress.control import DOUBTS
from game.records.sessions.summary import SessionSummary


def _judgement(sessions: Sequence[SessionSummary]) -> SignalJudged:
    """Add up the last judgement of each session."""
    judged = [session.signal for session in sessions]
    return SignalJudged(
        0.0,
        {name: reason for each in judged for name, reason in each.left_out.items()},
        losses=sum(each.losses for each in judged),
        bridged_s=sum(each.bridged_s for each in judged),
        gaps=sum(each.gaps for each in judged),
        gap_s=sum(each.gap_s for each in judged),
        late_s=max((each.late_s for each in judged), default=0.0),
    )


def signal_troubles(sessions: Sequence[SessionSummary], *, with_losses: bool = True) -> list[str]:
    """Return a sentence for each kind of trouble, with what to do about it."""
    judged, said = _judgement(sessions), []
    if not with_losses:
        judged = replace(judged, losses=0, gaps=0)
    if judged.left_out or judged.losses or judged.gaps or judged.late_s:
        from bci.signal.quality import troubles

        said += troubles(judged)
    notices = {notice for session in sessions for notice in session.tally.notices}
    if "swapped" in notices and with_losses:
        said.append(_(DOUBTS["swapped"]))
    if "changed" in notices:
        said.append(
            _("The signal was unlike the one that was learned, so play paused. Refit the cap.")
        )
    return said
