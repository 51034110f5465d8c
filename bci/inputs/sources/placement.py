"""Gives a device's channels the electrodes and the muscles that they are wired to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bci.errors import SourceError
from bci.inputs.sources.live import LiveSource
from bci.inputs.sources.protocol import Actor, Chunk, CueFollower, Source, SourceState, StreamInfo
from bci.language import _
from bci.signal.channels import canonical, is_muscle

Placement = Sequence[str] | Mapping[str, Sequence[str]] | None
"""The name of each of a device's channels, or a map from `StreamInfo.device` to such names."""


class PlacedSource:
    """A source whose channels carry the names of the electrodes that they are wired to.

    Parameters
    ----------
    unplaced : Source
        The source as the device describes it.
    placement : sequence of str
        For each of its channels a 10-05 name, a muscle's name such as ``EMG flexors``, or "" for
        one not in use. It may end before the channels that the device itself calls muscles.

    Raises
    ------
    SourceError
        If the placement has another length, or names an electrode or a muscle twice.
    """

    def __init__(self, unplaced: Source, placement: Sequence[str]) -> None:
        self.unplaced, before = unplaced, unplaced.info
        placement = completed(before, placement)
        rows = [row for row, name in enumerate(placement) if name]
        self._rows = sorted(rows, key=lambda row: is_muscle(placement[row]))
        wired = (placement[row] for row in self._rows)
        channels = tuple(name if is_muscle(name) else canonical(name) or "" for name in wired)
        distinct = len(set(channels) - {""})
        if len(placement) != len(before.channels) or not 0 < distinct == len(channels):
            raise SourceError(
                _(
                    "The placement does not fit the {count} channels of {name}. "
                    "Place them again, each on an electrode of its own."
                ).format(count=len(before.channels), name=before.name)
            )
        unused = [label for label, name in zip(before.channels, placement, strict=True) if not name]
        self.info = replace(
            before, channels=channels, left_out=(*before.left_out, *unused), needs_placement=False
        )

    @property
    def state(self) -> SourceState:
        return self.unplaced.state

    @property
    def notes(self) -> list[str]:
        return self.unplaced.notes

    def read(self, timeout_s: float) -> Chunk:
        return self.unplaced.read(timeout_s).rows(self._rows)

    def skip_to_now(self) -> None:
        self.unplaced.skip_to_now()

    def close(self) -> None:
        self.unplaced.close()

    def follow(self, name: str | None, ago_s: float) -> None:
        """Pass a cue on, if the device is a simulated patient."""
        if isinstance(self.unplaced, CueFollower):
            self.unplaced.follow(name, ago_s)

    def act(self, name: str | None) -> None:
        """Pass on what the signal check asks for, if the device is a simulated patient."""
        if isinstance(self.unplaced, Actor):
            self.unplaced.act(name)


def completed(info: StreamInfo, placement: Sequence[str]) -> list[str]:
    """Add the device's own muscles to a placement that covers only its electrodes."""
    rest = info.channels[len(placement) :]
    return [*placement, *(rest if placement and all(map(is_muscle, rest)) else ())]


def placed(source: Source, placement: Placement) -> Source:
    """Apply a placement, or the one kept for this device. Close the source if that fails."""
    if isinstance(placement, Mapping):
        open_spare_inputs(source, placement)
        placement = kept_placement(source.info, placement)
    try:
        return PlacedSource(source, placement) if placement else source
    except SourceError:
        source.close()
        raise


def open_spare_inputs(
    source: Source, placements: Mapping[str, Sequence[str]], *, wanted: bool = False
) -> None:
    """Have a device give its free inputs as muscles, if they are `wanted` or have a placement."""
    info = source.info
    kept = len(placements.get(info.device, ())) == len(info.channels) + len(info.spare)
    if isinstance(source, LiveSource) and info.spare and (wanted or kept):
        source.open_spare_inputs()


def kept_placement(info: StreamInfo, placements: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the placement that is kept for a device, or none.

    A device that names its own electrodes is believed, and only its muscles are named anew.
    """
    kept = completed(info, placements.get(info.device, ()))
    if info.needs_placement:
        return kept
    fits = len(kept) == len(info.channels) and all(
        is_muscle(name) or not name if is_muscle(label) else name == label
        for label, name in zip(info.channels, kept, strict=True)
    )
    return kept if fits and info.muscles else []


def muscles_of(source: Source) -> Source:
    """Take a device for EMG: its channels that say so or, if it names none, all of them.

    Parameters
    ----------
    source : Source
        An open device. It is closed if it is refused.

    Returns
    -------
    Source
        Its channels are all muscles.

    Raises
    ------
    SourceError
        If the device has named electrodes of a cap, and no muscle.
    """
    info = source.info
    if info.muscles:
        names = [name if is_muscle(name) else "" for name in info.channels]
    elif info.needs_placement:
        names = [f"EMG{number + 1}" for number in range(len(info.channels))]
    else:
        source.close()
        raise SourceError(
            _(
                "{name} has no EMG: its channels are electrodes of a cap. Choose the muscles' "
                "device, or name their channels EMG1, EMG2 and so on in its program."
            ).format(name=info.name)
        )
    muscles = PlacedSource(source, names)
    # The same board may be placed as a cap on another day.
    muscles.info = replace(muscles.info, device=f"emg:{info.device}")
    return muscles
