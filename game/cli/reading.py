"""The options that say how a recording is to be read, which several commands share."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import bci

if TYPE_CHECKING:
    from bci.signal.recording import Recording

Keep = Annotated[
    str | None,
    typer.Option(
        metavar="LIST", help="Channels of a file to take after all. Ch3=C3 or Ch8=EMG1 renames one."
    ),
]
Drop = Annotated[str | None, typer.Option(metavar="LIST", help="Channels of a file to leave out.")]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The code page of a file's labels, such as cp1251 or gbk."),
]


def reader(
    rate_hz: float | None = None,
    keep: str | None = None,
    drop: str | None = None,
    encoding: str | None = None,
) -> "Callable[[Path | str], Recording]":
    """Return `bci.read` with the values of --rate, --keep, --drop and --encoding filled in."""
    return partial(bci.read, rate_hz=rate_hz, keep=keep, drop=drop, encoding=encoding, muscles=True)
