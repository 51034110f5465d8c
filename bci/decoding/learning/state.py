"""All that a learner keeps between streams, and its stored form."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from bci.decoding.decoders import archive
from bci.decoding.focus import Focus, Hemispheres, Side
from bci.decoding.learning.forecast import MOST_RECORDS, Record, control_shown, is_suspect
from bci.decoding.learning.memory import Example
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.recording import Floats

FORMAT_VERSION = 2

_HEADER = "learner.json"
_CORRECTION_RATE = 0.1
_MUSCLE_CORRECTION_RATE = 0.4  # a resting muscle's bursts are far from normal
_CORRECTION_RANGE = (-0.75, 4.0)
_MOST_REST_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Wiring:
    """How a person's electrodes usually go together, which tells when leads are swapped."""

    electrodes: tuple[str, ...]
    covariance: Floats
    """Shape (electrodes, electrodes)."""

    def of(self, names: Sequence[str]) -> Floats:
        """Return the covariance of some of the electrodes."""
        rows = [self.electrodes.index(name) for name in names]
        return self.covariance[np.ix_(rows, rows)]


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
    """The electrodes or muscles of the latest stream."""
    sources: tuple[str, ...] = ()
    """What its features were taken from: those same channels, or beams."""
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
    wiring: Wiring | None = None
    parts: tuple["State", ...] = ()
    """With both focuses, the motor and the muscle learner. This one keeps their joint verdicts."""
    _before: "State | None" = field(default=None, repr=False)
    _today: int = field(default=0, repr=False)

    @property
    def commands(self) -> tuple[str, ...]:
        return tuple(name for name in self.classes if name != REST)

    @property
    def rest_share(self) -> float:
        """The share of rest trials in which any command may come."""
        return min(self.luck * len(self.commands), 0.9)

    def label_of(self, name: str) -> int:
        """Return a class's index, or refuse a name that is no class."""
        if name not in self.classes:
            raise CalibrationError(
                _("This decoder has no class {name}. Choose one of: {names}.").format(
                    name=repr(name), names=", ".join(self.classes)
                )
            )
        return self.classes.index(name)

    def begin_stream(self, channels: tuple[str, ...], sources: tuple[str, ...]) -> None:
        """Note where things stand, so that the stream can be disowned. Suspicion starts afresh."""
        self.streams += 1
        self.channels, self.sources, self.suspect, self._today = channels, sources, False, 0
        self._before = replace(self, learned=list(self.learned), _before=None)

    def forget_control(self) -> None:
        """Drop all that the judged trials have shown, as for another headset."""
        self.records, self.shown, self.correction = (), False, 0.0
        self._before = replace(self, learned=list(self.learned), _before=None)

    def disown_stream(self) -> None:
        """Undo what this stream has taught and shown. Its trials still say how the jaw moved."""
        if (before := self._before) is None:
            return
        kept = max(0, len(self.records) - self._today)
        unjudged = (replace(each, command=None, likelihoods=None) for each in self.records[kept:])
        self.records, self.learned = (*self.records[:kept], *unjudged), list(before.learned)
        for name in ("examples", "judged", "shown", "correction", "rest_wobble", "wiring"):
            setattr(self, name, getattr(before, name))

    def note(self, record: Record) -> None:
        """Add a trial's record, and bring up to date what follows from the records."""
        self.records, self._today = (*self.records, record)[-MOST_RECORDS:], self._today + 1
        self.suspect = is_suspect(self.records, self.classes, today=self._today)
        if record.likelihoods is None:
            return
        self.judged += 1
        self.shown = control_shown(
            self.records, self.classes, judged=self.judged, before=self.shown
        )
        if self.classes[record.label] == REST and not self.suspect:
            # Up after a command and down after none, so that in the long run the share is the one
            # asked for, whatever the evidence's distribution (Gibbs and Candès 2021).
            rate = _MUSCLE_CORRECTION_RATE if self.focus == "muscle" else _CORRECTION_RATE
            moved = rate * ((record.command is not None) - self.rest_share)
            self.correction = float(np.clip(self.correction + moved, *_CORRECTION_RANGE))

    def note_parts(self, record: Record | None) -> None:
        """Add the record of a trial that both parts judged. There is control where both show it."""
        self.records = (*self.records, *filter(None, [record]))[-MOST_RECORDS:]
        self.shown = all(part.shown for part in self.parts)
        self.suspect = any(part.suspect for part in self.parts)
        self.learned = list(self.parts[0].learned)

    def set(self, name: str, value: object) -> None:
        """Change a setting, in the parts too."""
        for each in (self, *self.parts):
            setattr(each, name, value)

    def note_rest(self, scores: list[list[float]]) -> None:
        """Keep how the scores (steps, axes) of a judged rest trial moved, for play with no cues."""
        wobble = np.round(scores - np.mean(scores, axis=0), 3).tolist()
        self.rest_wobble = (*self.rest_wobble, *map(tuple, wobble))[-_MOST_REST_STEPS:]

    def to_bytes(self) -> bytes:
        arrays: dict[str, Any] = {}
        return archive.pack(_HEADER, {"version": FORMAT_VERSION} | self._stored(arrays, ""), arrays)

    def _stored(self, arrays: dict[str, Any], prefix: str) -> dict[str, Any]:
        """Return its plain fields, and add its arrays to `arrays` under names with `prefix`."""
        montages = list(dict.fromkeys(each.channels for each in self.examples))
        packed = [each.covariance for each in self.examples]
        arrays[f"{prefix}covariances"] = np.hstack(packed or [np.empty((0, 0), np.float32)])
        if self.wiring:
            arrays[f"{prefix}wiring"] = self.wiring.covariance.astype(np.float32)
        return {name: value for name, value in vars(self).items() if name[0] != "_"} | {
            "records": [asdict(each) for each in self.records],
            "montages": montages,
            "examples": [
                [each.label, each.stream, montages.index(each.channels), each.clean_s]
                for each in self.examples
            ],
            "wiring": self.wiring and self.wiring.electrodes,
            "parts": [part._stored(arrays, f"{part.focus}-") for part in self.parts],
        }

    @classmethod
    def from_bytes(cls, data: bytes) -> "State":
        try:
            header, arrays = archive.unpack(_HEADER, data)
            if header.pop("version") <= FORMAT_VERSION:
                return _assemble(header, arrays, "")
        except Exception as error:  # zipfile, json and numpy each fail in their own ways
            raise CalibrationError(
                _("What the decoder had learned is damaged. Restore a backup, or start afresh.")
            ) from error
        raise CalibrationError(
            _("A newer version of Intenta stored what this decoder learned. Update Intenta.")
        )


def _assemble(header: dict[str, Any], arrays: Mapping[str, Any], prefix: str) -> State:
    """Version 1 knew the focus "any" alone, and lacks the fields that came with the others."""
    joined = arrays[f"{prefix}covariances"]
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
    whole = joined.shape[1:] == (first,) and np.isfinite(joined).all()
    if not whole or not labels <= set(range(len(header["classes"]))):
        raise ValueError("the parts do not fit together")
    wiring = None
    if names := header.get("wiring"):
        covariance = arrays[f"{prefix}wiring"].reshape(len(names), len(names))
        wiring = Wiring(tuple(names), covariance.astype(np.float64))
    tuples: dict[str, Any] = {
        "classes": tuple(header["classes"]),
        "channels": tuple(header["channels"]),
        "sources": tuple(header.get("sources", header["channels"])),
        "wiring": wiring,
        "parts": tuple(
            _assemble(part, arrays, f"{part['focus']}-") for part in header.get("parts", ())
        ),
        "records": tuple(records),
        "examples": tuple(examples),
        "rest_wobble": tuple(map(tuple, header["rest_wobble"])),
    }
    return State(**header | tuples)
