"""Takes a source's samples to the event bus.

`Acquisition` runs the decoder, and has `judge` watch the signal. `MarkerTrack` turns a session's
events into markers for its recording.
"""

from bci.acquisition.markers import MarkerTrack
from bci.acquisition.pipeline import Acquisition, Follower

__all__ = ["Acquisition", "Follower", "MarkerTrack"]
