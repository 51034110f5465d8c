"""Figures against the visit's number. Shapes and hatching tell series apart, as well as colour."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import compress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bci.language import _
from game.records.progress import Control, Course
from game.records.progress.figures import Movements, Task
from game.records.progress.formatting import as_given, percent
from game.records.progress.labels import INPUTS, LIMBS, input_title, task_title
from game.records.progress.muscles import muscle_figures
from game.records.report import pictures
from game.records.report.hemispheres import Limb, Trials, estimate
from game.records.report.parts import ACCENT, GOLD, INK, LINE, MUTED, Picture
from game.records.report.pictures import FONT_PT
from game.records.sessions.visits import BEFORE

Series = Mapping[str, Sequence[float | None]]

_FILLS = {
    "eeg": (ACCENT, ""),
    "replay": ("#8fc1bd", "...."),
    "sim": ("#b9cdd0", "////"),
    "assisted": ("#f6d690", "xxxx"),
    "keyboard": ("#e9e5da", "----"),
}
_MOST_RISE = 1.0
"""One uncertain visit must not flatten the others, so the axis ends at a doubling of power."""
_DPI = 220
_SOLID = ((ACCENT, "o"), (GOLD, "s"))


def practice(course: Course) -> list[Picture]:
    numbers = [visit.number for visit in course.visits]
    axes, below = _axes(course), [0] * len(numbers)
    for name in filter(course.repetitions.get, INPUTS):
        counts = [visit.repetitions[name] for visit in course.visits]
        colour, hatch = _FILLS[name]
        style = {"color": colour, "hatch": hatch, "edgecolor": MUTED, "linewidth": 0.3}
        axes.bar(numbers, counts, 0.7, below, label=input_title(name), **style)  # type: ignore[arg-type]
        below = [a + b for a, b in zip(below, counts, strict=True)]
    if any(planned := [visit.planned for visit in course.visits]):
        axes.plot(numbers, _gaps(planned), "_", color=INK, ms=14, mew=1.5, label=_("Plan"))
    axes.set_ylim(0, 1.08 * max(1, *below, *filter(None, planned)))
    minutes = _axes(course)
    minutes.bar(numbers, [visit.visit.minutes for visit in course.visits], 0.7, color=ACCENT)
    return [_picture(axes, _("Repetitions")), _picture(minutes, _("Minutes"))]


def control(course: Course, task: Task) -> list[Picture]:
    """Chart the hits beside chance, and their delay beside the time allowed."""
    every = course.by_visit(task)
    each = [Control(one.trusted) for one in every]
    hits = _lines(
        course,
        _("Hits"),
        {_("Hits"): [one.hit_rate for one in each]},
        against={_("Chance"): [one.chance_rate() for one in each]},
        limits=(-0.03, 1.03),
        tick=percent,
        doubted=[bool(one.games and not one.trusted) for one in every],
    )
    seconds = {_("To a hit"): [one.delay_s for one in each]}
    allowed = {_("Allowed"): [one.allowed_s for one in each]}
    return [hits, _lines(course, _("Seconds from the cue"), seconds, against=allowed)]


def muscles(course: Course, task: Task) -> list[Picture]:
    """Chart the effort beside that in rest trials, its timing, and the opposing muscles."""
    each = [muscle_figures(visit.games(task)) for visit in course.visits]
    name = task_title(task, course)
    effort = _lines(
        course,
        f"{name}: {_('Effort over rest').lower()}",
        {_("When asked"): [one.effort_over_rest for one in each]},
        against={_("Rest trials"): [one.effort_in_rest_trials for one in each]},
        tick=lambda value: f"{as_given(value)}×",
    )
    times = {
        _("To start"): [one.onset_s for one in each],
        _("To let go"): [one.release_s for one in each],
    }
    made = [effort, _lines(course, f"{name}: {_('seconds')}", times)]
    together = [one.cocontraction for one in each]
    if any(share is not None for share in together):
        title = f"{name}: {_('Tensed together').lower()}"
        made.append(_lines(course, title, {"": together}, limits=(-0.03, 1.03), tick=percent))
    return made


def hemispheres(course: Course, limb: Limb, visits: Mapping[int, list[Trials]]) -> list[Picture]:
    """Chart each hemisphere's change by visit, with its 95% interval."""
    found = {at: pair for at, trials in visits.items() if (pair := estimate(trials))}
    if not found:
        return []
    ends = [end for pair in found.values() for each in pair for end in (each.low, each.high)]
    limits = min(-0.3, *ends) - 0.05, min(max(0.3, *ends), _MOST_RISE) + 0.05
    titles, made = (_("Left hemisphere"), _("Right hemisphere")), []
    for side, (title, opposite) in enumerate(zip(titles, ("right", "left"), strict=True)):
        axes = _axes(course, partial(percent, signed=True))
        change, low, high = np.array([pair[side] for pair in found.values()]).T
        axes.axhline(0, color=MUTED, linewidth=0.8)
        axes.vlines(list(found), low, high, color=_SOLID[side][0], alpha=0.35, linewidth=3)
        axes.plot(list(found), change, _SOLID[side][1], color=_SOLID[side][0], ms=4)
        axes.set_ylim(*limits)
        note = f" ({_('opposite that hand')})" if limb == opposite else ""
        made.append(_picture(axes, f"{_(LIMBS[limb])}: {title.lower()}{note}"))
    return made


