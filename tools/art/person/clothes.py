"""Clothes for each build, in white, for the scene to colour.

They are modelled half risen, so that no joint bends far.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from panda3d.core import LPoint3

from game.scenes.parts.avatars import Build
from game.scenes.parts.hand import FOREARM_M, SIDES, UPPER_ARM_M
from game.scenes.sit_stand import skeleton as bones
from game.scenes.sit_stand.skeleton import ANKLE, SHIN_M, THIGH_M
from tools.art.modelling import (
    Joint,
    Mesh,
    join,
    noise,
    placement,
    primitives,
    sdf,
    smoothstep,
    vector,
    weights_by_nearness,
)
from tools.art.modelling.sdf import Shape, box, capsule, ellipsoid, union

_CUFF_M = FOREARM_M - 0.035


@dataclass(frozen=True)
class _Figure:
    """The radii of a build's trunk, and the thickness of its limbs as a factor."""

    chest_m: float
    waist_m: float
    hem_m: float
    hips_m: float
    """How far each buttock is from the middle."""
    limbs: float
    front: tuple[Shape, ...] = ()
    """What the chest's bone carries besides the ribs."""


_FIGURES: dict[Build, _Figure] = {
    "slim": _Figure(0.162, 0.152, 0.162, 0.05, 1.0),
    "broad": _Figure(
        0.18, 0.185, 0.192, 0.072, 1.16, (ellipsoid((0, 0.04, 0.05), (0.155, 0.125, 0.13)),)
    ),
    "curved": _Figure(
        0.146,
        0.13,
        0.174,
        0.066,
        0.92,
        (capsule((-0.055, 0.058, 0.2), (0.055, 0.058, 0.2), 0.062),),
    ),
}


@cache
def _joints() -> dict[str, Joint]:
    places = bones.trunk_and_legs(LPoint3(0, -0.13, 0.83), 20.0)
    for side in SIDES:
        wrist = places["chest"].point(bones.on_side(LPoint3(0.36, 0.33, 0.0), side))
        places |= bones.arm(places["chest"], side, wrist)
    joints = {}
    for name, (at, turn) in places.items():
        axes = [tuple(axis) for axis in (turn.get_right(), turn.get_forward(), turn.get_up())]
        joints[name] = Joint(name, "root", vector(tuple(at)), vector(axes).T)
    return joints


def skeleton() -> list[Joint]:
    """Return the body's joints. All hang from the root, so that the scene places each itself."""
    return [Joint("root", None, np.zeros(3)), *_joints().values()]


def _on(bone: str, shape: Shape) -> Shape:
    joint = _joints()[bone]
    return shape.rotated(joint.turn).moved(*joint.position)


def _fixed_to(bone: str, mesh: Mesh) -> Mesh:
    joint = _joints()[bone]
    weights = [each.name == bone for each in skeleton()]
    return mesh.transformed(placement(joint.position, joint.turn)).weighted(weights)


@cache
def _flesh(build: Build) -> dict[str, Shape]:
    """Return the clothed shape of each bone."""
    figure = _FIGURES[build]
    trunk = capsule(
        (0, 0.004, 0.04), (0, 0.004, 0.19), figure.waist_m, figure.chest_m, squash=(1, 0.72, 0.9)
    )
    shoulders = capsule((0.02, -0.018, 0.335), (0.15, -0.008, 0.305), 0.058, 0.052 * figure.limbs)
    seat = capsule((-figure.hips_m, -0.004, 0.02), (figure.hips_m, -0.004, 0.02), 0.102)
    shapes = {
        "pelvis": union(seat, ellipsoid((0, 0, 0.09), (0.145, 0.102, 0.1)), blend=0.02),
        "chest": union(union(trunk, *figure.front, blend=0.03), shoulders.mirrored(), blend=0.06),
    }
    for side in SIDES:
        thigh_m, arm = 0.086 * max(figure.limbs, 1.0) ** 0.5, figure.limbs
        shapes |= {
            f"{side}_thigh": capsule((0, 0.02, 0), (0, THIGH_M, 0), thigh_m, 0.061),
            f"{side}_shin": union(
                capsule((0, 0, 0), (0, SHIN_M, 0), 0.059, 0.047),
                capsule((0, 0.1, -0.012), (0, 0.22, -0.006), 0.053 * arm, 0.047 * arm),
                blend=0.012,
            ),
            f"{side}_arm": capsule((0, 0.012, 0), (0, UPPER_ARM_M, 0), 0.056 * arm, 0.045 * arm),
            f"{side}_forearm": capsule((0, 0, 0), (0, _CUFF_M - 0.05, 0), 0.045 * arm, 0.038),
        }
    return {bone: _on(bone, shape) for bone, shape in shapes.items()}


