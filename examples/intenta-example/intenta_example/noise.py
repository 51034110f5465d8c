"""A source: `--source noise`, or `noise:500` for another sampling rate."""

import numpy as np

from bci.inputs.sources import Chunk, SourceOptions, StreamInfo
from bci.inputs.sources.pacing import Pacer


class NoiseSource:
    """White noise at three electrodes. It meets the protocol `bci.inputs.sources.Source`."""

    def __init__(self, argument: str, options: SourceOptions) -> None:
        # The origin "eeg" is for a person's live signal: only that counts as their own control.
        self.info = StreamInfo("Noise", "sim", ("C3", "Cz", "C4"), float(argument or 250))
        self.state = "streaming"  # or "stalled", which pauses the game, or "ended"
        self.notes: list[str] = []
        self._random = np.random.default_rng(options.seed)
        self._pacer = Pacer(self.info.rate_hz, options.speed)

    def read(self, timeout_s: float) -> Chunk:
        return Chunk(self._random.normal(0, 10, (3, self._pacer.take(timeout_s))))

    def skip_to_now(self) -> None:
        self._pacer.restart()

    def close(self) -> None:
        self.state = "ended"
