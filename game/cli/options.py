"""The options that several commands share, singly or as a group."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import bci
from bci.errors import BciError

if TYPE_CHECKING:
    from bci.signal.recording import Recording

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
PatientId = Annotated[str, typer.Option("--patient", metavar="ID", help="The patient's ID.")]
Seed = Annotated[
    int | None, typer.Option(min=0, metavar="N", help="The same seed gives the same session.")
]
Classes = Annotated[
    str | None,
    typer.Option(metavar="MAP", help="Each class's marker, such as left=T1,right=T2,rest=T0."),
]
Rate = Annotated[
    float | None, typer.Option("--rate", metavar="HZ", help="For files that state no rate.")
]
LevelName = Annotated[
    str, typer.Argument(metavar="LEVEL", help="A name from `intenta levels`, or a TOML file.")
]
TrialLength = Annotated[
    float,
    typer.Option("--trial-s", min=1.5, max=60, metavar="S", help="How long a file's trials last."),
]
Display = Annotated[
    Literal["desktop", "stereo", "xr"] | None,
    typer.Option(case_sensitive=False, help="The screen, side-by-side stereo, or a VR headset."),
]
Output = Annotated[
    list[str] | None,
    typer.Option(
        "--output",
        metavar="OUTPUT",
        help="lsl, osc:HOST:PORT, serial:PORT, vrpn[:PORT] or keys. It may be given again.",
    ),
]
FocusChoice = Annotated[
    Literal["any", "motor", "muscle", "both"] | None,
    typer.Option(
        "--focus",
        case_sensitive=False,
        help="Listen to the motor cortex, to muscle (EMG), to both, or to any EEG. "
        "By default, the patient's own.",
    ),
]
SOURCES = "sim[:PROFILE], replay:FILE, lsl[:NAME] or brainflow:BOARD[:PORT]"
EMG_SOURCES = "CAP+DEVICE adds a second device for EMG, and emg:DEVICE takes one for EMG alone."
_BEFORE_CLASS = re.compile(r"(?<!\\),(?=[\s,]*(?:[^\W\d][\w-]*\s*=|$))")


@dataclass(frozen=True)
class Reading:
    """The options that say how a recording is to be read."""

    rate_hz: Rate = None
    keep: Annotated[
        str | None,
        typer.Option(
            metavar="LIST",
            help="Channels of a file to take after all. Ch3=C3 or Ch8=EMG1 renames one.",
        ),
    ] = None
    drop: Annotated[
        str | None, typer.Option(metavar="LIST", help="Channels of a file to leave out.")
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The code page of a file's labels, such as cp1251 or gbk."
        ),
    ] = None

    def read(self, path: Path | str) -> "Recording":
        return bci.read(path, **vars(self), muscles=True)


@dataclass(frozen=True)
class Showing:
    """The options that say where a session is shown."""

    display: Display = None
    headless: Annotated[
        bool,
        typer.Option("--headless", help="Open no window, and run as fast as the source allows."),
    ] = False
    screenshots: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save pictures of the session in this folder."),
    ] = None


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a dataclass of options, such as `Reading`, as one parameter.

    Typer has no such groups, so it is shown each field as an option in that parameter's place.
    """
    groups: dict[str, Any] = {}
    shown: list[Parameter] = []
    for name, parameter in signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            shown += signature(groups[name]).parameters.values()
        else:
            shown.append(parameter)

    @wraps(command)
    def run(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field.name: values.pop(field.name) for field in fields(group)})
        command(**values)

    by_name = [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in shown]
    run.__signature__ = Signature(by_name)  # type: ignore[attr-defined]
    return run


def parse_classes(text: str) -> dict[str, str]:
    """Turn `left=T1,right=T2` into a map from class to marker. A marker may hold commas."""
    classes: dict[str, str] = {}
    for pair in filter(str.strip, _BEFORE_CLASS.split(text)):
        name, _, marker = (part.strip() for part in pair.replace("\\,", ",").partition("="))
        if not name or not marker:
            raise BciError(
                f"--classes cannot use {pair.strip()!r}. Write it as left=T1,right=T2,rest=T0."
            )
        if name.lower() in classes:
            raise BciError(f"--classes names {name} twice. Give each class one marker.")
        classes[name.lower()] = marker
    return classes
