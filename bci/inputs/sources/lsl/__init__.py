"""Lab Streaming Layer: find streams, read one, or publish one."""

from bci.inputs.sources.lsl.finding import FoundStream, find_streams
from bci.inputs.sources.lsl.inlet import open_lsl
from bci.inputs.sources.lsl.library import load_lsl
from bci.inputs.sources.lsl.outlet import Publisher

__all__ = ["FoundStream", "Publisher", "find_streams", "load_lsl", "open_lsl"]
