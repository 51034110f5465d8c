"""Turns a table's columns of markers, and of trial numbers, into markers and joins."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from bci.inputs.formats.machinery import limits, triggers
from bci.inputs.formats.machinery.dialect import Dialect, is_number
from bci.inputs.formats.raw_recording import RawRecording
from bci.signal.recording import Floats, Marker

_EMPTY = frozenset(("", "nan", "na", "n/a", "none", "null", "-", "false", "[]"))
_CLASS_NAME = re.compile(r"label|class|target|condition|etiqueta|clase|^y$", re.IGNORECASE)
_SHORTEST_EPOCH = 8  # samples


def marker_label(cell: str, dialect: Dialect, *, zero: bool = False) -> str:
    """Return the label in a cell, or "" for none. 0 is a label only with `zero`."""
    if is_number(cell) and math.isfinite(code := dialect.number_or_nan(cell)):
        cell = triggers.code_label(code)
    cell = cell.replace("\xa0", " ")  # nobody can type a no-break space into --classes
    return "" if cell.lower() in _EMPTY or (cell == "0" and not zero) else cell


def add_column(
    draft: RawRecording,
    name: str,
    cells: list[str],
    dialect: Dialect,
    trials: Sequence[int],
    *,
    headed: bool = True,
) -> None:
    """Add the markers of one column. `trials` holds the first row of each trial, if known.

    A label that is repeated down the rows is one marker of that length, up to the next trial.
    """
    if not draft.holds_markers(name, sum(1 for _run in groupby(cells)) // 2, len(cells)):
        return
    labels = {cell: marker_label(cell, dialect, zero=True) for cell in set(cells)}
    runs = []
    for start, end in pairwise([0, *trials[1:], len(cells)]):
        for label, run in groupby(cells[start:end], labels.__getitem__):
            runs.append((start, label, length := sum(1 for _cell in run)))
            start += length
    limits.check_markers(len(runs) // 2)
    classes = _CLASS_NAME.search(name) is not None
    zero = _zero_is_a_class(runs, len(trials), draft.rate_hz, may_be_classes=classes or not headed)
    if not (zero or trials or classes) and all(
        re.fullmatch(r"-?\d{1,9}|", label) for label in labels.values()
    ):
        codes = np.repeat([int(label or 0) for _at, label, _n in runs], [n for *_run, n in runs])
        draft.add_codes(name, codes, held_s=1.5 / draft.rate_hz)
        return
    rate_hz = draft.rate_hz
    draft.add_from(
        name,
        [
            Marker(at / rate_hz, label, length / rate_hz if length > 1 else 0.0)
            for at, label, length in runs
            if label and (zero or label != "0")
        ],
    )


def _zero_is_a_class(
    runs: Sequence[tuple[int, str, int]], trials: int, rate_hz: float, *, may_be_classes: bool
) -> bool:
    """Say whether 0 names a class in a column, and is not what fills it between markers."""
    rows: Counter[str] = Counter()
    for _at, label, length in runs:
        rows[label] += length
    zeros = [length for _at, label, length in runs if label == "0"]
    if not zeros:
        return False
    if rows[""] > 0.1 * rows.total() and sum(label == "" for _at, label, _n in runs) > 1:
        return True  # empty cells fill it
    if trials and len(runs) == trials:
        return True  # each trial has one value throughout
    coded = [length for _at, label, length in runs if label not in ("", "0")]
    if not may_be_classes or not coded or np.median(coded) < 0.5 * rate_hz:
        return False
    parts_the_others = all("0" in (a[1], b[1]) for a, b in pairwise(runs))
    return len(set(rows) - {""}) == 2 or not parts_the_others


def trial_starts(numbers: list[str] | None, times: Floats | None) -> list[int]:
    """Return the first row of each trial, or nothing where the table is not divided into trials.

    A trial starts where the column of trial `numbers` changes. Without such a column, it starts
    where the clock `times` returns to its first value.
    """
    starts: list[int] = []
    if numbers:
        filled = [(row, cell) for row, cell in enumerate(numbers) if cell]
        starts = [0, *(b[0] for a, b in pairwise(filled) if a[1] != b[1])]
    if len(starts) < 2 and times is not None and len(times):
        back = np.flatnonzero(np.diff(times) < 0) + 1
        starts = [0, *back.tolist()] if len(back) > 1 and (times[back] == times[0]).all() else []
    long_enough = len(starts) > 1 and np.median(np.diff(starts)) >= _SHORTEST_EPOCH
    return starts if long_enough else []


def runs_on(values: Floats, starts: Sequence[int]) -> bool:
    """Say whether a signal, shape (channels, samples), clearly has no step at these samples."""
    at = np.array(starts[1:])
    across = np.nanmean(np.abs(values[:, at] - values[:, at - 1]))
    within = np.nanmean(np.abs(values[:, at - 1] - values[:, at - 2]))
    unrelated = np.nanmean(np.abs(values[:, at - 1] - values[:, starts[:-1]]))
    return bool(len(at) >= 4 and unrelated > 2 * within and across < 1.3 * within)
