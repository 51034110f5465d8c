"""What a channel's label, stated type or unit says that it carries, where that is not EEG."""

import re
from functools import lru_cache

from bci.language import N_
from bci.signal.channels.places import canonical

KEPT = " (kept)"
"""Ends the name of a channel that the user wants decoded although it is not named like EEG."""

EYES = N_("eye channel")
BODY = N_("muscle, heart or other body sensor")
MOTION = N_("movement sensor")
MARKERS = N_("markers")
CLOCK = N_("clock or counter")
REFERENCE = N_("reference or ground")
INPUT = N_("bipolar or auxiliary input")
DERIVED = N_("status or derived value")
NOT_VOLTS = N_("not measured in volts")
OTHER_TYPE = N_("the file gives it another type")
UNLIKE = N_("not named like the electrodes")

AGONIST_WORDS = {
    "close": ("flex",),
    "open": ("ext",),
    "wrist": ("ext",),
    "left": ("left",),
    "right": ("right",),
}
"""For a class, what stands in the lower-case name of a muscle that makes its movement."""


def _words(pattern: str) -> str:
    """Match the alternatives only where no other letter touches them."""
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


# The first pattern that is found in a label, in lower case, gives its kind.
_BY_LABEL = {
    EYES: r"eog|eye|ocul|gaze|pupil|canth|"
    + _words(r"[hv]eo[lrudb]?|[lr][hv]e|[lr]oc|(?:lo|io|so)(?=[12]|$)"),
    BODY: r"ecg|ekg|emg|ppg|gsr|resp|temp(?!oral)|pulse|spo2|sao2|heart|breath|chin|"
    + _words(r"eda|erg|plet|pleth|hr|fdi|apb|adm|fds|fcr|fcu|ecr|ecu|edc"),
    MOTION: r"accel|gyr|quat|magn|glove|exo|armeo|thumb|finger|wrist|elbow|shoulder|grip|force"
    r"|gonio|torque|angle|joint|veloc|joystick|cursor|flex|"
    r"supinat|gesture|(?:index|middle|ring|littl?e)_(?:near|far|middle|ring|little)|"
    + _words(r"mot|acc[xyz]?|mag[xyz]|(?:hand)?pos[xyz]?|roll|pitch|yaw|imu|[xyz]")
    + r"|^q[0-3]$",
    MARKERS: r"marker|trig|stim|status|event|annot|label|class|target|photic|photod|"
    + _words(r"sti|trg|ttl|cue|mrk|din"),
    CLOCK: r"time|stamp|count|cnt|epoch|index|packe?[ta]|sampl|date|trial|sync|"
    + _words(r"dt|t(?!\d)|id|ts|ms|secs?|seconds|row|unnamed|tiempo"),
    REFERENCE: r"^(?:eeg[\W_]*)?(?:v?ref(?:erence)?|cms|drl|gnd|ground|bias|com)[\W_]*(?:\d*|[lr])$"
    r"|^(?:vertex |[lr][\W_]?)ref",
    INPUT: r"aux|analog|digital|other|unused|not used|misc|optic|bipolar|" + _words("bip|dc|ain"),
    DERIVED: r"interpol|batt|quality|imped|valid|delta|theta|alpha|beta|gamma|horseshoe|headband"
    r"|subject|session|frequency|rawcq|^fw[bc]|" + _words("cq|eq|pow|pm|hsi|bat"),
}
_BY_TYPE = {
    EYES: r"[hv]?eog|eye.*|pupil",
    BODY: r"e[ckm]g|ppg|gsr|eda|resp.*|temp.*|bio",
    MOTION: r"acc.*|gyr.*|mag.*|pos.*|orientation.*|mocap",
    MARKERS: r"stim.*|trig.*|marker.*|event.*",
    REFERENCE: r"ref",
}
_MAY_BE_EEG = re.compile(r".*(?:eeg|exg|signal|data).*|n/a|unknown|")
_OTHER_UNIT = re.compile(r"%|g|deg.*|°.*|rad.*|bpm|m?s|k?ohms?|mmhg|m+/s.*|hz|bool.*|[cm]?m|n|kg")

_EMG_WORD = re.compile(_words("s?emg"), re.IGNORECASE)
_MUSCLE = re.compile(
    r"emg|flexor|extensor|[bt]r?iceps|quadriceps|" + _words(r"fdi|apb|adm|fds|fcr|fcu|ecr|ecu|edc")
)
# "trig" is a trigger, but not in ExtRight or in Trigno, a make of EMG sensor.
_NOT_A_LIMB = re.compile(
    r"chin|mental|masset|jaw|facial|neck|eog|e[ck]g|trig(?!ht|no)|marker|imped"
)

# Equidistant caps count along the midline and along arcs to each side: 1Z, 2LB, or Z1, LB2.
EQUIDISTANT = re.compile(r"\d{1,2}(?:z|[lr][a-hlr]?)|(?:z|[lr][a-hlr]?)\d{1,2}[ab]?")


@lru_cache(maxsize=4096)
def kind_by_label(label: str) -> str | None:
    """Return what a label names, as untranslated text, or None if it may be EEG."""
    text = label[:80].strip().lower()
    if canonical(label) or label.endswith(KEPT) or EQUIDISTANT.fullmatch(text):
        return None
    return next((kind for kind, words in _BY_LABEL.items() if re.search(words, text)), None)


def kind_by_type(stated: str) -> str | None:
    """Return what a stated channel type means, or None if it may be EEG."""
    text = stated[:80].strip().lower()
    if _MAY_BE_EEG.fullmatch(text):
        return None
    return next((kind for kind, x in _BY_TYPE.items() if re.fullmatch(x, text)), OTHER_TYPE)


def kind_by_unit(unit: str) -> str | None:
    """Return `NOT_VOLTS` for a unit that EEG is never given in, else None."""
    return NOT_VOLTS if _OTHER_UNIT.fullmatch(unit[:40].strip().lower()) else None


def is_auxiliary(label: str) -> bool:
    """Say whether a label names something other than EEG.

    That is a clock, a counter, markers, a reference, or a sensor of the eyes, body or motion.
    """
    return kind_by_label(label) is not None


def is_muscle(name: str) -> bool:
    """Say whether a channel carries surface EMG: its name begins with ``EMG``, as in ``EMG1``."""
    return name.lstrip()[:3].upper() == "EMG" and not name.endswith(KEPT)


def muscle_name(label: str, stated_type: str = "") -> str | None:
    """Name a channel of a file or a stream so that `is_muscle` knows it, if it carries EMG.

    Parameters
    ----------
    label : str
        Its label, such as ``EMG1``, ``Left emg`` or ``FCR``.
    stated_type : str
        The type that the source gives it, if any.

    Returns
    -------
    str or None
        The label, with ``EMG`` put first. None for an electrode of the cap, for a muscle of the
        face, the neck or the eyes, and for anything else.

    Examples
    --------
    >>> muscle_name("emg1"), muscle_name("FCR"), muscle_name("2", "EMG"), muscle_name("EMG chin")
    ('EMG1', 'EMG FCR', 'EMG 2', None)
    """
    label = " ".join(label[:80].split())
    text = label.lower()
    typed = stated_type.strip().lower() in ("emg", "semg")
    if canonical(label) or label.endswith(KEPT) or _NOT_A_LIMB.search(text):
        return None
    if is_muscle(label):
        return "EMG" + label[3:]
    if _MUSCLE.search(text) or (typed and kind_by_label(label) in (None, MOTION, INPUT)):
        return f"EMG {_EMG_WORD.sub(' ', label).strip(' _-.:')}".strip()
    return None
