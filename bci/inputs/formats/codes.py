"""Markers whose meaning is known, and the classes that they suggest."""

import re
from collections import Counter

from bci.signal.markers import is_bad
from bci.signal.recording import RecordingLike, as_recording

# For each class, its labels from the surest to the least sure. 769 to 771 are the GDF codes of the
# Graz protocol, which OpenViBE uses under the names OVTK_GDF_Left, _Right and _Foot.
_KNOWN = {
    "left": r"left|769|0x0?301|left ?hand|hand ?left|(mano )?izquierda",
    "right": r"right|770|0x0?302|right ?hand|hand ?right|(mano )?derecha",
    "close": r"close|grasp|close ?hand|hand ?close|cerrar",
    "open": r"open|open ?hand|hand ?open|abrir",
    "wrist": r"wrist|wrist ?extension|lift ?wrist|muñeca",
    "stand": r"stand|stand ?up|levantarse",
    "sit": r"sit|sit ?down|sentarse",
    "feet": r"feet|771|0x0?303|foot|both ?feet|pies",
    "rest": r"rest|idle|relax|neutral|reposo|descanso",
}
_PHYSIONET = {"left": "T1", "right": "T2", "rest": "T0"}
_PHYSIONET_FEET_RUNS = re.compile(r"S\d{3}R(05|06|09|10|13|14)\b", re.IGNORECASE)


def marker_counts(recording: RecordingLike) -> dict[str, int]:
    """Count the markers of each label. Numeric labels come first, in their order."""
    counts = Counter(marker.label for marker in as_recording(recording).markers)
    order = sorted(counts, key=lambda x: (0, len(x), x) if x.isdigit() else (1, 0, x.lower()))
    return {label: counts[label] for label in order}


def suggest_classes(recording: RecordingLike) -> dict[str, str]:
    """Suggest which marker cues which class, from well-known codes and words.

    Parameters
    ----------
    recording : Recording, mne.io.Raw, mne.Epochs or path-like

    Returns
    -------
    dict of str to str
        As `bci.calibrate` takes it, or empty where no code is known. Check it against the
        protocol, since a study may give a known code a meaning of its own.
    """
    recording = as_recording(recording)
    labels = [label for label in marker_counts(recording) if not is_bad(label)]
    if set(_PHYSIONET.values()) <= set(labels):
        if recording.path and _PHYSIONET_FEET_RUNS.match(recording.path.name):
            return {"close": "T1", "feet": "T2", "rest": "T0"}
        return dict(_PHYSIONET)
    plain = {label: _plain(label) for label in labels}
    classes = {}
    for name, known in _KNOWN.items():
        matches = (x for form in known.split("|") for x in labels if re.fullmatch(form, plain[x]))
        if (label := next(matches, None)) is not None:
            classes[name] = label
    tongue = [x for x in labels if plain[x] in ("tongue", "772")]
    if set(classes) == {"right"} and tongue:
        # The MI-OpenBCI recordings use these two codes for an imagined grasp and for rest.
        return {"close": classes["right"], "rest": tongue[0]}
    return classes if set(classes) - {"rest"} else {}


def _plain(label: str) -> str:
    text = re.sub(r"[\s_-]+", " ", label.lower()).strip()
    return re.sub(
        r"^(ovtk gdf |ovtk stimulationid |(stimulus|comment|cue)[/ :]+|s ?(?=\d))", "", text
    )
