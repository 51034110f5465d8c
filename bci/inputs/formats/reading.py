"""`read`: opens a recording in any format, and turns every failure into a clear refusal."""

import math
import os
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bci.errors import BciError, FormatError
from bci.inputs.formats.families import FORMATS, REGISTRY, SUFFIXES, TABLE, added_formats, format_of
from bci.inputs.formats.machinery import bids, limits
from bci.inputs.formats.machinery.finishing import finish
from bci.inputs.formats.machinery.text import Encodings
from bci.inputs.formats.options import ReadOptions, parse_keep, parse_names
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.recording import Recording, RecordingLike, as_recording

__all__ = ["RecordingLike", "read", "read_all", "recordings_in"]

PathLike = str | os.PathLike[str]

# Warning filters belong to the whole process: two readers must not restore each other's.
_one_at_a_time = threading.RLock()


def read(
    path: RecordingLike,
    rate_hz: float | None = None,
    *,
    keep: str | Sequence[str] | None = None,
    drop: str | Sequence[str] | None = None,
    encoding: str | None = None,
    muscles: bool = False,
) -> Recording:
    """Read the EEG and the markers of a file, with the sidecar files that belong to it.

    Parameters
    ----------
    path : str, path-like, mne.io.Raw or mne.Epochs
        A recording in any format that docs/files.md lists, or a BIDS folder of one person. Runs
        and epochs are joined end to end, with a ``BAD_gap`` marker at each join. MNE's objects are
        copied with their muscles, annotations and bad channels.
    rate_hz : float, optional
        The sampling rate, for a file that states none.
    keep : str or sequence of str, optional
        Channels to take as EEG although they were left out or marked bad, as a list or with
        commas. ``"Ch3=C3"`` also gives a channel the name of its electrode, and
        ``"Ch8=EMG flexors"`` makes it a muscle.
    drop : str or sequence of str, optional
        Channels to leave out.
    encoding : str, optional
        The code page of the file's text, such as ``"cp1251"``. By default it is detected.
    muscles : bool
        Take the EMG too, after the electrodes. Without it, only a file that has no EEG, and a
        recording of Intenta's own, give theirs. A muscle's name begins with ``EMG``.

    Returns
    -------
    Recording
        In microvolts and unfiltered. Its `notes` tell all that was guessed, corrected or dropped.

    Raises
    ------
    BciError
        If the file is missing, damaged, past a limit or holds no EEG, or an option does not fit
        it. The message names the file, the cause and the next step.

    Examples
    --------
    >>> from pathlib import Path
    >>> import bci
    >>> rows = [f"{n / 250},{n % 7},{n % 5},{n % 9},{'left' * (n == 500)}" for n in range(1000)]
    >>> _ = Path("run.csv").write_text("\\n".join(["time,c3,EEG C4-REF,HEOG,marker", *rows]))
    >>> recording = bci.read("run.csv")
    >>> recording.channels, recording.rate_hz, recording.samples_uv.shape
    (['C3', 'C4'], 250.0, (2, 1000))
    >>> recording.markers
    [Marker(time_s=2.0, label='left', duration_s=0.0)]
    >>> recording.why_left_out["HEOG"]
    'eye channel'
    """
    if isinstance(path, Recording):
        return read(path.to_mne(), keep=keep, drop=drop) if keep or drop else path
    if not isinstance(path, str | os.PathLike):
        if not _is_mne(path):
            text = _("{kind} is no recording. Give a path, a bci.Recording, a Raw or an Epochs.")
            raise FormatError(text.format(kind=type(path).__name__))
        from bci.inputs.formats.mne_objects import from_mne

        with _refusals(type(path).__name__):
            options = ReadOptions(None, parse_keep(keep), parse_names(drop), muscles=True)
            return from_mne(path, options)
    path = Path(path)
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
        files = recordings_in([path])
        runs = [
            read(file, rate_hz, keep=keep, drop=drop, encoding=encoding, muscles=muscles)
            for file in files
        ]
        with _refusals(path):
            return bids.join_runs(runs, path)
    with _refusals(path), _one_at_a_time, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if rate_hz is not None:
            limits.check_rate(rate_hz)
        options = ReadOptions(
            rate_hz, parse_keep(keep), parse_names(drop), Encodings(encoding), muscles=muscles
        )
        return _read_file(path, options)