def _limb(build: Build, side: str, upper: str, lower: str) -> Shape:
    flesh = _flesh(build)
    return union(flesh[f"{side}_{upper}"], flesh[f"{side}_{lower}"], blend=0.008)


def _skinned(build: Build, mesh: Mesh, *kinds: str) -> Mesh:
    """Tie a mesh to the nearest bones whose names end in one of `kinds`."""
    far, flesh = sdf.sphere((9, 9, 9), 0.1), _flesh(build)
    limbs = [flesh[each.name] if each.name.endswith(kinds) else far for each in skeleton()]
    return mesh.weighted(weights_by_nearness(mesh, limbs, 0.014))


def _shaded(mesh: Mesh, shape: Shape) -> Mesh:
    return mesh.lit(0.72 + 0.28 * mesh.smoothed(sdf.occlusion(shape, mesh, 0.05)))


def trousers(build: Build, triangles: int) -> Mesh:
    pelvis = _flesh(build)["pelvis"]
    legs = (union(pelvis, _limb(build, side, "thigh", "shin"), blend=0.025) for side in SIDES)
    shape = union(*legs).within(box((0, 0, 1.075), (2, 2, 2)), blend=0.008)
    mesh = sdf.surface(shape, 0.011, triangles=triangles)
    mesh = _shaded(mesh, shape).lit(0.97 + 0.035 * noise(mesh.points, (0.05, 0.05, 0.16)))
    return _skinned(build, mesh, "pelvis", "thigh", "shin")


def _trunk(build: Build) -> Shape:
    figure = _FIGURES[build]
    waist = capsule(
        (0, 0, 0.07), (0, 0, 0.15), figure.hem_m, figure.waist_m - 0.002, squash=(1, 0.73, 0.7)
    )
    trunk = union(_flesh(build)["chest"], _on("pelvis", waist), blend=0.012)
    return trunk.within(_on("pelvis", box((0, 0, 1.07), (2, 2, 2))), blend=0.012)


def top(build: Build, triangles: int) -> Mesh:
    trunk = _trunk(build)
    halves = (union(trunk, _limb(build, side, "arm", "forearm"), blend=0.02) for side in SIDES)
    shape = union(*halves)
    mesh = sdf.surface(shape, 0.01, triangles=triangles)
    mesh = _shaded(mesh, shape).lit(0.97 + 0.03 * noise(mesh.points, 0.05, seed=2))
    return _skinned(build, mesh, "pelvis", "chest", "arm")


def waistcoat(build: Build, triangles: int) -> Mesh:
    """Return a sleeveless layer over the top, with a V at the neck and a row of buttons."""
    openings = union(
        capsule((0, 0.17, 0.2), (0, 0.03, 0.42), 0.035, 0.105),
        capsule((0.215, 0, 0.22), (0.2, 0, 0.36), 0.075, squash=(1, 1.3, 1)).mirrored(),
    )
    outside = _trunk(build).grown(0.011)
    shape = outside.without(_on("chest", openings), blend=0.008)
    cloth = _shaded(sdf.surface(shape, 0.008, triangles=triangles), shape)
    chest = _joints()["chest"]
    row = vector([(0, 0.2, z) for z in (-0.02, 0.035, 0.09, 0.145)]) @ chest.turn.T + chest.position
    button = primitives.ball(0.01, "#55504a", sides=5)
    buttons = [button.moved(*at) for at in outside.snap(row, 0.002, 5)]
    return _skinned(build, join([cloth, *buttons]), "pelvis", "chest")


