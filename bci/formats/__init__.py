"""Reads recordings as headsets and tools save them, and records new ones as BrainVision.

    file -> families -> readers/ -> RawRecording -> machinery/finishing -> Recording

Start at `read`. `families` has the table of formats, and `machinery` what their readers share.
`mne_objects` goes to and from MNE. `Recorder` writes Intenta's own recordings.
"""

from bci.formats import families
from bci.formats.codes import marker_counts, suggest_classes
from bci.formats.families import Format
from bci.formats.options import ReadOptions
from bci.formats.raw_recording import RawRecording
from bci.formats.reading import read, recordings_in
from bci.formats.recorder import Recorder, is_cut_short

__all__ = [
    "SUFFIXES",
    "Format",
    "RawRecording",
    "ReadOptions",
    "Recorder",
    "is_cut_short",
    "marker_counts",
    "read",
    "recordings_in",
    "suggest_classes",
]

SUFFIXES: tuple[str, ...]
"""How the names of recordings usually end, with those of plug-ins, for a file chooser."""


def __getattr__(name: str) -> tuple[str, ...]:
    # Worked out on use, since a plug-in's module imports this one.
    if name != "SUFFIXES":
        raise AttributeError(f"module 'bci.formats' has no attribute {name!r}")
    return families.SUFFIXES + tuple(x for each in families.added_formats() for x in each.suffixes)
