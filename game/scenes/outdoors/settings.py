"""The colours of each kind of day: its hour, its season and its weather."""

from dataclasses import dataclass, fields, replace
from typing import Literal

from game.engine.drawing import Lighting, Triple, mix, rgb
from game.therapy.worlds import Find, Growth, World


@dataclass(frozen=True)
class Setting:
    name: str
    zenith: Triple
    sky: Triple
    horizon: Triple
    water: Triple
    """The water's colour near the boat. Further out it mirrors the sky."""
    glow: Triple
    """The colour of the sun or the moon, and of the sky round it."""
    sun: Triple
    """Degrees to the right, degrees up, and degrees across its disc."""
    clouds: Triple
    plants: Triple
    starlight: Triple
    lighting: Lighting
    """The light on models. It comes from the patient's side, so that no face is in shadow."""
    shore: str = "day"
    """Which of the painted shores is seen."""
    shore_tint: Triple = (1, 1, 1)
    foliage: Literal["", "autumn", "winter"] = ""
    weather: Literal["", "mist", "rain", "snow"] = ""
    lamps: bool = False

    def mixed(self, other: "Setting", share: float) -> "Setting":
        triples = {
            field.name: mix(getattr(self, field.name), getattr(other, field.name), share)
            for field in fields(self)
            if isinstance(getattr(self, field.name), tuple)
        }
        return replace(other, lighting=self.lighting.mixed(other.lighting, share), **triples)  # type: ignore[arg-type]


SETTINGS = {
    setting.name: setting
    for setting in (
        Setting(
            "day", rgb("#2f7fd6"), rgb("#74b9ef"), rgb("#e3f3f4"), rgb("#2a86a0"), rgb("#fffbe6"),
            (-50, 42, 4), rgb("#ffffff"), rgb("#ffffff"), (0, 0, 0),
            Lighting((-0.45, -0.55, 0.7), (0.7, 0.66, 0.56), (0.56, 0.6, 0.68), (0.42, 0.46, 0.44)),
        ),
        Setting(
            "dusk", rgb("#42539b"), rgb("#cf8b9c"), rgb("#ffc985"), rgb("#4f4f86"), rgb("#ffe9ad"),
            (-1.5, 5.2, 4.2), rgb("#ffcdb4"), rgb("#ffd6b8"), (0, 0, 0),
            Lighting((-0.6, -0.55, 0.5), (0.86, 0.62, 0.4), (0.52, 0.46, 0.6), (0.46, 0.36, 0.38)),
            shore="dusk", foliage="autumn", lamps=True,
        ),
        Setting(
            "night", rgb("#0f1b45"), rgb("#27427f"), rgb("#7c9cc6"), rgb("#142c55"), rgb("#e6eeff"),
            (2, 15, 3.4), rgb("#5f76ad"), rgb("#7f9fd2"), (1, 1, 1),
            Lighting((0.3, -0.7, 0.6), (0.62, 0.58, 0.52), (0.3, 0.38, 0.6), (0.2, 0.25, 0.4)),
            shore="night", lamps=True,
        ),
        Setting(
            "dawn", rgb("#5592dc"), rgb("#b3c3ee"), rgb("#ffd9b8"), rgb("#4590b0"), rgb("#fff6d8"),
            (2.5, 5.5, 3.4), rgb("#ffeae6"), rgb("#fff4e0"), (0, 0, 0),
            Lighting((0.5, -0.6, 0.55), (0.72, 0.62, 0.52), (0.57, 0.57, 0.68), (0.46, 0.43, 0.46)),
            shore="dawn",
        ),
        Setting(
            "mist", rgb("#86a9c6"), rgb("#c5d5da"), rgb("#f6f0de"), rgb("#5b8c96"), rgb("#fffbe8"),
            (-17, 13, 3.2), rgb("#eef0ee"), rgb("#f2f4ee"), (0, 0, 0),
            Lighting((-0.4, -0.6, 0.6), (0.52, 0.5, 0.44), (0.66, 0.68, 0.7), (0.5, 0.52, 0.5)),
            weather="mist",
        ),
        Setting(
            "rain", rgb("#4f637c"), rgb("#8597aa"), rgb("#d3dcdb"), rgb("#365c68"), rgb("#c9d2d4"),
            (-50, 42, 0.1), rgb("#93a1b4"), rgb("#d2dee0"), (0, 0, 0),
            Lighting((-0.3, -0.5, 0.8), (0.42, 0.43, 0.42), (0.58, 0.62, 0.68), (0.4, 0.44, 0.45)),
            shore_tint=rgb("#b2c2c8"), weather="rain", lamps=True,
        ),
        Setting(
            "winter", rgb("#6287c2"), rgb("#a9bfe2"), rgb("#f8e6dc"), rgb("#4a6c92"),
            rgb("#fff4e2"), (20, 11, 3), rgb("#f1eef6"), rgb("#f2f4ff"), (0, 0, 0),
            Lighting((0.5, -0.6, 0.5), (0.62, 0.56, 0.5), (0.58, 0.62, 0.74), (0.52, 0.54, 0.62)),
            shore="winter", foliage="winter", weather="snow", lamps=True,
        ),
    )
}  # fmt: skip

_OF_FIND = {
    "spring": "dawn",
    "autumn": "dusk",
    "moonlight": "night",
    "winter": "winter",
    "mist": "mist",
    "rain": "rain",
}


def setting_of(find: Find) -> Setting | None:
    """Return the kind of day that a find is, or that it is seen on, if it is either."""
    return SETTINGS.get(_OF_FIND.get(find.variety.id if find.variety else find.id, ""))


def settings_of_visit(world: World, growth: Growth, chosen: str = "cycle") -> list[Setting]:
    """Return the kind of day for each round of a visit. The last is followed by the second.

    A kind of day that is new in this visit comes first. Then comes the one that the level has
    `chosen`, or else those found so far in turn, from a season that changes with each visit.
    """
    course = world.found_by_effort(growth)[: len(world.by_effort)]
    found = [SETTINGS["day"], *filter(None, map(setting_of, course))]
    seasons = [setting for setting in found if setting.weather in ("", "snow")]
    # Counted back from the course's last visit, which is so always a summer's day.
    opening = seasons[(growth.visits - len(world.by_effort)) % len(seasons)]
    new = setting_of(world.newest(growth))
    if chosen in SETTINGS:
        return [new or SETTINGS[chosen], SETTINGS[chosen]]
    start = found.index(new or opening)
    return [found[(start + step) % len(found)] for step in range(len(found) + 1)]


def setting_of_round(settings: list[Setting], number: int) -> Setting:
    """Return the one of `settings_of_visit` for a round, counted from 1."""
    return settings[0] if number <= 1 else settings[1 + (number - 2) % (len(settings) - 1)]
