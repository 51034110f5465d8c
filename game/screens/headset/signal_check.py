"""The signal check: is every electrode on, and is the signal this person's?"""

from collections.abc import Sequence

from bci.inputs.sources import JoinedSource
from bci.language import _
from bci.signal.quality import Electrode, coverage_warning
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import (
    Action,
    Alert,
    Badge,
    Button,
    Card,
    Column,
    Label,
    Notice,
    Page,
    Row,
    Widget,
)
from game.screens.headset.feed import Feed, Watch
from game.screens.headset.guide import Guide
from game.screens.headset.head import STATE_TONES
from game.screens.headset.limb import part_for
from game.screens.headset.muscles import MuscleCard, muscle_title
from game.screens.headset.plots import HeadMap, Spectrum, Traces
from game.screens.headset.prompt import Prompt
from game.screens.parts import continue_button, facing
from game.screens.shell import AppScreen, Shell

_REPAINT_S = 1 / 20
_NAMED_AT_MOST = 5
_MUSCLE_RATE_HZ = 195


class SignalCheckScreen(AppScreen):
    """Shows `app.source`. While a session reads it, pass that session's `watch`.

    `classes` are the level's, for the warning about the motor cortex.
    """

    def __init__(
        self,
        app: Shell,
        on_done: Action,
        watch: Watch | None = None,
        *,
        classes: Sequence[str] = ("left", "right"),
        on_place: Action | None = None,
    ) -> None:
        super().__init__(app)
        self.feed: Feed | None = None
        self._on_done, self._on_place = on_done, on_place
        self._watch, self._classes = watch, classes
        self._since_s = 0.0
        self._said: object = None
        self._muscles: MuscleCard | None = None

    def on_enter(self) -> None:
        self.feed = Feed(self.app.source, self._watch) if self.app.source else None

    def on_leave(self) -> None:
        if self.feed:
            self.feed.close()
        self.feed = None

    def back(self) -> None:
        # In play there is one way out, and it leads to the pause.
        if self._watch:
            self._on_done()
        else:
            super().back()

    def build(self) -> Widget:
        done = continue_button(self._continue)
        on_back = None if self._watch else self.back
        if (feed := self.feed) is None:
            body = Column(Notice(_("The keyboard has no signal to check.")))
            return Page(_("Signal check"), body, on_back=on_back, actions=[done])
        self._guide = Guide(feed, self.app.sounds)
        self._muscles = None
        if feed.info.muscles:
            self._muscles = MuscleCard(feed, large=not feed.cap, part=part_for(self._classes))
        panels = self._cap_panels(feed) if feed.cap else None
        self._notices, self._badges = Row(gap=12, align="stretch"), Row(gap=8)
        self._details = Button(_("Details"), self._show_details, icon="info")
        place = Button(_("Place channels"), self._on_place, icon="edit") if self._on_place else None
        self._said = None
        self._say(feed)
        if self._muscles and not panels:
            self._muscles.sized(grow=1)
        return Page(
            _("Signal check"),
            Column(panels and panels.sized(grow=1), self._muscles, self._notices, gap=12),
            on_back=on_back,
            actions=[place, self._details, done],
            corner=self._badges,
        )

    def update(self, dt_s: float) -> None:
        if (feed := self.feed) is None:
            return
        feed.update()
        self._since_s += dt_s
        if self._since_s >= (1.0 if self.app.settings.reduced_motion else _REPAINT_S):
            self._since_s = 0.0
            self._say(feed)
            if self._muscles:
                self._muscles.update()
            if feed.cap:
                self._guide.update()
                self._show_prompt(feed)
                self._traces.invalidate()

    def _cap_panels(self, feed: Feed) -> Widget:
        self._traces = Traces(feed)
        pictures = HeadMap(feed, self._classes).named("head"), self._traces, Spectrum(feed)
        head, traces, spectrum = (Card(each.sized(grow=1), pad=14) for each in pictures)
        side = Column(self._guide, spectrum.sized(grow=1), gap=12).sized(310)
        self._prompt = Prompt(self.app.patient.text_size if self.app.patient else 1.0)
        self._head = head.sized(grow=4)
        # While the checks run, the prompt takes the place of the head map.
        panels = Row(head, traces.sized(grow=5), side, gap=12, align="stretch")
        self._show_prompt(feed)
        return facing(self.app.patient, self._prompt.sized(520), panels.sized(grow=1), gap=12)

    def _show_prompt(self, feed: Feed) -> None:
        step = feed.checks.step if feed.checks else None
        self._prompt.visible, self._head.visible = step is not None, step is None
        if feed.checks and step:
            self._prompt.show(step, feed.checks.progress)

    def _say(self, feed: Feed) -> None:
        caution = self._caution(feed)
        notices: list[tuple[str, Tone]] = [self._verdict(feed)]
        if caution and feed.electrodes:
            notices.append((caution, "warn"))
        badges, notes = _badges(feed), len(feed.source.notes)
        if self._said == (notices, badges, notes):
            return
        self._said = notices, badges, notes
        self._notices.set_children(
            *(Notice(text, tone=tone).sized(grow=1) for text, tone in notices)
        )
        self._badges.set_children(*(Badge(text, tone=tone) for text, tone in badges))
        self._details.text = _("Notes: {count}").format(count=notes) if notes else _("Details")

    def _caution(self, feed: Feed) -> str | None:
        """Return the most pressing trouble that no single electrode shows."""
        if feed.info.needs_placement:
            return _("These channels have no places yet. Choose the input again to place them.")
        focus = self.app.patient.focus if self.app.patient else "any"
        if focus in ("muscle", "both") and not feed.info.muscles:
            return _("No channel is on a muscle. Mark them under Place channels, or add a device.")
        if focus not in ("muscle", "both") and self.app.patient and not feed.cap:
            return _("There is no cap. Add one, or choose muscle as the focus in the plan.")
        # Two devices are read at the rate of the faster, which hides that of the other.
        devices = feed.source.parts if isinstance(feed.source, JoinedSource) else (feed.source,)
        if any(each.info.muscles and each.info.rate_hz < _MUSCLE_RATE_HZ for each in devices):
            return _("Muscles need 200 Hz or more. Raise the rate in the headset's program.")
        if lately := feed.troubles:
            return lately[-1]
        working = [name for name in feed.cap if name not in feed.monitor.off]
        return coverage_warning(working, self._classes) if feed.cap and focus != "muscle" else None

    def _verdict(self, feed: Feed) -> tuple[str, Tone]:
        if feed.source.state == "ended":
            return _("The signal has ended."), "plain"
        if not feed.flowing and isinstance(feed.source, JoinedSource) and feed.source.silence:
            return feed.source.silence, "bad"
        if not feed.flowing:
            return _(
                "No signal is arriving. Check the headset and its program; "
                "Intenta reconnects by itself."
            ), "bad"
        if not feed.electrodes:
            return _("Listening to the electrodes…"), "plain"
        chosen = feed.electrodes.get(feed.chosen or "")
        if chosen and chosen.state == "good":
            text = _("{name} is good: {size:.0f} µV.")
            return text.format(name=chosen.name, size=chosen.size_uv), "good"
        if faults := [chosen] if chosen else feed.faults:
            first = faults[0]
            alike = [each for each in faults if (each.state, each.why) == (first.state, first.why)]
            return f"{_names(alike)}: {first.why}. {first.remedy}", STATE_TONES[first.state]
        if advice := self._guide.advice:
            return advice, "warn"
        return _("Every electrode is good."), "good"

    def _show_details(self) -> None:
        if (feed := self.feed) is None:
            return
        lines = [_("Electrodes: {names}").format(names=", ".join(feed.info.channels))]
        if feed.info.left_out:
            lines.append(_("Left out: {names}").format(names=", ".join(feed.info.left_out)))
        notes = (Notice(note, tone="warn") for note in feed.source.notes)
        labels = (Label(line, theme.SMALL, max_lines=6) for line in lines)
        title = f"{feed.info.name[:40]} · {feed.info.rate_hz:g} Hz"
        self.app.show(Alert(title, *notes, *labels, width=820))

    def _continue(self) -> None:
        off = [each for each in self.feed.faults if each.state == "off"] if self.feed else []
        if off and not self._watch:
            text = _(
                "No contact at {names}. "
                "Control may be poorer without them, and a game may wait for them."
            )
            title = _("Go on with electrodes off?")
            self.app.confirm(title, text.format(names=_names(off)), _("Go on"), self._on_done)
        else:
            self._on_done()


def _names(electrodes: Sequence[Electrode]) -> str:
    more = len(electrodes) - _NAMED_AT_MOST
    names = ", ".join(muscle_title(each.name) for each in electrodes[:_NAMED_AT_MOST])
    return f"{names} (+{more})" if more > 0 else names


def _badges(feed: Feed) -> list[tuple[str, Tone]]:
    badges: list[tuple[str, Tone]] = []
    if feed.info.origin != "eeg":
        badges.append((_("Simulated") if feed.info.origin == "sim" else _("Recording"), "accent"))
    badges.append((f"{feed.info.rate_hz:g} Hz", "plain"))
    if electrodes := feed.electrodes:
        faults = feed.faults
        text = _("{good} of {total} good").format(
            good=len(electrodes) - len(faults), total=len(electrodes)
        )
        badges.append((text, STATE_TONES[faults[0].state if faults else "good"]))
    return badges
