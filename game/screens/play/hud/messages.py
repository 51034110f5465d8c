"""What the HUD tells the patient. Each message has a picture that works with no reading."""

import math
from dataclasses import dataclass

from bci.events import DECODED_ORIGINS
from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Icon, Image, Painter, Rect, Row, Widget, arc, enlarged
from game.screens.play.activity import FINISHED, NEW_BEST
from game.screens.play.hud.parts import Pictogram, eye, imagining, pill, sign, text
from game.screens.play.instructions import asked
from game.screens.play.state import BREAK, Message, PlayState
from game.screens.worlds import activity_picture, best_words, find_picture
from game.therapy.activities import Activity
from game.therapy.activities.events import PersonalBest
from game.therapy.events import Demonstration
from game.therapy.worlds import Find, World

_PICTURE = 52
_BANNER_PICTURE = 84
_BREAK_STEPS = 40


@dataclass(frozen=True)
class Messages:
    """Makes the widget for what `state` has to say now."""

    state: PlayState
    goal: str
    side: str
    """That of the hand in a sign for one hand."""
    text_size: float = 1.0
    news: tuple[World, Find] | None = None
    """The patient's world, and what is new in it today."""

    @property
    def is_banner(self) -> bool:
        """Whether the message needs the whole width."""
        state = self.state
        opening = state.opening and self.news
        doing = state.doing.offer or state.doing.finished or state.doing.best
        return bool(state.break_left_s or state.demonstration or state.passing or opening or doing)

    def key(self) -> object:
        """Return something that changes whenever the message does."""
        s = self.state
        return (
            s.calibration,
            s.said,
            s.points,
            s.bonus,
            s.opening,
            s.demonstration,
            s.passing,
            self._break_steps_left,
            s.stop_offered,
            (bool(s.doing.offer), s.doing.finished, s.doing.best),
        )

    def make(self) -> Widget | None:
        state, doing = self.state, self.state.doing
        if doing.offer:
            made: Widget = self._question()
        elif doing.best:
            made = self._best(doing.best)
        elif doing.finished and doing.activity and not state.break_left_s:
            made = self._finished(doing.activity)
        elif state.break_left_s:
            made = self._break()
        elif state.demonstration:
            made = self._demonstration(state.demonstration)
        elif state.passing:
            made = self._passing()
        elif state.opening and self.news:
            made = self._opening(*self.news)
        elif state.calibration or not (state.message or self.goal):
            return None
        elif state.message:
            made = self._said(state.said)
        else:
            made = pill(text(self.goal, theme.SMALL_STRONG, align="center", max_lines=3))
        return enlarged(made, self.text_size)

    def paused(self) -> Widget:
        """Return the message for a pause, for eyes that cannot see its dialog."""
        return enlarged(self._said(Message(_("Paused"), "clock")), self.text_size)

    @property
    def _break_steps_left(self) -> int:
        return math.ceil(_BREAK_STEPS * self.state.break_left_s / max(self.state.break_s, 1e-9))

    def _break(self) -> Widget:
        state = self.state
        ended = None if state.warm_up else state.round_ended
        words = _("Relax, blink and move as you like.")
        if state.stop_offered:
            words = _("It is fine to stop.")
        elif ended and ended.stars:
            words = _("{hits} of {trials} in this round").format(**vars(ended))
        left = self._break_steps_left / _BREAK_STEPS

        def draw_clock(painter: Painter, rect: Rect) -> None:
            radius = rect.height / 2 - 4
            painter.circle(rect.center, radius, theme.MUTED)
            wedge = arc(rect.center, radius, 270 - 360 * left, 270)
            painter.polygon([rect.center, *wedge], theme.GOLD)

        clock = Pictogram(draw_clock).sized(_BANNER_PICTURE, _BANNER_PICTURE)
        lines = _two_lines(words, _(BREAK))
        return pill(clock, lines, _stars(ended.stars) if ended and ended.stars else None, gap=16)

    def _said(self, said: Message) -> Widget:
        state, size = self.state, _PICTURE * self.text_size
        if said.sign:
            picture = sign(said.sign, self.side, size)
        elif said.icon == "imagine":
            picture = imagining(size * 0.85)
        else:
            gold = theme.GOLD if said.icon == "star" else None
            picture = Icon(said.icon, size, color=gold or theme.CARD, fill=gold)
        points = _("+{points} with a bonus") if state.bonus else "+{points}"
        won = text(points.format(points=state.points), theme.STRONG, color=theme.GOLD)
        words = text(said.text, theme.HEADING, max_lines=2)
        return pill(picture, words, won if state.points else None, gap=12)

    def _demonstration(self, shown: Demonstration) -> Widget:
        state, movement = self.state, shown.movement or shown.name
        return pill(
            eye(_BANNER_PICTURE * 0.8),
            Icon("next", 36, color=theme.PALE),
            sign(movement, self.side, _BANNER_PICTURE)
            if state.attempt
            else imagining(_BANNER_PICTURE, (movement, self.side)),
            _two_lines(
                _("Watch, and then try it") if state.attempt else _("Watch, and then imagine it"),
                asked(state.class_of(shown), attempt=state.attempt),
            ),
            gap=16,
        )

    def _question(self) -> Widget:
        state = self.state
        how = _("Make your movement when it is lit, or point at it")
        if state.origin not in DECODED_ORIGINS:
            how = _("Press your key when it is lit, or point at it")
        elif not state.attempt:
            how = _("Imagine your movement when it is lit, or point at it")
        question = text(state.doing.question, theme.TITLE, max_lines=2)
        hint = text(how, theme.SMALL_STRONG, color=theme.PALE, max_lines=2)
        return pill(Column(question, hint, gap=0, align="center"))

    def _finished(self, activity: Activity) -> Widget:
        picture = Image(activity_picture(activity))
        lines = _two_lines(activity.title, _(FINISHED))
        tick = Icon("good", 52, color=theme.GOLD)
        return pill(picture.sized(_BANNER_PICTURE * 4 / 3, _BANNER_PICTURE), lines, tick, gap=16)

    def _best(self, best: PersonalBest) -> Widget:
        star = Icon("star", _BANNER_PICTURE * 0.9, color=theme.GOLD, fill=theme.GOLD)
        rising = Icon("up", 44, color=theme.GOLD)
        lines = _two_lines(best_words(best.measure, best.value), _(NEW_BEST))
        banner = pill(star, rising, lines, gap=12)
        banner.fill = theme.ACCENT
        return banner

    def _passing(self) -> Widget:
        banner = pill(
            imagining(_BANNER_PICTURE),
            Icon("next", 36, color=theme.CARD),
            Icon("star", _BANNER_PICTURE * 0.9, color=theme.GOLD, fill=theme.GOLD),
            _two_lines(_("The game has learned your signal"), _("Now you move it")),
            gap=16,
        )
        banner.fill = theme.ACCENT
        return banner

    def _opening(self, world: World, find: Find) -> Widget:
        picture = Image(find_picture(world, find)).sized(_BANNER_PICTURE * 4 / 3, _BANNER_PICTURE)
        return pill(Row(picture, _two_lines(f"{world.title} · {_('New today')}", find.title)))


def _stars(earned: int) -> Widget:
    solid = [Icon("star", 52, color=theme.GOLD, fill=theme.GOLD) for _star in range(earned)]
    return Row(*solid, *(Icon("star", 52, color=theme.EDGE) for _star in range(earned, 3)), gap=4)


def _two_lines(small: str, large: str) -> Widget:
    return Column(
        text(small, theme.SMALL_STRONG, color=theme.PALE, max_lines=2),
        text(large, theme.TITLE, max_lines=2),
        gap=0,
    )
