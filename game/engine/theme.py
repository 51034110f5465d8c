"""Colours and type. Lengths are in design units: every window is at least 1280x720 of them."""

from dataclasses import dataclass
from typing import Literal

Color = tuple[float, float, float, float]
Tone = Literal["plain", "accent", "good", "warn", "bad"]

DESIGN_WIDTH, DESIGN_HEIGHT = 1280, 720


def rgb(code: str, alpha: float = 1.0) -> Color:
    """Return the colour that is written as `#rrggbb`."""
    red, green, blue = (int(code[i : i + 2], 16) / 255 for i in (1, 3, 5))
    return red, green, blue, alpha


def mix(first: Color, second: Color, share: float) -> Color:
    red, green, blue, alpha = (a + (b - a) * share for a, b in zip(first, second, strict=True))
    return red, green, blue, alpha


PAGE = rgb("#f5f2ea")
CARD = rgb("#ffffff")
WELL = rgb("#e9e5da")
INK = rgb("#18292e")
MUTED = rgb("#4c5d62")
LINE = rgb("#dcd7ca")
"""Decoration only. The edge of a control is `EDGE`."""
EDGE = rgb("#748386")
ACCENT = rgb("#0d6a6e")
ACCENT_SOFT = rgb("#dcefec")
GOOD = rgb("#1d6b37")
GOOD_SOFT = rgb("#e0f2e1")
WARN = rgb("#7f5000")
WARN_SOFT = rgb("#fdefcd")
BAD = rgb("#a82a22")
BAD_SOFT = rgb("#fce5e1")
GOLD = rgb("#f6b93b")
FOCUS = rgb("#b56f00")
SHADOW = rgb("#2b2410", 0.13)
GLASS = rgb("#13262b", 0.86)
"""Behind the HUD's text, which is `CARD`, `PALE` or `GOLD`."""
PALE = rgb("#cfdddd")
SCRIM = rgb("#0d1b1e", 0.58)

TONES: dict[Tone, tuple[Color, Color]] = {
    "plain": (MUTED, WELL),
    "accent": (ACCENT, ACCENT_SOFT),
    "good": (GOOD, GOOD_SOFT),
    "warn": (WARN, WARN_SOFT),
    "bad": (BAD, BAD_SOFT),
}
"""The strong and the soft colour of each tone. A tone always comes with words or an icon."""


@dataclass(frozen=True)
class TextStyle:
    size: float
    bold: bool = False

    @property
    def line_height(self) -> float:
        return round(self.size * 1.28)

    def times(self, factor: float) -> "TextStyle":
        """Return this style enlarged by `factor`, such as a patient's text size."""
        return TextStyle(round(self.size * factor), self.bold)


DISPLAY = TextStyle(64, bold=True)
TITLE = TextStyle(38, bold=True)
HEADING = TextStyle(28, bold=True)
LEAD = TextStyle(26)
BODY = TextStyle(23)
STRONG = TextStyle(23, bold=True)
SMALL = TextStyle(20)
SMALL_STRONG = TextStyle(20, bold=True)

CONTROL_HEIGHT = 54
RADIUS = 14
CARD_RADIUS = 20
GAP = 16
MARGIN = 44