def feelings(course: Course) -> list[Picture]:
    """Chart pain and fatigue, before and after each visit."""
    made = []
    for name in ("pain", "fatigue"):
        series = {
            _("Before"): [each.visit.before.get(name) for each in course.visits],
            _("After"): [each.visit.after.get(name) for each in course.visits],
        }
        if given := {k: v for k, v in series.items() if any(x is not None for x in v)}:
            made.append(_lines(course, _(BEFORE[name]), given, limits=(-0.4, 10.4)))
    return made


def calibration(course: Course, movements: Movements) -> list[Picture]:
    verdicts = [visit.verdict(movements) or {} for visit in course.visits]

    def column(name: str) -> list[float | None]:
        return [None if each.get("suspect") else each.get(name) for each in verdicts]

    return [
        _lines(
            course,
            _("Calibration accuracy"),
            {_("Accuracy"): column("accuracy")},
            against={_("Level to beat"): column("chance")},
            limits=(0.25, 1.03),
            tick=percent,
            doubted=[bool(each.get("suspect")) for each in verdicts],
        )
    ]


def _lines(
    course: Course,
    title: str,
    series: Series,
    *,
    against: Series | None = None,
    limits: tuple[float, float | None] = (0, None),
    tick: Callable[[float], str] = as_given,
    doubted: Sequence[bool] = (),
) -> Picture:
    """Draw up to two `series` as lines and `against` as dashes, and shade the `doubted` visits."""
    axes, numbers = _axes(course, tick), [visit.number for visit in course.visits]
    for at in compress(numbers, doubted):
        axes.axvspan(at - 0.5, at + 0.5, color="#fdefcd", linewidth=0, zorder=0)
    for (label, values), (colour, marker) in zip(series.items(), _SOLID, strict=False):
        axes.plot(*_known(numbers, values), marker=marker, color=colour, ms=4, lw=1.4, label=label)
    for label, values in (against or {}).items():
        axes.plot(*_known(numbers, values), "x--", color=MUTED, ms=4, lw=0.9, label=label)
    axes.set_ylim(limits[0], limits[1] or max(1.0, axes.get_ylim()[1] * 1.1))
    shaded = _("Shaded visits are left out: their result may not come from imagery.")
    return _picture(axes, title, shaded if any(doubted) else "")


def _known(numbers: Sequence[int], values: Sequence[float | None]) -> list[list[float]]:
    pairs = [(n, value) for n, value in zip(numbers, values, strict=True) if value is not None]
    return [[pair[0] for pair in pairs], [pair[1] for pair in pairs]]


def _gaps(values: Sequence[float | None]) -> list[float]:
    return [math.nan if value is None else value for value in values]


def _axes(course: Course, tick: Callable[[float], str] = as_given) -> Axes:
    axes = Figure((pictures.PAGE_IN / 2, 1.85)).add_axes((0.13, 0.2, 0.85, 0.66))
    axes.tick_params(labelsize=FONT_PT, colors=MUTED, length=2)
    for side, spine in axes.spines.items():
        spine.set_visible(side == "bottom")
        spine.set_color(MUTED)
    axes.set_xlim(course.visits[0].number - 0.6, course.visits[-1].number + 0.6)
    axes.set_xlabel(_("Visit"), fontsize=FONT_PT, color=MUTED, labelpad=1)
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _at: tick(round(value, 6) or 0)))
    axes.grid(axis="y", color=LINE, linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def _picture(axes: Axes, title: str, caption: str = "") -> Picture:
    if labels := axes.get_legend_handles_labels()[1]:
        axes.legend(
            loc="lower right",
            bbox_to_anchor=(1.02, 0.97),
            ncols=len(labels),
            fontsize=FONT_PT - (2 if len(labels) > 3 else 0),
            frameon=False,
            columnspacing=0.8,
            handlelength=1.6,
            handletextpad=0.4,
        )
    assert isinstance(axes.figure, Figure)
    return Picture(title, pictures.encoded(axes.figure, _DPI), caption)
