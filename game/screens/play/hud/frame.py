"""The quiet frame around a scene. It keeps to the top and bottom edges, and off the middle."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Badge,
    Column,
    Icon,
    Label,
    Painter,
    ProgressBar,
    Rect,
    Row,
    Spacer,
    Stack,
    Widget,
    enlarged,
)
from game.engine.view.stage import SIDE_HEIGHT, SIDE_WIDTH
from game.screens.parts import origin_badge
from game.screens.play.hud.choices import choice_cards
from game.screens.play.hud.gauges import activity_panel, marks, signal_gauges, signal_levels
from game.screens.play.hud.messages import Messages
from game.screens.play.hud.parts import PILL_HEIGHT, HudButton, Part, pill, text
from game.screens.words import clock

_MOST_MARKS = 12
_CORNER = 320
_ACTIVITY_CORNER = 378
"""The activity's panel and the pause button, side by side."""
_SIGN_GAP = 280
_SURROUND = theme.rgb("#070e10")
_bar = partial(ProgressBar, color=theme.GOLD, track=theme.MUTED)


class Hud(Stack):
    """The message, the score, the progress and the badges.

    `foot` goes along the bottom. Without `on_pause` there are no buttons, as in a replay.
    With a `side`, the patient's parts frame the picture there and the therapist's keep the rest.
    `stacked` gathers it all in the middle, for a board in the scene.
    """

    def __init__(
        self,
        messages: Messages,
        *,
        assisted: bool,
        on_pause: Action | None = None,
        on_choose: Callable[[str], object] | None = None,
        foot: Widget | None = None,
        side: Literal["left", "right"] | None = None,
        stacked: bool = False,
    ) -> None:
        self._messages, self._assisted, self._on_pause = messages, assisted, on_pause
        self._state, self._stacked, self._side = messages.state, stacked, side
        s, doing = self._state, self._state.doing
        cards = partial(choice_cards, text_size=messages.text_size, narrow=bool(side))
        self._parts = score, message, progress, badges, offer, choice, gauges = (
            Part(self._score_key, lambda: self._sized(self._score())),
            Part(lambda: (messages.key(), self._waiting), self._message),
            Part(self._progress_key, lambda: self._sized(self._progress())),
            Part(lambda: (s.origin, tuple(s.outputs.items())), self._badges),
            Part(lambda: s.stop_offered and not s.break_left_s, lambda: self._sized(self._offer())),
            Part(lambda: (doing.offer, doing.chosen), lambda: cards(doing, on_choose)),
            Part(lambda: (signal_levels(s), messages.is_banner), self._gauges),
        )
        pause = HudButton("", on_pause, icon="pause").named(_("Pause")) if on_pause else None
        if pause:
            pause.sized(PILL_HEIGHT, PILL_HEIGHT).radius = PILL_HEIGHT / 2
        self._corners: Sequence[Widget] = ()
        if stacked:
            # The scene's sign hangs in the gap between the counts.
            left = Column(score, gauges, align="end", gap=8).sized(_CORNER)
            right = Column(progress, badges, align="start", gap=8).sized(_CORNER)
            counts = Row(left, right, gap=_SIGN_GAP, align="start")
            super().__init__(Column(message, choice, counts, align="center", gap=10))
        elif side:
            counts = Row(score, progress, justify="center")
            beside = Row(gauges, Spacer()).sized(700)
            parts = message, beside, Spacer(), choice, Spacer(), offer, foot, counts
            seen = Column(*parts, align="center", gap=10, pad=8)
            other = Column(pause, badges, align="end" if side == "left" else "start", pad=16)
            halves = [seen.sized(grow=SIDE_WIDTH), other.sized(grow=1 - SIDE_WIDTH)]
            super().__init__(Row(*halves[:: 1 if side == "left" else -1], gap=0, align="stretch"))
        else:
            width = max(_ACTIVITY_CORNER, _CORNER + 130 * (messages.text_size - 1))
            self._corners = Widget().sized(width), Widget().sized(width)
            middle = Row(message, justify="center").sized(grow=1)
            top = Row(self._corners[0], middle, self._corners[1], align="start", gap=8)
            left = Column(score, gauges, badges, gap=8, align="start")
            edges = Row(left, Spacer(), progress, pause, gap=10, align="start")
            bottom = Column(offer, foot, align="center", gap=12)
            super().__init__(
                Column(top, pad=16),
                Column(edges, Spacer(), bottom, pad=16),
                Column(choice, align="center", justify="center"),
            )
        self.sync()

    def sync(self) -> bool:
        """Return whether anything changed."""
        for corner in self._corners:
            corner.visible = not self._messages.is_banner
        return sum(part.sync() for part in self._parts) > 0

    def paint(self, painter: Painter) -> None:
        """Darken what a picture on one side leaves of the window."""
        if self._side:
            width, height = painter.bounds.width, painter.bounds.height
            bar, blind = height * (1 - SIDE_HEIGHT) / 2 + 1, width * (1 - SIDE_WIDTH) + 1
            painter.box(Rect(0, 0, width, bar), _SURROUND)
            painter.box(Rect(0, height - bar, width, bar), _SURROUND)
            painter.box(
                Rect(0 if self._side == "right" else width - blind, 0, blind, height), _SURROUND
            )

    @property
    def _waiting(self) -> bool:
        return self._stacked and self._state.pause is not None

    def _sized(self, widget: Widget | None) -> Widget | None:
        return widget and enlarged(widget, self._messages.text_size)

    def _message(self) -> Widget | None:
        return self._messages.paused() if self._waiting else self._messages.make()

    def _gauges(self) -> Widget | None:
        hidden = self._messages.is_banner
        return None if hidden else signal_gauges(self._state, self._messages.side)

    def _score_key(self) -> object:
        s = self._state
        return s.calibration, s.cued, s.warm_up, s.score, s.streak, self._messages.is_banner

    def _score(self) -> Widget | None:
        state = self._state
        if self._messages.is_banner or not state.cued:
            return None
        if state.calibration:
            return pill(Icon("target", 26, color=theme.PALE), text(_("Calibration"), theme.STRONG))
        if state.warm_up:
            return pill(Icon("people", 28, color=theme.PALE), text(_("Warm-up"), theme.STRONG))
        run = state.streak > 1
        return pill(
            text(_("Score"), theme.SMALL, color=theme.PALE),
            text(str(state.score), theme.HEADING),
            Icon("star", 22, color=theme.GOLD, fill=theme.GOLD) if run else None,
            text(f"×{state.streak}", theme.SMALL_STRONG, color=theme.GOLD) if run else None,
            gap=8,
        )

    def _progress_key(self) -> object:
        state = self._state
        if self._messages.is_banner:
            return None
        if state.round is not None:
            return state.round, len(state.results), state.doing.parts, len(state.doing.made)
        return state.share_done, self._time_left()

    def _time_left(self) -> str:
        state = self._state
        if not state.calibration:
            return clock(state.left_s)
        # Whole minutes: a ticking clock would draw the eyes from the centre.
        return _("{minutes} min left").format(minutes=max(1, round(state.left_s / 60)))

    def _progress(self) -> Widget | None:
        state = self._state
        if self._messages.is_banner:
            return None
        if panel := activity_panel(state.doing):
            roomy = self._corners and state.round and state.round.rounds > 1
            return Column(panel, self._round() if roomy else None, align="end", gap=6)
        return self._round()

    def _round(self) -> Widget | None:
        state = self._state
        if state.round is None:
            bar = _bar(state.share_done).sized(96, 12)
            return pill(bar, text(self._time_left(), theme.SMALL_STRONG)) if state.left_s else None
        words = _("Round {number} of {count}").format(
            number=state.round.round, count=state.round.rounds
        )
        trials = state.round.trials
        if state.round.rounds == 1:
            words = _("Trials: {done} of {trials}").format(done=len(state.results), trials=trials)
        done: Widget = _bar(len(state.results) / max(1, trials)).sized(190, 10)
        if trials <= _MOST_MARKS and not (self._stacked or state.doing.activity):
            done = marks([result == "hit" for result in state.results], trials, dot_radius=4)
        return pill(Column(text(words, theme.SMALL_STRONG), done, gap=1, align="center"))

    def _badges(self) -> Widget:
        state = self._state
        source = origin_badge(state.origin)
        assisted = Badge(_("Assisted"), tone="warn") if self._assisted else None
        texts = {True: _("Output on: {name}"), False: _("Output armed: {name}")}
        outputs = (
            Badge(texts[now == "on"].format(name=name), icon="bolt", tone="bad")
            for name, now in state.outputs.items()
        )
        return Column(source, assisted, *outputs, gap=8, align="start")

    def _offer(self) -> Widget | None:
        if not self._state.stop_offered or self._state.break_left_s:
            return None
        said = _("This may be getting tiring. It is fine to stop.")
        if self._state.stop_offered == "effort":
            said = _("Your muscles are tiring. Take a break?")
        words = Label(said, theme.STRONG)
        pause = (
            HudButton(_("Pause (Esc)"), self._on_pause, icon="pause") if self._on_pause else None
        )
        mark = Icon("clock", 40, color=theme.WARN)
        return Row(mark, words, pause, pad=(20, 10), fill=theme.WARN_SOFT)
