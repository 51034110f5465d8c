"""An electrode's grade, and the words for each fault and its remedy."""

from dataclasses import dataclass, field
from typing import Literal

from bci.language import N_, _
from bci.signal.channels import is_muscle

State = Literal["good", "poor", "off"]
Reason = Literal[
    "", "nan", "lost", "railed", "flat", "faint", "copy", "bridge", "mains", "muscle", "noise",
    "tone", "counter", "spectrum", "no_eeg",
]  # fmt: skip

_DRY_THE_GEL = N_("Dry any gel between the two, and check their leads.")
_WORDS: dict[str, tuple[str, str]] = {
    "nan": (N_("no data"), N_("Check that the headset's program has this channel switched on.")),
    "lost": (
        N_("lost packets"),
        N_("Bring the receiver nearer to the headset, and check the battery."),
    ),
    "railed": (N_("railed"), N_("It has lost the skin. Part the hair, wet it and press it down.")),
    "flat": (N_("flat"), N_("Check its lead and its plug, and that the channel is switched on.")),
    "faint": (
        N_("too faint: shorted"),
        N_("Dry any gel between it and the reference, and take off any shorting plug."),
    ),
    "copy": (N_("copy of {other}"), _DRY_THE_GEL),
    "bridge": (N_("gel bridge to {other}"), _DRY_THE_GEL),
    "mains": (
        N_("{hz} Hz mains hum"),
        N_("Wet it, check the reference and ground, and unplug the laptop's charger."),
    ),
    "muscle": (N_("muscle"), N_("Ask the patient to loosen the jaw, forehead and neck.")),
    "noise": (N_("noise"), N_("Wet it, press it down, and keep its lead from swinging.")),
    "tone": (
        N_("test tone"),
        N_("In the headset's program, switch off the impedance check and the test signal."),
    ),
    "counter": (N_("a counter"), N_("It is no electrode. Place the channels again without it.")),
    "spectrum": (
        N_("spectra, not signal"),
        N_("In the headset's program, send the raw time series in place of the FFT."),
    ),
    "no_eeg": (
        N_("no EEG, only noise"),
        N_("Put the cap on, and press the reference and the ground onto the skin."),
    ),
}
_ON_THE_LIMB = N_("Clean the skin, stick both pads on again, and tape the lead to the limb.")


@dataclass(frozen=True)
class Electrode:
    """One electrode's state, which is "good", "poor" or "off", and the reason for it."""

    name: str
    state: State = "good"
    reason: Reason = ""
    copy_of: str = ""
    mains_hz: int = 0
    size_uv: float = field(default=0.0, compare=False)
    """Its root mean square from 5 to 45 Hz; for a muscle, from 20 Hz up, without the hum."""

    @property
    def why(self) -> str:
        """The reason in a few words, or nothing for a good electrode."""
        return fault_words(self.name, self.reason, self.copy_of, self.mains_hz)[0]

    @property
    def remedy(self) -> str:
        """What the therapist can do about it, or nothing for a good electrode."""
        return fault_words(self.name, self.reason)[1]


def fault_words(name: str, reason: str, other: str = "", mains_hz: int = 0) -> tuple[str, str]:
    """Return a fault of the channel `name` in a few translated words, and its remedy."""
    if reason not in _WORDS:
        return "", ""
    why, remedy = _WORDS[reason]
    if is_muscle(name) and reason in ("railed", "mains"):
        remedy = _ON_THE_LIMB
    return _(why).format(other=other or _("another"), hz=mains_hz or "50/60"), _(remedy)
