"""The virtual hand's home. Each visit puts a thing on its shelves, and opens the tasks for it."""

from bci.language import N_
from game.therapy.worlds.catalogue import Find, Variety, World, in_varieties

_COURSE = (
    Find("juice", N_("Fresh orange juice"), "task"),
    Find("music_box", N_("The music box"), "task"),
    Find("robin", N_("Feeding the robin"), "task"),
    Find("breakfast", N_("Breakfast"), "task"),
    Find("radio", N_("The radio"), "task"),
    Find("basil", N_("A pot of basil"), "task"),
    Find("soup", N_("Vegetable soup"), "task"),
    Find("album", N_("The photo album"), "task"),
    Find("fruit", N_("The fruit basket"), "task"),
    Find("vase", N_("Cut flowers"), "task"),
    Find("biscuits", N_("The biscuit tin"), "task"),
    Find("fish", N_("The goldfish"), "task"),
    Find("coffee", N_("Fresh coffee"), "task"),
    Find("sewing", N_("The sewing box"), "task"),
    Find("salad", N_("A salad"), "task"),
    Find("savings", N_("Saving for a holiday"), "task"),
    Find("kettle", N_("Putting the kettle on"), "task"),
    Find("jam", N_("Strawberry jam"), "task"),
    Find("baking", N_("Baking day"), "task"),
    Find("paints", N_("The paintbox"), "task"),
    Find("lemonade", N_("Lemonade"), "task"),
    Find("dice", N_("A game of dice"), "task"),
    Find("records", N_("The record player"), "task"),
    Find("washing_up", N_("Washing up"), "task"),
    Find("cake", N_("A cake for guests"), "task"),
)
_RARE = (
    (5, Find("geranium", N_("A geranium"), "plant")),
    (20, Find("stained_glass", N_("Stained glass"), "object")),
    (45, Find("cat", N_("The cat"), "species")),
    (80, Find("clock", N_("The mantel clock"), "object")),
    (125, Find("ivy", N_("Hanging ivy"), "plant")),
    (180, Find("ship", N_("A model ship"), "object")),
    (250, Find("orchid", N_("An orchid"), "plant")),
)
_DAYS = (
    Variety("autumn", N_("on an autumn day")),
    Variety("night", N_("at night")),
    Variety("winter", N_("on a snowy day")),
    Variety("dusk", N_("at sunset")),
)
_FAVOURITES = ("breakfast", "radio", "soup", "album", "coffee", "robin", "records", "cake")

WORLD = World(
    "hand",
    N_("Your home"),
    _COURSE,
    _RARE,
    # After the course, one task comes back at each visit, with another view from the window.
    in_varieties([find for find in _COURSE if find.id in _FAVOURITES], _DAYS),
    music="home",
)
