"""Pictures of the motor rhythms: in time and frequency, and over the scalp."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from bci.analysis import erd
from bci.language import _
from bci.signal.channels import flat_position, nearest
from game.records.progress.figures import Movements
from game.records.progress.formatting import number
from game.records.progress.labels import class_title
from game.records.report import pictures
from game.records.report.parts import INK, MUTED, Picture
from game.records.report.pictures import FONT_PT
from game.records.report.rhythms import MOST_VISITS, Rhythms

_LIMIT_PERCENT = 80
_COLOURS = ScalarMappable(Normalize(-_LIMIT_PERCENT, _LIMIT_PERCENT), "RdBu_r")
_DPI = 150


def draw(task: Movements, rhythms: Rhythms) -> list[Picture]:
    shown = rhythms.imagined or rhythms.executed
    visit = max(shown)
    title = (
        _("Real movement, visit {number}")
        if not rhythms.imagined
        else _("Trying to move, visit {number}")
        if visit in rhythms.attempted
        else _("Imagery, visit {number}")
    )
    made = [_time_frequency(task, shown[visit], title.format(number=visit))]
    columns = {_("Visit {number}").format(number=n): shown[n] for n in sorted(shown)}
    caption = _("The change in 8-13 Hz during the trial. The nose is up, and left is left.")
    made.append(_heads(task, columns, _("Over the scalp"), caption))
    if rhythms.imagined and rhythms.executed and visit not in rhythms.attempted:
        made.append(_executed_beside_imagined(task, rhythms))
    return [picture for picture in made if picture]


def _time_frequency(task: Movements, result: erd.Erd, title: str) -> Picture | None:
    names = [name for name in task if name in result.trials]
    near = (nearest(target, result.channels) for target in ("C3", "Cz", "C4"))
    channels = list(dict.fromkeys(filter(None, near))) or list(result.channels[:3])
    if not names:
        return None
    figure, grid = _grid(len(names), len(channels), 1.25, below_in=0.4, left=0.09)
    extent = (*result.times_s[[0, -1]], *result.freqs_hz[[0, -1]])
    for row, name in zip(grid, names, strict=True):
        for axes, channel in zip(row, channels, strict=True):
            image = result.time_frequency(name, channel)
            _show(axes, image, extent=extent, origin="lower", aspect="auto")
            axes.axvline(0, color=INK, linewidth=0.7)
            axes.tick_params(labelsize=FONT_PT - 1, colors=MUTED, length=2)
            axes.set_xticks(range(int(result.times_s[-1] + 0.01) + 1))
            axes.label_outer()
            if row is grid[0]:
                axes.set_title(channel, fontsize=FONT_PT + 1, pad=3, parse_math=False)
        row[0].set_ylabel(f"{class_title(name)}\nHz", fontsize=FONT_PT)
    for axes in grid[-1]:
        axes.set_xlabel(_("Seconds from the cue"), fontsize=FONT_PT, color=MUTED, labelpad=1)
    caption = _("Blue is less power than in the second before the cue (ERD), and red more (ERS).")
    return Picture(title, pictures.encoded(figure, _DPI), caption, wide=True)


def _heads(
    task: Movements, columns: Mapping[str, erd.Erd], title: str, caption: str
) -> Picture | None:
    if not any(flat_position(name) for result in columns.values() for name in result.channels):
        return None
    wide = len(columns) > 2
    share = 1.0 if wide else 0.5
    figure, grid = _grid(
        len(task), MOST_VISITS if wide else 2, 1.0, below_in=0.05, left=0.04 / share, share=share
    )
    for row, name in zip(grid, task, strict=True):
        for axes in row:
            axes.set_axis_off()
        for axes, (heading, result) in zip(row, columns.items(), strict=False):
            if name in result.trials:
                _head(axes, result.change(name))
            if row is grid[0]:
                axes.set_title(heading, fontsize=FONT_PT, pad=2)
        beside = {"rotation": 90, "va": "center", "ha": "right", "transform": row[0].transAxes}
        row[0].text(-0.04, 0.5, class_title(name), fontsize=FONT_PT, fontdict=beside)
    return Picture(title, pictures.encoded(figure, _DPI), caption, wide=wide)


def _head(axes: Axes, change: erd.Change) -> None:
    _show(axes, erd.scalp_map(change.channels, change.percent), extent=(-1, 1, -1, 1))
    axes.add_patch(Circle((0, 0), 1, fill=False, color=INK, linewidth=0.7))
    axes.plot([-0.14, 0, 0.14], [0.99, 1.14, 0.99], color=INK, linewidth=0.7)
    if places := [place for name in change.channels if (place := flat_position(name))]:
        axes.plot(*zip(*places, strict=True), ".", color=INK, markersize=1.5)
    axes.set(xlim=(-1.1, 1.1), ylim=(-1.05, 1.17))


def _executed_beside_imagined(task: Movements, rhythms: Rhythms) -> Picture | None:
    made, imagined = max(rhythms.executed), max(rhythms.imagined)
    first, second = rhythms.executed[made], rhythms.imagined[imagined]
    text = _("Real movement in visit {made}, and imagery in visit {imagined}.")
    sentences = [text.format(made=made, imagined=imagined)]
    shared = len(set(first.channels) & set(second.channels)) >= 3
    for name in (n for n in task if shared and n in first.trials and n in second.trials):
        if (alike := erd.compare(first, second, name).similarity) is not None:
            text = _("{name}: the two patterns correlate at {value}.")
            sentences.append(text.format(name=class_title(name), value=number(alike, 2)))
    columns = {_("Executed"): first, _("Imagined"): second}
    return _heads(task, columns, _("Executed against imagined"), " ".join(sentences))


def _grid(
    rows: int, columns: int, row_in: float, *, below_in: float, left: float, share: float = 1.0
) -> tuple[Figure, list[list[Axes]]]:
    """Return a figure that takes `share` of the page's width, with its colour bar and its axes."""
    height_in = rows * row_in + below_in + 0.22
    figure = Figure((share * pictures.PAGE_IN, height_in))
    bottom, top = below_in / height_in, 1 - 0.22 / height_in
    edges = {"left": left, "right": 1 - 0.11 / share, "bottom": bottom, "top": top}
    spacing = edges | {"wspace": 0.09, "hspace": 0.1}
    grid = figure.subplots(rows, columns, squeeze=False, gridspec_kw=spacing)
    bar = figure.colorbar(
        _COLOURS,
        figure.add_axes((1 - 0.09 / share, bottom + 0.03, 0.015 / share, top - bottom - 0.03)),
    )
    bar.ax.tick_params(labelsize=FONT_PT - 1, colors=MUTED, length=2)
    bar.set_label("ERD / ERS %", fontsize=FONT_PT - 1, color=MUTED, labelpad=1)
    return figure, grid.tolist()


def _show(axes: Axes, image: np.ndarray, **placing: object) -> None:
    axes.imshow(image, cmap=_COLOURS.cmap, norm=_COLOURS.norm, interpolation="bilinear", **placing)  # type: ignore[arg-type]
