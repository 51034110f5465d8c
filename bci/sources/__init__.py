"""Headsets, recordings and the simulated patient, behind one `Source` protocol.

Start at `open_source`. `lsl` and `brainflow` reach real headsets, and `live` holds what those two
share. `JoinedSource` reads a cap and a device for EMG as one.
"""

from bci.sources.joined import JoinedSource
from bci.sources.opening import SourceOptions, open_source
from bci.sources.placement import PlacedSource
from bci.sources.protocol import Chunk, CueFollower, Source, SourceState, StreamInfo
from bci.sources.replay import ReplaySource
from bci.sources.simulated import SimulatedPatient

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
