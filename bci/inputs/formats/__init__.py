"""Reads recordings as headsets and tools save them, and records new ones as BrainVision.

    file -> families -> readers/ -> RawRecording -> machinery/finishing -> Recording

Start at `read`. `families` has the table of formats, and `machinery` what their readers share.
`mne_objects` goes to and from MNE. `Recorder` writes Intenta's own recordings.
"""

from bci.inputs.formats import families
from bci.inputs.formats.codes import marker_counts, suggest_classes
from bci.inputs.formats.families import Format
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.reading import read, recordings_in
from bci.inputs.formats.recorder import Recorder, is_cut_short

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
        raise AttributeError(f"module 'bci.inputs.formats' has no attribute {name!r}")
    return families.SUFFIXES + tuple(x for each in families.added_formats() for x in each.suffixes)
