"""Which tasks there are for each movement, and which of them a level plays in a patient's home."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from game.engine.scene import SceneSetup
from game.scenes.hand.closing import CarryFruit, Drink, Pour, PourTea, Serve, Squeeze, SqueezeBall
from game.scenes.hand.dish import LID_DEG, SWITCH_DEG
from game.scenes.hand.lifting import Lift, Tap
from game.scenes.hand.opening import Drop, FeedRobin
from game.scenes.hand.task import Bench, Task
from game.scenes.sparkles import Kind
from game.therapy.worlds.home import WORLD

MILK, WATER, SEED = "#fffdf6", "#9fd8f2", "#e0b866"
_TEA, _COFFEE, _ORANGE, _LEMON, _SOUP = "#b8682a", "#4a2a17", "#ffa023", "#fff08a", "#e9b44c"
STARTERS = ("tea", "lamp")
"""The things that a home has before any visit."""


@dataclass(frozen=True)
class Recipe:
    """How to set a task out."""

    make: Callable[[Bench], Task]
    dish: str = ""
    """The model that it fills or opens, which stays on the table afterwards."""
    uses: int = 4
    """The movements that finish it, outside an activity. A task with 1 never takes more."""
    levels: tuple[float, float] = (0.0, 1.0)
    """How full the dish is before and, at best, after. One from the task before stays as it is."""
    takes: str = ""
    """An earlier task's dish, which this one picks up."""


def pour(jug: str, dish: str, colour: str, *, grains: bool = False) -> Recipe:
    return Recipe(partial(Pour, jug=jug, colour=colour, grains=grains), dish)


def drop(handful: int, piece: str, dish: str, *, sinks: bool = False) -> Recipe:
    return Recipe(partial(Drop, piece=piece, handful=handful, sinks=sinks), dish)


def tap(dish: str, colour: str, *, grains: bool = False) -> Recipe:
    return Recipe(partial(Tap, colour=colour, grains=grains), dish)


def _squeeze(thing: str, dish: str, colour: str) -> Recipe:
    return Recipe(partial(Squeeze, thing=thing, colour=colour), dish)


def _lift(thing: str, open_deg: float, effect: Kind | None = None) -> Recipe:
    return Recipe(partial(Lift, open_deg=open_deg, effect=effect), thing, uses=1)


TASKS: dict[str, dict[str, Recipe]] = {
    "close": {
        "tea": Recipe(partial(Drink, mug="tea_mug", colour=_TEA), takes="mug"),
        "juice": _squeeze("half_orange", "juice", _ORANGE),
        "robin": pour("seed_jug", "bird_dish", SEED, grains=True),
        "breakfast": pour("milk_jug", "breakfast", MILK),
        "basil": pour("water_jug", "basil", WATER),
        "soup": pour("hot_jug", "soup", _SOUP),
        "fruit": Recipe(CarryFruit, "basket"),
        "vase": pour("water_jug", "vase", WATER),
        "coffee": Recipe(partial(Drink, mug="coffee_mug", colour=_COFFEE)),
        "salad": _squeeze("half_lemon", "salad", _LEMON),
        "jam": pour("shaker", "jam", MILK, grains=True),
        "baking": pour("milk_jug", "baking", MILK),
        "lemonade": _squeeze("half_lemon", "lemonade", _LEMON),
        "washing_up": _squeeze("sponge", "washing_up", WATER),
        "cake": pour("shaker", "cake", MILK, grains=True),
        "ball": Recipe(SqueezeBall, uses=10),
        "teapot": pour("hot_jug", "teapot", WATER),
        "cup": Recipe(partial(PourTea, colour=_TEA), "mug", 4, (0, 0.85), "teapot"),
        "milk": Recipe(partial(Pour, jug="milk_jug", colour=MILK, clouds=True), "mug", 2, (0.7, 1)),
        "serve": Recipe(partial(Serve, colour="#dca876"), "saucer", uses=1, takes="mug"),
    },
    "open": {
        "tea": drop(1, "sugar", "tea", sinks=True),
        "juice": drop(1, "ice", "juice"),
        "robin": Recipe(FeedRobin, "bird_dish"),
        "breakfast": drop(5, "berry", "breakfast"),
        "basil": drop(7, "seed", "basil", sinks=True),
        "soup": drop(4, "carrot", "soup"),
        "fruit": drop(1, "plum", "fruit"),
        "fish": drop(6, "flake", "fish", sinks=True),
        "coffee": drop(6, "bean", "coffee"),
        "salad": drop(2, "tomato", "salad"),
        "savings": drop(3, "coin", "savings"),
        "jam": drop(2, "strawberry", "jam"),
        "baking": drop(7, "raisin", "baking"),
        "lemonade": drop(1, "ice", "lemonade"),
        "dice": drop(1, "die", "dice"),
        "cake": drop(2, "cherry", "cake"),
        "teapot": Recipe(partial(Drop, piece="leaf", handful=6, sinks=True, fills=True), "teapot"),
        "serve": drop(1, "biscuit", "plate"),
    },
    "wrist": {
        "lamp": _lift("lamp", SWITCH_DEG, "light"),
        "music_box": _lift("music_box", LID_DEG, "note"),
        "radio": _lift("radio", SWITCH_DEG, "note"),
        "album": _lift("album", LID_DEG),
        "biscuits": _lift("biscuits", LID_DEG),
        "sewing": _lift("sewing", LID_DEG),
        "kettle": _lift("kettle", SWITCH_DEG, "steam"),
        "paints": _lift("paints", LID_DEG),
        "records": _lift("records", LID_DEG, "note"),
        "teapot": tap("teapot", WATER),
        "cup": tap("tea", _TEA),
        "juice": tap("juice", _ORANGE),
        "lemonade": tap("lemonade", _LEMON),
        "coffee": tap("coffee", _COFFEE, grains=True),
        "basil": tap("basil", WATER),
        "vase": tap("vase", WATER),
        "soup": tap("soup", _SOUP),
    },
}
"""For each movement, its tasks by name. One that is named after a thing of the home opens with it.
The others are steps of activities."""

_NAMED = {"ball": "ball", "cup": "tea", "fruit": "fruit"}


def movement_of(setup: SceneSetup) -> str:
    """Return the movement that the level's tasks start with."""
    return setup.classes[0] if setup.classes in (("open",), ("wrist",)) else "close"


def repertoire(setup: SceneSetup) -> list[str]:
    """Return the names of the level's own tasks, in the order of play.

    A level that names a task for closing gets that one. Any other gets those of its movement that
    the home has opened: the newest first, and the rest shuffled.
    """
    movement, asked = movement_of(setup), setup.options.get("task", "cycle")
    if movement == "close" and asked != "home":
        return list(_NAMED.values()) if asked == "cycle" else [_NAMED[asked]]
    found = [find.id for find in WORLD.found_by_effort(setup.growth)]
    today = [WORLD.newest(setup.growth).id] if found else []
    newest_first = dict.fromkeys(reversed([*STARTERS, *found, *today]))
    newest, *others = (thing for thing in newest_first if thing in TASKS[movement])
    random.Random(setup.seed + setup.growth.visits).shuffle(others)
    return [newest, *others]
