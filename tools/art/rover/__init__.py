"""The robot and its garden."""

import numpy as np

from tools.art.modelling import write_model
from tools.art.rover import garden, robot
from tools.art.scenery.canvas import save
from tools.art.scenery.seasons import in_autumn

__all__ = ["build"]


def build() -> None:
    rng = np.random.default_rng(6)
    write_model("rover", robot.robot())
    write_model("garden", {"garden": garden.ornaments(rng)})
    save("lawn", garden.lawn(rng))
    save("flowers", garden.flowers(rng))
    tree = garden.tree(rng)
    save("tree", tree)
    save("tree.autumn", in_autumn(tree))
