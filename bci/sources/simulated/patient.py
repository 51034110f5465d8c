"""The simulated patient as a source."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from bci.errors import SourceError
from bci.language import _
from bci.recording import Floats
from bci.sources.pacing import Pacer
from bci.sources.protocol import Chunk, SourceState, StreamInfo
from bci.sources.simulated.behaviour import PROFILES, Behaviour
from bci.sources.simulated.head import Head
from bci.sources.simulated.noise import Noise

DEFAULT_CHANNELS = (
    *("Fp1", "Fp2", "F7", "F8", "FC3", "FCz", "FC4", "C3", "Cz", "C4"),
    *("CP3", "CPz", "CP4", "O1", "O2"),
)


class SimulatedPatient:
    """A source of synthetic EEG that reacts to cues. It proves plumbing, and never accuracy.

    The same seed and cues give the same samples, however they are cut into chunks.

    Parameters
    ----------
    profile : str
        One of `PROFILES`: imagery that is ``good``, ``weak`` or ``none``; or no imagery but
        ``eyes`` or a ``jaw`` that follow the cue, or ``attention`` to the target's side.
    seed : int or None
        Seeds the noise and the behaviour.
    channels : sequence of str
        Electrode names of the 10-05 system.
    rate_hz : float
        The sampling rate, from 64 to 4,000 Hz.
    speed : float or None
        A multiple of real time. With None, chunks come as fast as they are read.

    Raises
    ------
    SourceError
        If the profile or an electrode is unknown, or the rate is out of range.
    """

    def __init__(
        self,
        profile: str = "good",
        *,
        seed: int | None = None,
        channels: Sequence[str] = DEFAULT_CHANNELS,
        rate_hz: float = 128.0,
        speed: float | None = 1.0,
    ) -> None:
        if profile not in PROFILES:
            raise SourceError(
                _("There is no simulated patient {name}. Choose one of: {choices}.").format(
                    name=repr(profile), choices=", ".join(PROFILES)
                )
            )
        if not (channels and 64 <= rate_hz <= 4000):
            raise SourceError(_("The simulated patient needs electrodes and 64 to 4,000 Hz."))
        self.info = StreamInfo(
            f"sim:{profile}", "sim", tuple(channels), rate_hz, device="sim", can_wait=True
        )
        self.state: SourceState = "streaming"
        self.notes: list[str] = []
        noise_rng, behaviour_rng = np.random.default_rng(seed).spawn(2)
        self._head = Head(channels)
        self._noise = Noise(self._head, rate_hz, noise_rng)
        self._behaviour = Behaviour(PROFILES[profile], behaviour_rng)
        self._pacer = Pacer(rate_hz, speed)
        self._given = 0
        self._lock = threading.Lock()

    def follow(self, name: str | None, ago_s: float = 0.0) -> None:
        """Show a cue, or take it away.

        Parameters
        ----------
        name : str or None
            The class to imagine. None ends the trial.
        ago_s : float
            How long before the end of the last read that happened.
        """
        with self._lock:
            self._behaviour.follow(name, self._time_s(ago_s))

    def attend(self, placement: float, ago_s: float = 0.0) -> None:
        """Say where the target of the cue just given to `follow` is.

        Parameters
        ----------
        placement : float
            From -1 (far left) through 0 (central) to 1 (far right).
        ago_s : float
            As for `follow`.
        """
        with self._lock:
            self._behaviour.attend(placement, self._time_s(ago_s))

    def act(self, name: str | None) -> None:
        """Do as the signal check asks. Any thread may call this.

        Parameters
        ----------
        name : str or None
            One of `ACTS`, or None to stop.
        """
        with self._lock:
            self._behaviour.act(name, self._given / self.info.rate_hz)

    def take(self, count: int) -> Floats:
        """Make the next samples at once, whatever the speed.

        Parameters
        ----------
        count : int
            How many.

        Returns
        -------
        samples_uv : ndarray, shape (channels, count)
            In µV.
        """
        electrodes = len(self.info.channels)
        if count == 0:
            return np.empty((electrodes, 0))
        with self._lock:
            scales = self._behaviour.scales((self._given + np.arange(count)) / self.info.rate_hz)
            self._given += count
        noise = self._noise.take(count)
        samples_uv = noise[:electrodes].copy()
        # Not a matrix product, whose rounding depends on the chunk's length.
        for field, signal in zip(self._head.generators.T, scales * noise[electrodes:], strict=True):
            samples_uv += field[:, None] * signal
        return samples_uv

    def read(self, timeout_s: float) -> Chunk:
        return Chunk(self.take(0 if self.state == "ended" else self._pacer.take(timeout_s)))

    def skip_to_now(self) -> None:
        self._pacer.restart()

    def close(self) -> None:
        self.state = "ended"

    def _time_s(self, ago_s: float) -> float:
        """Round to a whole sample, since rounding errors would vary with the chunks."""
        return math.floor(self._given - ago_s * self.info.rate_hz + 0.5001) / self.info.rate_hz
