"""The countryside behind the home and the garden, painted for each time of day and season."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from tools.art.modelling import Array, Part, mix, noise, primitives, rgb, smoothstep, write_model

_WIDTH, _HEIGHT, _OVERSAMPLE = 2048, 512, 2
_HORIZON = 232
_RADIUS_M, _BOTTOM_M, _TOP_M = 14.0, -4.8, 6.2


@dataclass(frozen=True)
class Sky:
    zenith: str
    horizon: str
    cloud: str
    land_light: tuple[float, float, float]
    leaves: tuple[str, str] = ("#3c7a52", "#9ccb68")
    blossom: tuple[str, str] = ("#d98aa4", "#ffe3ea")
    """Like `leaves`, the colours in shade and in light."""
    cover: tuple[str, float] = ("#ffffff", 0.0)
    """A colour that lies on the fields, and how fully."""
    moon: bool = False


SKIES = {
    "morning": Sky("#7fbbe6", "#eef3e4", "#ffffff", (1.0, 1.0, 0.98)),
    "noon": Sky("#559fe0", "#cfe9f5", "#ffffff", (0.98, 1.03, 1.0)),
    "evening": Sky("#86a6d6", "#ffd9a0", "#fff0d6", (1.08, 0.93, 0.76)),
    "dusk": Sky("#4a569c", "#f7ad8c", "#eab0b4", (0.62, 0.58, 0.72)),
    "night": Sky("#0f1a45", "#3a4f8c", "#4a5a92", (0.24, 0.31, 0.52), moon=True),
    "autumn": Sky(
        "#7fb0dc", "#f5ead0", "#ffffff", (1.0, 0.98, 0.92),
        ("#a8502a", "#f5b942"), ("#9c2f2a", "#f07a3c"), ("#d9b85c", 0.6),
    ),
    "winter": Sky(
        "#93b2d6", "#e6ecf3", "#ffffff", (1.0, 1.0, 1.0),
        ("#4f6f6c", "#ffffff"), ("#8a8f9c", "#ffffff"), ("#f1f5fc", 0.93),
    ),
}  # fmt: skip


def build() -> None:
    for name, sky in SKIES.items():
        write_model(f"view_{name}", {"view": _backdrop(sky)})


def _backdrop(sky: Sky) -> Part:
    """Return a drum round the origin. Its half toward -Y mirrors the picture toward +Y.

    The picture's top row of pixels stretches on upward.
    """
    angles = np.radians(np.linspace(-180, 180, 41))
    angle, height = np.meshgrid(angles, (_BOTTOM_M, _TOP_M, 400))
    points = np.stack([np.sin(angle) * _RADIUS_M, np.cos(angle) * _RADIUS_M, height], axis=-1)
    across = np.arcsin(np.sin(angle)).ravel() / np.pi + 0.5
    uvs = np.column_stack([across, (height.ravel() - _BOTTOM_M) / (_TOP_M - _BOTTOM_M)])
    return Part(replace(primitives.sheet(points), uvs=uvs), picture=_Painter(sky).paint())


class _Painter:
    """Lays the landscape down from the back to the front. Sizes are in pixels."""

    def __init__(self, sky: Sky) -> None:
        self._sky, self._random = sky, np.random.default_rng(11)
        heights = np.arange(_HEIGHT * _OVERSAMPLE) / _OVERSAMPLE
        column = mix(sky.zenith, sky.horizon, smoothstep(40, _HORIZON + 25, heights))
        strip = Image.fromarray(np.round(column[:, None] * 255).astype(np.uint8))
        self._image = strip.resize((_WIDTH * _OVERSAMPLE, _HEIGHT * _OVERSAMPLE))
        self._pen = ImageDraw.Draw(self._image, "RGBA")

    def paint(self) -> Array:
        if self._sky.moon:
            for x, y in self._random.uniform((0, 10), (_WIDTH, _HORIZON), (420, 2)):
                self._blob(x, y, (0.8, 0.8), rgb("#fff6dc"))
            for radius, alpha in ((20, 25), (15, 35), (10, 255)):
                self._blob(_WIDTH / 2 + 70, 150, (radius, radius), rgb("#fff6dc"), alpha)
        for x in range(40, _WIDTH, 150):
            self._cloud(x + self._random.uniform(-40, 40), self._random.uniform(70, 195))
        self._hills(_HORIZON - 4, 30, 210, "#6f9bbd", haze=0.5)
        self._hills(_HORIZON + 14, 18, 170, "#5f9c8a", haze=0.36)
        self._trees(self._hills(_HORIZON + 34, 15, 230, "#8dba6c", haze=0.22), 90, 6, haze=0.25)
        self._pond()
        self._trees(self._hills(_HORIZON + 76, 13, 300, "#a3c868", haze=0.08), 26, 15, haze=0.1)
        lawn = self._hills(_HORIZON + 112, 7, 400, "#88b95a", haze=0.0)
        for x, size in ((250, 50), (490, 44), (690, 38), (1340, 46), (1560, 40), (1830, 52)):
            self._tree(x, lawn[x] + 14, size, haze=0.0, blossom=x in (490, 1340))
        self._border(_HORIZON + 158)
        image = self._image.filter(ImageFilter.GaussianBlur(0.9)).reduce(_OVERSAMPLE)
        return np.asarray(image, np.float64) / 255

    def _lit(self, colour: str | Array, haze: float) -> Array:
        return mix(rgb(colour) * self._sky.land_light, self._sky.horizon, haze)

    def _blob(
        self, x: float, y: float, size: tuple[float, float], colour: Array, alpha: int = 255
    ) -> None:
        corners = [x - size[0], y - size[1], x + size[0], y + size[1]]
        self._pen.ellipse([edge * _OVERSAMPLE for edge in corners], (*_bytes(colour), alpha))

    def _cloud(self, x: float, y: float) -> None:
        width = self._random.uniform(25, 55)
        for along in self._random.uniform(-1, 1, 46):
            size = width * 0.3 * (1.15 - abs(along)) * self._random.uniform(0.5, 1.1)
            colour = rgb(self._sky.cloud)
            self._blob(x + along * width, y - size * 0.8, (size * 1.7, size), colour, 46)

    def _hills(self, top: float, swell: float, size: float, colour: str, *, haze: float) -> Array:
        xs = np.arange(_WIDTH + 1)
        ridge = top + swell * noise(np.outer(xs, (1, 0, 0)), size, seed=int(top), octaves=2)
        for depth in range(0, 48, 3):
            outline = [
                *zip(xs[::4], ridge[::4] + depth, strict=True),
                (_WIDTH, _HEIGHT),
                (0, _HEIGHT),
            ]
            shade = self._lit(mix(colour, *self._sky.cover) * (1.05 - depth / 330), haze)
            self._pen.polygon(
                [(x * _OVERSAMPLE, y * _OVERSAMPLE) for x, y in outline], _bytes(shade)
            )
        return ridge

    def _pond(self) -> None:
        water = mix(self._sky.zenith, self._sky.horizon, 0.45)
        for x, y, width in ((900, 66, 170), (1010, 72, 150), (420, 68, 110)):
            self._blob(x, _HORIZON + y, (width, 14), water)
        for x, y in self._random.uniform((790, 58), (1080, 72), (16, 2)):
            self._blob(x, _HORIZON + y, (16, 0.6), rgb(self._sky.cloud), 130)

    def _trees(self, ridge: Array, count: int, size: float, *, haze: float) -> None:
        for x in self._random.integers(0, _WIDTH, count):
            # The pond stays in view.
            if size < 10 or not 800 < x < 1090:
                foot = ridge[x] + self._random.uniform(2, 12)
                self._tree(x, foot, size * self._random.uniform(0.7, 1.25), haze=haze)

    def _tree(
        self, x: float, foot: float, size: float, *, haze: float, blossom: bool = False
    ) -> None:
        self._blob(x + size * 0.3, foot, (size, size * 0.14), self._lit("#3f6f45", haze), 70)
        trunk = [(x - size * 0.09, foot), (x + size * 0.09, foot), (x, foot - size * 2)]
        bark = _bytes(self._lit("#76573f", haze))
        self._pen.polygon([(a * _OVERSAMPLE, b * _OVERSAMPLE) for a, b in trunk], bark)
        dark, light = self._sky.blossom if blossom else self._sky.leaves
        self._foliage(x, foot - size * 1.45, (size, size * 0.85), (dark, light), haze)

    def _foliage(
        self, x: float, y: float, size: tuple[float, float], colours: tuple[str, str], haze: float
    ) -> None:
        dark, light = colours
        self._blob(x, y, (size[0] * 0.9, size[1] * 0.9), self._lit(dark, haze))
        count = int(size[0] * 6)
        angles, reach = self._random.uniform(0, 2 * np.pi, count), self._random.random(count) ** 0.5
        spots = np.column_stack([np.cos(angles), np.sin(angles)]) * reach[:, None] * 0.92
        sunny = (0.45 - spots @ (0.25, 0.42) + self._random.normal(0, 0.1, count)).clip(0, 1)
        for index in np.argsort(sunny):
            leaf = (size[0] * 0.08 + 1.4) * self._random.uniform(0.7, 1.3)
            across, down = spots[index] * size
            colour = self._lit(mix(dark, light, sunny[index]), haze)
            self._blob(x + across, y + down, (leaf * 1.15, leaf * 0.9), colour)

    def _border(self, top: float) -> None:
        for row in (0, 34, 70):
            for x in range(0, _WIDTH, 52):
                y = top + row + self._random.uniform(0, 18)
                self._foliage(x + row, y, (40, 26), self._sky.leaves, 0.08)
                petals = self._random.choice(["#fff6e0", "#f6c1d2", "#c9b8f0", "#fff6e0"])
                for across, down in self._random.normal(0, (15, 8), (10, 2)):
                    self._blob(x + row + across, y - 6 + down, (2.1, 1.8), self._lit(petals, 0))


def _bytes(colour: Array) -> tuple[int, ...]:
    return tuple(int(value) for value in np.round(colour.clip(0, 1) * 255))
