"""The models of Duck Hunt. Creatures face +Y and are life-size."""

from game.bundle import ASSETS
from tools.art.marsh import birds, boat, otter
from tools.art.modelling import write_glb

__all__ = ["build"]


def build() -> None:
    folder = ASSETS / "models"
    for name, plumage in birds.PLUMAGES.items():
        write_glb(folder / f"duck_{name}.glb", birds.duck(plumage))
    write_glb(folder / "swan.glb", birds.swan())
    write_glb(folder / "otter.glb", otter.otter())
    write_glb(folder / "boat.glb", {"boat": boat.boat()})
    write_glb(folder / "oar.glb", {"oar": boat.oar()})
    write_glb(folder / "water_lily.glb", {"flower": boat.water_lily()})
