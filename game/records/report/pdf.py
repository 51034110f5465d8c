"""Lays a report out as a PDF on A4, with ReportLab."""

import base64
import io
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from reportlab import platypus, rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer

from bci.language import _
from game.records.report import pdf_text
from game.records.report.parts import ACCENT, INK, LINE, MUTED, Picture, Report, Section, Table
from game.records.report.pdf_text import BOLD, FONT, style, text

_MARGIN = 42.0
_WIDTH, _HEIGHT = A4[0] - 2 * _MARGIN, A4[1] - 2 * _MARGIN - 8
_CELL_PAD = 5.0
_SHORT_ROWS = 12
_WARNING = ("#5c3a00", "#fdefcd")
_LOCK = threading.Lock()
"""ReportLab's fonts are shared by the whole process."""

_KIND, _TITLE = style(10.5, ACCENT, bold=True), style(20, bold=True)
_HEADING = style(13.5, ACCENT, bold=True, spaceBefore=12)
_ANSWER = style(11.5, ACCENT, bold=True, spaceBefore=8, keepWithNext=True)
_SUBHEADING = style(10, bold=True, spaceBefore=6, spaceAfter=2)
_BODY, _NOTE = style(10, spaceBefore=4), style(8.8, spaceBefore=3)
_CAPTION = style(8.5, MUTED, spaceBefore=3)
_CELL_PT = 9.0


def render(report: Report) -> bytes:
    with _LOCK:
        pdf_text.load_fonts()
        # Pictures as bytes: writing them as ASCII takes longer than all the rest.
        rl_config.useA85 = 0
        data = io.BytesIO()
        title = f"{report.title} · {report.kind}"
        frame = platypus.Frame(_MARGIN, _MARGIN + 8, _WIDTH, _HEIGHT, 0, 0, 0, 0)
        document = platypus.BaseDocTemplate(
            data,
            pagesize=A4,
            pageTemplates=[platypus.PageTemplate(frames=[frame])],
            title=title.encode(errors="replace").decode(),
            author="Intenta",
            creator="Intenta",
            subject=report.kind,
            lang=report.language,
            initialFontName=FONT,
        )
        running = f"{report.patient_id} · {report.kind}"
        document.build(_story(report), canvasmaker=partial(_NumberedPages, running))
        return data.getvalue()


def _story(report: Report) -> list[Flowable]:
    footer = [Spacer(0, 8), text(report.footer, _CAPTION)]
    if not report.sections:
        return [_Shrunk(lambda: [*_first_page(report), *_to_sign(report), *footer])]
    *others, last = report.sections
    middle = (part for each in others for part in _section(each))
    return [*_first_page(report), *middle, *_section(last, ending=footer)]


def _first_page(report: Report) -> Iterator[Flowable]:
    yield text(f"Intenta · {report.kind}", _KIND)
    yield text(report.title, _TITLE)
    yield text(" · ".join(report.facts), style(10, MUTED, spaceBefore=2, spaceAfter=8))
    if report.warnings:
        ink, fill = _WARNING
        bold = style(10, ink, bold=True)
        yield _box([[text(warning, bold)] for warning in report.warnings], [_WIDTH], fill, 2)
    yield from _outcomes_beside_goals(report)
    for answer in report.opening:
        yield text(answer.heading, _ANSWER)
        yield from _table(answer.table) if answer.table else ()
        yield from (text(paragraph, _BODY) for paragraph in answer.paragraphs)


def _outcomes_beside_goals(report: Report) -> Iterator[Flowable]:
    label, large = style(10, ACCENT, bold=True, spaceBefore=5), style(20, bold=True)
    scores = [
        [text(each.title, label), text(each.value, large), text(each.detail, style(8.5, MUTED))]
        for each in report.outcomes
    ]
    columns = min(len(scores), 2)
    cells = [[part for each in scores[at::columns] for part in each] for at in range(columns)]
    widths = [(0.33 * _WIDTH if report.goals else _WIDTH / columns) for _cell in cells]
    if goals := report.goals:
        cells.append(
            [text(goals.heading, label), *(text(each, _BODY) for each in goals.paragraphs)]
        )
        widths.append(_WIDTH - sum(widths))
    if cells:
        yield _box([cells], widths, "#dcefec", 4)


