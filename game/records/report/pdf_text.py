"""Text for the PDF, set as it was typed and in any script."""

import re
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from PIL import Image
from reportlab.lib.colors import toColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, Paragraph

from game import lettering
from game.records.report.parts import INK

FONT, BOLD = "SourceSansPro-Regular", "SourceSansPro-Bold"
_PIXELS_PER_PT = 6


def style(size: float, colour: str = INK, *, bold: bool = False, **more: Any) -> ParagraphStyle:
    font = BOLD if bold else FONT
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=1.28 * size, textColor=colour, **more
    )


@cache
def load_fonts() -> None:
    package = find_spec("font_source_sans_pro")
    assert package
    for name in (FONT, BOLD):
        path = next(Path(package.origin or "").parent.rglob(f"{name}.ttf"))
        pdfmetrics.registerFont(TTFont(name, path))


def text(typed: str, style: ParagraphStyle) -> Flowable:
    """Return a paragraph of `typed`, with no markup taken from it."""
    lines = [_runs(line) for line in _printable(typed).split("\n")]
    if any(run.font for line in lines for run in line):
        return _Lettered(_printable(typed).split("\n"), style)
    spelled = ("".join(run.text for run in line) for line in lines)
    return Paragraph("<br/>".join(map(escape, spelled)), style)


def width(line: str, font: str, size: float) -> float:
    return sum(_run_width(run, font, size) for run in _runs(_printable(line)))


def _printable(typed: str) -> str:
    """Blank what cannot be printed, but for the joiners that some scripts spell with."""
    return "".join(c if c.isprintable() or c in "\n\u00a0\u200c\u200d" else " " for c in typed)


def _runs(line: str) -> list[lettering.Run]:
    known = pdfmetrics.getFont(FONT).face.charToGlyph
    return lettering.runs(line, lambda letter: ord(letter) in known)


def _run_width(run: lettering.Run, font: str, size: float) -> float:
    if run.font:
        return lettering.width_em(run) * size
    return float(pdfmetrics.stringWidth(run.text, font, size))


class _Lettered(Flowable):  # type: ignore[misc]
    """A paragraph with letters that ReportLab can neither shape nor embed, drawn as pictures."""

    def __init__(self, paragraphs: list[str], style: ParagraphStyle) -> None:
        super().__init__()
        self.style = style
        self._paragraphs = self._lines = paragraphs

    def wrap(self, room: float, _height: float) -> tuple[float, float]:
        def fits(line: str) -> bool:
            return width(line, self.style.fontName, self.style.fontSize) <= room

        self._lines = [line for each in self._paragraphs for line in _broken(each, fits)]
        self.width, self.height = room, len(self._lines) * self.style.leading
        return self.width, self.height

    def split(self, room: float, height: float) -> list[Flowable]:
        self.wrap(room, height)
        count = int(height // self.style.leading)
        parts = filter(None, [self._lines[:count], self._lines[count:]]) if count > 0 else ()
        return [_Lettered(lines, self.style) for lines in parts]

    def draw(self) -> None:
        font, size = self.style.fontName, self.style.fontSize
        self.canv.setFillColor(self.style.textColor)
        self.canv.setFont(font, size)
        for at, line in enumerate(self._lines):
            x = self.width - width(line, font, size) if self.style.alignment else 0.0
            y = self.height - size - at * self.style.leading
            for run in _runs(line):
                if run.font:
                    self._draw_picture(run, x, y)
                else:
                    self.canv.drawString(x, y, run.text)
                x += _run_width(run, font, size)

    def _draw_picture(self, run: lettering.Run, x: float, y: float) -> None:
        coverage, left_px, below_px = lettering.ink(run, self.style.fontSize * _PIXELS_PER_PT)
        picture = Image.new("RGB", coverage.shape[::-1], toColor(self.style.textColor).bitmap_rgb())
        picture.putalpha(Image.fromarray(coverage))
        place = (left_px, -below_px, *picture.size)
        left, bottom, across, up = (each / _PIXELS_PER_PT for each in place)
        self.canv.drawImage(ImageReader(picture), x + left, y + bottom, across, up, mask="auto")
        # An unseen mark carries the letters, so that they can be searched for and copied.
        self.canv.addLiteral(
            f"/Span <</ActualText <FEFF{run.text.encode('utf-16-be').hex()}>>> BDC"
        )
        self.canv.saveState()
        self.canv.drawString(x, y, "_" * max(1, int(2 * lettering.width_em(run))), mode=3)
        self.canv.restoreState()
        self.canv.addLiteral("EMC")


def _broken(paragraph: str, fits: Callable[[str], bool]) -> list[str]:
    """Break at spaces, and inside a word that is longer than a line, as Chinese and Thai may be."""
    lines = [""]
    for word in re.findall(r"[^ ]+ *", paragraph):
        for piece in [word] if len(word) < 200 and fits(word.rstrip()) else word:
            if lines[-1] and not fits((lines[-1] + piece).rstrip()):
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]
