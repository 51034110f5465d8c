"""The comparison plot: a row for each decoder, a panel for each score."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bci.analysis.evaluation.results import Evaluation, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STRONG, _WEAK, _WARNING, _INK, _TRACK = "#3f97b5", "#b9c3ca", "#d9822b", "#26323a", "#f1f4f6"
_ALARM = "#b3261e"


def plot(evaluation: Evaluation) -> "Figure":
    """Draw the decoders' scores as bars, the most accurate first. No window opens.

    Parameters
    ----------
    evaluation : Evaluation

    Returns
    -------
    matplotlib.figure.Figure
        Save it with ``.savefig(path)``.
    """
    from matplotlib.figure import Figure

    results = sorted(evaluation.results, key=lambda result: -result.cued.accuracy)
    paced = [result.self_paced for result in results if result.self_paced]
    widths = [2.2, 1, 1, 1] if paced else [2.2, 1]
    size = (2.2 + 1.9 * sum(widths), 1.9 + 0.3 * len(results))
    figure = Figure(figsize=size, dpi=150, layout="constrained")
    grid = {"width_ratios": widths, "wspace": 0.1}
    panels = figure.subplots(1, len(widths), sharey=True, gridspec_kw=grid)
    figure.suptitle(evaluation.title(), color=_INK, fontweight="bold", parse_math=False)
    _accuracy(panels[0], results)
    _bars(panels[1], "AUC", [result.cued.auc for result in results], _STRONG, most=1)
    panels[1].axvline(0.5, color=_INK, linewidth=0.8, linestyle=":")
    if paced:
        _bars(panels[2], "Hits", [scores.hits for scores in paced], _STRONG, most=1)
        rates = [scores.false_per_min for scores in paced]
        _bars(panels[3], "False a minute", rates, _WARNING, most=max(4, *rates))
    panels[0].set_yticks(range(len(results)), [result.decoder for result in results])
    panels[0].set_ylim(len(results) - 0.4, -0.6)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def _accuracy(axes: "Axes", results: Sequence[Result]) -> None:
    colours = [_STRONG if result.cued.above_chance else _WEAK for result in results]
    _bars(axes, "Accuracy", [result.cued.accuracy for result in results], colours, most=1)
    chance = results[0].cued.chance
    axes.axvline(chance, color=_WARNING, linestyle="--", label=f"level to beat, {chance:.2f}")
    guess = 1 / len(results[0].cued.confusion)
    axes.axvline(guess, color=_INK, linewidth=0.8, linestyle=":", label="guessing")
    if distracted := [result.attention.cued.accuracy for result in results if result.attention]:
        rows_at = range(len(results))
        axes.scatter(
            distracted, rows_at, marker="x", color=_ALARM, zorder=4, label="attention alone"
        )
    if len(results[0].fold_accuracies) > 1:
        dots = [(x, row) for row, result in enumerate(results) for x in result.fold_accuracies]
        across, rows = zip(*dots, strict=True)
        axes.scatter(across, rows, s=10, color=_INK, alpha=0.55, zorder=3, label="one fold")


def _bars(
    axes: "Axes", title: str, values: Sequence[float], colour: str | list[str], *, most: float
) -> None:
    """Bars from zero to `most`, with their values in a column to the right."""
    axes.barh(range(len(values)), values, height=0.66, color=colour)
    axes.set_facecolor(_TRACK)
    for row, value in enumerate(values):
        axes.annotate(
            f"{value:.2f}",
            (1, row),
            xycoords=axes.get_yaxis_transform(),
            xytext=(3, 0),
            textcoords="offset points",
            va="center",
            color=_INK,
        )
    axes.set_xlim(0, most * 1.02)
    axes.set_title(title, loc="left", color=_INK, fontsize=11)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(axis="y", length=0)
