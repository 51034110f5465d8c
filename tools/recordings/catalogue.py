"""Where each recording is published, and what is known of its bytes."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

CREDITS = """\
EEG Motor Movement/Imagery: Schalk et al. 2004, from PhysioNet (ODC-By)
MI-OpenBCI: Peterson et al. 2020, from OpenNeuro's ds003810
BCI Competition IV 2b: Leeb et al. 2007, from BNCI Horizon 2020 (CC BY-ND: do not pass the cuts on)
Two sample files: from the OpenBCI GUI, and from Carlos-Kaynan on GitHub (both MIT)"""

_GRAZ_PEOPLE = (1, 2, 4, 6, 9)
_GRAZ_SESSIONS = {"T": (1, 2, 3), "E": (4, 5)}
_PUBLISHED_RUNS = {("06", "3"): "4", ("06", "4"): "3"}
"""OpenNeuro numbers these two the other way round from the copy that the tables were made with."""
_GITHUB = {
    "formats/openbci-gui-v6.txt": "OpenBCI/OpenBCI_GUI/0a99b447caea83406079b56359f9f6aea171e92d"
    "/OpenBCI_GUI/data/EEG_Sample_Data/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt",
    "formats/openvibe-graz.csv": "Carlos-Kaynan/EEG-Controlled-Game-with-Pygame-and-Openvibe-"
    "/e13c1cfadd41ef70e211f64a39c6b1b02d362948"
    "/teste_codigos/recordAlphaBeta-[2025.10.14-17.24.46]Direita.csv",
}


@dataclass(frozen=True)
class Download:
    url: str
    names: tuple[str, ...]
    """The files that it gives, within the recordings' folder."""
    sha256: str | None = None
    """Of the copy that the tests and the tables were made with."""
    is_graz: bool = False
    """It is a MATLAB file of several sessions, to be cut into one EDF file for each."""


def downloads() -> list[Download]:
    lines = Path(__file__).with_name("SHA256SUMS").read_text(encoding="ascii").splitlines()
    found = [_of_file(name, digest) for digest, name in map(str.split, lines)]
    for person in _GRAZ_PEOPLE:
        for part, sessions in _GRAZ_SESSIONS.items():
            url = f"https://lampx.tugraz.at/~bci/database/004-2014/B{person:02}{part}.mat"
            names = tuple(f"eeg/graz-2b/B{person:02}{n:02}{part}.edf" for n in sessions)
            found.append(Download(url, names, is_graz=True))
    return found


def _of_file(name: str, sha256: str) -> Download:
    if found := re.fullmatch(r"eeg/physionet/((S\d+)R\d+\.edf)", name):
        url = f"https://physionet.org/files/eegmmidb/1.0.0/{found[2]}/{found[1]}"
        return Download(url, (name,), sha256)
    if found := re.fullmatch(r"eeg/openbci-grasp/S(\d+)_R(\d)\.edf", name):
        person, run = found[1], _PUBLISHED_RUNS.get((found[1], found[2]), found[2])
        file = f"sub-{person}/eeg/sub-{person}_task-MIvsRest_run-{run}_eeg.edf"
        url = f"https://s3.amazonaws.com/openneuro.org/ds003810/{file}"
        return Download(url, (name,), sha256)
    return Download(f"https://raw.githubusercontent.com/{quote(_GITHUB[name])}", (name,), sha256)
