"""The therapist's strip along the bottom: signal, electrodes, hits, luck, learning and rhythm."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bci.events import Cue, Event, Evidence, Outcome, Paused, SignalChanged, SignalJudged
from bci.language import N_, _
from bci.signal.quality import Electrode
from game.engine import theme
from game.engine.ui import Canvas, Icon, Painter, Rect, Row, Widget
from game.records.progress import Scoreboard
from game.screens import words
from game.screens.headset.limb import bar_share
from game.screens.play.hud.parts import text
from game.screens.play.state import PlayState
from game.therapy.events import GetReady, LearnerChanged

HEIGHT = 40
_FILL = theme.rgb("#13262b")
_TRACK, _FALL = theme.rgb("#34494e"), theme.rgb("#6fd6a0")
_RECENT_DECISIONS = 160
"""About 20 s of them."""
_NOISY_SHARE = 0.25
_SETTLING_S = 5.0
"""A decoder calls its first seconds on a set of electrodes spoiled, whatever the patient does."""
_LOSSY_SHARE, _SHORTEST_S, _MANY_GAPS = 0.005, 10.0, 3
_MOST_NAMED = 3
_EVERY_S = 0.5
_GRADES = {
    "learning": N_("too few to judge"),
    "none": N_("no control yet"),
    "some": N_("some control"),
    "good": N_("good control"),
}


@dataclass(frozen=True)
class _Item:
    icon: str
    words: str
    warning: bool = False


class Strip(Row):
    """The therapist's strip. Give it every event, and call `update` in every frame.

    Its words stand still from a trial's warning to its outcome. The patient may see it, and what
    it shows, such as muscle noise, can differ between the classes. Its meters stand still only in
    a trial whose class is hidden.
    """

    height = float(HEIGHT)
    radius = 0.0

    def __init__(
        self,
        state: PlayState,
        scoreboard: Scoreboard,
        electrodes: Callable[[], Sequence[Electrode]],
        key: str,
    ) -> None:
        """`key` is the title of the key that hides it."""
        super().__init__(gap=20, pad=(16, 0), fill=_FILL)
        self._state, self._scoreboard, self._electrodes = state, scoreboard, electrodes
        self._key = key
        self._lost = False
        self._spoiled: deque[bool] = deque(maxlen=_RECENT_DECISIONS)
        self._settled_s = _SETTLING_S
        self._learner: LearnerChanged | None = None
        self._judged = SignalJudged(0.0, {})
        self._meters = _Meters()
        self._hidden = False
        self._items: list[_Item] = []
        self._due_in_s = 0.0

    def hear(self, event: Event) -> None:
        self._scoreboard.hear(event)
        match event:
            case Evidence():
                if event.time_s > self._settled_s:
                    self._spoiled.append(event.spoiled)
                if not self._hidden:
                    self._meters.show(event)
            case GetReady() | Cue():
                self._hidden = not event.in_view
            case Outcome() | Paused():
                self._hidden = False
            case SignalJudged():
                if event.left_out != self._judged.left_out:
                    self._spoiled.clear()  # they were that electrode's, and not the patient's
                    self._settled_s = event.time_s + _SETTLING_S
                self._judged = event
            case SignalChanged():
                self._lost = event.state == "lost"
            case LearnerChanged():
                self._learner = event

    def update(self, dt_s: float) -> None:
        self._due_in_s -= dt_s
        if self._items and (self._state.in_trial or self._due_in_s > 0):
            return
        self._due_in_s = _EVERY_S
        items = [
            self._signal(),
            *self._contact(),
            *([] if self._state.calibration else self._play()),
        ]
        if items != self._items:
            self._items = items
            hint = text(self._key, theme.SMALL, color=theme.PALE)
            # The last words give way where the room is short.
            self.set_children(*map(_show, items[:-1]), _show(items[-1], grow=1), self._meters, hint)

    def _signal(self) -> _Item:
        if self._lost:
            return _Item("signal", _("Signal lost"), warning=True)
        judged = self._judged
        share = sum(self._spoiled) / max(len(self._spoiled), _RECENT_DECISIONS / 4)
        lost = judged.bridged_s / max(judged.time_s, _SHORTEST_S)
        if share >= _NOISY_SHARE:
            warning = _("Artefacts {share:.0%}").format(share=round(share, 1))
        elif judged.late_s:
            warning = _("Up to {seconds} s late").format(seconds=words.decimal(judged.late_s))
        elif judged.gaps >= _MANY_GAPS:
            warning = _("Dropouts {count}").format(count=judged.gaps)
        elif lost > _LOSSY_SHARE:
            warning = _("Packets lost {share:.0%}").format(share=lost)
        else:
            return _Item("signal", _("Signal good") if self._spoiled else _("Signal arriving"))
        return _Item("signal", warning, warning=True)

    def _contact(self) -> list[_Item]:
        electrodes = () if self._lost else self._electrodes()
        left_out = list(self._judged.left_out) if electrodes else []
        faults = [each for each in electrodes if each.state != "good" and each.name not in left_out]
        names = [each.name for each in sorted(faults, key=lambda each: each.state != "off")]
        said = [
            template.format(names=_listed(group))
            for template, group in ((_("Check {names}"), names), (_("Left out: {names}"), left_out))
            if group
        ]
        if said:
            return [_Item("headset", ". ".join(said), warning=True)]
        good = _("Electrodes {count} of {count}").format(count=len(electrodes))
        return [_Item("headset", good)] if electrodes else []

    def _play(self) -> list[_Item]:
        control, learner, items = self._scoreboard.control, self._learner, []
        if self._state.cued:
            hits = _("Hits {hits} of {trials}").format(hits=control.hits, trials=control.trials)
            if control.trials and control.lucky_hits is not None:
                hits += ", " + _("by luck {luck}").format(luck=words.decimal(control.lucky_hits))
            items.append(_Item("target", hits))
        if control.suspect or (learner and learner.suspect):
            items.append(_Item("", _("Eyes or jaw may drive it"), warning=True))
        elif learner:
            grade = _("frozen") if learner.frozen else _(_GRADES.get(learner.grade, learner.grade))
            learned = _("Learned {count}: {grade}").format(count=learner.trials, grade=grade)
            items.append(_Item("chart", learned))
        return items


class _Meters(Canvas):
    """A bar for each hemisphere's rhythm, ticked at its usual power, and one for each muscle."""

    height = 26.0
    _RHYTHM, _MUSCLE = 78, 7

    def __init__(self) -> None:
        super().__init__(self._paint_meters)
        self.visible = False
        self._rhythm: dict[str, float] = {}
        self._muscles: list[float] = []

    def show(self, evidence: Evidence) -> None:
        self._rhythm, self._muscles = dict(evidence.rhythm), list(evidence.muscles.values())
        muscles = 46 + self._MUSCLE * len(self._muscles) if self._muscles else 0
        self.width = float(self._RHYTHM * len(self._rhythm) + muscles)
        self.visible = bool(self.width)
        if self.visible:
            self.invalidate()

    def _paint_meters(self, painter: Painter, area: Rect) -> None:
        x, y = area.x, area.center[1]
        for side, power in sorted(self._rhythm.items()):
            initial = (_("Left") if side == "left" else _("Right"))[:1]
            painter.text(initial, (x, y), theme.SMALL, theme.PALE)
            bar = Rect(x + 16, y - 6, self._RHYTHM - 24, 12)
            share = min(1.0, max(0.04, 0.5 + 0.4 * math.log2(max(power, 0.01))))
            painter.box(bar, _TRACK)
            painter.box(bar._replace(width=share * bar.width), _FALL if power < 0.8 else theme.PALE)
            painter.box(Rect(bar.center[0] - 1, y - 10, 2, 20), theme.CARD)
            x += self._RHYTHM
        if self._muscles:
            painter.text("EMG", (x, y), theme.SMALL, theme.PALE)
        for number, over_rest in enumerate(self._muscles):
            bar = Rect(x + 46 + number * self._MUSCLE, area.y, self._MUSCLE - 2, area.height)
            height = bar_share(over_rest) * bar.height
            painter.box(bar, _TRACK)
            painter.box(bar._replace(y=bar.bottom - height, height=height), theme.PALE)


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" +{more}" if more > 0 else "")


def _show(item: _Item, *, grow: float = 0) -> Widget:
    color = theme.GOLD if item.warning else theme.PALE
    icon = Icon("warning" if item.warning else item.icon, 22, color=color)
    label = text(item.words, theme.SMALL, color=color, max_lines=1)
    return Row(icon, label.sized(grow=grow), gap=8).sized(grow=grow)
