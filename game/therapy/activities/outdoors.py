"""What there is to do on the marsh and in the garden. Any movement can do it."""

from collections.abc import Iterator

from bci.language import N_
from game.therapy.activities.catalogue import Activity, Part
from game.therapy.worlds import World, garden, marsh

_OPEN_AT_FIRST = 9
"""So many are open from the first visit, so that two visits in a row need not share one."""

DUCK = Part("duck", N_("Bring in a duck"))
"""It takes the place of a photograph on the way, in a level that hunts."""
SNAPSHOT = Part("photo", N_("Photograph a duck"))
_OUTING = (
    SNAPSHOT,
    Part("row", N_("Row across the marsh"), 5),
    Part("photo", N_("Take its picture"), 2),
)
_WATER = Part("water", N_("Water them"), 4)
_FLOWERS = (Part("sow", N_("Sow the seeds")), _WATER, Part("pick", N_("Pick the flowers")))
_FRUIT = (Part("water", N_("Water the tree"), 5), Part("pick", N_("Pick the fruit"), 5))


def _toward(world: World, prefix: str, goals: dict[str, tuple[Part, ...]]) -> Iterator[Activity]:
    """Yield an activity for each find of `goals`, which has the find's name."""
    names = {find.id: find.name for find in world.finds}
    for number, (goal, parts) in enumerate(goals.items()):
        needs = goal if number >= _OPEN_AT_FIRST else ""
        yield Activity(f"{prefix}-{goal}", names[goal], world.game, parts, goal=goal, needs=needs)


_SIGHTS = (
    "heron", "jetty", "coots", "grebes", "boathouse", "egret", "windmill", "bridge", "deer",
    "cormorant", "horses", "storks", "village", "flamingos",
)  # fmt: skip
_CROPS = (
    "tulips", "cherry_tree", "lavender", "sunflowers", "pear_tree", "roses", "poppies", "plum_tree",
    "irises", "lemon_tree", "dahlias", "lupins", "peach_tree",
)  # fmt: skip

ACTIVITIES = (
    *_toward(marsh.WORLD, "row", dict.fromkeys(_SIGHTS, _OUTING)),
    *_toward(
        garden.WORLD,
        "grow",
        {crop: _FRUIT if crop.endswith("_tree") else _FLOWERS for crop in _CROPS},
    ),
)
