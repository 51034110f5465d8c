"""Records EEG as BrainVision, so that the files are valid at every moment.

The samples are multiplexed float32 in µV, unfiltered. Closing adds the counts of samples and
markers to the header, by which a later cut is noticed.
"""

import math
import os
import re
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bci.errors import StorageError
from bci.language import _
from bci.signal.markers import is_bad

SIGNATURE = "; Recorded by Intenta, layout 1"

_SYNC_EVERY_S = 1.0
_CLOSING = "; Closed with {samples} samples and {markers} markers\n"
_CLOSED = re.compile(_CLOSING.format(samples=r"(\d{1,18})", markers=r"(\d{1,18})").encode())
_POWER_CUT_S = 2.0
"""How far the markers of a recording that was never closed may reach past its samples."""


def escape(text: str) -> str:
    r"""Write a label so that it fits one field of a header or a marker file.

    The format writes a comma as \1, and has no way to write a line break. So a control character,
    or a backslash before 1 or u, is written \uXXXX. `SIGNATURE` versions that extension.
    """
    unsafe = r"\\(?=[1u])|[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]"
    return re.sub(unsafe, lambda found: f"\\u{ord(found[0]):04x}", text).replace(",", r"\1")


def unescape(text: str) -> str:
    """Undo `escape`."""
    return re.sub(r"\\1|\\u([0-9a-f]{4})", lambda m: chr(int(m[1], 16)) if m[1] else ",", text)


def is_cut_short(vhdr_path: str | Path) -> bool:
    """Say whether a recording of Intenta's own has lost some of what was written to it.

    No sample is read. The header of a recording that was closed tells how much it held. One that
    was not closed is cut short if its markers go on after its samples.

    Parameters
    ----------
    vhdr_path : str or Path
        The header, with the .eeg and .vmrk files beside it.

    Returns
    -------
    bool
        True too if one of the three files is missing or cannot be read.
    """
    path = Path(vhdr_path)
    try:
        header, marks = path.read_bytes(), path.with_suffix(".vmrk").read_bytes()
        return lacks_some(header, path.with_suffix(".eeg").stat().st_size, marks)
    except OSError:
        return True


def lacks_some(header: bytes, sample_bytes: int, marks: bytes) -> bool:
    """Say whether the samples or the markers end before the rest of a recording says."""
    stated = re.search(rb"NumberOfChannels=([1-9]\d*)\s+SamplingInterval=([\d.e+-]+)\s", header)
    if not stated or len(re.findall(rb"(?m)^Ch\d+=.*\n", header)) < int(stated[1]):
        return True
    samples = sample_bytes // (4 * int(stated[1]))
    places = re.findall(rb"(?m)^Mk\d+=[^,]*,[^,]*,(\d{1,18}),.*\n", marks)
    if closed := _CLOSED.search(header):
        return samples < int(closed[1]) or len(places) < int(closed[2])
    beyond_s = (max(map(int, places), default=0) - samples) * float(stated[2]) * 1e-6
    return not places or beyond_s > _POWER_CUT_S


