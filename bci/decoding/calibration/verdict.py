"""How well a calibration went, in figures and in plain words."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from bci.language import _

USABLE_ACCURACY = 0.65
"""Below this, calibrate again."""


@dataclass(frozen=True)
class Verdict:
    """The cross-validated scores of a calibration: between the movements, or one against rest.

    Parameters
    ----------
    accuracy : float
        The balanced accuracy: the mean over classes of the share of trials decoded rightly.
    chance : float
        The level to beat: guessing reaches it in one calibration of twenty.
    above_chance : bool
        Whether `accuracy` passes `chance`.
    kappa : float
        Cohen's kappa for balanced classes.
    confusion : mapping of str to mapping of str to int
        Trials by cued class, then by decoded class.
    weaker_class : str or None
        The class with the lowest recall, unless all are equal.
    trials : int
        How many trials were scored.
    warnings : tuple of str
        Sentences on confounds, artefacts, and what was left out. Confounds come first.
    advice : str
        What to do next.
    suspect : bool
        The accuracy may not come from imagery: the eyes or the jaw moved with the cues, or the
        classes were recorded in blocks.
    """

    accuracy: float
    chance: float
    above_chance: bool
    kappa: float
    confusion: Mapping[str, Mapping[str, int]]
    weaker_class: str | None
    trials: int
    warnings: tuple[str, ...] = ()
    advice: str = ""
    suspect: bool = False

    def summary(self) -> str:
        """Return the accuracy and the level to beat as one sentence."""
        text = _("{accuracy:.0%} of trials were told apart; the level to beat is {chance:.0%}.")
        return text.format(accuracy=self.accuracy, chance=self.chance)

    def as_json(self) -> dict[str, Any]:
        """Return the fields as plain values."""
        return asdict(self) | {"warnings": list(self.warnings)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Verdict":
        """Restore what `as_json` gave. Unknown keys are ignored."""
        known = {field.name: data[field.name] for field in fields(cls) if field.name in data}
        known["warnings"] = tuple(data.get("warnings", ()))
        return cls(**known)
