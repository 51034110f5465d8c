"""The avatars' bodies and their head, each with many and with few triangles."""

from typing import get_args

from game.scenes.parts.avatars import AVATARS, Build
from tools.art.modelling import join, write_model
from tools.art.person import clothes, head

_DETAIL = {"": 1.0, "_low": 0.42}
"""The share of the triangles that a model has, by the ending of its name."""


def build() -> None:
    for ending, detail in _DETAIL.items():
        write_model(f"head{ending}", head.parts(detail))
    for figure in get_args(Build):
        _build_bodies(figure)


def _build_bodies(figure: Build) -> None:
    outline = [clothes.trousers(figure, 260), clothes.top(figure, 300), clothes.head_shadow()]
    worn = {part for avatar in AVATARS if avatar.build == figure for part in avatar.clothes}
    for ending, detail in _DETAIL.items():
        parts = {
            "trousers": clothes.trousers(figure, round(2800 * detail)),
            "top": join([clothes.top(figure, round(3800 * detail)), clothes.ribbing(figure)]),
            "shoes": clothes.shoes(round(700 * detail)),
            # A shadow's mesh is clear, so that it is unseen where no shader flattens it.
            "shadow": join(outline).faded(0),
        }
        if "waistcoat" in worn:
            parts["waistcoat"] = clothes.waistcoat(figure, round(2000 * detail))
        if "scarf" in worn:
            parts["scarf"] = clothes.scarf()
        if "hood" in worn:
            parts["hood"] = clothes.hood()
        write_model(f"person_{figure}{ending}", parts, skeleton=clothes.skeleton())