class Recorder:
    """Appends samples and markers, and hands each to the operating system at once.

    A thread of its own sends them on to the disk each second. Where the disk refuses, the call
    raises StorageError and what it was given is kept: do not give it again. Any later call
    writes it. Safe to use from several threads.

    Parameters
    ----------
    vhdr_path : str or Path
        The header to create. The .eeg and .vmrk files go beside it.
    channels : sequence of str
    rate_hz : float

    Raises
    ------
    StorageError
        If the files exist already, or cannot be written.
    """

    def __init__(self, vhdr_path: str | Path, channels: Sequence[str], rate_hz: float) -> None:
        if not channels or not 0 < rate_hz < math.inf:
            raise ValueError("a recording needs at least one channel and a positive rate")
        self.path = Path(vhdr_path)
        self.channels = tuple(channels)
        self.rate_hz = float(rate_hz)
        self.sample_count = 0
        """Samples given so far, whether or not the disk has taken them yet."""
        self._marker_count = 1
        self._waiting_samples: deque[bytes] = deque()
        self._waiting_markers: deque[bytes] = deque()
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._sync_error: OSError | None = None
        with self._refusals():
            self._create()
        self._syncer = threading.Thread(target=self._keep_syncing, name="recorder", daemon=True)
        self._syncer.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def waiting(self) -> bool:
        """Whether something that the disk refused is still held in memory."""
        return bool(self._waiting_samples or self._waiting_markers)

    def write(self, samples_uv: NDArray[np.floating]) -> None:
        """Append samples to the recording.

        Parameters
        ----------
        samples_uv : ndarray, shape (channels, samples)
            Raw signal in microvolts.

        Raises
        ------
        StorageError
            If the disk refuses. The samples are kept in memory, so do not pass them again.
        """
        if samples_uv.ndim != 2 or len(samples_uv) != len(self.channels):
            raise ValueError(f"expected {len(self.channels)} rows, not shape {samples_uv.shape}")
        with np.errstate(over="ignore"):
            data = samples_uv.T.astype("<f4").tobytes()
        with self._lock:
            self._check_open()
            if data:
                self._waiting_samples.append(data)
                self.sample_count += samples_uv.shape[1]
            self._drain()

    def mark(self, time_s: float, label: str, duration_s: float = 0.0) -> None:
        """Put a marker on the nearest sample.

        Parameters
        ----------
        time_s : float
            Its time in seconds from the first sample.
        label : str
            Any text. One that starts with "bad" marks a span that MNE leaves out.
        duration_s : float
            Its length in seconds.

        Raises
        ------
        StorageError
            If the disk refuses. The marker is kept in memory, so do not pass it again.
        """
        # MNE joins the type and the label, and leaves out of its epochs what starts with "bad".
        kind = "Bad Interval" if is_bad(label) else "Comment"
        at, size = (max(round(x * self.rate_hz), 0) for x in (time_s, duration_s))
        with self._lock:
            self._check_open()
            self._marker_count += 1
            line = f"Mk{self._marker_count}={kind},{escape(label)},{at + 1},{size},0\n"
            self._waiting_markers.append(line.encode())
            self._drain()

    def flush(self) -> None:
        """Try again to write what the disk refused."""
        with self._lock:
            self._drain()

    def close(self, *, abandon: bool = False) -> None:
        """Finish the files.

        Parameters
        ----------
        abandon : bool
            Close them even if the disk still refuses, and give up what it refused.

        Raises
        ------
        StorageError
            If the disk still refuses and `abandon` is false. The files stay open for another try.
        """
        with self._lock:
            if self._closed.is_set():
                return
            try:
                self._drain()
            except StorageError:
                if not abandon:
                    raise
            self._closed.set()
        self._syncer.join()
        self._sync()
        # Without this line the recording is still whole, so a disk that refuses it loses nothing.
        with suppress(OSError), FileIO(self.path, "r+") as header:
            header.seek(0, os.SEEK_END)
            closing = _CLOSING.format(samples=self.sample_count, markers=self._marker_count)
            _append(header, closing.encode())
        with self._refusals(), self._samples, self._markers:
            if self._sync_error and not abandon:
                raise self._sync_error

    def _check_open(self) -> None:
        if self._closed.is_set():
            raise ValueError("the recording is closed")

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except FileExistsError as error:
            text = _("{path} is there already, and is never overwritten. Choose another name.")
            raise StorageError(text.format(path=error.filename)) from error
        except OSError as error:
            raise StorageError(
                _(
                    "The recording cannot be written to {folder} ({reason}). "
                    "Free some space, or check that the disk is connected and writable."
                ).format(folder=self.path.parent, reason=error.strerror or error)
            ) from error

    def _create(self) -> None:
        """Create the three files, the header last, so that a recording with a header opens."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as undo:
            files = []
            for suffix in (".eeg", ".vmrk", self.path.suffix):
                path = self.path.with_suffix(suffix)
                # Never over an earlier recording; an empty file only reserves the name.
                files.append(FileIO(path, "w" if _is_empty(path) else "x"))
                undo.callback(path.unlink)
                undo.callback(files[-1].close)
            self._samples, self._markers, header = files
            _append(self._markers, self._marker_header().encode())
            _append(header, self._header().encode())
            os.fsync(header.fileno())
            header.close()
            undo.pop_all()
        # New names outlive a power cut only once their folder is synced. Windows has no such call.
        with suppress(OSError), ExitStack() as stack:
            folder = os.open(self.path.parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            os.fsync(folder)

    def _common_infos(self) -> str:
        return f"{SIGNATURE}\n\n[Common Infos]\nCodepage=UTF-8\nDataFile={self.path.stem}.eeg\n"

    def _header(self) -> str:
        channels = (f"Ch{i}={escape(name)},,1,µV\n" for i, name in enumerate(self.channels, 1))
        return (
            f"Brain Vision Data Exchange Header File Version 1.0\n{self._common_infos()}"
            f"MarkerFile={self.path.stem}.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n"
            f"NumberOfChannels={len(self.channels)}\nSamplingInterval={1e6 / self.rate_hz!r}\n\n"
            f"[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n\n[Channel Infos]\n{''.join(channels)}"
        )

    def _marker_header(self) -> str:
        return (
            f"Brain Vision Data Exchange Marker File, Version 1.0\n{self._common_infos()}\n"
            "[Marker Infos]\nMk1=New Segment,,1,1,0\n"
        )

    def _drain(self) -> None:
        with self._refusals():
            while self._waiting_samples:
                _append(self._samples, self._waiting_samples[0])
                self._waiting_samples.popleft()
            while self._waiting_markers:
                _append(self._markers, self._waiting_markers[0], masked=True)
                self._waiting_markers.popleft()
            error, self._sync_error = self._sync_error, None
            if error:
                raise error

    def _keep_syncing(self) -> None:
        while not self._closed.wait(_SYNC_EVERY_S):
            self._sync()

    def _sync(self) -> None:
        try:
            os.fsync(self._samples.fileno())
            os.fsync(self._markers.fileno())
        except OSError as error:
            self._sync_error = error


def _is_empty(path: Path) -> bool:
    return path.is_file() and path.stat().st_size == 0


def _append(file: FileIO, data: bytes, *, masked: bool = False) -> None:
    """Write all of `data` or none of it.

    MNE refuses a marker file with half a line. A `masked` line is therefore a comment until its
    last byte is written, and then its first byte is put right.
    """
    start = file.tell()
    try:
        rest = memoryview(b";" + data[1:] if masked else data)
        while rest:
            rest = rest[os.write(file.fileno(), rest) :]
        if masked:
            file.seek(start)
            os.write(file.fileno(), data[:1])
            file.seek(start + len(data))
    except BaseException:
        file.seek(start)
        with suppress(OSError):
            file.truncate()
        raise
