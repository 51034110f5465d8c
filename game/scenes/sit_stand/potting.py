"""The garden for one hand: a potting table, at which the patient sows, waters and picks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from game.engine.drawing import set_unlit
from game.engine.scene import Viewpoint
from game.scenes.hand.arm import Order
from game.scenes.hand.closing import CarryFruit
from game.scenes.hand.dish import Dish
from game.scenes.hand.lifting import Shake
from game.scenes.hand.repertoire import SEED, WATER, Recipe, drop, pour, tap
from game.scenes.hand.table import TableScene
from game.scenes.parts import sizes
from game.scenes.parts.props import Props, bounds
from game.scenes.parts.scenery import Scenery
from game.scenes.sit_stand.garden import FLOWERS, TREES, Garden, add_flower, grown_in, petal_colours
from game.scenes.steps import Job
from game.therapy.worlds import Find

_SEEDLING = 0.3
"""How far sowing grows a plant. Watering does the rest."""
_ON_SCREEN, _IN_HEADSET = (0.0, 4.4, -0.55), (0.0, 3.0, 0.0)
"""Where the garden lies. On a screen it is lowered, so that all of it shows beyond the table."""
_IN_POT = ((-0.04, 0.004, -12, 0.13), (-0.024, 0.03, -8, 0.11), (-0.034, -0.024, -22, 0.1))
"""Each plant's place, lean and height. They keep to the side away from the hand."""


def _steps(sow: Recipe, water: Recipe, pick: Recipe) -> dict[str, Recipe]:
    return {
        "sow": replace(sow, uses=3, levels=(0.0, _SEEDLING)),
        "water": replace(water, levels=(_SEEDLING, 1.0)),
        "pick": replace(pick, uses=3),
    }


RECIPES = {
    "close": _steps(
        pour("seed_jug", "planter", SEED, grains=True),
        pour("water_jug", "planter", WATER),
        Recipe(partial(CarryFruit, fruit="crop", stand="stalk"), "basket"),
    ),
    "open": _steps(
        drop(7, "seed", "planter", sinks=True),
        drop(7, "droplet", "planter", sinks=True),
        drop(2, "small_crop", "basket"),
    ),
    "wrist": _steps(
        tap("planter", SEED, grains=True),
        tap("planter", WATER),
        Recipe(partial(Shake, piece="small_crop"), "basket"),
    ),
}
_BLOOMS = {
    "close": Recipe(partial(CarryFruit, fruit="bloom", stand="stalk"), "basket"),
    "open": drop(2, "small_bloom", "basket"),
    "wrist": Recipe(partial(Shake, piece="small_bloom"), "basket"),
}
"""How flowers are picked, where that differs from fruit."""


class PottingScene(TableScene):
    far_edge_m = sizes.POTTING_FAR_M

    @property
    def recipes(self) -> Mapping[str, Recipe]:
        return RECIPES[self.setup.classes[0]]

    def own_tasks(self) -> Sequence[str]:
        return list(self.recipes)

    def furnish(self) -> Iterator[None]:
        self.scenery = Scenery(self.root, self.world, self.setup, (-0.4, -0.25, 0.85))
        yield from self.scenery.read("garden_grounds")
        x, y, z = _IN_HEADSET if self.setup.immersive else _ON_SCREEN
        self.scenery.baked.set_pos(x, y, z)
        self.scenery.outside.set_pos(x, y, z + 1.0)
        self._things = Props("garden_things")
        yield
        self.garden = None
        if not self.setup.plain:
            self._table = self.props.add("potting_table", self.scenery.node)
            self.garden = Garden(self.scenery.baked, self._things, self.setup)
            yield from self.garden.plant()

    def order(self, job: Job) -> Order:
        growth, movement = self.setup.growth, self.setup.classes[0]
        goal = job.goal if job.goal in FLOWERS or job.goal in TREES else grown_in(growth)[0]
        tint = (petal_colours(growth) | TREES)[goal]
        order = replace(super().order(job), tint=tint, dress=partial(self._plant, goal, tint))
        blooms = job.step == "pick" and goal in FLOWERS
        return replace(order, recipe=_BLOOMS[movement]) if blooms else order

    def made(self, name: str) -> list[Order]:
        return [self.order(Job("water", 1, name))]

    def close_up(self, find: Find) -> Viewpoint:
        if self.garden is None:
            return self.viewpoint
        for node in (self._table, *(arm.node for arm in self.arms.values())):
            node.hide()
        return self.garden.show_off(find.id, self.root)

    def _plant(self, goal: str, colour: str, dish: Dish) -> None:
        dish.smallest = 0.0
        if dish.name != "planter":
            return
        dish.mouth_m += 0.03
        for x, y, lean_deg, height_m in _IN_POT if goal in FLOWERS else _IN_POT[:1]:
            if goal in FLOWERS:
                plant = add_flower(self._things, goal, colour, dish.plant)
                plant.set_scale(height_m)
                plant.set_r(lean_deg)
            else:
                plant = set_unlit(self._things.add(goal, dish.plant))
                plant.set_scale(height_m / bounds(plant, dish.plant)[1].z)
            plant.set_pos(x, y, 0)
