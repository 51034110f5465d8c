"""One panel for each kind of input. Each keeps what was chosen, as a source's name."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from bci.errors import BciError
from bci.inputs.sources.brainflow import Board, SerialPort, list_boards, list_ports
from bci.inputs.sources.brainflow.advice import BROADCAST_NEEDS
from bci.inputs.sources.joined import EMG_PREFIX
from bci.inputs.sources.lsl import FoundStream, find_streams
from bci.inputs.sources.opening import REGISTRY
from bci.inputs.sources.simulated import PROFILES
from bci.language import N_, _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Field,
    FilePicker,
    Hint,
    Label,
    Notice,
    ProgressBar,
    Row,
    Select,
    TextField,
    Tile,
    Widget,
)
from game.screens.parts import titled
from game.screens.shell import KEYBOARD, Shell

T = TypeVar("T")

_SEARCH_EVERY_S = 2.0


class Panel:
    """The keyboard's panel, and the base of the others."""

    kind, icon = KEYBOARD, "keyboard"
    title, hint = N_("Keyboard"), N_("No headset, to learn a game")

    def __init__(self, app: Shell, last: str, changed: Action) -> None:
        """`last` is what followed the colon when this kind was last used."""
        self._app, self._changed, self.choice = app, changed, last
        self._problem = ""
        self._search_at_s: float | None = 0.0

    @property
    def spec(self) -> str | None:
        """Return the choice as `--source` would name it, or None while it is incomplete."""
        return KEYBOARD

    def build(self) -> list[Widget | None]:
        return [
            Label(_("Play with the keys, the mouse, a gamepad or a switch.")),
            Notice(_("Good for learning a game. It trains no imagery; the records keep it apart.")),
        ]

    def update(self) -> None:
        """Keep searching for devices. It is called in each frame in which the panel shows."""

    def _choose(self, choice: str) -> None:
        self.choice = choice
        self._changed()

    def _keep_searching(self, search: Callable[[], T], found: Callable[[T], object]) -> None:
        if self._search_at_s is None or time.monotonic() < self._search_at_s:
            return

        def done(result: T) -> None:
            self._search_at_s = time.monotonic() + _SEARCH_EVERY_S
            found(result)

        self._search_at_s = None
        self._app.run_in_background(search, done, on_error=self._fail)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, BciError):
            raise error
        self._problem = str(error)
        self._changed()


class StreamPanel(Panel):
    kind, icon = "lsl", "headset"
    title, hint = N_("Headset, through its program"), N_("LSL: Emotiv, OpenViBE and others")
    streams: list[FoundStream] | None = None
    """Those that are sending now, or None before the first search has ended."""
    _seen: tuple[FoundStream, ...] = ()

    @property
    def spec(self) -> str | None:
        # A chosen headset that is not there is never swapped for a stranger's.
        chosen = [stream for stream in self.streams or [] if stream.answers_to(self.choice)]
        chosen = [stream for stream in chosen if stream.looks_like_eeg] or chosen
        return chosen[0].spec if self.choice and len(chosen) == 1 else None

    def build(self) -> list[Widget | None]:
        if self._problem:
            return [Notice(self._problem, tone="bad")]
        searching = Row(Hint(_("Searching…")), ProgressBar(None).sized(grow=1))
        absent = self.choice and not any(stream.answers_to(self.choice) for stream in self._seen)
        missing = _("{name} is not sending. Switch it on, and start its stream.")
        if self._seen:
            note = Notice(missing.format(name=self.choice[:40]), tone="warn") if absent else None
            return [*map(self._tile, self._seen), note]
        advice = _(
            "No stream yet. In the headset's program, start its LSL stream: in EmotivPRO under "
            "Settings, in the OpenBCI GUI under Networking. If it is on, check the firewall."
        )
        return [searching, None if self.streams is None else Notice(advice)]

    def update(self) -> None:
        self._keep_searching(find_streams, self._found)

    def _found(self, streams: list[FoundStream]) -> None:
        if (usable := [stream for stream in streams if stream.may_be_eeg]) == self.streams:
            return
        # Each tile keeps its place, so that no other stream slides under the pointer.
        new = list(usable)
        kept = []
        for old in self._seen:
            alike = [each for each in new if (each.name, each.host) == (old.name, old.host)]
            kept.append(min(alike, key=lambda each: each.uid != old.uid, default=old))
            new = [each for each in new if each is not kept[-1]]
        self.streams, self._seen = usable, (*kept, *new)
        headsets = [stream for stream in usable if stream.looks_like_eeg]
        if not self.choice and len(headsets) == 1:
            self.choice = headsets[0].spec.partition(":")[2]
        self._changed()

    def _tile(self, stream: FoundStream) -> Widget:
        name = stream.spec.partition(":")[2]
        size = _("{count} channels").format(count=stream.channel_count)
        facts = " · ".join(filter(None, (stream.kind, size, f"{stream.rate_hz:g} Hz", stream.host)))
        sending = stream in (self.streams or [])
        tile = Tile(
            titled(name, facts if sending else _("Not sending"), max_lines=1),
            action=partial(self._choose, name),
            selected=sending and stream.spec == self.spec,
            pad=(20, 12),
        )
        tile.enabled = sending
        return tile


