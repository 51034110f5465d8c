"""Opens the sources whose names speak of muscles: ``emg:DEVICE`` and ``CAP+DEVICE``."""

from collections.abc import Callable, Mapping, Sequence

from bci.inputs.sources.brainflow import open_brainflow
from bci.inputs.sources.joined import EMG_PREFIX, JoinedSource, split_spec
from bci.inputs.sources.lsl import open_lsl
from bci.inputs.sources.placement import muscles_of, placed
from bci.inputs.sources.protocol import Source

Placement = Sequence[str] | Mapping[str, Sequence[str]] | None


def open_with_muscles(
    spec: str, open_one: Callable[..., Source], placement: Placement
) -> Source | None:
    """Open such a source, with `open_one` for each device; or return None for any other name.

    A placement that is a list is that of the first device.
    """
    if spec.strip().lower().startswith("replay:"):
        return None  # the rest is a path, which may hold anything
    first, *more = split_spec(spec)
    if more:
        cap = open_one(first, placement=placement)
        try:
            muscles = open_one(
                more[0], placement=placement if isinstance(placement, Mapping) else None
            )
        except BaseException:
            cap.close()
            raise
        return JoinedSource(cap, muscles)
    if not first.lower().startswith(EMG_PREFIX):
        return None
    device = first[len(EMG_PREFIX) :].strip()
    while device.lower().startswith(EMG_PREFIX):
        device = device[len(EMG_PREFIX) :]
    kind, _colon, name = device.partition(":")
    if kind.lower() == "lsl":
        source: Source = open_lsl(name.strip(), muscles=True)
    elif kind.lower() == "brainflow" and name:
        source = open_brainflow(name, muscles=True)
    else:
        source = open_one(device)
    # A file keeps its markers only as the source that it is.
    return (
        source
        if source.info.can_wait and source.info.muscles
        else placed(muscles_of(source), placement)
    )