def scarf() -> Mesh:
    ends = (
        capsule((0.02, 0.085, 0.36), (0.045, 0.13, 0.26), 0.024, 0.034, squash=(1, 0.55, 1)),
        capsule((0.0, 0.085, 0.36), (-0.025, 0.125, 0.28), 0.022, 0.03, squash=(1, 0.55, 1)),
    )
    loop = sdf.torus((0, 0, 0), 0.066, 0.027).turned(pitch=-16).moved(0, 0.004, 0.388)
    shape = union(loop, *ends, blend=0.012)
    return _fixed_to("chest", _shaded(sdf.surface(shape, 0.006, triangles=320), shape))


def hood() -> Mesh:
    loop = sdf.torus((0, 0, 0), 0.078, 0.028).turned(pitch=-22).moved(0, -0.012, 0.39)
    shape = union(loop, ellipsoid((0, -0.105, 0.345), (0.095, 0.05, 0.085)), blend=0.02)
    return _fixed_to("chest", _shaded(sdf.surface(shape, 0.007, triangles=320), shape))


def ribbing(build: Build) -> Mesh:
    """Return the top's collar, cuffs and hem."""

    def band(profile: list[tuple[float, float]], sides: int) -> Mesh:
        mesh = primitives.lathe(profile, sides=sides)
        return mesh.lit(0.87 + 0.04 * (-1) ** np.arange(len(mesh.points)))

    collar = band([(0.078, 0.362), (0.072, 0.392), (0.062, 0.406), (0.04, 0.4)], 20)
    wider = _FIGURES[build].hem_m / 0.162
    hem = band([(0.14, 0.045), (0.16, 0.04), (0.163, 0.06), (0.158, 0.09)], 36)
    hem = hem.scaled((wider, 0.74 * wider, 1))
    cuff = band([(0.038, -0.05), (0.034, -0.03), (0.032, 0.0), (0.02, 0.0)], 14).turned(pitch=-90)
    neck = collar.moved(z=-0.39).turned(pitch=-12).moved(0, -0.006, 0.39)
    cuffs = [_fixed_to(f"{side}_forearm", cuff.moved(y=_CUFF_M)) for side in SIDES]
    return join([_fixed_to("chest", neck), _fixed_to("pelvis", hem), *cuffs])


def head_shadow() -> Mesh:
    return _fixed_to("chest", primitives.ball(0.11, sides=7).moved(z=0.53))


def shoes(triangles: int) -> Mesh:
    """Return both shoes, flat on the floor."""
    upper = union(
        capsule((0, -0.025, 0.035), (0, 0.145, 0.022), 0.044, 0.047, squash=(1, 1, 0.75)),
        capsule((0, -0.008, 0.08), (0, 0.09, 0.038), 0.042, 0.034),
        blend=0.03,
    )
    tread = capsule((0, -0.028, 0.01), (0, 0.147, 0.01), 0.047, 0.051, squash=(1, 1, 3))
    sole = tread.within(box((0, 0, 0.011), (1, 1, 0.022)), blend=0.006)
    upper = upper.within(box((0, 0, 0.512), (1, 1, 1)))
    canvas = sdf.surface(upper, 0.005, triangles=triangles * 2 // 3, colour="#96603c")
    canvas = canvas.lit(0.85 + 0.15 * smoothstep(0.02, 0.06, canvas.points[:, 2]))
    laces = [
        primitives.tube(
            upper.snap(vector([(x, y, 0.15 - 0.6 * y) for x in (-0.03, 0, 0.03)]), 0.001, 4),
            0.0035,
            "#f5eddc",
            sides=3,
        )
        for y in (0.08, 0.105, 0.13)
    ]
    rubber = sdf.surface(sole, 0.004, triangles=triangles // 3, colour="#f5eddc")
    return join([canvas, rubber, *laces]).turned(-7).moved(ANKLE.x).mirrored()