class BoardPanel(Panel):
    kind, icon = "brainflow", "bolt"
    title, hint = N_("Headset, directly"), N_("BrainFlow: OpenBCI, Unicorn and others")
    _found: tuple[list[Board], list[SerialPort]] | None = None

    @property
    def spec(self) -> str | None:
        board, port = self._parts()
        if board is None or (board.attachment == "serial" and not port):
            return None
        return f"brainflow:{board.name}:{port}".rstrip(":")

    def build(self) -> list[Widget | None]:
        if self._problem or self._found is None:
            return [Notice(self._problem, tone="bad") if self._problem else ProgressBar(None)]
        board, port = self._parts()
        titles = {each.name: each.title for each in self._found[0]}
        boards = Select(_("Board"), titles, board.name if board else None, self._choose)
        size = _("{count} channels").format(count=board.channel_count) if board else ""
        return [
            Field(_("Board"), boards, hint=f"{size} · {board.rate_hz:g} Hz" if board else ""),
            self._port_field(board, port, self._found[1]) if board else None,
            Notice(_("Close the headset's own program first. An Emotiv cannot connect this way.")),
        ]

    def update(self) -> None:
        self._keep_searching(lambda: (list_boards(muscles=True), list_ports()), self._take)

    def _take(self, found: tuple[list[Board], list[SerialPort]]) -> None:
        if found != self._found:
            self._found = found
            self._changed()

    def _parts(self) -> tuple[Board | None, str]:
        boards, ports = self._found or ([], [])
        name, _colon, port = (self.choice or "cyton").partition(":")
        board = next((board for board in boards if board.name == name), None)
        if board and board.attachment == "serial" and port not in [p.device for p in ports]:
            # A dongle often comes back under another number.
            dongles = [each.device for each in ports if each.usb]
            port = dongles[0] if len(dongles) == 1 else ""
        return board, port.strip()

    def _port_field(self, board: Board, port: str, ports: list[SerialPort]) -> Widget | None:
        if board.attachment == "none":
            return None
        if board.attachment != "serial":
            field = TextField(port, lambda text: setattr(self, "choice", f"{board.name}:{text}"))
            hint = _("Leave it empty to search for the board.")
            if board.attachment == "broadcast":
                hint = _("Left empty, any such headset on the network is taken.")
                hint += " " + _(BROADCAST_NEEDS)
            return Field(_("Address or serial number"), field, hint=hint)
        options = {each.device: f"{each.device}  {each.description}".strip() for each in ports}
        if not port:
            options = {"": _("Choose a port")} | options
        select = Select(
            _("Serial port"),
            options,
            port,
            lambda device: self._choose(f"{board.name}:{device}"),
        )
        return Field(_("Serial port"), select, hint=_("Plug in the dongle, and it appears here."))


class SimulationPanel(Panel):
    kind, icon = "sim", "person"
    title, hint = N_("Simulated patient"), N_("Rehearse with no hardware")

    @property
    def spec(self) -> str:
        return f"sim:{self.choice if self.choice in PROFILES else 'good'}"

    def build(self) -> list[Widget | None]:
        names = {name: _(profile.description) for name, profile in PROFILES.items()}
        return [
            Label(_("A made-up signal that follows the cues, to rehearse a visit with.")),
            Field(
                _("Kind of patient"),
                Select(_("Kind of patient"), names, self.spec[4:], self._choose),
            ),
        ]


