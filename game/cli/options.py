"""Options and output that several commands share."""

import json
import re
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from bci.errors import BciError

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
Headless = Annotated[
    bool, typer.Option("--headless", help="Open no window, and run as fast as the source allows.")
]
Screenshots = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Save pictures of the session in this folder.")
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


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def warn(text: str) -> None:
    """Tell the user on standard error, which leaves standard output to the result."""
    print(text, file=sys.stderr)
