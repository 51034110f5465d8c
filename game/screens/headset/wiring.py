"""Takes the devices of one input through their placement, and makes one source of them."""

import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack

from bci.errors import SourceError
from bci.inputs.sources import JoinedSource, PlacedSource, Source
from bci.inputs.sources.joined import split_spec
from bci.inputs.sources.placement import kept_placement, open_spare_inputs
from game.screens.headset.placing import PlacementScreen
from game.screens.shell import Shell

_NUMBERED_MUSCLE = re.compile(r"EMG\W*(?:ch\D*)?\d*(?: #\d+)?", re.IGNORECASE)


def device_specs(spec: str) -> list[str]:
    """Return the name of each device of an input. A file's path is one, whatever it holds."""
    return [spec] if spec.startswith("replay:") else split_spec(spec)


def open_devices(spec: str, open_one: Callable[[str], Source]) -> list[Source]:
    """Open each device of an input as it describes itself, or none of them."""
    with ExitStack() as opened:
        devices = []
        for part in device_specs(spec):
            devices.append(open_one(part))
            opened.callback(devices[-1].close)
        opened.pop_all()
    return devices


def devices_of(source: Source) -> list[Source]:
    """Return the devices that a source is made of, as they were opened."""
    parts = source.parts if isinstance(source, JoinedSource) else (source,)
    return [
        part.unplaced
        if isinstance(part, PlacedSource) and part.unplaced.info.device == part.info.device
        else part
        for part in parts
    ]


def can_be_placed(device: Source) -> bool:
    info = device.info
    return not info.can_wait and (info.needs_placement or bool(info.muscles))


def wire(
    app: Shell,
    devices: Sequence[Source],
    on_done: Callable[[Source], object],
    *,
    classes: Sequence[str],
    again: bool = False,
) -> None:
    """Ask about each device that has no placement yet or, `again`, about all that can have one."""
    needs_muscles = app.patient is not None and app.patient.focus in ("muscle", "both")

    def go_on(placed: list[Source]) -> None:
        if len(placed) == len(devices):
            on_done(JoinedSource(*placed) if len(placed) > 1 else placed[0])
            return
        device = devices[len(placed)]
        labelled = len(device.info.channels)
        if not again:
            lacking = needs_muscles and not any(each.info.muscles for each in devices)
            open_spare_inputs(device, app.settings.placements, wanted=lacking)
        known = _as_kept(app, device, labelled)
        if known and not (again and can_be_placed(device)):
            go_on([*placed, known])
            return

        def keep(placement: list[str]) -> None:
            placements = app.settings.placements | {device.info.device: placement}
            app.change_settings(placements=placements)
            go_on([*placed, PlacedSource(device, placement)])

        app.push(
            PlacementScreen(
                app, device.info, keep, classes=classes, source=device, spare_from=labelled
            )
        )

    go_on([])


def _as_kept(app: Shell, device: Source, labelled: int) -> Source | None:
    """Return the device as it is to be played, or None if the therapist must be asked."""
    info = device.info
    if not can_be_placed(device):
        return device
    opened_spare = len(info.channels) > labelled
    if opened_spare and len(app.settings.placements.get(info.device, ())) != len(info.channels):
        return None
    if kept := kept_placement(info, app.settings.placements):
        try:
            return PlacedSource(device, kept)
        except SourceError:
            return None
    unnamed = info.needs_placement or any(map(_NUMBERED_MUSCLE.fullmatch, info.muscles))
    return None if unnamed else device
