"""What there is to do at the kitchen table, for each of the three movements of one hand."""

from collections.abc import Iterator, Mapping

from bci.language import N_
from game.therapy.activities.catalogue import Activity, Part

_CLOSING = {
    "teapot": (N_("Fill the teapot"), 3),
    "cup": (N_("Pour the tea"), 3),
    "milk": (N_("Add the milk"), 2),
    "serve": (N_("Serve it"), 2),
    "tea": (N_("Drink your tea"), 3),
    "coffee": (N_("Drink your coffee"), 3),
    "juice": (N_("Squeeze the orange"), 4),
    "robin": (N_("Pour seed for the robin"), 4),
    "breakfast": (N_("Pour milk on the cereal"), 3),
    "basil": (N_("Water the basil"), 3),
    "soup": (N_("Fill the pan"), 4),
    "fruit": (N_("Fill the fruit basket"), 4),
    "vase": (N_("Water the flowers"), 3),
    "salad": (N_("Squeeze lemon on the salad"), 3),
    "jam": (N_("Sugar the strawberries"), 4),
    "baking": (N_("Pour milk into the bowl"), 4),
    "lemonade": (N_("Squeeze the lemon"), 4),
    "washing_up": (N_("Squeeze the sponge"), 4),
    "cake": (N_("Dust the cake with sugar"), 3),
}
_OPENING = {
    "teapot": (N_("Drop in the tea leaves"), 4),
    "tea": (N_("Drop in the sugar"), 2),
    "serve": (N_("Put out the biscuits"), 4),
    "juice": (N_("Drop in the ice"), 3),
    "lemonade": (N_("Drop in the ice"), 3),
    "robin": (N_("Open your hand for the robin"), 4),
    "breakfast": (N_("Scatter the berries"), 4),
    "basil": (N_("Sow the basil"), 3),
    "soup": (N_("Drop in the carrots"), 4),
    "fruit": (N_("Fill the fruit basket"), 4),
    "fish": (N_("Feed the goldfish"), 3),
    "coffee": (N_("Drop in the coffee beans"), 4),
    "salad": (N_("Add the tomatoes"), 4),
    "savings": (N_("Drop in the coins"), 4),
    "jam": (N_("Drop in the strawberries"), 4),
    "baking": (N_("Add the raisins"), 4),
    "dice": (N_("Roll the dice"), 4),
    "cake": (N_("Put cherries on the cake"), 4),
}
_LIFTING = {
    "lamp": (N_("Switch on the lamp"), 1),
    "music_box": (N_("Open the music box"), 1),
    "radio": (N_("Switch on the radio"), 1),
    "album": (N_("Open the album"), 1),
    "biscuits": (N_("Open the biscuit tin"), 1),
    "sewing": (N_("Open the sewing box"), 1),
    "kettle": (N_("Put the kettle on"), 1),
    "paints": (N_("Open the paintbox"), 1),
    "records": (N_("Play a record"), 1),
    "teapot": (N_("Fill the teapot"), 4),
    "cup": (N_("Fill the cup"), 4),
    "juice": (N_("Fill the glass"), 4),
    "lemonade": (N_("Fill the glass"), 4),
    "coffee": (N_("Fill the cup"), 4),
    "basil": (N_("Water the basil"), 4),
    "vase": (N_("Water the flowers"), 4),
    "soup": (N_("Fill the pan"), 4),
}

_TEA, _BREAKFAST, _LUNCH = N_("Make the tea"), N_("Make breakfast"), N_("Cook lunch")
_SILL, _DRINKS, _BAKING = N_("Tend the windowsill"), N_("Make cool drinks"), N_("Bake a cake")
_COFFEE, _JAM = N_("Have a coffee break"), N_("Make jam")


def _activities(
    movement: str, tasks: Mapping[str, tuple[str, int]], *rows: tuple[str, str, str, str]
) -> Iterator[Activity]:
    """Yield an activity for each row of an id, a name, its tasks and the find that opens it."""
    for id, name, listed, needs in rows:
        parts = tuple(Part(task, *tasks[task]) for task in listed.split())
        yield Activity(id, name, "hand", parts, movement, needs=needs)


ACTIVITIES = (
    *_activities(
        "close",
        _CLOSING,
        ("tea", _TEA, "teapot cup milk serve", ""),
        ("breakfast", _BREAKFAST, "juice breakfast tea", ""),
        ("windowsill", _SILL, "basil vase robin", ""),
        ("lunch", _LUNCH, "basil salad soup", ""),
        ("drinks", _DRINKS, "fruit juice lemonade", ""),
        ("clearing", N_("Clear the table"), "tea washing_up fruit", ""),
        ("coffee", _COFFEE, "washing_up coffee cake", "coffee"),
        ("jam", _JAM, "fruit lemonade jam", "jam"),
        ("baking", _BAKING, "juice baking cake", "baking"),
        ("guests", N_("Welcome your guests"), "vase cake cup serve", "vase"),
    ),
    *_activities(
        "open",
        _OPENING,
        ("tea-open", _TEA, "teapot tea serve", ""),
        ("breakfast-open", _BREAKFAST, "juice fruit breakfast", ""),
        ("feeding", N_("Feed the animals"), "basil fish robin", ""),
        ("lunch-open", _LUNCH, "basil salad soup", ""),
        ("dice", N_("Play dice for coins"), "lemonade dice savings", ""),
        ("coffee-open", _COFFEE, "coffee tea serve", ""),
        ("jam-open", _JAM, "fruit breakfast jam", "fruit"),
        ("baking-open", _BAKING, "jam baking cake", "biscuits"),
    ),
    *_activities(
        "wrist",
        _LIFTING,
        ("tea-wrist", _TEA, "kettle teapot cup biscuits", ""),
        ("music", N_("Spend an evening with music"), "lamp juice music_box records", ""),
        ("windowsill-wrist", _SILL, "radio basil vase", ""),
        ("photographs", N_("Look at old photographs"), "lamp coffee biscuits album", ""),
        ("lunch-wrist", _LUNCH, "radio lemonade soup", ""),
        ("mending", N_("Do some mending"), "kettle cup radio sewing", ""),
        ("painting", N_("Paint the flowers"), "lamp vase juice paints", "vase"),
    ),
)
