"""Which columns of a stream are electrodes or muscles, and what they are called."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bci.errors import SourceError
from bci.inputs.sources.protocol import StreamInfo
from bci.language import _
from bci.signal.channels import canonical, muscle_name, name_channels, select_eeg
from bci.signal.channels.selection import without_shared_reference
from bci.signal.recording import Floats

_MOST_COLUMNS = 1024
_RATES_HZ = (60, 20_000)

# OpenBCI's programs send these whatever the wiring.
_CYTON = ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2")
_BOARD_DEFAULTS = (_CYTON, (*_CYTON, "F7", "F8", "F3", "F4", "T7", "T8", "P3", "P4"))
_COUNTER = re.compile(
    r"(?:eeg\.)?(?:counter|cnt|"
    r"(?:sample|packet|package)[ _-]?(?:count(?:er)?|index|id|num(?:ber)?))",
    re.IGNORECASE,
)
_SPARE = re.compile(
    r"(?:right )?(?:aux|bip(?:olar)?|exg?|ch(?:an(?:nel)?)?|x(?=\d)|(?=\d))[\W_]*\d*", re.IGNORECASE
)
_INTERPOLATED = re.compile(r"(?:eeg\.)?interpolated?", re.IGNORECASE)


@dataclass(frozen=True)
class Description:
    """What a device says about itself. None of it is taken on trust."""

    name: str
    device: str
    labels: tuple[str, ...]
    """One for each column; empty where there is none."""
    rate_hz: float
    units: tuple[str, ...] = ()
    origin: Literal["eeg", "sim", "replay"] = "eeg"
    types: tuple[str, ...] = ()
    """What it says that each column is, such as EEG or EOG."""
    gains: tuple[float, ...] = ()
    """What it says turns each column's values into its unit."""


@dataclass(frozen=True)
class StreamColumns:
    """The columns of the signal, with their units, and of the counter and Emotiv's flag."""

    info: StreamInfo
    columns: list[int]
    units: list[str]
    gains: Floats
    counter: int | None
    interpolated: int | None


def lay_out(stream: Description, *, with_spare: bool = False) -> StreamColumns:
    """Pick and name a stream's electrodes, as those of a file are, and after them its muscles.

    With `with_spare`, its free inputs follow as further muscles.
    """
    if not _RATES_HZ[0] <= stream.rate_hz <= _RATES_HZ[1] or len(stream.labels) > _MOST_COLUMNS:
        raise SourceError(
            _(
                "{name} states {count} channels at {rate:g} Hz. Choose a stream of raw EEG: "
                "60 to 20,000 Hz, and at most 1,024 channels."
            ).format(name=stream.name, count=len(stream.labels), rate=stream.rate_hz)
        )
    labels = [label.strip() or f"Ch{at + 1}" for at, label in enumerate(stream.labels)]
    types = stream.types or ("",) * len(labels)
    found = {at: muscle_name(label, types[at]) for at, label in enumerate(labels)}
    muscles = {
        at: name.replace("EMG Ch", "EMG", labels[at] == f"Ch{at + 1}")
        for at, name in found.items()
        if name
    }
    chosen_by = (select_eeg(labels, types=stream.types, units=stream.units), select_eeg(labels))
    likely = (
        [at for at in each.rows if at not in muscles] for each in chosen_by[: 1 if muscles else 2]
    )
    # Where no label looks like EEG, as when all are AUX, the therapist says which are.
    columns = next(filter(None, likely), [] if muscles else list(range(len(labels))))
    free = (at for at, label in enumerate(labels) if _SPARE.fullmatch(label[:40]))
    spare = [at for at in free if columns and at not in columns and at not in muscles]
    if with_spare:
        muscles, spare = muscles | {at: f"EMG {labels[at]}" for at in spare}, []
    # Stored placements and decoders know a repeated label by its column's number.
    chosen = without_shared_reference([labels[at] for at in columns])
    names = name_channels(chosen) if _distinct(chosen) else [canonical(x) or x for x in chosen]
    electrodes, names, columns = len(names), [*names, *muscles.values()], [*columns, *muscles]
    channels = tuple(
        name if name not in names[:row] else f"{name} #{columns[row] + 1}"
        for row, name in enumerate(names)
    )
    cap = channels[:electrodes]
    info = StreamInfo(
        name=stream.name,
        origin=stream.origin,
        channels=channels,
        rate_hz=stream.rate_hz,
        device=f"{stream.device}/{len(cap or channels)}",
        left_out=tuple(label for at, label in enumerate(labels) if at not in columns),
        needs_placement=cap in _BOARD_DEFAULTS or not all(map(canonical, cap)),
        spare=tuple(labels[at] for at in spare),
    )
    return StreamColumns(
        info,
        columns,
        [stream.units[at] if stream.units else "" for at in columns],
        np.array([[stream.gains[at] if stream.gains else 1.0] for at in columns]),
        _find(_COUNTER, labels),
        _find(_INTERPOLATED, labels),
    )


def _distinct(labels: list[str]) -> bool:
    return len({(canonical(label) or label).casefold() for label in labels}) == len(labels)


def _find(pattern: re.Pattern[str], labels: list[str]) -> int | None:
    return next((at for at, label in enumerate(labels) if pattern.fullmatch(label)), None)
