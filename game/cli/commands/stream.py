"""`intenta stream`: a recording or the simulated patient as a real LSL stream."""

import math
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bci.errors import BciError
from game.cli.options import Rate, Seed
from game.cli.printing import warn

if TYPE_CHECKING:
    from bci.inputs.sources import Source


def stream(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE", help="sim[:PROFILE], replay:FILE, FILE or brainflow:BOARD."
        ),
    ],
    name: Annotated[str, typer.Option(metavar="TEXT", help="The stream's name.")] = "Intenta-EEG",
    layout: Annotated[
        Literal["plain", "emotiv"], typer.Option(help="emotiv adds EmotivPRO's columns and offset.")
    ] = "plain",
    channels: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="The simulated electrodes: epoc, or such as C3,Cz,C4."),
    ] = None,
    rate_hz: Rate = None,
    duration_s: Annotated[
        float | None,
        typer.Option("--duration", metavar="SECONDS", help="Stop after this much signal."),
    ] = None,
    speed: Annotated[float, typer.Option(metavar="X", help="Times real time, for tests.")] = 1.0,
    cues_from: Annotated[
        str,
        typer.Option(metavar="NAME", help="The marker stream that the simulated patient follows."),
    ] = "Intenta-Markers",
    trouble: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[:VALUE][@FROM[-UNTIL]]",
            help="Add a headset's trouble, between these seconds. It may be repeated. "
            "lost, packets, nan, twice or order[:PERCENT]; late[:SECONDS]; zeros, noisy, loose or "
            "bridge[:ELECTRODE]; silent, swapped, shrink, cap-off; or mix.",
        ),
    ] = None,
    muscles_apart: Annotated[
        bool, typer.Option("--muscles-apart", help="Send the EMG as a second stream, NAME-EMG.")
    ] = False,
    seed: Seed = None,
) -> None:
    """Publish a recording or the simulated patient as an LSL stream, with markers."""
    from bci.inputs.sources.lsl import Publisher
    from bci.inputs.sources.troubles import Troubles

    if not name.strip():
        raise BciError("--name is empty. Give the stream a name, such as Intenta-EEG.")
    if not 0.1 <= speed <= 100:
        raise BciError("--speed cannot be used. Give a number from 0.1 to 100.")
    if duration_s is not None and not duration_s > 0:
        raise BciError("--duration cannot be used. Give a number of seconds above 0.")
    emotiv = layout == "emotiv"
    opened = _open(source, channels, emotiv=emotiv, rate_hz=rate_hz, speed=speed, seed=seed)
    with closing(opened):
        info = opened.info
        troubles = Troubles(trouble, info.channels, info.rate_hz, seed) if trouble else None
        publisher = Publisher(
            opened,
            name,
            emotiv=emotiv,
            speed=speed,
            game_markers=cues_from,
            troubles=troubles,
            muscles_apart=muscles_apart,
        )
        for note in opened.notes:
            warn(note)
        muscles = f" and {len(info.muscles)} muscles" if info.muscles else ""
        spec = f"lsl:{name}+lsl:{name}-EMG" if muscles_apart else f"lsl:{name}"
        print(
            f"Streaming {len(info.channels) - len(info.muscles)} electrodes{muscles} "
            f"at {info.rate_hz:g} Hz as {spec}, with markers in {name}-Markers. Ctrl+C stops.",
            flush=True,
        )
        with closing(publisher), suppress(KeyboardInterrupt):
            publisher.run(duration_s or math.inf)
    print(f"Sent {publisher.sent / opened.info.rate_hz:.1f} s of signal.")


def _open(
    spec: str,
    channels: str | None,
    *,
    emotiv: bool,
    rate_hz: float | None,
    speed: float,
    seed: int | None,
) -> "Source":
    import bci
    from bci.inputs.sources import ReplaySource, SimulatedPatient, open_source
    from bci.inputs.sources.simulated import DEFAULT_CHANNELS
    from bci.signal.channels import EPOC

    kind, _, rest = spec.partition(":")
    if kind.lower() == "sim":
        montage: tuple[str, ...] = EPOC if emotiv else DEFAULT_CHANNELS
        if channels:
            named = tuple(filter(None, map(str.strip, channels.split(","))))
            montage = EPOC if channels.lower() == "epoc" else named
        return SimulatedPatient(
            rest.lower() or "good", seed=seed, channels=montage, rate_hz=rate_hz, speed=speed
        )
    if channels:
        raise BciError("--channels is for the simulated patient. Leave it out, or stream sim.")
    if kind.lower() == "replay" or (kind.lower() != "brainflow" and Path(spec).suffix):
        path = Path(rest if kind.lower() == "replay" else spec).expanduser()
        return ReplaySource(bci.read(path, rate_hz, muscles=True), speed=speed)
    if speed != 1:
        raise BciError("--speed cannot hurry a headset. Leave it out.")
    return open_source(spec, seed=seed, rate_hz=rate_hz)
