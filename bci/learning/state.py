"""All that a learner keeps between streams, and its stored form."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from bci.decoders import archive
from bci.errors import CalibrationError
from bci.events import REST
from bci.focus import Focus, Hemispheres, Side
from bci.language import _
from bci.learning.covariances import BANDS_HZ
from bci.learning.forecast import MOST_RECORDS, Record, control_shown, is_suspect
from bci.learning.memory import Example

FORMAT_VERSION = 1

_HEADER = "learner.json"
_CORRECTION_RATE = 0.1
_CORRECTION_RANGE = (-0.75, 4.0)
_MOST_REST_STEPS = 1000


@dataclass(eq=False)
class State:
    """Everything that a learner has learned, and its recent judged trials.

    It is shared by a `Learner` and its running stream, which alone changes it.
    """

    classes: tuple[str, ...]
    luck: float
    focus: Focus = "any"
    side: Side = "right"
    hemispheres: Hemispheres = "both"
    frozen: bool = False
    channels: tuple[str, ...] = ()
    streams: int = 0
    learned: list[int] = field(default_factory=list)
    """How many trials of each class were ever learned."""
    judged: int = 0
    shown: bool = False
    suspect: bool = False
    correction: float = 0.0
    """What the judged rest trials have added to the threshold, in standard deviations."""
    records: tuple[Record, ...] = ()
    examples: tuple[Example, ...] = ()
    rest_wobble: tuple[tuple[float, ...], ...] = ()
    """How the scores of recent rest trials moved about their means: a row of axes for each step."""

    @property
    def commands(self) -> tuple[str, ...]:
        return tuple(name for name in self.classes if name != REST)

    @property
    def rest_share(self) -> float:
        """The share of rest trials in which any command may come."""
        return min(self.luck * len(self.commands), 0.9)

    def note(self, record: Record) -> None:
        """Add a trial's record, and bring up to date what follows from the records."""
        self.records = (*self.records, record)[-MOST_RECORDS:]
        self.suspect = is_suspect(self.records, self.classes)
        if record.likelihoods is None:
            return
        self.judged += 1
        shown = control_shown(self.records, self.classes, judged=self.judged, before=self.shown)
        self.shown = shown and not self.suspect
        if self.classes[record.label] == REST and not self.suspect:
            # Up after a command and down after none, so that in the long run the share is the one
            # asked for, whatever the evidence's distribution (Gibbs and Candès 2021).
            moved = _CORRECTION_RATE * ((record.command is not None) - self.rest_share)
            self.correction = float(np.clip(self.correction + moved, *_CORRECTION_RANGE))

    def note_rest(self, scores: list[list[float]]) -> None:
        """Keep how the scores (steps, axes) of a judged rest trial moved, for play with no cues."""
        wobble = np.round(scores - np.mean(scores, axis=0), 3).tolist()
        self.rest_wobble = (*self.rest_wobble, *map(tuple, wobble))[-_MOST_REST_STEPS:]

    def to_bytes(self) -> bytes:
        montages = list(dict.fromkeys(each.channels for each in self.examples))
        header = vars(self) | {
            "version": FORMAT_VERSION,
            "records": [asdict(each) for each in self.records],
            "montages": montages,
            "examples": [
                [each.label, each.stream, montages.index(each.channels), each.clean_s]
                for each in self.examples
            ],
        }
        packed = [each.covariance for each in self.examples]
        joined = np.hstack(packed) if packed else np.empty((len(BANDS_HZ), 0), np.float32)
        return archive.pack(_HEADER, header, {"covariances": joined})

    @classmethod
    def from_bytes(cls, data: bytes) -> "State":
        try:
            header, arrays = archive.unpack(_HEADER, data)
            if header.pop("version") <= FORMAT_VERSION:
                return _assemble(header, arrays["covariances"])
        except Exception as error:  # zipfile, json and numpy each fail in their own ways
            raise CalibrationError(
                _("What the decoder had learned is damaged. Restore a backup, or start afresh.")
            ) from error
        raise CalibrationError(
            _("A newer version of Intenta stored what this decoder learned. Update Intenta.")
        )


def _assemble(header: dict[str, Any], joined: Any) -> State:
    montages = [tuple(names) for names in header.pop("montages")]
    examples, first = [], 0
    for label, stream, montage, clean_s in header["examples"]:
        size = len(montages[montage])
        last = first + size * (size + 1) // 2
        examples.append(Example(label, stream, montages[montage], joined[:, first:last], clean_s))
        first = last
    records = [
        Record(r["label"], r["command"], tuple(r["likelihoods"] or ()) or None, tuple(r["excess"]))
        for r in header["records"]
    ]
    labels = {each.label for each in examples} | {each.label for each in records}
    whole = joined.shape == (len(BANDS_HZ), first) and np.isfinite(joined).all()
    if not whole or not labels <= set(range(len(header["classes"]))):
        raise ValueError("the parts do not fit together")
    tuples: dict[str, Any] = {
        "classes": tuple(header["classes"]),
        "channels": tuple(header["channels"]),
        "records": tuple(records),
        "examples": tuple(examples),
        "rest_wobble": tuple(map(tuple, header["rest_wobble"])),
    }
    return State(**header | tuples)
