"""The signal check's card of muscles: where their pads go, and a live bar for each."""

from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import Canvas, Card, Column, Label, Painter, Rect, Row, Widget
from game.screens.headset.feed import Feed
from game.screens.headset.head import paint_state
from game.screens.headset.limb import Limb, MuscleBar, Part, site_of

_MOST_IN_A_COLUMN = 8


def muscle_title(channel: str) -> str:
    """Return a channel's name for the therapist, such as "Flexors 2"."""
    site = site_of(channel)
    return _(site.title).partition(":")[0] + channel[len(site.name) :] if site else channel


class MuscleCard(Card):
    """Shows a bar for each muscle, which `update` moves. With `large` it fills the page."""

    def __init__(self, feed: Feed, *, large: bool, part: Part) -> None:
        self._feed = feed
        names = feed.info.muscles
        sites = [site for name in names if (site := site_of(name))]
        self._part, self._marks = sites[0].part if sites else part, {s.name for s in sites}
        self._live: list[Widget] = []
        rows = [self._row(name, large=large) for name in names]
        size = _MOST_IN_A_COLUMN if large else max(2, -(-len(rows) // 4))
        columns = (rows[at : at + size] for at in range(0, len(rows), size))
        bars = Row(
            *(Column(*each, gap=10 if large else 2).sized(grow=1) for each in columns),
            align="start",
        )
        if not large:
            super().__init__(bars, pad=(16, 10))
            return
        ask = Label(_("Ask for a try, then for a loose limb. Each bar should rise, and fall back."))
        picture = Canvas(self._paint_limb).sized(grow=1)
        super().__init__(
            Row(
                picture,
                Column(ask, bars, gap=20, justify="center").sized(grow=1),
                gap=28,
                align="stretch",
            ).sized(grow=1),
            pad=20,
        )

    def update(self) -> None:
        for widget in self._live:
            widget.invalidate()

    def _row(self, name: str, *, large: bool) -> Widget:
        mark = Canvas(partial(self._paint_mark, name)).sized(18, 18)
        bar = MuscleBar(partial(self._feed.over_rest, name)).named(name)
        self._live += [mark, bar]
        label = Label(muscle_title(name), theme.SMALL, max_lines=1).sized(130 if large else 112)
        return Row(mark, label, bar.sized(grow=1), gap=8)

    def _paint_mark(self, name: str, painter: Painter, area: Rect) -> None:
        grade = self._feed.electrodes.get(name)
        paint_state(painter, area.center, 7, grade.state if grade else None)

    def _paint_limb(self, painter: Painter, area: Rect) -> None:
        Limb(area, self._part).paint(painter, dict.fromkeys(self._marks, _("In use")), None)
