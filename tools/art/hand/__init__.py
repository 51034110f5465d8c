"""The hand that every scene shows: three meshes of different weight, and its poses."""

import json

from game.bundle import ASSETS
from tools.art.hand import anatomy, grips, skin
from tools.art.modelling import join, write_model

_DETAIL = {"hand": (8000, 24), "hand_low": (3600, 14), "hand_far": (1000, 8)}
"""The skin's triangles, and the sleeve's sides."""


def build() -> None:
    # A shadow's mesh is clear, so that it is unseen where no shader flattens it.
    outline = join([skin.skin(520, nails=False), skin.sleeve(7)]).faded(0)
    skins = {name: skin.skin(triangles) for name, (triangles, _) in _DETAIL.items()}
    for name, (_, sides) in _DETAIL.items():
        parts = {"skin": skins[name], "sleeve": skin.sleeve(sides), "shadow": outline}
        parts["upper_arm"] = skin.upper_arm(sides)
        write_model(name, parts, skeleton=anatomy.skeleton())
    table = {"version": 1, "grips": grips.grips(skins["hand"])}
    text = json.dumps(table, separators=(",", ":")) + "\n"
    (ASSETS / "models" / "hand_grips.json").write_text(text, encoding="utf-8")
