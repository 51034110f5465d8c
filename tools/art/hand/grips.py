"""The hand's poses. A grip is a few poses from open to closed, and where the held thing is."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from game.scenes.parts import sizes
from tools.art.hand.anatomy import CM, DIGITS, SPLAY_DEG, WRIST
from tools.art.hand.fitting import DigitSkin
from tools.art.modelling import Array, Mesh, length, rotation, sdf, unit, vector
from tools.art.modelling.sdf import Shape

Triple = tuple[float, float, float]
_FAR = sdf.sphere((9, 9, 9), 0.1)


@dataclass(frozen=True)
class _Grasp:
    shape: Shape
    """About its own centre, with the room's axes."""
    hand_hpr: Triple
    """How the hand is turned in the room."""
    near_cm: Triple
    """About where its centre is in the hand. It is moved along Z to touch the palm."""
    thumb_toward: Triple
    """From that centre to where the thumb lands, with the hand's axes."""
    ready_thumb: Triple
    """The angles of the thumb's root while the hand is open."""
    table_below_m: float = 1.0
    squash: Triple | None = None
    stand_off_m: float = 0.015
    """How far the open hand keeps back from it, at least."""


def _curled(
    knuckle: float, middle: float, tip: float, *, gather: float, thumb: list[Triple]
) -> Array:
    """Return a pose in degrees, shape (digits, joints, 3).

    `gather` is 0 for spread fingers and 1 for parallel ones.
    """
    fingers = [
        [
            (-splay * gather, -knuckle * (1 + 0.04 * place), -splay * 0.25 * knuckle / 70),
            (0, -middle, 0),
            (0, -tip, 0),
        ]
        for place, splay in enumerate(SPLAY_DEG)
    ]
    return vector([thumb, *fingers])


def _cup() -> Shape:
    def distance(points: Array) -> Array:
        side = length(points[:, :2]) - sizes.CUP_RADIUS_M
        return np.asarray(np.maximum(side, abs(points[:, 2]) - sizes.CUP_HEIGHT_M / 2))

    return Shape(distance, -np.ones(3), np.ones(3))


_STRAIGHT: list[Triple] = [(0, 0, 0), (0, 0, 0), (0, 4, 0)]
_OPPOSED: list[Triple] = [(42, -26, -28), (0, -16, 0), (0, -22, 0)]
_GRASPS = {
    "ball": _Grasp(
        sdf.sphere((0, 0, 0), sizes.BALL_RADIUS_M), (22, 12, 152), (-0.3, 7.6, -6),
        (-0.9, -0.25, -0.8), (10, -4, -8), squash=sizes.BALL_SQUASH, stand_off_m=0.0,
    ),
    "cup": _Grasp(
        _cup(), (0, 0, 90), (0.2, 8.2, -6), (-0.55, -0.4, -0.8),
        (58, -14, -25), sizes.CUP_HEIGHT_M / 2
    ),
    "fruit": _Grasp(
        sdf.sphere((0, 0, 0), sizes.FRUIT_RADIUS_M), (14, 4, 62), (-1.6, 9.0, -6),
        (-0.55, -0.5, -0.75), (46, -4, -22), sizes.FRUIT_RADIUS_M + sizes.FRUIT_STAND_M,
    ),
}  # fmt: skip


def grips(mesh: Mesh) -> dict[str, Any]:
    skins = [DigitSkin(mesh, place) for place in range(len(DIGITS))]
    flat = _curled(-6, -6, -2, gather=0.55, thumb=[(-14, -6, 6), (0, -6, 0), (0, 0, 0)])
    loose = _curled(14, 24, 12, gather=0.8, thumb=[(-4, -20, -8), (0, -12, 0), (0, -10, 0)])
    free = {"fist": _fist(skins), "relax": [flat, loose]}
    table = {name: {"poses": np.round(poses, 2).tolist()} for name, poses in free.items()}
    return table | {name: _fitted(grasp, mesh, skins) for name, grasp in _GRASPS.items()}


def _fist(skins: list[DigitSkin]) -> list[Array]:
    opened = _curled(-6, -6, -2, gather=0.25, thumb=_STRAIGHT)
    half = _curled(28, 42, 28, gather=0.8, thumb=[(6, -10, -10), (0, -8, 0), (0, -8, 0)])
    closed = _curled(66, 88, 58, gather=1.15, thumb=[(5, -25, -20), (0, -35, 0), (0, -40, 0)])
    knuckles = np.concatenate([skins[place].points(closed[place]) for place in (1, 2)])
    balls = sdf.union(*(sdf.sphere(point, 0.002) for point in knuckles[::6]))
    rest_on = vector((-1.3, 7.5, -5.6)) * CM
    closed[0] = skins[0].fit(closed[0], avoid=balls, tip_near=rest_on, coming_from=half[0])
    return [opened, half, closed]


def _fitted(grasp: _Grasp, mesh: Mesh, skins: list[DigitSkin]) -> dict[str, Any]:
    turn = rotation(*grasp.hand_hpr)
    squashes = [np.ones(3)] + ([vector(grasp.squash)] if grasp.squash else [])
    centres = [_against_palm(grasp, mesh, squash) for squash in squashes]
    table = Shape(
        lambda p: ((p - centres[0]) @ turn.T)[:, 2] + grasp.table_below_m - 0.002,
        _FAR.low,
        _FAR.high,
    )
    held = [_in_hand(grasp, *each) for each in zip(centres, squashes, strict=True)]
    ready = _curled(-5, 4, 2, gather=0.45, thumb=[grasp.ready_thumb, (0, 4, 0), (0, 6, 0)])
    clear = sdf.union(held[0].grown(0.002).moved(z=-grasp.stand_off_m), table)
    poses = [np.array([skin.fit(ready[at], avoid=clear) for at, skin in enumerate(skins)])]
    guess = _curled(36, 48, 28, gather=0.75, thumb=_OPPOSED)
    for step, shape in enumerate(held):
        avoid = sdf.union(shape, table)
        landing = shape.snap(centres[step] + unit([grasp.thumb_toward]) * 0.04, 1e-4)[0]
        before = held[max(step - 1, 0)]
        on_way = [(share, sdf.union(_between(before, shape, share), table)) for share in (0.5, 0.8)]
        fitted = [
            skin.fit(
                guess[place],
                avoid=avoid,
                touch=shape,
                tip_near=None if place else landing,
                coming_from=poses[-1][place],
                avoid_on_way=on_way,
            )
            for place, skin in enumerate(skins)
        ]
        poses.append(np.array(fitted))
    return {
        "poses": np.round(poses, 2).tolist(),
        "hand_hpr": grasp.hand_hpr,
        "centres": np.round(centres, 5).tolist(),
    }


def _between(first: Shape, second: Shape, share: float) -> Shape:
    return Shape(lambda p: first(p) * (1 - share) + second(p) * share, first.low, first.high)


def _in_hand(grasp: _Grasp, centre: Array, squash: Array) -> Shape:
    turn = rotation(*grasp.hand_hpr)
    turned = Shape(lambda points: grasp.shape(points @ turn.T), grasp.shape.low, grasp.shape.high)
    return turned.scaled(squash).moved(*centre)


def _against_palm(grasp: _Grasp, mesh: Mesh, squash: Array) -> Array:
    assert mesh.weights is not None
    palm, centre = mesh.points[mesh.weights[:, WRIST] > 0.4], vector(grasp.near_cm) * CM
    for _ in range(8):
        centre[2] += _in_hand(grasp, centre, squash)(palm).min() - 0.001
    return centre
