"""Opens a source by its name, as it is typed on the command line or kept in the settings."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import bci
from bci.errors import SourceError
from bci.language import _
from bci.sources.brainflow import open_brainflow
from bci.sources.lsl import open_lsl
from bci.sources.placement import PlacedSource
from bci.sources.protocol import Source
from bci.sources.replay import ReplaySource
from bci.sources.simulated import SimulatedPatient


def open_source(
    spec: str,
    *,
    seed: int | None = None,
    realtime: bool = True,
    placement: Sequence[str] | Mapping[str, Sequence[str]] | None = None,
    rate_hz: float | None = None,
) -> Source:
    """Open a headset, a recording or the simulated patient.

    Parameters
    ----------
    spec : str
        ``sim[:PROFILE]``, ``replay:FILE``, ``lsl[:NAME]`` or ``brainflow:BOARD[:PORT]``.
    seed : int, optional
        The seed of a simulation.
    realtime : bool
        If False, a simulation or a replay gives samples as fast as they are read.
    placement : sequence of str, or mapping, optional
        The electrode of each of a headset's channels, with "" for one not in use. It may also be a
        map from `StreamInfo.device` to such lists.
    rate_hz : float, optional
        The sampling rate of a file that states none.

    Returns
    -------
    Source
        Whoever opens it closes it.

    Raises
    ------
    SourceError, FormatError
        If the name is not understood, or the device or the file cannot be opened.
    """
    kind, _colon, rest = spec.strip().partition(":")
    kind, speed = kind.lower(), 1.0 if realtime else None
    if kind == "sim":
        return SimulatedPatient(rest.lower() or "good", seed=seed, speed=speed)
    if kind == "replay" and rest:
        return ReplaySource(bci.read(Path(rest).expanduser(), rate_hz, muscles=True), speed=speed)
    if kind == "lsl":
        return _placed(open_lsl(rest.strip()), placement)
    if kind == "brainflow" and rest:
        return _placed(open_brainflow(rest), placement)
    raise SourceError(
        _(
            "{spec} is not a source of EEG. "
            "Use sim[:PROFILE], replay:FILE, lsl[:NAME] or brainflow:BOARD[:PORT]."
        ).format(spec=repr(spec))
    )


def _placed(
    source: Source, placement: Sequence[str] | Mapping[str, Sequence[str]] | None
) -> Source:
    if isinstance(placement, Mapping):
        placement = placement.get(source.info.device) if source.info.needs_placement else None
    try:
        return PlacedSource(source, placement) if placement else source
    except SourceError:
        source.close()
        raise
