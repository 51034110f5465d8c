"""`intenta inspect`: what a recording holds, and how to calibrate from it."""

import re
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bci.language import _
from bci.signal.channels import kinds
from game.cli.options import JsonFlag, Reading, with_groups
from game.cli.printing import print_json

if TYPE_CHECKING:
    from collections.abc import Iterator

    from bci.inputs.formats.overview import Overview

_MOST_MARKERS = 40
_MOST_LEFT_OUT = 24


@with_groups
def inspect(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A recording, or a BIDS folder.", readable=False)
    ],
    reading: Reading,
    as_json: JsonFlag = False,
) -> None:
    """Show a recording's channels, rate, length, markers and signal quality."""
    from bci.inputs.formats.overview import overview

    found = overview(reading.read(file))
    if as_json:
        print_json(found.as_json())
        return
    for title, lines in _sections(found):
        for number, line in enumerate(lines):
            start = f"{'' if number else title:<11}"
            if title in ("File", "Suggested"):  # whole, so that they can be copied
                print(start + _printable(line))
            else:
                print(textwrap.fill(start + _printable(line), 100, subsequent_indent=" " * 11))


def _sections(found: "Overview") -> "Iterator[tuple[str, list[str]]]":
    recording = found.recording
    minutes, seconds = divmod(round(recording.duration_s, 1), 60)
    length = f"{minutes:.0f} min {seconds:.1f} s" if minutes else f"{seconds:.1f} s"
    yield "File", [str(recording.path)]
    yield "Channels", [f"{len(found.channels)}: {', '.join(found.channels)}"]
    if recording.muscles and recording.muscles != found.channels:
        yield "Muscles", [f"{len(recording.muscles)}: {', '.join(recording.muscles)}"]
    yield "Left out", _left_out(found)
    yield "Rate", [f"{recording.rate_hz:g} Hz"]
    yield "Length", [f"{length} ({recording.samples_uv.shape[1]:,} samples)"]
    counts = [f"{_as_typed(label)}  ×{count}" for label, count in found.marker_counts.items()]
    yield "Markers", _at_most(counts, _MOST_MARKERS) or ["none"]
    yield "Quality", _quality(found)
    yield "Notes", recording.notes
    if found.classes:
        pairs = ",".join(f"{name}={_as_typed(label)}" for name, label in found.classes.items())
        yield "Suggested", [f'--classes "{pairs}"' if " " in pairs else f"--classes {pairs}"]
    elif counts:
        yield "Classes", ["No known codes. Name the markers, as in --classes left=A,right=B,rest=C"]


def _left_out(found: "Overview") -> list[str]:
    """List the channels that are not EEG, with a line for each reason."""
    by_reason = defaultdict(list)
    for name, reason in found.recording.why_left_out.items():
        by_reason[reason].append(name)
    lines = [f"{why}: {', '.join(_at_most(x, _MOST_LEFT_OUT))}" for why, x in by_reason.items()]
    advice = ["To take one as EEG after all, add --keep NAME."]
    only_side_columns = set(by_reason) <= {_(kinds.CLOCK), _(kinds.MARKERS)}
    return (lines or ["nothing"]) if only_side_columns else lines + advice


def _as_typed(label: str) -> str:
    """Escape a comma that --classes would take for the start of the next class."""
    return re.sub(r",(?=\s*[^\W\d][\w-]*\s*=)", r"\\,", label)


def _quality(found: "Overview") -> list[str]:
    if not found.electrodes:
        return ["too little signal to judge"]
    troubled = defaultdict(list)
    for electrode in found.electrodes:
        if electrode.state != "good":
            troubled[f"{electrode.state} ({electrode.reason})"].append(electrode.name)
    good = sum(electrode.state == "good" for electrode in found.electrodes)
    lines = [f"{trouble}: {', '.join(names)}" for trouble, names in troubled.items()]
    return [f"{good} of {len(found.electrodes)} good", *lines]


def _at_most(items: list[str], most: int) -> list[str]:
    return items if len(items) <= most else [*items[:most], f"and {len(items) - most} more"]


def _printable(text: str) -> str:
    """Escape control characters, so that a file's text cannot steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
