"""The patient's own hand at a kitchen table, in a home that fills from visit to visit."""

from collections.abc import Iterator, Mapping, Sequence

from game.engine.scene import Viewpoint
from game.scenes.hand.arm import Order
from game.scenes.hand.repertoire import TASKS, Recipe, movement_of, repertoire
from game.scenes.hand.shelves import Shelves
from game.scenes.hand.table import TableScene
from game.scenes.parts import sizes
from game.scenes.parts.scenery import HOURS, Scenery
from game.therapy.worlds import Find
from game.therapy.worlds.home import WORLD

_LEFT_BY = {"serve": "cup", "tea": "cup"}
"""The step whose dish stands for one that leaves no dish of its own."""


class HandScene(TableScene):
    @property
    def recipes(self) -> Mapping[str, Recipe]:
        return TASKS[movement_of(self.setup)]

    def own_tasks(self) -> Sequence[str]:
        return repertoire(self.setup)

    def furnish(self) -> Iterator[None]:
        setup = self.setup
        variety = WORLD.newest(setup.growth).variety
        views = (variety.id,) if variety else HOURS
        self.scenery = Scenery(self.root, self.world, setup, (-0.4, -0.25, 0.85), views)
        yield from self.scenery.read("table", *["room"] * setup.immersive)
        self.scenery.baked.set_y(sizes.WALL_Y_M)
        self.shelves = None if setup.plain else Shelves(self.scenery.node, self.props, setup.growth)
        yield

    def made(self, name: str) -> list[Order]:
        name = _LEFT_BY.get(name, name)
        recipes = (tasks[name] for tasks in TASKS.values() if name in tasks)
        return [Order(name, recipe, 1) for recipe in recipes if recipe.dish][:1]

    def animate(self, dt_s: float, movement_s: float) -> None:
        super().animate(dt_s, movement_s)
        if self.shelves is not None:
            arms = self.arms.values()
            self.shelves.lend(
                {name for arm in arms for name in (arm.order.name, *arm.served.names)}
            )

    def close_up(self, find: Find) -> Viewpoint:
        for arm in self.arms.values():
            arm.node.hide()
        return self.shelves.show_off(find.id) if self.shelves else self.viewpoint
