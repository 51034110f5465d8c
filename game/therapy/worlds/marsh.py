"""Duck Hunt's marsh, which fills with wildlife, buildings, seasons and weather."""

from bci.language import N_
from game.therapy.worlds.catalogue import Find, Variety, World, in_varieties

_COURSE = (
    Find("heron", N_("Grey heron"), "species"),
    Find("iris", N_("Yellow iris"), "plant"),
    Find("jetty", N_("The jetty"), "place"),
    Find("coots", N_("Coots"), "species"),
    Find("spring", N_("A spring dawn"), "season"),
    Find("willow", N_("Weeping willow"), "plant"),
    Find("grebes", N_("Great crested grebes"), "species"),
    Find("boathouse", N_("The boathouse"), "place"),
    Find("mist", N_("Morning mist"), "weather"),
    Find("egret", N_("Little egret"), "species"),
    Find("loosestrife", N_("Purple loosestrife"), "plant"),
    Find("windmill", N_("The windmill"), "place"),
    Find("autumn", N_("An autumn evening"), "season"),
    Find("geese", N_("Wild geese"), "species"),
    Find("bridge", N_("The stone bridge"), "place"),
    Find("deer", N_("Red deer"), "species"),
    Find("rain", N_("Summer rain"), "weather"),
    Find("sail", N_("A sailing boat"), "object"),
    Find("cormorant", N_("Cormorant"), "species"),
    Find("moonlight", N_("Moonlight"), "season"),
    Find("horses", N_("White horses"), "species"),
    Find("storks", N_("White storks"), "species"),
    Find("winter", N_("First snow"), "season"),
    Find("village", N_("The village"), "place"),
    Find("flamingos", N_("Flamingos"), "species"),
)
_RARE = (
    (5, Find("kingfisher", N_("Kingfisher"), "species")),
    (20, Find("turtles", N_("Pond turtles"), "species")),
    (45, Find("avocets", N_("Avocets"), "species")),
    (80, Find("owl", N_("Barn owl"), "species")),
    (125, Find("spoonbill", N_("Spoonbill"), "species")),
    (180, Find("osprey", N_("Osprey"), "species")),
    (250, Find("cranes", N_("Cranes"), "species")),
)
DAYS = (
    Variety("autumn", N_("in autumn")),
    Variety("mist", N_("in the mist")),
    Variety("moonlight", N_("by moonlight")),
    Variety("spring", N_("in spring")),
    Variety("winter", N_("in the snow")),
    Variety("rain", N_("in the rain")),
)
_SITTERS = ("heron", "grebes", "deer", "egret", "flamingos", "coots", "horses", "cormorant")

WORLD = World(
    "duck_hunt",
    N_("Your marsh"),
    _COURSE,
    _RARE,
    # After the course, one species comes close to the boat at each visit, on another kind of day.
    in_varieties([find for id in _SITTERS for find in _COURSE if find.id == id], DAYS),
    music="marsh",
)
