"""Picks the electrodes among the channels of a file or a stream, and names them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bci.language import _
from bci.signal.channels import kinds
from bci.signal.channels.places import canonical

_NUMBERED = re.compile(
    r"(?:eeg|exg|ch(?:an(?:nel)?)?|canal|electrode|e(?=\d)|[\W_])*\d+(?:\s*\(.*\)|-(?:ref|le))?"
)
# Places that the 10-05 system lacks (CB1, T1, Sp2, PO11, CFC3), and BioSemi's A1 to H32.
_PLACE = r"(?:[a-dfghm]|[nfactpo]{1,3}|cb|sp|pg|o?i)(?:\d{1,2}[h']?|z)|e\d\d?(?=-)"
_LIKE_ELECTRODE = re.compile(
    rf"(?:eeg.*|(?:{_PLACE})(?: ?[-:/] ?(?:{_PLACE}|ref|le|avg?))?|{kinds.EQUIDISTANT.pattern})"
    r"(?: ?[(\[][uµμm]?v[)\]])?"
)
_AGAINST = re.compile(r"(?:eeg[\s_]*)?(\w+):? ?- ?(\w+)\.*", re.IGNORECASE)
_ENOUGH = 3  # this many labels of one pattern show how the file names its electrodes


@dataclass(frozen=True)
class Selection:
    """The channels that were taken as EEG.

    Parameters
    ----------
    rows : list of int
        The index of each electrode among the labels, in their order.
    names : list of str
        Its name, as `name_channels` gives it.
    left_out : dict of int to str
        For the index of each other channel, the reason in a few words.
    """

    rows: list[int]
    names: list[str]
    left_out: dict[int, str]


def select_eeg(
    labels: Sequence[str],
    *,
    types: Sequence[str] = (),
    units: Sequence[str] = (),
    trusting: bool = False,
) -> Selection:
    """Tell the electrodes from the other channels.

    A 10-05 name is always an electrode. Any other channel is left out if its label, type or unit
    says that it is something else. Beside named electrodes it must also look like one, such as
    ``CB1``, ``Fp1-F7`` or ``2LB``. Where none is named, numbered channels are taken, and failing
    those all that remain.

    Parameters
    ----------
    labels : sequence of str
        One for each channel; empty where it has none.
    types, units : sequence of str
        What the source states for each channel, such as ``EOG`` or ``deg``; or empty.
    trusting : bool
        The format holds EEG unless it says otherwise, so an odd label is doubted only beside
        three or more that look like electrodes.

    Returns
    -------
    Selection
        Its `rows` are empty where nothing may be EEG.

    Examples
    --------
    >>> found = select_eeg(["Counter", "EEG C3-REF", "T4", "HEOL"])
    >>> found.rows, found.names, found.left_out
    ([1, 2], ['C3', 'T8'], {0: 'clock or counter', 3: 'eye channel'})
    """
    labels = without_shared_reference(labels)
    reasons = _stated_reasons(labels, types, units)
    free = {row: x[:80].strip().lower() for row, x in enumerate(labels) if row not in reasons}
    rows = _like_electrodes(free, trusting=trusting)
    if len(rows) == 1 and list(reasons.values()) == [kinds.REFERENCE]:
        rows = sorted([*rows, *reasons])  # one electrode and its reference are a bipolar pair
    others = sorted(set(range(len(labels))) - set(rows))
    return Selection(
        rows,
        name_channels([labels[row] for row in rows]),
        {row: _(reasons.get(row, kinds.UNLIKE)) for row in others},
    )


def pick_eeg(labels: Sequence[str], *, trusting: bool = False) -> list[int]:
    """Find the electrodes among a recording's channels.

    Parameters
    ----------
    labels : sequence of str
        The channels' names, as the file or the stream spells them.
    trusting : bool
        As for `select_eeg`, which also says why the other channels were left out.

    Returns
    -------
    list of int
        The indices of the electrodes in `labels`.
    """
    return select_eeg(labels, trusting=trusting).rows


def is_unnamed(label: str) -> bool:
    """Say whether a label is empty or only a number, such as ``Channel 9``."""
    text = label[:80].strip().lower()
    return not text.startswith("exg") and (not text or _NUMBERED.fullmatch(text) is not None)


def name_channels(labels: Sequence[str]) -> list[str]:
    """Give each electrode the name that models and reports know it by.

    Parameters
    ----------
    labels : sequence of str
        The labels of the electrodes of one file or stream.

    Returns
    -------
    list of str
        The 10-05 name where there is one, else the label, else ``Channel 3``. The second of two
        alike gets its number, as in ``C3 #7``. BioSemi numbers its large caps A1 to H32, and that
        C3 is not over the hand area, so those become ``BioSemi C3``.
    """
    labels = [label.strip() for label in without_shared_reference(labels)]
    if {"A3", "A4", "B1", "B2"} <= set(labels):
        labels = [f"BioSemi {x}" if re.fullmatch(r"[A-H]\d+", x) else x for x in labels]
    names: dict[str, None] = {}
    for number, label in enumerate(labels, 1):
        name = canonical(label) or label or f"Channel {number}"
        while name in names:
            name = f"{name} #{number}"
        names[name] = None
    return list(names)


def without_shared_reference(labels: Sequence[str]) -> list[str]:
    """Shorten ``EEG C3-Pz`` to ``C3``, where every such label names the same reference."""
    pairs = [_AGAINST.fullmatch(label[:80].strip()) for label in labels]
    references = [canonical(x[2]) for x in pairs if x and canonical(x[1]) and canonical(x[2])]
    if len(references) < 2 or len(set(references)) > 1:
        return list(labels)
    return [
        pair[1] if pair and canonical(pair[2]) == references[0] else label
        for label, pair in zip(labels, pairs, strict=True)
    ]


def _stated_reasons(
    labels: Sequence[str], types: Sequence[str], units: Sequence[str]
) -> dict[int, str]:
    """Map the row of each channel that says it is not EEG to what it is."""
    # Some programs give every channel one wrong type, such as AUX.
    typed = any(kinds.kind_by_type(stated) is None for stated in types)
    folded = {label.strip().lower() for label in labels}
    reasons = {}
    for row, label in enumerate(labels):
        if canonical(label):
            continue
        text = label.strip().lower()
        axis = text.startswith("z") and f"x{text[1:]}" in folded
        if reason := (
            kinds.kind_by_label(label)
            or (axis and kinds.MOTION)
            or (typed and row < len(types) and kinds.kind_by_type(types[row]))
            or (row < len(units) and kinds.kind_by_unit(units[row]))
        ):
            reasons[row] = reason
    return reasons


def _like_electrodes(labels: dict[int, str], *, trusting: bool) -> list[int]:
    """Choose among lower-case labels, by row, that do not say what they are."""
    named = {row for row, x in labels.items() if canonical(x)}
    alike = named | {row for row, x in labels.items() if _LIKE_ELECTRODE.fullmatch(x)}
    numbered = {row for row, x in labels.items() if _NUMBERED.fullmatch(x) or not x} - alike
    if len(alike) >= _ENOUGH or (named and not trusting):
        # A cap may name its landmarks and number the rest. EXG beside a cap is a spare input.
        rest = {row for row in numbered if labels[row] and not labels[row].startswith("exg")}
        return sorted(alike | rest if len(rest) >= _ENOUGH else alike)
    likely = alike | numbered
    if len(likely) * 2 > len(labels) and (not trusting or len(likely) >= _ENOUGH):
        return sorted(likely)
    return list(labels)
