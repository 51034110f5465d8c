"""The table of formats. A new one is a `Format`: a line here, or another package's entry point.

`bci.read` turns any exception of a reader into a refusal that names the file, and sees to names,
units and the order of markers.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from bci.computer.plugins import Entry, Registry
from bci.errors import BciError
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording

Reader = Callable[[Path, ReadOptions], RawRecording]


@dataclass(frozen=True)
class Format:
    """One kind of file.

    Parameters
    ----------
    module : callable or str
        Its reader, ``read(path, options) -> RawRecording``. A built-in one names its module in
        `bci.inputs.formats.readers`, which is imported only when it is needed.
    suffixes : tuple of str
        How the names of such files end, in lower case.
    magic : bytes
        A regular expression for the file's first 256 bytes, which count for more than its name.
    parts : tuple of str
        The suffixes of its other files. Given one, `bci.read` opens the main file beside it.
    """

    module: Reader | str
    suffixes: tuple[str, ...]
    magic: bytes = rb"(?!)"
    parts: tuple[str, ...] = ()

    def read(self, path: Path, options: ReadOptions) -> RawRecording:
        """Read a file of this format."""
        if callable(self.module):
            return self.module(path, options)
        reader: Reader = import_module(f"bci.inputs.formats.readers.{self.module}").read
        return reader(path, options)


TABLE = Format("tables.families", (".csv", ".tsv", ".txt", ".dat"))

FORMATS = (
    Format("edf", (".edf", ".bdf"), rb"0 {7}.{160}\d\d\D\d\d\D|\xffBIOSEMI"),
    Format("gdf", (".gdf",), rb"GDF \d"),
    Format("fif", (".fif", ".fif.gz"), rb"\0\0\0\x64\0\0\0\x1f"),
    Format("brainvision", (".vhdr",), rb".{0,3}Brain ?Vision[^\n]*Header File", (".eeg", ".vmrk")),
    Format("eeglab", (".set",), parts=(".fdt",)),
    Format("mat", (".mat",), rb"MATLAB \d"),
    Format("bci2000", (), rb"BCI2000V=|HeaderLen="),
    Format("xdf", (".xdf", ".xdfz", ".xdf.gz"), rb"XDF:"),
    Format("openvibe_stream", (".ov",), rb"\x1a\x45\xdf\xa3.{0,8}OpenViBE"),
    Format("ant", (), rb"RIFF.{4}CNT |RF64.{8}CNT "),
    Format("neuroscan", (".cnt",), rb"Version 3\.0\0"),
    Format("tables.enobio", (".easy",), parts=(".info",)),
    TABLE,
)

SUFFIXES = tuple(suffix for each in FORMATS for suffix in each.suffixes)
"""How the names of recordings in the built-in formats usually end."""


def _plugged(entry: Entry, given: object) -> Format:
    """Check a plug-in's format, and have its reader's failures name the plug-in."""
    if not isinstance(given, Format):
        raise TypeError("it is no bci.inputs.formats.Format")
    re.match(given.magic, b"")

    def read(path: Path, options: ReadOptions) -> RawRecording:
        with entry.blamed():
            if not isinstance(draft := given.read(path, options), RawRecording):
                raise TypeError("its reader gave no RawRecording")
            return draft

    suffixes = [given.suffixes] if isinstance(given.suffixes, str) else given.suffixes
    return replace(given, module=read, suffixes=tuple(suffix.lower() for suffix in suffixes))


REGISTRY = Registry("formats", {}, _plugged)


def added_formats() -> list[Format]:
    """Load the formats of the plug-ins that work."""
    formats = []
    for entry in REGISTRY.plugins().values():
        with suppress(BciError):
            formats.append(REGISTRY.load(entry))
    return formats


def format_of(path: Path, start: bytes) -> Format:
    """Tell a file's format by its first bytes, else by its name, else take it for a table.

    Either way a built-in format comes first, so a plug-in takes ``.csv`` only by its `magic`.
    """
    by_name = _named(FORMATS, path)
    if by_name and by_name[0].module == "eeglab" and start.startswith(b"MATLAB"):
        return by_name[0]
    if by_content := _starting(FORMATS, start):
        return by_content[0]
    added = added_formats()
    return [*_starting(added, start), *by_name, *_named(added, path), TABLE][0]


def _named(formats: Sequence[Format], path: Path) -> list[Format]:
    return [each for each in formats if path.name.lower().endswith(each.suffixes)]


def _starting(formats: Sequence[Format], start: bytes) -> list[Format]:
    return [each for each in formats if re.match(each.magic, start, re.DOTALL)]