def _to_sign(report: Report) -> Iterator[Flowable]:
    if report.remarks:
        yield text(report.remarks, _ANSWER)
        for _line in range(3):
            yield platypus.HRFlowable(width="100%", thickness=0.4, color=LINE, spaceBefore=20)
    if report.signature:
        rule = platypus.HRFlowable(width="92%", thickness=0.6, color=INK, hAlign="LEFT")
        cells = [[rule, text(caption, _CAPTION)] for caption in report.signature]
        widths = [_WIDTH / len(cells)] * len(cells)
        yield platypus.Table([cells], _shares(widths), style=_padding(0, 0), spaceBefore=44)


def _box(rows: list[list[Any]], widths: list[float], fill: str, gap: float) -> Flowable:
    commands = [
        ("BACKGROUND", (0, 0), (-1, -1), fill),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *_padding(9, gap),
        ("TOPPADDING", (0, 0), (-1, 0), 6),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 7),
    ]
    return platypus.Table(
        rows, _shares(widths), style=commands, cornerRadii=[6] * 4, spaceAfter=5, splitInRow=1
    )


def _shares(widths: Sequence[float]) -> list[str]:
    """Return widths as percentages, since a page that is shrunk to fit is laid out wider first."""
    return [f"{100 * width / _WIDTH:.3f}%" for width in widths]


def _padding(across: float, down: float) -> list[tuple[object, ...]]:
    sides = {"LEFT": across, "RIGHT": across, "TOP": down, "BOTTOM": down}
    return [(f"{side}PADDING", (0, 0), (-1, -1), size) for side, size in sides.items()]


def _section(section: Section, ending: Sequence[Flowable] = ()) -> Iterator[Flowable]:
    """Keep the heading with the first part and `ending` with the last. Small pictures pair up."""
    title = section.title + (f"  ({section.mark})" if section.mark else "")
    rule = platypus.HRFlowable(width="100%", thickness=1.2, color=ACCENT, spaceAfter=2)
    waiting: list[Flowable] = [text(title, _HEADING), rule]
    parts = list(section.parts)
    while parts:
        part = parts.pop(0)
        if isinstance(part, Table):
            made = _table(part)
        elif isinstance(part, str):
            made = [text(part, _NOTE if section.small else _BODY)]
        elif part.wide:
            made = _picture(part, _WIDTH)
        else:
            beside = parts[0] if parts else None
            pair = [part, beside] if isinstance(beside, Picture) and not beside.wide else [part]
            del parts[: len(pair) - 1]
            cells = [_picture(each, _WIDTH / 2 - 4) for each in pair] + [[]] * (2 - len(pair))
            commands = [("VALIGN", (0, 0), (-1, -1), "TOP"), *_padding(0, 3)]
            made = [platypus.Table([cells], [_WIDTH / 2] * 2, style=commands)]
        if not parts:
            made += ending
        if waiting and parts and isinstance(part, str) and not isinstance(parts[0], str):
            waiting += made
            continue
        if isinstance(part, Table) and _is_long(part):
            yield from (CondPageBreak(110), *waiting, *made)
        else:
            yield KeepTogether([*waiting, *made])
        waiting = []


def _is_long(table: Table) -> bool:
    return len(table.rows) > _SHORT_ROWS or sum(len(c) for row in table.rows for c in row) > 1500


def _picture(picture: Picture, width: float) -> list[Flowable]:
    image = platypus.Image(io.BytesIO(base64.b64decode(picture.png)), mask=None)
    image.drawWidth, image.drawHeight = width, width * image.imageHeight / image.imageWidth
    return [text(picture.title, _SUBHEADING), image, text(picture.caption, _CAPTION)]


