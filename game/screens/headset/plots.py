"""The signal check's three pictures: the head map, the traces and the spectrum."""

from collections.abc import Sequence

import numpy as np

from bci.language import _
from bci.signal.channels import flat_position
from bci.signal.quality import for_display, spectrum, uncovered_sites
from bci.signal.quality.electrodes import State
from game.engine import theme
from game.engine.ui import Canvas, Painter, Point, Rect
from game.screens.headset.feed import SHOWN_S, Feed
from game.screens.headset.head import STATE_TONES, Head, paint_name, paint_state, paint_wanted

_TINY = theme.TextStyle(17)
_TINY_STRONG = theme.TextStyle(17, bold=True)
_LEGEND_HEIGHT = 28
_ROW_HEIGHT = 19
_NAME_WIDTH = 66
_SWING_UV = 100
"""From the top of a trace's row to its bottom."""
_TOP_HZ = 64
_DECIBELS = (-15.0, 35.0)


class HeadMap(Canvas):
    """Draws each electrode's state on the head. A click or the arrow keys choose one."""

    def __init__(self, feed: Feed, classes: Sequence[str]) -> None:
        super().__init__(self._paint_map, on_point=self._pick, on_keys=self._move)
        self._feed, self._wanted = feed, uncovered_sites(feed.info.channels, classes)
        self._laid_out: tuple[Rect, Head] | None = None

    @property
    def head(self) -> Head:
        if self._laid_out is None or self._laid_out[0] != self.rect:
            area = self.rect._replace(height=self.rect.height - _LEGEND_HEIGHT)
            self._laid_out = self.rect, Head(area, self._feed.cap)
        return self._laid_out[1]

    def _pick(self, point: Point) -> None:
        self._feed.chosen = self.head.at(point)

    def _move(self, key: str) -> bool:
        """Enter begins and ends choosing, so that the arrows can also leave the map."""
        feed = self._feed
        if key in ("enter", "space"):
            feed.chosen = None if feed.chosen else next(iter(self.head.points))
            return True
        if feed.chosen and (neighbour := self.head.toward(feed.chosen, key)):
            feed.chosen = neighbour
            return True
        return False

    def _paint_map(self, painter: Painter, area: Rect) -> None:
        head, electrodes = self.head, self._feed.electrodes
        head.paint(painter)
        radius = head.mark_radius
        for site in self._wanted:
            at = head.to_point(flat_position(site) or (0, 0))
            paint_wanted(painter, at, 17)
            paint_name(painter, site, at, 17, theme.WARN)
        for name, at in head.points.items():
            state = electrodes[name].state if electrodes else None
            paint_state(painter, at, radius, state)
            if radius >= 12:
                ink = theme.CARD if state in ("good", "off") else theme.INK
                paint_name(painter, name, at, radius, ink)
        if (chosen := self._feed.chosen) in head.points:
            painter.ring(head.points[chosen], radius + 7, theme.INK, width=3)
        _paint_legend(painter, area)


def _paint_legend(painter: Painter, area: Rect) -> None:
    words: dict[State, str] = {"good": _("Good"), "poor": _("Poor"), "off": _("No contact")}
    widths = [painter.fonts.width(text, _TINY) + 42 for text in words.values()]
    x, y = area.center[0] - sum(widths) / 2 + 18, area.bottom - 11
    for (state, text), width in zip(words.items(), widths, strict=True):
        paint_state(painter, (x, y), 8, state)
        painter.text(text, (x + 15, y), _TINY, theme.MUTED)
        x += width


