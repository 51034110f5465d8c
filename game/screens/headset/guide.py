"""The guided checks as a card: what has been seen so far."""

from bci.language import N_, _
from bci.signal.quality.guided import Result, Step
from game.engine import theme
from game.engine.sound import Sounds
from game.engine.ui import Button, Card, Icon, Label, Row, Spacer
from game.screens.headset.feed import Feed

_NAMES: dict[Step, str] = {
    "blink": N_("Blinks"),
    "jaw": N_("Jaw clench"),
    "eyes_closed": N_("Eyes closed"),
}
_ADVICE: dict[Step, str] = {
    "blink": N_("No blink showed. Check the electrodes nearest the forehead, and the reference."),
    "jaw": N_("No clench showed. Check the reference and the electrodes at the sides."),
    "eyes_closed": N_(
        "No alpha rhythm showed. Check the electrodes at the back. Some people have little, "
        "and can still play."
    ),
}
_MARKS: dict[Result, tuple[str, theme.Color, str]] = {
    "waiting": ("minus", theme.EDGE, ""),
    "running": ("next", theme.ACCENT, ""),
    "passed": ("good", theme.GOOD, N_("seen")),
    "unseen": ("warning", theme.WARN, N_("not seen")),
}


class Guide(Card):
    def __init__(self, feed: Feed, sounds: Sounds) -> None:
        self._feed, self._sounds = feed, sounds
        self._step: Step | None = None
        self._marks = {
            step: (Icon("minus", 24, color=theme.EDGE), Label("", theme.SMALL)) for step in _NAMES
        }
        rows = (
            Row(icon, Label(_(_NAMES[step]), theme.SMALL), Spacer(), result, gap=8)
            for step, (icon, result) in self._marks.items()
        )
        self._start = Button(_("Start the checks"), feed.begin_checks)
        super().__init__(*rows, self._start, gap=6, pad=(18, 14))
        self.update()

    @property
    def advice(self) -> str:
        """Return the advice for the first check that showed nothing, if any did."""
        results = self._feed.checks.results if self._feed.checks else {}
        return next((_(_ADVICE[step]) for step in _NAMES if results.get(step) == "unseen"), "")

    def update(self) -> None:
        checks = self._feed.checks
        step = checks.step if checks else None
        self._start.visible = step is None
        if checks is None:
            return
        if self._step not in (None, step):
            # The patient's eyes may be shut.
            self._sounds.play("ready" if step else "hit")
        self._step, self._start.text = step, _("Check again")
        for name, (icon, label) in self._marks.items():
            icon.icon, color, words = _MARKS[checks.results[name]]
            icon.color = label.color = color
            label.text = _(words) if words else ""
