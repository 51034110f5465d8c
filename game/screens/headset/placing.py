"""Says which electrode or muscle each of a device's unnamed channels is wired to."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import Literal

from bci.inputs.sources import Source, StreamInfo
from bci.inputs.sources.placement import kept_placement
from bci.language import _
from bci.signal.channels import canonical, is_muscle
from bci.signal.quality import motor_sites
from game.engine import theme
from game.engine.ui import (
    Badge,
    Button,
    Canvas,
    Card,
    Choice,
    Column,
    Hint,
    Label,
    ListView,
    Page,
    Painter,
    Point,
    Rect,
    Row,
    Spacer,
    Widget,
)
from game.screens.headset.feed import Feed
from game.screens.headset.head import Head, paint_name
from game.screens.headset.limb import SITES, Limb, MuscleBar, part_for, site_of
from game.screens.headset.muscles import muscle_title
from game.screens.shell import AppScreen, Shell

View = Literal["head", "forearm", "thigh"]

_REPAINT_S = 1 / 20
_COLUMNS = ("5", "3", "1", "z", "2", "4", "6")
_SITES = (
    *(row + column for row in ("F", "FC", "C", "CP", "P") for column in _COLUMNS),
    *(row + column for row in ("AF", "F", "FT", "T", "TP", "P", "PO") for column in "78"),
    *(row + column for row in ("AF", "PO") for column in "3z4"),
    *(row + column for row in ("Fp", "O") for column in "1z2"),
    *("TP9", "TP10"),
)


class PlacementScreen(AppScreen):
    """Asks where each channel of a device sits: on the head, the forearm or the thigh.

    `on_done` gets an electrode or a muscle for each channel of `info`, or "" for one not in use.
    With the open `source`, each channel has a live bar while a limb is shown. The channels from
    `spare_from` on are free inputs, which start as not in use.
    """

    def __init__(
        self,
        app: Shell,
        info: StreamInfo,
        on_done: Callable[[list[str]], object],
        *,
        classes: Sequence[str] = (),
        source: Source | None = None,
        spare_from: int | None = None,
    ) -> None:
        super().__init__(app)
        self._info, self._on_done, self._wanted = info, on_done, motor_sites(classes)
        self._source = source
        self._feed: Feed | None = None
        remembered = kept_placement(info, app.settings.placements)
        known = remembered if len(remembered) == len(info.channels) else info.channels
        names = [name if is_muscle(name) else canonical(name) or "" for name in known]
        self.placement = ["" if name in names[:row] else name for row, name in enumerate(names)]
        if spare_from is not None:
            self.placement[spare_from:] = [""] * len(self.placement[spare_from:])
        self._sites = list(dict.fromkeys([*_SITES, *filter(canonical, self.placement)]))
        # A device that names its electrodes is believed, and only its muscles are asked about.
        self._rows = [
            r for r, x in enumerate(info.channels) if info.needs_placement or is_muscle(x)
        ]
        self._rows = self._rows or list(range(len(info.channels)))
        self._has_head = not all(is_muscle(info.channels[row]) for row in self._rows)
        self._view: View = "head" if self._has_head else part_for(classes)
        self._row, self._cursor, self._limb_cursor = self._rows[0], "Cz", 0
        self._since_s = 0.0

    def on_enter(self) -> None:
        self._feed = Feed(self._source, None) if self._source else None

    def on_leave(self) -> None:
        self._feed = None

    def update(self, dt_s: float) -> None:
        self._since_s += dt_s
        if self._feed:
            self._feed.update()
            if self._view != "head" and self._since_s >= _REPAINT_S:
                self._since_s = 0.0
                self._map.invalidate()

    def build(self) -> Widget:
        on_head = self._view == "head"
        self._list = ListView(self._rows, self._list_row, self._choose, row_height=50)
        paint = self._paint if on_head else self._paint_limb
        self._map = Canvas(paint, on_point=self._click, on_keys=self._key).named(self._view)
        self._ask = Label("", theme.HEADING, max_lines=3)
        self._save = Button(_("Save"), self._finish, kind="primary", icon="check")
        side = Column(
            self._ask,
            *(Hint(hint) for hint in self._hints()),
            Spacer(),
            Button(_("Not in use"), partial(self._assign, "")),
            Button(_("Clear all"), self._clear) if on_head else None,
            None if on_head else Button(_("Another muscle"), partial(self._assign, "EMG")),
            gap=10,
        )
        body = Row(
            Card(self._list.named("channels"), pad=10).sized(290 if on_head else 350),
            Card(self._map.sized(grow=1).autofocus(), pad=8).sized(grow=1),
            side.sized(270 if on_head else 330),
            align="stretch",
        )
        self._choose(self._row)
        views: dict[View, str] = {"head": _("Head")} if self._has_head else {}
        views |= {"forearm": _("Forearm"), "thigh": _("Thigh")}
        subtitle = _("{name} does not say where its electrodes are. This is asked only once.")
        return Page(
            _("Place the channels"),
            body,
            subtitle=subtitle.format(name=self._info.name[:30]),
            on_back=self.back,
            actions=[self._save],
            corner=Choice(views, self._view, self._show),
        )

    @property
    def head(self) -> Head:
        return Head(self._map.rect, self._sites, largest_mark=22)

    @property
    def limb(self) -> Limb:
        return Limb(self._map.rect, "thigh" if self._view == "thigh" else "forearm")

    def _hints(self) -> list[str]:
        if self._view == "head":
            if self._source and self._source.notes and len(self._rows) > 64:
                return self._source.notes[-1:]
            return [_("Follow its lead to the cap, and choose that place. The nose is at the top.")]
        pads = _("Two pads along the muscle, 2 cm apart, on clean skin. The ground goes on bone.")
        return [pads, *(_(site.where) for site in SITES if site.part == self._view)]

    def _show(self, view: View) -> None:
        self._view, self._limb_cursor = view, 0
        self.refresh()

    def _list_row(self, row: int) -> Widget:
        current, site = row == self._row, self.placement[row]
        on_head = self._view == "head"
        label = Label(
            _("Channel {number}").format(number=row + 1) if on_head else str(row + 1),
            theme.STRONG if current else theme.BODY,
            color=theme.FOCUS if current else theme.INK,
        )
        text = "EMG" if on_head and is_muscle(site) else muscle_title(site)[:14]
        badge = Badge(text or "–", tone="accent" if site else "plain")
        if on_head:
            return Row(label, Spacer(), badge, gap=4)
        bar = MuscleBar(lambda: self._feed.over_rest(self._info.channels[row]) if self._feed else 0)
        return Row(label.sized(30), bar.sized(110), Spacer(), badge, gap=4)

    def _choose(self, row: int) -> None:
        self._row, self._list.cursor = row, self._rows.index(row)
        self._list.items = self._rows
        self._ask.text = _("Where is channel {number}?").format(number=row + 1)
        self._save.enabled = any(self.placement)

    def _assign(self, site: str) -> None:
        self.placement[self._row] = ""
        if site == "EMG":
            site = f"EMG{self._row + 1}"
        if is_muscle(site):
            # Several channels may share a muscle group.
            names = (site if number == 1 else f"{site} {number}" for number in count(1))
            site = next(name for name in names if name not in self.placement)
        self.placement = ["" if name == site else name for name in self.placement]
        self.placement[self._row] = site
        # It stays on the last channel, so that one click too many undoes no other.
        self._choose(self._rows[min(self._rows.index(self._row) + 1, len(self._rows) - 1)])

    def _clear(self) -> None:
        self.placement = [""] * len(self.placement)
        self._choose(self._rows[0])

    def _finish(self) -> None:
        self._on_done(list(self.placement))

    def _click(self, point: Point) -> None:
        if self._view != "head":
            self._assign(self.limb.nearest(point).name)
        elif site := self.head.at(point):
            self._cursor = site
            self._assign(site)

    def _key(self, key: str) -> bool:
        if self._view != "head":
            return self._key_on_limb(key)
        if key in ("enter", "space"):
            self._assign(self._cursor)
            return True
        neighbour = self.head.toward(self._cursor, key)
        self._cursor = neighbour or self._cursor
        self._map.invalidate()
        return neighbour is not None

    def _key_on_limb(self, key: str) -> bool:
        sites = self.limb.sites
        if key in ("enter", "space"):
            self._assign(sites[self._limb_cursor].name)
            return True
        step = {"arrow_up": -1, "arrow_down": 1}.get(key, len(sites))
        if moved := 0 <= self._limb_cursor + step < len(sites):
            self._limb_cursor += step
            self._map.invalidate()
        return moved

    def _paint_limb(self, painter: Painter, _area: Rect) -> None:
        limb, marks = self.limb, {}
        for site in limb.sites:
            numbers = (n for n, name in enumerate(self.placement, 1) if site_of(name) is site)
            marks[site.name] = ", ".join(map(str, numbers))
        limb.paint(painter, marks, limb.sites[self._limb_cursor] if self._map.focused else None)

    def _paint(self, painter: Painter, area: Rect) -> None:
        head = self.head
        head.paint(painter)
        radius = max(17.0, head.mark_radius)
        for site, at in head.points.items():
            used = site in self.placement
            painter.circle(at, radius, theme.ACCENT if used else theme.CARD)
            if not used:
                wanted = site in self._wanted
                painter.ring(
                    at, radius, theme.ACCENT if wanted else theme.EDGE, width=3 if wanted else 1
                )
            paint_name(painter, site, at, radius, theme.CARD if used else theme.INK)
        for number, site in enumerate(self.placement, 1):
            if site in head.points:
                corner = head.points[site][0] + radius * 0.7, head.points[site][1] - radius * 1.1
                painter.circle(corner, 10, theme.GOLD)
                painter.text(str(number), corner, theme.TextStyle(14, bold=True), align="center")
        if self._map.focused:
            painter.ring(head.points[self._cursor], radius + 5, theme.FOCUS, width=3)
        for text, x in ((_("Left"), area.x + 44), (_("Right"), area.right - 44)):
            painter.text(text, (x, area.bottom - 20), theme.SMALL, theme.MUTED, align="center")
