"""FIF, the format of MNE itself: a continuous recording, or epochs."""

import gzip
import struct
from io import BufferedIOBase
from pathlib import Path

import mne

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.through_mne import QUIET, from_epochs, from_raw, picks_of
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _

_TAG = struct.Struct(">iIii")
_BLOCK_START = 104
_EVOKED, _EPOCHS = 104, 373


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read a file that MNE's Raw or Epochs saved."""
    blocks = _blocks(path)
    if _EPOCHS in blocks:
        epochs = mne.read_epochs(path, proj=False, preload=False, verbose=QUIET)
        return from_epochs(epochs, picks_of(epochs, options))
    if _EVOKED in blocks:
        raise FormatError(_("It holds averages, not trials. Choose the raw or the epochs file."))
    try:
        raw, whole = mne.io.read_raw_fif(path, verbose=QUIET), True
    except ValueError:  # it was saved in parts, and a later one is missing
        raw, whole = mne.io.read_raw_fif(path, on_split_missing="ignore", verbose=QUIET), False
    draft = from_raw(raw, picks_of(raw, options))
    if not whole:
        draft.note_cut()
    return draft


def _blocks(path: Path) -> set[int]:
    """Return the kinds of block in a file. Refuse tags in a ring: MNE follows them for ever."""
    blocks: set[int] = set()
    with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
        jumped_to = set()
        while len(head := file.read(_TAG.size)) == _TAG.size:
            kind, _type, size, following = _TAG.unpack(head)
            limits.check_bytes(file.tell())
            if kind == _BLOCK_START and size == 4:
                blocks.add(int.from_bytes(file.read(size)))
                size = 0
            if size < 0 or following in jumped_to or (size and not _reaches(file, size)):
                raise limits.damaged(_("it holds less than its header says"))
            if following < 0:
                break
            if following:
                jumped_to.add(following)
                file.seek(following)
    return blocks


def _reaches(file: BufferedIOBase, size: int) -> bool:
    file.seek(size - 1, 1)
    return bool(file.read(1))
