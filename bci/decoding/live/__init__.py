"""The causal path from samples to decisions, which calibration, replay and play all take.

`frontend` picks electrodes, filters, flags `artefacts` and extracts features. Start at `decoder`,
which turns those into steps. `playing` feeds a recording to any decoder that meets `protocol`.
"""

from bci.decoding.live.decoder import LiveDecoder
from bci.decoding.live.protocol import Decoding, Notice, Step

__all__ = ["Decoding", "LiveDecoder", "Notice", "Step"]
