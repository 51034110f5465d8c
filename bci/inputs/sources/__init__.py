"""Headsets, recordings and the simulated patient, behind one `Source` protocol.

Start at `open_source`. `lsl` and `brainflow` reach real headsets, and `live` holds what those two
share. `JoinedSource` reads a cap and a device for EMG as one.
"""

from bci.inputs.sources.joined import JoinedSource
from bci.inputs.sources.opening import SourceOptions, open_source
from bci.inputs.sources.placement import PlacedSource
from bci.inputs.sources.protocol import Chunk, CueFollower, Source, SourceState, StreamInfo
from bci.inputs.sources.replay import ReplaySource
from bci.inputs.sources.simulated import SimulatedPatient

__all__ = [
    "Chunk",
    "CueFollower",
    "JoinedSource",
    "PlacedSource",
    "ReplaySource",
    "SimulatedPatient",
    "Source",
    "SourceOptions",
    "SourceState",
    "StreamInfo",
    "open_source",
]