def _table(table: Table) -> list[Flowable]:
    def cells(typed: Sequence[str], colour: str, *, bold: bool) -> list[Any]:
        return [
            text(cell, style(_CELL_PT, colour, bold=bold, alignment=2 if side == "r" else 0))
            for cell, side in zip(typed, table.align, strict=True)
        ]

    rows = [cells(table.heads, MUTED, bold=True), *(cells(r, INK, bold=False) for r in table.rows)]
    for row, typed in zip(rows[1:], table.rows, strict=True) if table.captioned else ():
        name, _newline, caption = typed[0].partition("\n")
        row[0] = [text(name, style(_CELL_PT, bold=True)), text(caption, style(8, MUTED))]
    commands = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, LINE),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, MUTED),
        *_padding(_CELL_PAD, 1.8),
    ]
    # Only a note can be taller than a page, and it must then be split inside its row.
    tall = any(len(cell) > 1000 or cell.count("\n") > 20 for row in table.rows for cell in row)
    body = platypus.Table(
        rows,
        _shares(_widths(table)),
        style=commands,
        repeatRows=1,
        spaceBefore=3,
        splitInRow=int(tall),
    )
    title = [text(table.title, _SUBHEADING)] if table.title else []
    return [*title, body, text(table.caption, _CAPTION)]


def _widths(table: Table) -> list[float]:
    """Give each column its longest word, and share the rest out by what more each could use."""

    def width(cell: str, font: str) -> float:
        lines = cell[:200].split("\n")
        return max(pdf_text.width(line, font, _CELL_PT) for line in lines) + 2 * _CELL_PAD + 1

    least, most, cells = [], [], []
    for head, *column in zip(table.heads, *table.rows, strict=True):
        texts = [(head, BOLD), *((cell, FONT) for cell in column)]
        longest = max(width(word, font) for cell, font in texts for word in cell.split(" "))
        least.append(min(longest, _WIDTH / 5))
        most.append(max(width(cell, font) for cell, font in texts))
        cells.append(max(least[-1], *(width(cell, FONT) for cell in column)))
    if sum(most) > _WIDTH:
        most = cells  # a heading wraps once, where a column's cells would wrap in every row
    if (spare := _WIDTH - sum(most)) >= 0:
        if table.align.endswith("l"):
            each_gets = min(14.0, spare / len(most))
            most = [each + each_gets for each in most[:-1]]
            return [*most, _WIDTH - sum(most)]
        return [each + spare / len(most) for each in most]
    if sum(least) >= _WIDTH:
        return [each * _WIDTH / sum(least) for each in least]
    # The root lets short columns keep to one line beside a long note.
    wants = [(high - low) ** 0.5 for low, high in zip(least, most, strict=True)]
    spare = _WIDTH - sum(least)
    return [low + spare * want / sum(wants) for low, want in zip(least, wants, strict=True)]


class _Shrunk(Flowable):  # type: ignore[misc]
    """Fits one page, scaled down if need be.

    ReportLab's KeepInFrame would keep the tables' first layout, and cut one that was too tall.
    """

    def __init__(self, make: Callable[[], list[Flowable]]) -> None:
        super().__init__()
        self._make, self._scale = make, 1.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        while True:
            wider = width / self._scale
            self._page = platypus.Table([[self._make()]], [wider], style=_padding(0, 0))
            if (needed := self._page.wrapOn(self.canv, wider, 1e6)[1] * self._scale) <= height:
                return width, needed
            self._scale *= min(0.98, (height / needed) ** 0.5)

    def draw(self) -> None:
        self.canv.scale(self._scale, self._scale)
        self._page.drawOn(self.canv, 0, 0)


class _NumberedPages(Canvas):  # type: ignore[misc]
    """Holds the pages back until their number is known, to put it in each one's footer."""

    def __init__(self, running: str, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._running = running
        self._held: list[dict[str, Any]] = []

    def showPage(self) -> None:
        self._held.append(dict(vars(self)))
        self._startPage()

    def save(self) -> None:
        for number, page in enumerate(self._held, 1):
            self.__dict__.update(page)
            count = _("Page {number} of {pages}").format(number=number, pages=len(self._held))
            footer = text(f"{self._running} · {count}", style(8.5, MUTED, alignment=2))
            footer.wrap(_WIDTH, _MARGIN)
            footer.drawOn(self, _MARGIN, _MARGIN - 16)
            super().showPage()
        super().save()
