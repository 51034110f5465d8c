"""The meadow round the rover's path. Its levels have no cues, so nothing in it takes hits."""

from bci.language import N_
from game.therapy.worlds import marsh
from game.therapy.worlds.catalogue import Find, World, in_varieties

_KNOWN = {
    find.id: find
    for find in (
        *marsh.WORLD.by_effort,
        Find("apple_tree", N_("An apple tree"), "plant"),
        Find("border", N_("The flower border"), "plant"),
        Find("bench", N_("A bench"), "object"),
        Find("sunflowers", N_("Sunflowers"), "plant"),
        Find("sheep", N_("Sheep"), "species"),
        Find("beehives", N_("Beehives"), "object"),
        Find("balloon", N_("A hot-air balloon"), "object"),
        Find("hay", N_("The hay harvest"), "object"),
        Find("orchard", N_("The orchard"), "place"),
    )
}
_COURSE = (
    "apple_tree", "border", "bench", "sheep", "spring", "windmill", "sunflowers", "beehives",
    "mist", "iris", "willow", "heron", "autumn", "village", "balloon", "loosestrife", "rain",
    "horses", "hay", "moonlight", "geese", "orchard", "storks", "egret", "deer",
)  # fmt: skip
_SITTERS = ("sheep", "heron", "horses", "sunflowers", "deer", "beehives", "egret")

WORLD = World(
    "rover",
    N_("Your meadow"),
    tuple(_KNOWN[id] for id in _COURSE),
    later=in_varieties(
        [_KNOWN[id] for id in _SITTERS], [day for day in marsh.DAYS if day.id != "winter"]
    ),
    music="garden",
)
