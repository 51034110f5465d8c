"""Makes the picture that a patient takes home: their worlds and finds on one sheet of A4."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import font_source_sans_pro
from PIL import Image, ImageDraw, ImageFont, ImageOps

from bci.language import _
from game.records.storage import folder
from game.screens.worlds.pictures import find_picture
from game.therapy.worlds import Growth, World

_DOTS_PER_INCH = 200
_WIDTH, _HEIGHT, _MARGIN, _GAP, _HEAD = 2339, 1654, 110, 30, 150
_FINDS_IN_A_ROW = 12
_INK = "#18292e"

Box = tuple[int, int, int, int]
"""The left edge, the top, the width and the height, in dots."""


@dataclass(frozen=True)
class View:
    """One world as the patient left it."""

    world: World
    growth: Growth
    picture: Image.Image


def page(views: Sequence[View], day: date) -> Image.Image:
    """Return the sheet. The fullest world is largest. It names nobody, since it hangs on a wall."""
    sheet = Image.new("RGB", (_WIDTH, _HEIGHT), "white")
    draw = ImageDraw.Draw(sheet)
    draw.text((_MARGIN, _MARGIN + 90), _("The worlds I built"), _INK, _font(104), anchor="ls")
    draw.text((_WIDTH - _MARGIN, _MARGIN + 90), day.isoformat(), _INK, _font(44), anchor="rs")
    width = _WIDTH - 2 * _MARGIN
    step = (width + _GAP // 2) // _FINDS_IN_A_ROW
    small = step - _GAP // 2, (step - _GAP // 2) * 3 // 4
    finds_top = _HEIGHT - _MARGIN - 2 * small[1] - _GAP // 2
    area = _MARGIN, _MARGIN + _HEAD, width, finds_top - _GAP - _MARGIN - _HEAD
    fullest = sorted(views, key=lambda view: -len(view.world.found(view.growth)))
    for view, box in zip(fullest, _boxes(area, len(views)), strict=True):
        _paste(sheet, view.picture, box)
    found = [(v.world, find) for v in views for find in v.world.found(v.growth)]
    shown = min(len(found), 2 * _FINDS_IN_A_ROW)
    for place in range(shown):
        row, column = divmod(place, _FINDS_IN_A_ROW)
        with Image.open(find_picture(*found[place * len(found) // shown])) as picture:
            left = _MARGIN + column * step
            _paste(sheet, picture, (left, finds_top + row * (small[1] + _GAP // 2), *small))
    return sheet


def save(sheet: Image.Image, path: Path) -> Path:
    """Write the sheet as a PDF of its true size."""
    with folder.writing_to(path.parent):
        path.parent.mkdir(parents=True, exist_ok=True)
        with folder.whole_file(path) as partial:
            sheet.save(partial, "PDF", resolution=_DOTS_PER_INCH, quality=92)
    return path


def _boxes(area: Box, count: int) -> list[Box]:
    """Return one large place, and the others one above another beside it."""
    left, top, width, height = area
    if count < 2:
        return [area][:count]
    large = width * 2 // 3 if count > 2 else (width - _GAP) // 2
    each = (height + _GAP) // (count - 1)
    beside = [
        (left + large + _GAP, top + place * each, width - large - _GAP, each - _GAP)
        for place in range(count - 1)
    ]
    return [(left, top, large, height), *beside]


def _paste(sheet: Image.Image, picture: Image.Image, box: Box) -> None:
    size = box[2], box[3]
    mask = Image.new("L", size)
    ImageDraw.Draw(mask).rounded_rectangle((0, 0, *size), min(28, size[1] // 10), 255)
    sheet.paste(ImageOps.fit(picture, size), box[:2], mask)


def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_source_sans_pro.font_files_ttf["SourceSansProSemibold"], size)
