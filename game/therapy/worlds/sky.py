"""The night sky behind the Graz bar, which gains a constellation at each visit."""

from bci.language import N_
from game.therapy.worlds.catalogue import Find, Variety, World, in_varieties

_CONSTELLATIONS = tuple(
    Find(id, name, "object")
    for id, name in {
        "orion": N_("Orion"),
        "plough": N_("The Plough"),
        "cassiopeia": N_("Cassiopeia"),
        "leo": N_("The Lion"),
        "cygnus": N_("The Swan"),
        "scorpius": N_("The Scorpion"),
        "lyra": N_("The Lyre"),
        "gemini": N_("The Twins"),
        "crux": N_("The Southern Cross"),
        "taurus": N_("The Bull"),
        "aquila": N_("The Eagle"),
        "ursa_minor": N_("The Little Bear"),
        "pegasus": N_("Pegasus"),
        "bootes": N_("The Herdsman"),
        "corona": N_("The Northern Crown"),
        "canis_major": N_("The Great Dog"),
        "auriga": N_("The Charioteer"),
        "sagittarius": N_("The Archer"),
        "delphinus": N_("The Dolphin"),
        "cepheus": N_("Cepheus"),
        "perseus": N_("Perseus"),
        "andromeda": N_("Andromeda"),
        "corvus": N_("The Crow"),
        "aries": N_("The Ram"),
        "hercules": N_("Hercules"),
    }.items()
)
_WANDERERS = (
    (5, Find("moon", N_("The Moon"), "object")),
    (30, Find("mars", N_("Mars"), "object")),
    (80, Find("jupiter", N_("Jupiter"), "object")),
    (150, Find("saturn", N_("Saturn"), "object")),
    (250, Find("comet", N_("A comet"), "object")),
)
_GLOWS = (
    Variety("dusk", N_("at dusk")),
    Variety("aurora", N_("in the northern lights")),
    Variety("dawn", N_("before dawn")),
)

WORLD = World(
    "bar",
    N_("Your night sky"),
    _CONSTELLATIONS,
    _WANDERERS,
    in_varieties(_CONSTELLATIONS[:13], _GLOWS),
    music="sky",
)
