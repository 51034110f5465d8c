"""The models of Duck Hunt. Creatures face +Y and are life-size."""

from tools.art.marsh import birds, boat, otter
from tools.art.modelling import write_model

__all__ = ["build"]


def build() -> None:
    for name, plumage in birds.PLUMAGES.items():
        write_model(f"duck_{name}", birds.duck(plumage))
    write_model("swan", birds.swan())
    write_model("otter", otter.otter())
    write_model("boat", {"boat": boat.boat()})
    write_model("oar", {"oar": boat.oar()})
    write_model("water_lily", {"flower": boat.water_lily()})
