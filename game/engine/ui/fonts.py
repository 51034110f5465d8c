"""Source Sans at the window's exact pixel size, and the measuring and wrapping of text.

Letters that it lacks are drawn by `game.lettering`.
"""

import re
import unicodedata
from pathlib import Path

import font_source_sans_pro
import numpy as np
import panda3d.core as p3d

from game import lettering
from game.engine.drawing import unreadable
from game.engine.theme import Color, TextStyle

ELLIPSIS = "…"
_FILES = {False: "SourceSansPro", True: "SourceSansProSemibold"}
# Panda3D reads the first few control characters as mark-up. Lone surrogates come from file names.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_MOST_WIDTHS = 20_000


def plain(text: str) -> str:
    """Return `text` without the characters that Panda3D would read as mark-up or refuse."""
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n")))


def load_font(*, bold: bool, pixels: int) -> p3d.DynamicTextFont:
    path = font_source_sans_pro.font_files_ttf[_FILES[bold]]
    font = p3d.DynamicTextFont(p3d.Filename.from_os_specific(path))
    if not font.is_valid():
        raise unreadable(Path(path))
    font.set_pixels_per_unit(pixels)
    # Drawn larger and reduced, so that hinting does not space small letters unevenly.
    font.set_scale_factor(4 if pixels < 40 else 2)
    font.set_native_antialias(True)
    font.set_page_size(*(2 * [256 if pixels < 32 else 512 if pixels < 80 else 1024]))
    font.set_minfilter(p3d.SamplerState.FT_linear)
    font.set_magfilter(p3d.SamplerState.FT_linear)
    return font


def _picture(run: lettering.Run, pixels: int, color: Color) -> p3d.PandaNode:
    """Return a run in a system font as a textured card, in pixels from its baseline's left end."""
    coverage, left_px, below_px = lettering.ink(run, pixels)
    height, width = coverage.shape
    texture = p3d.Texture("lettering")
    texture.set_auto_texture_scale(p3d.ATS_none)
    texture.setup_2d_texture(width, height, p3d.Texture.T_unsigned_byte, p3d.Texture.F_rgba)
    texture.set_ram_image(np.dstack([*[np.full_like(coverage, 255)] * 3, coverage[::-1]]).tobytes())
    texture.set_wrap_u(p3d.SamplerState.WM_clamp)
    texture.set_wrap_v(p3d.SamplerState.WM_clamp)
    left, bottom = round(left_px), -round(below_px) - 1
    card = p3d.CardMaker("lettering")
    card.set_frame(left, left + width, bottom, bottom + height)
    picture = p3d.NodePath(card.generate())
    picture.set_texture(texture)
    picture.set_color(*color)
    return picture.node()


class Fonts:
    """Measures in design units what will be drawn at `scale` pixels to the unit."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._nodes: dict[TextStyle, p3d.TextNode] = {}
        self._widths: dict[tuple[str, TextStyle], float] = {}

    def width(self, line: str, style: TextStyle) -> float:
        if (known := self._widths.get((line, style))) is None:
            if len(self._widths) > _MOST_WIDTHS:
                self._widths.clear()
            ems = sum(self._width_em(run, style) for run in self._runs(line, style))
            known = ems * self._pixels(style) / self.scale
            self._widths[line, style] = known
        return known

    def wrap(self, text: str, style: TextStyle, width: float) -> list[str]:
        """Lines no wider than `width`. Each keeps the space that it broke at."""
        lines = []
        for paragraph in text.split("\n"):
            line = ""
            for word in re.findall(r"[^ ]+ *| +", paragraph):
                if line and not self._fits(line + word, style, width):
                    lines.append(line)
                    line = ""
                line += word
                while len(line.rstrip()) > 1 and not self._fits(line, style, width):
                    cut = max(1, self.fitting(line, style, width))
                    lines.append(line[:cut])
                    line = line[cut:]
            lines.append(line)
        return lines

    def shorten(self, line: str, style: TextStyle, width: float) -> str:
        if self._fits(line, style, width):
            return line
        room = width - self.width(ELLIPSIS, style)
        return line[: self.fitting(line, style, room)].rstrip() + ELLIPSIS

    def fitting(self, line: str, style: TextStyle, width: float) -> int:
        """How many of the first characters fit."""
        used = 0.0
        for count, character in enumerate(line):
            used += self.width(character, style)
            if used > width:
                return count
        return len(line)

    def generate(self, line: str, style: TextStyle, color: Color) -> p3d.PandaNode:
        """The line's geometry in pixels, from the left end of its baseline."""
        runs, pixels = self._runs(line, style), self._pixels(style)
        if len(runs) == 1 and not runs[0].font:
            return self._typeset(runs[0].text, style, color)
        whole, x = p3d.NodePath("line"), 0.0
        for run in runs:
            made = (
                _picture(run, pixels, color) if run.font else self._typeset(run.text, style, color)
            )
            place = whole.attach_new_node("run")
            place.set_x(round(x))
            place.attach_new_node(made)
            x += self._width_em(run, style) * pixels
        return whole.node()

    def _typeset(self, text: str, style: TextStyle, color: Color) -> p3d.PandaNode:
        node = self._node(style)
        node.set_text_color(*color)
        node.set_transform(p3d.LMatrix4.scale_mat(self._pixels(style)))
        node.set_wtext(text)
        return node.generate()

    def _runs(self, line: str, style: TextStyle) -> list[lettering.Run]:
        # Panda3D takes a character here, though its stubs say an integer.
        return lettering.runs(plain(line), self._node(style).has_exact_character)  # type: ignore[arg-type]

    def _width_em(self, run: lettering.Run, style: TextStyle) -> float:
        return lettering.width_em(run) if run.font else self._node(style).calc_width(run.text)

    def _fits(self, line: str, style: TextStyle, width: float) -> bool:
        return self.width(line.rstrip(), style) <= width + 0.5

    def _pixels(self, style: TextStyle) -> int:
        return max(4, round(style.size * self.scale))

    def _node(self, style: TextStyle) -> p3d.TextNode:
        if style not in self._nodes:
            self._nodes[style] = p3d.TextNode("text")
            self._nodes[style].set_font(load_font(bold=style.bold, pixels=self._pixels(style)))
        return self._nodes[style]
