"""Opens a source by its name, as it is typed on the command line or kept in the settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bci.computer.plugins import Entry, Registry
from bci.errors import SourceError
from bci.inputs.sources.brainflow import open_brainflow
from bci.inputs.sources.joined import EMG_PREFIX, JoinedSource, split_spec
from bci.inputs.sources.lsl import open_lsl
from bci.inputs.sources.placement import Placement, muscles_of, placed
from bci.inputs.sources.protocol import Source, StreamInfo
from bci.inputs.sources.replay import ReplaySource
from bci.inputs.sources.simulated import SimulatedPatient
from bci.language import _


@dataclass(frozen=True)
class SourceOptions:
    """What `open_source` tells the function that opens a source, beside the text after the colon.

    Parameters
    ----------
    seed : int or None
        The seed of a simulation.
    speed : float or None
        1 for real time. With None, a source that can gives samples as fast as they are read.
    rate_hz : float or None
        The sampling rate that the user gave.
    """

    seed: int | None = None
    speed: float | None = 1.0
    rate_hz: float | None = None


Opener = Callable[[str, SourceOptions], Source]


def _opener(_entry: Entry, target: Opener) -> Opener:
    if not callable(target):
        raise TypeError("it is no function")
    return target


REGISTRY = Registry(
    "sources",
    {name: f"{__name__}:_{name}" for name in ("sim", "replay", "lsl", "brainflow")},
    _opener,
)


def open_source(
    spec: str,
    *,
    seed: int | None = None,
    realtime: bool = True,
    placement: Placement = None,
    rate_hz: float | None = None,
) -> Source:
    """Open a headset, a recording or the simulated patient.

    Parameters
    ----------
    spec : str
        ``sim[:PROFILE]``, ``replay:FILE``, ``lsl[:NAME]`` or ``brainflow:BOARD[:PORT]``; or the
        name of a plug-in, with any text after a colon. ``emg:DEVICE`` takes a device for EMG
        alone, and ``CAP+DEVICE`` adds one to a cap.
    seed : int, optional
        The seed of a simulation.
    realtime : bool
        If False, a simulation or a replay gives samples as fast as they are read.
    placement : sequence of str, or mapping, optional
        The electrode of each of a headset's channels, with "" for one not in use. It may also be a
        map from `StreamInfo.device` to such lists. Of two devices, a list is the first's.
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
    open_one = partial(open_source, seed=seed, realtime=realtime, rate_hz=rate_hz)
    kind, _colon, rest = spec.strip().partition(":")
    # A replay's path may hold a plus sign.
    if kind.lower() != "replay" and len(devices := split_spec(spec)) > 1:
        return _open_both(devices[0], devices[1], open_one, placement)
    if spec.strip().lower().startswith(EMG_PREFIX):
        return _open_muscles(rest.strip(), open_one, placement)
    entry = REGISTRY.find(kind.lower())
    if not entry or (entry.name in ("replay", "brainflow") and not rest):
        text = _(
            "{spec} is not a source of EEG. "
            "Use sim[:PROFILE], replay:FILE, lsl[:NAME] or brainflow:BOARD[:PORT]."
        ).format(spec=repr(spec))
        added = ", ".join(REGISTRY.plugins()) or _("none")
        raise SourceError(text + " " + _("Sources from plug-ins: {names}.").format(names=added))
    opener = REGISTRY.load(entry)
    with entry.blamed():
        source = opener(rest, SourceOptions(seed, 1.0 if realtime else None, rate_hz))
        if not isinstance(getattr(source, "info", None), StreamInfo):
            raise TypeError("it gave no Source")
    return source if entry.name in ("sim", "replay") else placed(source, placement)


def _open_both(
    cap_spec: str, muscles_spec: str, open_one: Callable[..., Source], placement: Placement
) -> Source:
    cap = open_one(cap_spec, placement=placement)
    by_device = placement if isinstance(placement, Mapping) else None
    try:
        muscles = open_one(muscles_spec, placement=by_device)
    except BaseException:
        cap.close()
        raise
    return JoinedSource(cap, muscles)


def _open_muscles(spec: str, open_one: Callable[..., Source], placement: Placement) -> Source:
    while spec.lower().startswith(EMG_PREFIX):
        spec = spec[len(EMG_PREFIX) :]
    kind, _colon, name = spec.partition(":")
    if kind.lower() == "lsl":
        source: Source = open_lsl(name.strip(), muscles=True)
    elif kind.lower() == "brainflow" and name:
        source = open_brainflow(name, muscles=True)
    else:
        source = open_one(spec)
    if source.info.can_wait and source.info.muscles:
        return source  # a file keeps its markers only while it is a ReplaySource
    return placed(muscles_of(source), placement)


def _sim(profile: str, options: SourceOptions) -> Source:
    return SimulatedPatient(profile.lower() or "good", seed=options.seed, speed=options.speed)


def _replay(file: str, options: SourceOptions) -> Source:
    from bci.inputs.formats import read

    recording = read(Path(file).expanduser(), options.rate_hz, muscles=True)
    return ReplaySource(recording, speed=options.speed)


def _lsl(name: str, _options: SourceOptions) -> Source:
    return open_lsl(name.strip())


def _brainflow(board: str, _options: SourceOptions) -> Source:
    return open_brainflow(board)
