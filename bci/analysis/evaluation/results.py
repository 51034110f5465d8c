"""The outcome of an evaluation, as JSON, as CSV and as text."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from bci.analysis.evaluation.scores import Cued, SelfPaced

FORMAT_VERSION = 1
Split = Literal["trial", "run", "test"]

_HEADINGS = {
    "decoder": "decoder",
    "accuracy": "accuracy",
    "kappa": "kappa",
    "auc": "AUC",
    "hits": "hits",
    "wrong": "wrong",
    "luck": "luck",
    "false_per_min": "false/min",
    "control": "control",
    "delay_s": "delay (s)",
}


@dataclass(frozen=True)
class Result:
    """The scores of one decoder.

    Parameters
    ----------
    decoder : str
    channels : tuple of str
        The electrodes that it used.
    cued : Cued
        Between the movements, or one movement against rest.
    with_rest : Cued or None
        Among all the classes, where there is rest and more than one movement.
    self_paced : SelfPaced or None
        The scores of its commands, where there is rest and they were asked for.
    fold_accuracies : tuple of float
        The balanced accuracy of each fold.
    focus : str or None
        What it listened to, if it is a learner.
    attention : Result or None
        Its scores with nothing but attention to follow the cues, where they were asked for.
    """

    decoder: str
    channels: tuple[str, ...]
    cued: Cued
    with_rest: Cued | None
    self_paced: SelfPaced | None
    fold_accuracies: tuple[float, ...]
    focus: str | None = None
    attention: "Result | None" = None

    def as_json(self) -> dict[str, Any]:
        """Return the scores as nested plain values."""
        return {
            "decoder": self.decoder,
            **asdict(self.cued),
            "fold_accuracies": list(self.fold_accuracies),
            "with_rest": self.with_rest and asdict(self.with_rest),
            "self_paced": self.self_paced and asdict(self.self_paced),
            "channels": list(self.channels),
            "focus": self.focus,
            "attention": self.attention and self.attention.as_json(),
        }

    def as_row(self) -> dict[str, Any]:
        """Return the scores as one row of a table."""
        row = {"decoder": self.decoder, **asdict(self.cued), "electrodes": len(self.channels)}
        del row["confusion"]
        if self.with_rest:
            row["accuracy_with_rest"] = self.with_rest.accuracy
        if self.self_paced:
            row |= asdict(self.self_paced)
        for name, decoded in self.cued.confusion.items():
            row |= {f"cued_{name}_decoded_{guess}": count for guess, count in decoded.items()}
        if self.attention:
            other = self.attention.as_row()
            row |= {
                f"attention_{key}": other[key] for key in ("accuracy", "control") if key in other
            }
        return row


@dataclass(frozen=True)
class Evaluation:
    """The results of `evaluate`. Index it by a decoder's name to get its `Result`.

    Parameters
    ----------
    results : tuple of Result
        One for each decoder. All met the same folds.
    split : {"trial", "run", "test"}
        How the folds were made.
    folds : int
    classes : mapping of str to str
        Each class's marker label.
    trial_s : float
    files, test_files : tuple of str or None
        The path of each recording that has one.
    left_out : int
        How many trials were cut short, marked bad or copies.
    warnings : tuple of str
        Sentences on the order of the cues, and on what was left out.
    """

    results: tuple[Result, ...]
    split: Split
    folds: int
    classes: Mapping[str, str]
    trial_s: float
    files: tuple[str | None, ...]
    test_files: tuple[str | None, ...]
    left_out: int
    warnings: tuple[str, ...]

    def __getitem__(self, decoder: str) -> Result:
        by_name = {result.decoder: result for result in self.results}
        if decoder not in by_name:
            raise KeyError(f"{decoder!r} is none of {list(by_name)}")
        return by_name[decoder]

    def as_json(self) -> dict[str, Any]:
        """Return everything as plain values, as ``intenta evaluate --json`` prints them."""
        return {
            "version": FORMAT_VERSION,
            "files": list(self.files),
            "test_files": list(self.test_files),
            "classes": dict(self.classes),
            "trial_s": self.trial_s,
            "split": self.split,
            "folds": self.folds,
            "left_out": self.left_out,
            "warnings": list(self.warnings),
            "results": [result.as_json() for result in self.results],
        }

    def as_csv(self) -> str:
        """Return CSV text with a row for each decoder."""
        rows = [result.as_row() for result in self.results]
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow({k: round(v, 4) if isinstance(v, float) else v for k, v in row.items()})
        return text.getvalue()

    def title(self) -> str:
        """Return one line that names the classes, the number of trials and the split."""
        cued = self.results[0].cued
        how = {
            "trial": f"{self.folds} folds by trial",
            "run": f"{self.folds} folds by run",
            "test": "trained on other recordings",
        }
        return (
            f"{' against '.join(cued.confusion)}: {cued.trials} held-out trials, {how[self.split]}"
        )

    def as_text(self) -> str:
        """Return a table of the scores, and each decoder's confusion matrix, for a terminal."""
        chance = self.results[0].cued.chance
        lines = [self.title(), "", *_table(self.results), ""]
        if distracted := [result.attention for result in self.results if result.attention]:
            lines += ["With attention alone, where lower is better:", "", *_table(distracted), ""]
        lines.append(f"* reaches {chance:.3f}, the level to beat (binomial, p = 0.05).")
        if focuses := [result.focus for result in self.results if result.focus]:
            lines.append(
                f"The learner (focus {', '.join(focuses)}) judged each trial in order, "
                "its first too, and then learned it."
            )
        if len(self.results) > 1:
            lines.append("The best of several is partly luck: confirm it on new recordings.")
        return "\n".join([*lines, "", *self._confusions()])

    def _confusions(self) -> list[str]:
        """Lay out one decoder's confusion matrix as a square, or several with a line each."""
        first = self.results[0].cued.confusion
        if len(self.results) == 1:
            counts = [[f"cued {name}", *map(str, row.values())] for name, row in first.items()]
            return _aligned([["decoded as", *first], *counts])
        table = [["cued", *(name for name in first for _ in first)]]
        table.append(["decoded as", *(guess for _ in first for guess in first)])
        for result in self.results:
            rows = result.cued.confusion.values()
            table.append([result.decoder, *(str(n) for row in rows for n in row.values())])
        return _aligned(table)


def _table(results: Sequence[Result]) -> list[str]:
    rows = [result.as_row() for result in results]
    keys = [key for key in _HEADINGS if key in rows[0]]
    return _aligned([[_HEADINGS[k] for k in keys], *([_cell(r, k) for k in keys] for r in rows)])


def _cell(row: Mapping[str, Any], key: str) -> str:
    value = row[key]
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    if key == "accuracy":
        return f"{value:.3f}" + ("*" if row["above_chance"] else " ")
    return f"{value:.2f}" if key in ("false_per_min", "delay_s") else f"{value:.3f}"


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    return [
        "  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in table
    ]
