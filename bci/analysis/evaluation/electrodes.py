"""The electrodes that an evaluation may use."""

from collections.abc import Sequence
from dataclasses import replace

from bci.decoding.live.electrodes import listed, rows_by_name, standard_name
from bci.errors import BciError
from bci.language import _
from bci.signal.channels import EPOC, is_muscle
from bci.signal.recording import Recording

PRESETS = {
    "epoc-14": EPOC,
    "epoc-12": tuple(name for name in EPOC if name not in ("O1", "O2")),
    "epoc-8": ("F3", "F4", "FC5", "FC6", "AF3", "AF4", "F7", "F8"),
}
"""The published subsets of an Emotiv EPOC: all, all but the occipital pair, and the frontal."""

_ALIASES = {"epoc": "epoc-14", "epoc-frontal": "epoc-8"}


def choose(channels: str | Sequence[str], recordings: Sequence[Recording]) -> list[str]:
    """Expand presets among names, given as a list or with commas, and check that all are there."""
    wanted: list[str] = []
    for word in map(str.strip, channels.split(",") if isinstance(channels, str) else channels):
        preset = _ALIASES.get(word.lower(), word.lower())
        wanted += PRESETS.get(preset, [standard_name(word)] if word else [])
    for recording in recordings:
        present = rows_by_name(recording.channels)
        missing = [name for name in wanted if name.casefold() not in present]
        if missing or not wanted:
            raise BciError(
                _(
                    "A recording lacks the electrodes {missing}. "
                    "Choose among {present}, or one of the presets {presets}."
                ).format(
                    missing=listed(missing) if missing else repr(channels),
                    present=listed(recording.channels, most=64),
                    presets=", ".join(PRESETS),
                )
            )
    return wanted


def only(recording: Recording, chosen: Sequence[str] | None) -> Recording:
    """Keep the chosen channels that are not bad. Choosing only electrodes keeps the muscles too."""
    recording = recording.without_bad_channels()
    if chosen is None:
        return recording
    present = rows_by_name(recording.channels)
    wanted = [*chosen, *([] if any(map(is_muscle, chosen)) else recording.muscles)]
    rows = sorted({present[x.casefold()] for x in wanted if x.casefold() in present})
    channels = [recording.channels[row] for row in rows]
    return replace(recording, channels=channels, samples_uv=recording.samples_uv[rows])