def recordings_in(paths: Iterable[PathLike]) -> list[Path]:
    """Replace each BIDS folder among `paths` by the files of its runs.

    Parameters
    ----------
    paths : iterable of str or path-like
        Files, and folders of a data set, a subject or a session.

    Returns
    -------
    list of Path
        A folder's runs come in the order of their sessions and run numbers.

    Raises
    ------
    BciError
        If a folder has no BIDS recording, or those of several people.
    """
    files = []
    for path in map(Path, paths):
        with _refusals(path):
            files += bids.runs_in(path) if path.is_dir() else [path]
    return files


def read_all(given: RecordingLike | Iterable[RecordingLike]) -> list[Recording]:
    """Turn one or several files, BIDS folders, recordings or MNE objects into recordings."""
    several = isinstance(given, Iterable) and not isinstance(given, str) and not _is_mne(given)
    items: Iterable[Any] = given if several else [given]  # type: ignore[assignment]
    loaded: list[Recording] = []
    for item in items:
        is_path = isinstance(item, str | os.PathLike)
        loaded += map(as_recording, recordings_in([item]) if is_path else [item])
    return loaded


def _is_mne(given: object) -> bool:
    mne = sys.modules.get("mne")  # whoever has such an object has loaded it
    return mne is not None and isinstance(given, mne.io.BaseRaw | mne.BaseEpochs)


def _read_file(path: Path, options: ReadOptions) -> Recording:
    main = _main_file(path)
    limits.check_bytes(main.stat().st_size)
    with main.open("rb") as file:
        start = file.read(256)
    if not start:
        raise FormatError(_("It is empty. Copy or export it again."))
    options = replace(options, stated=bids.stated_channels(main, options.text))
    draft = _read_draft(main, start, options)
    if options.rate_hz and not math.isclose(options.rate_hz, draft.rate_hz, rel_tol=1e-4):
        note = _("The file states {stated:g} Hz, so {given:g} Hz was not used.")
        draft.notes.append(note.format(stated=draft.rate_hz, given=options.rate_hz))
    if not draft.values.shape[1] and not draft.exact:
        raise FormatError(_("It holds no samples. Copy or export it again."))
    bids.add_events(draft, main, options.text)
    return finish(draft, path, options)


def _read_draft(path: Path, start: bytes, options: ReadOptions) -> RawRecording:
    chosen = format_of(path, start)
    try:
        return chosen.read(path, options)
    except FormatError as refusal:
        if chosen is not TABLE:
            raise
        # A file that nothing claims may be one that a broken plug-in would have read.
        troubles = filter(None, map(REGISTRY.trouble, REGISTRY.plugins().values()))
        raise FormatError(" ".join([str(refusal), *troubles])) from refusal


@contextmanager
def _refusals(path: Path | str) -> Iterator[None]:
    """Put the file's name before each refusal, and make one of whatever a library raises."""
    try:
        yield
    except Exception as error:
        reason = " ".join(_reason(error).splitlines())
        name = " ".join(str(path).splitlines())
        raise FormatError(
            _("Cannot read {file}. {reason}").format(file=name, reason=reason)
        ) from error


def _reason(error: Exception) -> str:
    if isinstance(error, BciError):
        return str(error)
    if isinstance(error, MemoryError):
        return _("There is not enough free memory. Close other programs, or split the file.")
    if isinstance(error, PermissionError):
        return _("It may not be opened. Close it in other programs, and check its permissions.")
    return str(limits.damaged(str(error) or type(error).__name__))


def _main_file(path: Path) -> Path:
    """Return the file that describes the recording of which `path` is a part."""
    if not path.is_file():
        raise FormatError(_("There is no such file. Check its name and its folder."))
    # BrainVision may keep its samples in a .dat file, a suffix that other formats have too.
    if path.suffix.lower() == ".dat" and path.with_suffix(".vhdr").is_file():
        return path.with_suffix(".vhdr")
    known = path.name.lower().endswith(SUFFIXES)
    for each in FORMATS if known else [*FORMATS, *added_formats()]:
        if path.suffix.lower() not in each.parts:
            continue
        if (main := path.with_suffix(each.suffixes[0])).is_file():
            return main
        text = _("It is part of a recording whose {suffix} file is missing. Choose that one.")
        raise FormatError(text.format(suffix=main.suffix))
    return path
