"""What the user, or a BIDS sidecar, says about a file before it is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from bci.errors import FormatError
from bci.inputs.formats.machinery.text import Encodings
from bci.language import N_, _
from bci.signal.channels import canonical, kinds, muscle_name, select_eeg
from bci.signal.channels.selection import is_unnamed

TRIGGER_NAME = re.compile(
    r"status|trig|trg|sti(m|\b)|(hardware)?marker(s?$|[ _]?hardware)|events?$", re.IGNORECASE
)
"""How the name of a trigger channel starts."""

MUSCLE = N_("EMG, for a focus on muscle")


@dataclass(frozen=True)
class Picks:
    """The channels that a reader is to load.

    Parameters
    ----------
    labels : list of str
        The label of every channel of the file.
    rows : list of int
        The indices of those to load. Channels that only the user wants come last.
    reasons : dict of int to str
        Why each channel that is not EEG was left out.
    muscles : dict of int to str
        The name of each of `rows` that carries EMG.
    """

    labels: list[str]
    rows: list[int]
    reasons: dict[int, str] = field(default_factory=dict)
    muscles: dict[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class StatedChannel:
    """A row of a BIDS channels.tsv."""

    name: str
    type: str = ""
    unit: str = ""
    bad: bool = False


@dataclass(frozen=True)
class ReadOptions:
    """Handed to every reader. See `bci.read` for `rate_hz`, `keep`, `drop` and `muscles`.

    Parameters
    ----------
    keep : dict of str to str
        For each channel to decode, its new name, or "" to leave it its own.
    text : Encodings
        Decodes the file's labels.
    stated : tuple of StatedChannel
        What a sidecar says of the channels. It counts for more than the file's own header.
    """

    rate_hz: float | None = None
    keep: dict[str, str] = field(default_factory=dict)
    drop: tuple[str, ...] = ()
    text: Encodings = field(default_factory=Encodings)
    stated: tuple[StatedChannel, ...] = ()
    muscles: bool = False

    def pick(
        self,
        labels: Sequence[str],
        *,
        types: Sequence[str] = (),
        units: Sequence[str] = (),
        trusting: bool = False,
    ) -> Picks:
        """Choose the channels to load by `select_eeg`, and add the muscles and those to keep."""
        labels, types = list(labels), list(types)
        by_sidecar: set[int] = set()
        if stated := self._stated_for(labels):
            labels = [x if canonical(x) else s.name for x, s in zip(labels, stated, strict=True)]
            types = [s.type for s in stated]
            by_sidecar = {row for row, kind in enumerate(types) if kind.lower() == "eeg"}
        found = select_eeg(labels, types=types, units=units, trusting=trusting)
        reasons = dict(found.left_out)
        # Only a file that types some electrodes as EEG is believed when it says that Fp1 is EOG.
        if any(types[row].lower() == "eeg" for row in found.rows if row < len(types)):
            reasons |= {row: _(x) for row in found.rows if (x := kinds.kind_by_type(types[row]))}
        doubted = {row for row, reason in reasons.items() if reason == _(kinds.UNLIKE)}
        reasons = {row: x for row, x in reasons.items() if row not in doubted & by_sidecar}
        muscles = self._muscles(labels, types, units)
        rows = [row for row in range(len(labels)) if row not in reasons and row not in muscles]
        if rows and not self.muscles:
            reasons, muscles = reasons | dict.fromkeys(muscles, _(MUSCLE)), {}
        rows += muscles
        reasons = {row: reason for row, reason in reasons.items() if row not in muscles}
        doubted -= set(muscles)
        # A channel without a name is loaded too, since its values may show it to be a trigger.
        unnamed = [row for row in sorted(doubted - by_sidecar) if is_unnamed(labels[row])]
        if trusting:  # the other formats' readers see to their own trigger channels
            stim = {row for row, kind in enumerate(types) if kind == "stim"}
            unnamed += [
                row for row in reasons if TRIGGER_NAME.match(labels[row]) and row not in stim
            ]
        picks = self.with_kept(labels, rows + unnamed if rows else [], reasons)
        return replace(picks, muscles=muscles)

    def with_kept(
        self, labels: Sequence[str], rows: Sequence[int], reasons: dict[int, str] | None = None
    ) -> Picks:
        """Add the channels that the user keeps to `rows`, which a reader chose by its own means."""
        taken = set(rows)
        kept = [row for row, x in enumerate(labels) if row not in taken and self.kept_as(x)]
        return Picks(list(labels), [*rows, *kept], reasons or {})

    def kept_as(self, label: str) -> str | None:
        """Return the label under which the user keeps a channel, or None."""
        return next((new or label for old, new in self.keep.items() if same(old, label)), None)

    def _muscles(
        self, labels: Sequence[str], types: Sequence[str], units: Sequence[str]
    ) -> dict[int, str]:
        """Map the row of each channel of EMG to its name, unless the user takes it for another."""
        return {
            row: name
            for row, label in enumerate(labels)
            if (name := muscle_name(label, types[row] if row < len(types) else ""))
            and not (row < len(units) and kinds.kind_by_unit(units[row]))
            and not self.kept_as(label)
        }

    def _stated_for(self, labels: Sequence[str]) -> list[StatedChannel]:
        """Match the sidecar's rows to the file's channels by name, or failing that by order."""
        by_name = {key(channel.name): channel for channel in self.stated}
        if any(key(label) in by_name for label in labels):
            return [by_name.get(key(label), StatedChannel(label)) for label in labels]
        signals = [label for label in labels if not label.endswith("DF Annotations")]
        if len(self.stated) == len(signals) and not any(map(canonical, labels)):
            return [*self.stated, *map(StatedChannel, labels[len(signals) :])]
        return []


def key(label: str) -> str:
    """Return what two spellings of one channel's label have in common."""
    return re.sub(r"\s", "", canonical(label) or label.removesuffix(kinds.KEPT)).casefold()


def same(one: str, other: str) -> bool:
    """Say whether two labels name one channel."""
    return key(one) == key(other)


def parse_names(names: str | Sequence[str] | None) -> tuple[str, ...]:
    """Accept a list of channels, or one string with commas."""
    words = names.split(",") if isinstance(names, str) else names or ()
    return tuple(word.strip() for word in words if word.strip())


def parse_keep(names: str | Sequence[str] | None) -> dict[str, str]:
    """Turn ``BIP1,Ch3=C3`` into ``{"BIP1": "", "Ch3": "C3"}``."""
    keep = {}
    for word in parse_names(names):
        old, equals, new = (part.strip() for part in word.partition("="))
        if not old or (equals and not new):
            text = _("--keep cannot use {word}. Write it as BIP1, or as Ch3=C3 to rename.")
            raise FormatError(text.format(word=repr(word)))
        keep[old] = new
    return keep
