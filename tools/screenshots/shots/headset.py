"""Choosing an input, placing channels, and the signal check."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bci.inputs.sources import Chunk, SimulatedPatient, StreamInfo
from bci.language import _
from bci.signal.channels import EPOC
from bci.signal.recording import Floats
from game.screens.headset import InputScreen, SignalCheckScreen
from game.screens.headset.panels import PANELS
from game.screens.headset.placing import PlacementScreen
from tools.testing.driver import Driver


def shots(d: Driver) -> Iterator[str]:
    d.open(InputScreen(d.app, d.app.pop))
    for panel in PANELS:
        d.click(_(panel.title))
        d.settle()
        yield f"input-{panel.kind}"
    channels = tuple(f"Ch{number}" for number in range(1, 9))
    placing = PlacementScreen(d.app, StreamInfo("obci_eeg1", "eeg", channels, 250), print)
    placing.placement[:4] = ["C3", "C4", "FC3", "FC4"]
    d.open(placing)
    d.click(_("Channel {number}").format(number=5))
    yield "placement"
    d.click(_("Thigh"))
    yield "placement-thigh"
    placing.placement[4:6] = ["EMG flexors", "EMG extensors"]
    d.click(_("Forearm"))
    yield "placement-forearm"
    yield from _signal_checks(d)
    for name, cap in (("both", ("C3", "Cz", "C4", "Pz")), ("muscles", ())):
        d.app.use_source("sim", _WithArm(cap))
        d.open(SignalCheckScreen(d.app, d.app.pop))
        d.wait_until(lambda: _flexing(d))
        d.step(0.1)
        yield f"signal-check-{name}"
    d.app.use_source("", None)


def _flexing(d: Driver) -> bool:
    feed = d.app.screen.feed if isinstance(d.app.screen, SignalCheckScreen) else None
    return bool(feed and feed.over_rest("EMG flexors") > 4 and feed.electrodes)


def _signal_checks(d: Driver) -> Iterator[str]:
    d.app.use_source("sim", _FrameByFrame(seed=3, speed=None))
    d.open(SignalCheckScreen(d.app, d.app.pop))
    d.click(_("Start the checks"))
    for name, prompt in (
        ("blink", _("Blink hard a few times.")),
        ("jaw", _("Clench your jaw.")),
        ("eyes", _("Close your eyes until the sound.")),
    ):
        d.wait_for(prompt)
        yield f"signal-check-{name}"
    d.wait_for(_("Check again"))
    yield "signal-check"
    d.app.use_source("sim", _Faulty())
    d.open(check := SignalCheckScreen(d.app, d.app.pop))
    d.wait_until(lambda: check.feed and len(check.feed.faults) >= 3)
    d.step(1.0)
    yield "signal-check-faults"


class _FrameByFrame(SimulatedPatient):
    """Gives a quarter of a second in each frame, so that no step passes while one is shot."""

    _due = False

    def read(self, timeout_s: float) -> Chunk:
        self._due = not self._due
        return super().read(timeout_s) if self._due else Chunk(self.take(0))


class _WithArm(_FrameByFrame):
    """A cap, if any, and a forearm whose flexors work for two seconds in every four."""

    def __init__(self, cap: tuple[str, ...]) -> None:
        super().__init__(rate_hz=250, speed=None)
        self._head_alone = SimulatedPatient(seed=3, channels=cap or ("Cz",), rate_hz=250)
        self._cap, self._sent, self._rng = len(cap), 0, np.random.default_rng(0)
        self.info = replace(self.info, channels=(*cap, "EMG flexors", "EMG extensors"))

    def take(self, count: int) -> Floats:
        emg_uv = self._rng.normal(0, 5, (2, count))
        emg_uv[0] *= 8 if self._sent % 1000 > 500 else 1
        self._sent += count
        return np.vstack([self._head_alone.take(count)[: self._cap], emg_uv])


class _Faulty(SimulatedPatient):
    """An EPOC with one electrode off, one humming and one noisy."""

    def __init__(self) -> None:
        super().__init__(seed=3, channels=EPOC, speed=None)
        self._rng = np.random.default_rng(0)

    def take(self, count: int) -> Floats:
        samples_uv = super().take(count)
        samples_uv[EPOC.index("T7")] = 187_500
        samples_uv[EPOC.index("O2")] += 120 * np.sin(np.arange(count) * 2 * np.pi * 48 / 128)
        samples_uv[EPOC.index("F8")] += self._rng.normal(0, 50, count)
        return samples_uv
