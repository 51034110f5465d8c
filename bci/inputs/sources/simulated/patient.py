"""The simulated patient as a source."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from bci.errors import SourceError
from bci.inputs.sources.pacing import Pacer
from bci.inputs.sources.protocol import Chunk, SourceState, StreamInfo
from bci.inputs.sources.simulated.arm import DEFAULT_MUSCLES, Arm
from bci.inputs.sources.simulated.behaviour import PROFILES, Behaviour
from bci.inputs.sources.simulated.head import Head
from bci.inputs.sources.simulated.noise import Noise
from bci.language import _
from bci.signal.channels import is_muscle
from bci.signal.recording import Floats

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
        One of `PROFILES`. Imagery is ``good``, ``weak``, ``none``, or on the ``other-side``. With
        no imagery, the ``eyes``, the ``jaw`` or ``attention`` follow the cue, or the rhythm falls
        on ``watching`` the limb. An ``arm`` tries each movement, and a ``still-arm`` does not.
    seed : int or None
        Seeds the noise and the behaviour.
    channels : sequence of str
        Electrode names of the 10-05 system, then any muscles, whose names begin with ``EMG``.
        A profile with an arm gets flexors and extensors if no muscle is named.
    rate_hz : float, optional
        The sampling rate, from 64 to 4,000 Hz. By default 128 Hz, or 256 Hz with muscles.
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
        rate_hz: float | None = None,
        speed: float | None = 1.0,
    ) -> None:
        if profile not in PROFILES:
            raise SourceError(
                _("There is no simulated patient {name}. Choose one of: {choices}.").format(
                    name=repr(profile), choices=", ".join(PROFILES)
                )
            )
        electrodes = [name for name in channels if not is_muscle(name)]
        arm = PROFILES[profile].arm
        muscles = [name for name in channels if is_muscle(name)] or DEFAULT_MUSCLES[: 2 * bool(arm)]
        rate_hz = (256.0 if muscles else 128.0) if rate_hz is None else rate_hz
        if not (channels and 64 <= rate_hz <= 4000):
            raise SourceError(_("The simulated patient needs electrodes and 64 to 4,000 Hz."))
        self.info = StreamInfo(
            f"sim:{profile}", "sim", (*electrodes, *muscles), rate_hz, device="sim", can_wait=True
        )
        self.state: SourceState = "streaming"
        self.notes: list[str] = []
        noise_rng, behaviour_rng, arm_rng = np.random.default_rng(seed).spawn(3)
        self._electrodes, self._head = len(electrodes), Head(electrodes or ["Cz"])
        self._noise = Noise(self._head, rate_hz, noise_rng)
        self._arm = Arm(muscles, rate_hz, arm_rng, tries=arm == "tries") if muscles else None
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
            if self._arm:
                self._arm.follow(name, self._time_s(ago_s))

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

    def watch(self, name: str, extent: float, length_s: float, ago_s: float = 0.0) -> None:
        """Show the limb on its way through a movement.

        Parameters
        ----------
        name : str
            The class whose movement it is.
        extent : float
            How far the limb has moved, from 0 to 1.
        length_s : float
            For how long it is seen there.
        ago_s : float
            As for `follow`.
        """
        with self._lock:
            self._behaviour.watch(name, extent, self._time_s(ago_s), length_s)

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
        if count == 0:
            return np.empty((len(self.info.channels), 0))
        with self._lock:
            times_s = (self._given + np.arange(count)) / self.info.rate_hz
            scales = self._behaviour.scales(times_s)
            muscles_uv = self._arm.take(times_s) if self._arm else None
            self._given += count
        noise, electrodes = self._noise.take(count), len(self._head.generators)
        samples_uv = noise[:electrodes].copy()
        # Not a matrix product, whose rounding depends on the chunk's length.
        for field, signal in zip(self._head.generators.T, scales * noise[electrodes:], strict=True):
            samples_uv += field[:, None] * signal
        if muscles_uv is None:
            return samples_uv
        return np.vstack([samples_uv[: self._electrodes], muscles_uv])

    def read(self, timeout_s: float) -> Chunk:
        return Chunk(self.take(0 if self.state == "ended" else self._pacer.take(timeout_s)))

    def skip_to_now(self) -> None:
        self._pacer.restart()

    def close(self) -> None:
        self.state = "ended"

    def _time_s(self, ago_s: float) -> float:
        """Round to a whole sample, since rounding errors would vary with the chunks."""
        return math.floor(self._given - ago_s * self.info.rate_hz + 0.5001) / self.info.rate_hz