class Traces(Canvas):
    """Draws the signal of as many electrodes as fit, around the chosen or the worst one."""

    def __init__(self, feed: Feed) -> None:
        super().__init__(self._paint_traces)
        self._feed = feed

    def _rows(self, room: int) -> range:
        feed, channels = self._feed, self._feed.cap
        candidates = [
            feed.chosen,
            *(each.name for each in feed.faults if each.state == "off"),
            "Cz",
        ]
        middle = next((channels.index(name) for name in candidates if name in channels), 0)
        first = max(0, min(middle - room // 2, len(channels) - room))
        return range(first, min(len(channels), first + room))

    def _paint_traces(self, painter: Painter, area: Rect) -> None:
        feed, electrodes = self._feed, self._feed.electrodes
        rows = self._rows(max(1, int((area.height - 24) / _ROW_HEIGHT)))
        height = (area.height - 24) / len(rows)
        plot = Rect(area.x + _NAME_WIDTH, area.y, area.width - _NAME_WIDTH, area.height - 24)
        signal_uv = for_display(
            feed.recent_uv[[feed.info.channels.index(feed.cap[row]) for row in rows]],
            feed.info.rate_hz,
        )
        # The filter cannot yet take the hum out of the newest samples.
        signal_uv = signal_uv[:, : -round(0.08 * feed.info.rate_hz)]
        thinning = max(1, int(feed.info.rate_hz // 120))
        ago_s = np.arange(signal_uv.shape[1])[::-1] / feed.info.rate_hz
        across = (plot.right - ago_s / SHOWN_S * plot.width)[::thinning]
        for second in range(int(SHOWN_S) + 1):
            x = plot.x + second / SHOWN_S * (plot.width - 1)
            painter.box(Rect(x, plot.y, 1.3, plot.height), theme.WELL)
        for place, row in enumerate(rows):
            name, y = feed.cap[row], area.y + (place + 0.5) * height
            state = electrodes[name].state if electrodes else None
            color = theme.TONES[STATE_TONES[state]][0] if state in ("poor", "off") else theme.ACCENT
            if name == feed.chosen:
                painter.box(Rect(area.x, y - height / 2, area.width, height), theme.WELL, radius=6)
            paint_state(painter, (area.x + 8, y), 6, state)
            painter.text(painter.fonts.shorten(name, _TINY, 46), (area.x + 20, y), _TINY)
            if len(across) > 1:
                down = y - height * np.clip(signal_uv[place, ::thinning] / _SWING_UV, -1, 1)
                painter.line(
                    np.column_stack([across, down]), color if state else theme.EDGE, width=1.3
                )
        for place, row in enumerate(rows):
            if electrodes and (each := electrodes[feed.cap[row]]).state != "good":
                _paint_tag(painter, each.why, (plot.x, area.y + (place + 0.5) * height), each.state)
        self._paint_scale(painter, area, len(rows))

    def _paint_scale(self, painter: Painter, area: Rect, shown: int) -> None:
        y, total = area.bottom - 9, len(self._feed.cap)
        scale = _("{seconds:g} s, {size} µV a row").format(seconds=SHOWN_S, size=_SWING_UV)
        painter.text(scale, (area.right, y), _TINY, theme.MUTED, align="right")
        if shown < total:
            count = _("{shown} of {total} electrodes").format(shown=shown, total=total)
            painter.text(count, (area.x, y), _TINY, theme.MUTED)


def _paint_tag(painter: Painter, text: str, at: Point, state: State) -> None:
    strong, soft = theme.TONES[STATE_TONES[state]]
    width = painter.fonts.width(text, _TINY_STRONG) + 16
    painter.box(Rect(at[0], at[1] - 11, width, 22), soft, radius=6)
    painter.text(text, (at[0] + 8, at[1]), _TINY_STRONG, strong)


class Spectrum(Canvas):
    """Draws the spectrum of the chosen electrode, or the median of all that work."""

    def __init__(self, feed: Feed) -> None:
        super().__init__(self._paint_spectrum)
        self._feed = feed

    def _paint_spectrum(self, painter: Painter, area: Rect) -> None:
        feed = self._feed
        plot = Rect(area.x, area.y + 2, area.width, area.height - 24)
        band = Rect(
            plot.x + 8 / _TOP_HZ * plot.width, plot.y, 22 / _TOP_HZ * plot.width, plot.height
        )
        painter.box(band, theme.ACCENT_SOFT)
        painter.text(
            _("mu, beta"), (band.center[0], band.y + 9), _TINY, theme.ACCENT, align="center"
        )
        painter.box(Rect(plot.x, plot.bottom, plot.width, 1.5), theme.EDGE)
        for tick_hz in range(10, _TOP_HZ, 10):
            at = plot.x + tick_hz / _TOP_HZ * plot.width, area.bottom - 9
            painter.text(str(tick_hz), at, _TINY, theme.MUTED, align="center")
        painter.text("Hz", (plot.x, area.bottom - 9), _TINY, theme.MUTED)
        title = (feed.chosen or _("Spectrum"))[:12]
        painter.text(title, (plot.right, plot.y + 9), _TINY_STRONG, theme.MUTED, align="right")
        wanted = [feed.chosen] if feed.chosen else set(feed.cap) - set(feed.monitor.off)
        rows = [row for row, name in enumerate(feed.info.channels) if name in wanted]
        if rows and feed.recent_uv.shape[1] >= feed.info.rate_hz + 1:
            hz, density = spectrum(feed.recent_uv[rows[:: 1 + len(rows) // 24]], feed.info.rate_hz)
            level = np.interp(10 * np.log10(np.median(density, axis=0) + 1e-9), _DECIBELS, (0, 1))
            points = np.column_stack(
                [plot.x + hz / _TOP_HZ * plot.width, plot.bottom - level * plot.height]
            )
            painter.line(points[(hz >= 1) & (hz <= _TOP_HZ)], theme.ACCENT, width=2.2)