class RecordingPanel(Panel):
    kind, icon = "replay", "file"
    title, hint = N_("Recording"), N_("Replay EEG from a file")

    @property
    def spec(self) -> str | None:
        return f"replay:{self.choice}" if self.choice else None

    def build(self) -> list[Widget | None]:
        return [
            Label(_("The file's markers become the trials, and its EEG plays them.")),
            Label(Path(self.choice).name, theme.STRONG, max_lines=2) if self.choice else None,
            Row(Button(_("Choose a file"), self._browse, icon="folder")),
        ]

    def _browse(self) -> None:
        from bci.inputs.formats import SUFFIXES

        picker = FilePicker(
            _("Choose a file"),
            lambda paths: self._choose(str(paths[0])),
            suffixes=tuple(SUFFIXES),
            start=Path(self.choice).parent if self.choice else None,
        )
        self._app.show(picker)


class PluginPanel(Panel):
    """The sources that other packages add. It is offered only where there are some."""

    kind, icon = "plugin", "bolt"
    title, hint = N_("Another device"), N_("From a plug-in")

    @property
    def spec(self) -> str | None:
        return self.choice if self.choice.partition(":")[0] in REGISTRY.plugins() else None

    def build(self) -> list[Widget | None]:
        name, _colon, text = self.choice.partition(":")
        names = {each: each for each in REGISTRY.plugins()}
        more = TextField(text, lambda text: setattr(self, "choice", f"{name}:{text}".rstrip(":")))
        return [
            Field(
                _("Device"),
                Select(_("Device"), names, name if name in names else None, self._choose),
            ),
            Field(_("Address or serial number"), more),
        ]


class MusclePanel:
    """Says where a headset's EMG comes from: its own channels, or a second device."""

    _OWN, _ALONE, _BOARD = "", "alone", "board"

    def __init__(self, app: Shell, last: list[str], streams: StreamPanel, changed: Action) -> None:
        """`last` has the name of each device that was used last."""
        second = last[1].removeprefix(EMG_PREFIX) if len(last) > 1 else ""
        kind, _colon, rest = second.partition(":")
        self._board = BoardPanel(app, rest if kind == BoardPanel.kind else "ganglion", changed)
        self._choice = self._BOARD if kind == BoardPanel.kind else second
        self._choice = self._ALONE if last[0].startswith(EMG_PREFIX) else self._choice
        self._streams, self._changed = streams, changed

    def with_muscles(self, spec: str | None) -> str | None:
        """Return the whole input's name, given the headset's."""
        if spec is None or self._choice == self._OWN:
            return spec
        if self._choice == self._ALONE:
            return EMG_PREFIX + spec
        second = self._board.spec if self._choice == self._BOARD else self._choice
        return f"{spec}+{second}" if second not in (None, spec) else None

    def update(self) -> None:
        self._streams.update()
        if self._choice == self._BOARD:
            self._board.update()

    def select(self, headset: str | None) -> Widget:
        options = {
            self._OWN: _("None, or on this device's own channels"),
            self._ALONE: _("This device is on muscles alone, with no cap"),
        }
        others = [stream.spec for stream in self._streams.streams or [] if stream.spec != headset]
        for spec in [*others, *[self._choice] * self._choice.startswith("lsl")]:
            options[spec] = _("A second stream: {name}").format(name=spec.partition(":")[2][:40])
        options[self._BOARD] = _("A second board: scroll down to set it")
        select = Select(_("Muscles (EMG)"), options, self._choice, self._choose)
        return Row(Label(_("Muscles (EMG)"), theme.SMALL_STRONG), select.sized(500), gap=12)

    def build(self) -> list[Widget | None]:
        """Return the fields of a second board, if that is the choice."""
        if self._choice != self._BOARD:
            return []
        return [Label(_("Muscles (EMG)"), theme.HEADING), *self._board.build()[:2]]

    def _choose(self, choice: str) -> None:
        self._choice = choice
        self._changed()


PANELS = (StreamPanel, BoardPanel, Panel, SimulationPanel, RecordingPanel)
