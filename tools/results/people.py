"""The people whose public recordings are scored, and the cues in each recording."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import bci
from bci.events import REST

TRIAL_S = 4.0
GRACE_S = 0.5
"""A command comes a little after the imagery that made it."""


@dataclass(frozen=True)
class Person:
    group: str
    """The data set, which is also the folder of the recordings. EEG lies under eeg/."""
    files: tuple[str, ...]
    """Oldest first."""
    markers: Mapping[str, str]
    trial_s: float = TRIAL_S

    @property
    def commands(self) -> list[str]:
        return [name for name in self.markers if name != REST]

    @property
    def compared(self) -> list[str]:
        """The two classes between which accuracy is measured."""
        return list(self.markers)[:2]

    def paths(self, folder: Path) -> list[Path]:
        within = self.group if "/" in self.group else f"eeg/{self.group}"
        return [folder / within / name for name in self.files]

    def rng(self, seed: int = 0) -> np.random.Generator:
        """Return this person's own generator, so that no figure depends on who else is scored."""
        return np.random.default_rng([seed, *self.files[0].encode()])

    def read(self, folder: Path) -> list[bci.Recording]:
        """Return the recordings, with a marker named for its class at each whole trial."""
        names = {marker: name for name, marker in self.markers.items()}
        runs = []
        for run in map(bci.read, self.paths(folder)):
            last_s = run.duration_s - 1 / run.rate_hz + 0.01 - self.trial_s
            cues = [m for m in run.markers if m.label in names and m.time_s <= last_s]
            runs.append(replace(run, markers=[bci.Marker(m.time_s, names[m.label]) for m in cues]))
        return runs


_GRAZ_DAYS = ("01T", "02T", "03T", "04E", "05E")
PEOPLE = (
    *(
        Person(
            "physionet",
            tuple(f"S00{number}R{run:02}.edf" for run in (4, 8, 12)),
            {"left": "T1", "right": "T2", REST: "T0"},
        )
        for number in (1, 2, 3)
    ),
    *(
        Person(
            "openbci-grasp",
            tuple(f"S{number:02}_R{run}.edf" for run in (1, 2, 3, 4)),
            {"close": "OVTK_GDF_Right", REST: "OVTK_GDF_Tongue"},
        )
        for number in (2, 4, 6, 8, 10)
    ),
    *(
        Person(
            "graz-2b",
            tuple(f"B0{number}{day}.edf" for day in _GRAZ_DAYS),
            {"left": "left", "right": "right"},
        )
        for number in (1, 2, 4, 6, 9)
    ),
)
RESTERS = tuple(person for person in PEOPLE if REST in person.markers)
"""Those whose recordings have rest trials."""
MOVERS = tuple(
    replace(
        person,
        group="moved/physionet",
        files=tuple(f"{person.files[0][:4]}R{run:02}.edf" for run in (3, 7, 11)),
    )
    for person in PEOPLE
    if person.group == "physionet"
)
"""The same people, really opening and closing a fist."""
GROUPS = tuple(dict.fromkeys(person.group for person in PEOPLE))


def scrambled(run: bci.Recording, rng: np.random.Generator) -> bci.Recording:
    """Return the run with the same cues and spectrum, and random phases: a sham with no imagery."""
    spectrum = np.fft.rfft(run.samples_uv - run.samples_uv.mean(axis=1, keepdims=True))
    turned = spectrum * np.exp(2j * np.pi * rng.random(spectrum.shape[1]))
    return replace(run, samples_uv=np.fft.irfft(turned, run.samples_uv.shape[1]))
