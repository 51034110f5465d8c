"""A calibration or a game on screen.

Start at `screen`, which runs a session and takes the keys. `view` turns its events into the scene,
the sounds and the `hud`, by way of `state`; the therapist has the `pauses` and the `device`
controls. `games`, `briefing`, `practice` and `results` are the screens before and after.
"""

from game.screens.play.screen import SessionScreen, start_session
from game.screens.play.view import SessionView

__all__ = ["SessionScreen", "SessionView", "start_session"]
