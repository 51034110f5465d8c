"""The garden's plan in metres, which its builder shares, and where the meadow's finds stand."""

from game.scenes.outdoors import Spot

MIDDLE = (0.0, 4.5)
LOOP_RADII = (1.95, 1.4)
POND_RADII = (1.15, 0.68)
LAWN_M = 11.0
"""The side of the painted square of ground, about the middle."""
GRASS = "#86bb55"
"""The colour at the square's edge, and of the meadow beyond."""
TRACK_FRAMES = 4
CLEAT_M = 0.075
"""From one cleat of a track to the next."""
WHEEL_M = 0.075
"""A wheel's radius."""

_BEDS = (
    (105, 420, 92), (262, 392, -84), (432, 378, 82), (605, 374, -80), (775, 376, 82),
    (945, 386, -84), (1110, 410, 88),
)  # fmt: skip

SPOTS = (
    Spot.of("village", 520, 228, 70, "thing"),
    Spot.of("windmill", 800, 229, 112, "thing"),
    Spot("tree", 1075, 252, 105, "plant", "orchard"),
    Spot("tree", 945, 256, -112, "plant", "orchard"),
    Spot("tree", 1015, 268, 138, "plant", "orchard"),
    Spot.of("hay", 668, 252, 22, "thing"),
    Spot.of("storks", 385, 262, 168, "thing"),
    Spot.of("deer", 300, 280, 66),
    Spot.of("horses", 835, 286, -58),
    Spot.of("sheep", 555, 292, 30),
    Spot.of("willow", 1190, 318, -270, "plant"),
    Spot("tree", 110, 335, 290, "plant", "apple_tree"),
    Spot.of("beehives", 1040, 340, 54, "thing"),
    *(Spot("flowers", x, y, height, "plant", "border") for x, y, height in _BEDS),
    Spot.of("sunflowers", 1215, 470, 190, "plant"),
    Spot.of("bench", 92, 505, 92, "thing"),
    Spot.of("heron", 1150, 585, -150),
    Spot.of("egret", 150, 615, 100),
    Spot.of("iris", 50, 715, 170, "plant"),
    Spot.of("loosestrife", 1230, 725, 190, "plant"),
    Spot.of("balloon", 640, 135, 74, "thing"),
    Spot.of("geese", 940, 120, -66),
)
"""In the pixels of a 1280x720 view."""
NEAR = (800, 352, 115)
"""Where the day's find stands in the visits after the course, and how tall at most."""
