"""Choose an input, and take a headset through placement and the signal check."""

from collections.abc import Sequence
from functools import partial

from bci.errors import SourceError
from bci.inputs.sources import Source, open_source
from bci.inputs.sources.joined import EMG_PREFIX, split_spec
from bci.inputs.sources.opening import REGISTRY
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Card,
    Column,
    Dialog,
    Divider,
    Icon,
    Label,
    Notice,
    Page,
    ProgressBar,
    Row,
    Scroll,
    Tile,
    Widget,
)
from game.screens.headset.panels import PANELS, MusclePanel, Panel, PluginPanel, StreamPanel
from game.screens.headset.signal_check import SignalCheckScreen
from game.screens.headset.wiring import can_be_placed, device_specs, devices_of, open_devices, wire
from game.screens.parts import titled
from game.screens.shell import KEYBOARD, AppScreen, Shell, is_headset


class InputScreen(AppScreen):
    """Lets the therapist choose a headset, the keyboard or a simulated patient.

    Only the therapist changes the choice. When `on_done` is called this screen is on top, and
    `app.source` is the choice.
    """

    def __init__(
        self, app: Shell, on_done: Action, *, classes: Sequence[str] = ("left", "right")
    ) -> None:
        super().__init__(app)
        self._on_done, self._classes = on_done, classes
        self._last = app.last_input
        devices = device_specs(self._last)
        kind, _colon, rest = (first := devices[0].removeprefix(EMG_PREFIX)).partition(":")
        self._streams = StreamPanel(app, rest if kind == StreamPanel.kind else "", self._changed)
        self._panels: dict[str, Panel] = {self._streams.kind: self._streams}
        for make in PANELS[1:]:
            self._panels[make.kind] = make(app, rest if make.kind == kind else "", self._changed)
        if plugins := REGISTRY.plugins():
            kind, last = (PluginPanel.kind, first) if kind in plugins else (kind, "")
            self._panels[PluginPanel.kind] = PluginPanel(app, last, self._changed)
        self._panel = self._panels.get(kind, self._panels[KEYBOARD])
        self._muscles = MusclePanel(app, devices, self._streams, self._changed)
        self._chosen_by_hand = False
        self._unwired: Sequence[Source] = ()
        self._waiting: Dialog | None = None

    def build(self) -> Widget:
        if self.app.at_home:
            return self._at_home()
        panel, spec = self._panel, self._spec
        headset = is_headset(panel.kind)
        go = Button(
            _("Connect") if headset else _("Continue"),
            partial(self._open, check=headset),
            kind="primary",
            icon="next",
            enabled=spec is not None,
        )
        check = Button(_("Check the signal"), partial(self._open, check=True), icon="signal")
        title = Row(Icon(panel.icon, 34, color=theme.ACCENT), Label(_(panel.title), theme.HEADING))
        more = self._muscles.build() if headset else [self._headset_found()]
        details = Column(title, Divider(), *panel.build(), *more)
        body = Row(
            Column(*map(self._tile, self._panels.values()), gap=12).sized(470),
            Card(Scroll(details).sized(height=200, grow=1), pad=28).sized(grow=1),
            gap=24,
            align="stretch",
        )
        return Page(
            _("Choose an input"),
            body,
            on_back=self.back,
            actions=[
                self._muscles.select(panel.spec) if headset else None,
                check if panel.kind == "sim" else None,
                go.named("go").autofocus(),
            ],
        )

    def connect_last(self) -> None:
        """Connect the last input if it was a headset. A simulation is never taken unasked."""
        own = not self.app.at_home or self._last in self.app.chosen_patient.headsets
        if is_headset(self._last) and own:
            self._open(check=True, spec=self._last)

    def update(self, dt_s: float) -> None:
        if not self.app.at_home:
            self._panel.update()
            if is_headset(self._panel.kind) or not self._chosen_by_hand:
                self._muscles.update()

    def on_enter(self) -> None:
        for device in self._unwired:
            self.app.run_in_background(device.close)
        self._unwired = ()

    def on_close(self) -> None:
        self._waiting = None
        self.on_enter()

    @property
    def _spec(self) -> str | None:
        spec = self._panel.spec
        return self._muscles.with_muscles(spec) if is_headset(self._panel.kind) else spec

    def _headset_found(self) -> Widget | None:
        found = [
            stream.name[:40] for stream in self._streams.streams or [] if stream.looks_like_eeg
        ]
        if self._chosen_by_hand or not found:
            return None
        text = _("A headset is streaming: {name}. To use it, choose the first input on the left.")
        return Notice(text.format(name=found[0]), tone="warn")

    def _at_home(self) -> Widget:
        """Return the page for a carer, which offers the patient's own headsets and nothing else."""
        headsets = self.app.chosen_patient.headsets
        buttons = [
            Button(
                _device_names(spec)[:60], partial(self._open, check=True, spec=spec), icon="headset"
            )
            for spec in headsets[1:3]
        ]
        spec = headsets[0] if headsets else KEYBOARD
        go = Button(
            _("Connect") if headsets else _("Continue"),
            partial(self._open, check=bool(headsets), spec=spec),
            kind="primary",
            icon="next",
        )
        advice = (
            self._home_advice()
            if headsets
            else _("Play with the keys, the mouse, a gamepad or a switch.")
        )
        card = Card(
            Icon("headset" if headsets else "keyboard", 72, color=theme.ACCENT),
            Label(_device_names(spec) if headsets else _("Keyboard"), theme.HEADING, max_lines=2),
            Label(advice, theme.LEAD, max_lines=6),
            Row(*buttons),
            pad=36,
        )
        title = _("Connect the headset") if headsets else _("Choose an input")
        return Page(title, Column(card), on_back=self.back, actions=[go.named("go").autofocus()])

    def _home_advice(self) -> str:
        advice = _("Switch the headset on, start its program if it has one, and press Connect.")
        contact = self.app.chosen_patient.contact
        call = _("If it still is not found, call {contact}.").format(contact=contact)
        return f"{advice} {call}" if contact else advice

    def _tile(self, panel: Panel) -> Widget:
        words = titled(_(panel.title), _(panel.hint))
        return Tile(
            Row(Icon(panel.icon, 38, color=theme.ACCENT), words.sized(grow=1)),
            action=partial(self._select, panel),
            selected=panel is self._panel,
            pad=(20, 8),
            justify="center",
        ).sized(grow=1)

    def _select(self, panel: Panel) -> None:
        self._panel, self._chosen_by_hand = panel, True
        self.refresh()

    def _changed(self) -> None:
        if self.app.screen is self:
            self.refresh()

    def _open(self, *, check: bool, spec: str | None = None) -> None:
        if (spec := spec or self._spec) is None:
            return
        connect = partial(self._connect, spec, check=check)
        if not self.app.is_new_headset(spec):
            connect()
            return
        hosts = {s.host for s in self._streams.streams or [] if s.spec in spec.split("+")}
        where = _("It is sent from the computer {host}.").format(host=", ".join(sorted(hosts)))
        ask = _("This patient has not used it before. Is it the one that they are wearing?")
        self.app.show(
            Dialog(
                _("A new headset"),
                Label(_device_names(spec), theme.HEADING, color=theme.ACCENT, max_lines=3),
                Label(where, max_lines=2) if hosts else None,
                ask,
                buttons=[Button(_("Cancel")), Button(_("Yes, connect"), connect, kind="primary")],
            )
        )

    def _connect(self, spec: str, *, check: bool) -> None:
        app, before = self.app, self.app.source
        if is_headset(spec) and spec == app.source_spec and _is_working(before):
            self._use(spec, before, check=True)
            return
        # A board must be let go before it opens again, and letting go can take seconds.
        app.source, app.source_spec = None, ""
        if spec == KEYBOARD:
            if before:
                app.run_in_background(before.close)
            self._use(spec, None, check=False)
            return

        def connect() -> list[Source]:
            if before:
                before.close()
            return open_devices(spec, open_source)

        cancel = partial(setattr, self, "_waiting", None)
        self._waiting = waiting = Dialog(
            _("Connecting…") if is_headset(spec) else _("Opening…"),
            ProgressBar(None),
            buttons=[Button(_("Cancel"), cancel)],
            on_escape=cancel,
            width=560,
        )
        app.show(waiting)
        opened = partial(self._opened, waiting, spec, check=check)
        app.run_in_background(connect, opened, on_error=partial(self._refused, waiting))

    def _refused(self, waiting: Dialog, error: Exception) -> None:
        if self._waiting is waiting:
            waiting.close()
            if self.app.at_home and isinstance(error, SourceError):
                error = SourceError(f"{_('The headset was not found.')} {self._home_advice()}")
            self.app.show_error(error)

    def _opened(self, waiting: Dialog, spec: str, devices: list[Source], *, check: bool) -> None:
        if self._waiting is not waiting:
            for device in devices:
                self.app.run_in_background(device.close)
            return
        waiting.close()
        self._unwired = devices
        self._wire(spec, devices, check=check)

    def _wire(self, spec: str, devices: list[Source], *, check: bool, again: bool = False) -> None:
        def wired(source: Source) -> None:
            # Whoever held the open devices hands them over, unclosed.
            self._unwired, self.app.source = (), None
            self._use(spec, source, check=check)

        wire(self.app, devices, wired, classes=self._classes, again=again)

    def _use(self, spec: str, source: Source | None, *, check: bool) -> None:
        self.app.use_source(spec, source)
        self.app.remember_input(spec)
        if check:
            self._check()
        else:
            self._on_done()

    def _check(self) -> None:
        app, on_place = self.app, None
        devices = devices_of(app.source) if app.source else []
        if any(map(can_be_placed, devices)) and not app.at_home:
            on_place = partial(self._wire, app.source_spec, devices, check=True, again=True)
        check = SignalCheckScreen(app, self._checked, classes=self._classes, on_place=on_place)
        app.pop_to(self, then=check)

    def _checked(self) -> None:
        self.app.pop_to(self)
        self._on_done()


def _device_names(spec: str) -> str:
    """Return an input's devices by the names that the therapist knows."""
    parts = (part.removeprefix(EMG_PREFIX).partition(":") for part in split_spec(spec))
    return " + ".join(
        rest.replace(":", ", ") if kind == "brainflow" else rest or kind
        for kind, _colon, rest in parts
    )


def _is_working(source: Source | None) -> bool:
    """Say whether an open source still streams. It may have died while nothing read it."""
    if source is None or source.info.needs_placement:
        return False
    source.skip_to_now()
    source.read(0)
    return source.state == "streaming"
