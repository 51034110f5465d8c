"""The settings' tab for other programs and devices. All are off until chosen."""

from collections.abc import Callable
from functools import partial

from bci.computer import ports
from bci.events import CLASS_NAMES, REST
from bci.language import N_, _
from bci.outputs import OutputSpec, parse_output, prepare_outputs
from bci.outputs.keyboards import NAMED_KEYS
from game.engine import theme
from game.engine.ui import (
    Button,
    Card,
    Column,
    Field,
    FormDialog,
    Grid,
    Hint,
    Label,
    Notice,
    Row,
    Select,
    Stepper,
    TextField,
    Toggle,
    Widget,
)
from game.screens import words
from game.screens.parts import side_by_side
from game.screens.shell import AppScreen

_PROGRAMS = {
    "lsl": ("LSL", N_("Markers and probabilities, for another recorder")),
    "vrpn": ("VRPN", N_("For programs written for OpenViBE")),
    "osc:127.0.0.1:9000": ("OSC", N_("Messages to a host and port")),
    "keys": (N_("Keys"), N_("A command presses a key in another game")),
}
_COMMANDS = [name for name in CLASS_NAMES if name != REST]
_KEYS = (*NAMED_KEYS, *"abcdefghijklmnopqrstuvwxyz0123456789")
_SECONDS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0)


def outputs_section(screen: AppScreen) -> Widget:
    programs = Card(
        Label(_("Other programs"), theme.HEADING),
        *(_program(screen, usual, *texts) for usual, texts in _PROGRAMS.items()),
        gap=14,
    )
    return Column(side_by_side(programs, _device(screen)))


def _chosen(screen: AppScreen, kind: str) -> str:
    names = screen.app.settings.outputs
    return next((name for name in names if name.partition(":")[0].lower() == kind), "")


def _choose(screen: AppScreen, kind: str, name: str) -> None:
    kept = [each for each in screen.app.settings.outputs if each != _chosen(screen, kind)]
    if name and (spec := parse_output(name)).moves:
        try:
            ports.check(spec.place, "output")
        finally:
            screen.refresh()
    screen.app.change_settings(outputs=[*kept, name] if name else kept)
    prepare_outputs(screen.app.settings.outputs)
    screen.refresh()


def _program(screen: AppScreen, usual: str, title: str, hint: str) -> Widget:
    kind = usual.partition(":")[0]
    chosen = _chosen(screen, kind)
    toggle = Toggle(
        _(title),
        bool(chosen),
        lambda on: _choose(screen, kind, usual if on else ""),
        hint=chosen.removeprefix("osc:") if kind == "osc" and chosen else _(hint),
    )
    edit = {"osc": _edit_address, "keys": _edit_keys}.get(kind) if chosen else None
    change = Button("", partial(edit, screen), icon="edit").named(f"edit-{kind}") if edit else None
    return Row(toggle.sized(grow=1), change)


def _device(screen: AppScreen) -> Widget:
    app, chosen = screen.app, _chosen(screen, "serial")
    found = {"": _("None")} | {
        str(OutputSpec("serial", p.device)): p.device for p in ports.list_ports()
    }
    found.setdefault(chosen, chosen.partition(":")[2])

    def limit(title: str, name: str) -> Widget:
        now = getattr(app.settings, name)
        stepper = Stepper(
            sorted({*_SECONDS, now}),
            now,
            lambda value: app.change_settings(**{name: value}),
            text=lambda value: f"{words.decimal(value)} s",
            text_width=84,
        )
        return Field(title, stepper).sized(grow=1)

    port = Select(_("Serial port"), found, chosen, partial(_choose, screen, "serial"))
    codes = Button(_("Bytes"), partial(_edit_bytes, screen), icon="edit")
    return Card(
        Label(_("Stimulator or robot"), theme.HEADING),
        Field(_("Serial port"), Row(port.sized(grow=1), codes)),
        Row(
            limit(_("Longest on"), "serial_longest_on_s"),
            limit(_("Shortest off"), "serial_shortest_off_s"),
        ),
        Notice(_("It stays off until you arm it at the start of each game.")),
        gap=14,
    )


def _ask(screen: AppScreen, title: str, body: Widget, save: Callable[[], object]) -> None:
    def saved() -> None:
        save()
        screen.refresh()

    screen.app.show(FormDialog(title, body, yes=_("Save"), action=saved, width=940))


def _edit_address(screen: AppScreen) -> None:
    address = TextField(_chosen(screen, "osc").removeprefix("osc:")).autofocus()

    def save() -> None:
        _choose(screen, "osc", str(parse_output(f"osc:{address.text}")))

    _ask(screen, "OSC", Field(_("Host and port"), address, hint="127.0.0.1:9000"), save)


def _edit_keys(screen: AppScreen) -> None:
    options, titles = screen.app.settings.output_options(), {key: key for key in _KEYS}
    keys = {name: options.key_for(name) for name in _COMMANDS}
    fields = (
        Field(
            words.class_title(name),
            Select(_("Key"), titles | {key: key}, key, partial(keys.__setitem__, name)),
        )
        for name, key in keys.items()
    )
    save = partial(screen.app.change_settings, output_keys=keys)
    _ask(screen, _("Keys"), Grid(*fields, columns=4), save)


def _edit_bytes(screen: AppScreen) -> None:
    app, settings = screen.app, screen.app.settings
    on = {name: TextField(settings.serial_on.get(name, "")) for name in _COMMANDS}
    off, beat = TextField(settings.serial_off), TextField(settings.serial_heartbeat)
    baud = TextField(str(settings.serial_baud))

    def save() -> None:
        app.change_settings(
            serial_on={name: field.text for name, field in on.items() if field.text},
            serial_off=off.text,
            serial_heartbeat=beat.text,
            serial_baud=baud.text,
        )

    fields = [Field(words.class_title(name), field) for name, field in on.items()]
    fields += [Field(_("Off"), off), Field(_("Heartbeat"), beat), Field(_("Baud rate"), baud)]
    hint = _("Plain text, or hex:01 FF. An empty movement sends its number in the level: 1 or 2.")
    body = Column(Hint(hint), Grid(*fields, columns=4))
    _ask(screen, _("Bytes"), body, save)
