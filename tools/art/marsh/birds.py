"""Ducks, in flight and afloat, and the swan."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tools.art.marsh.features import eye, feather, shaded
from tools.art.modelling import Mesh, Part, Parts, join, noise, primitives, sdf, smoothstep, vector

_SHOULDER = (0.05, 0.04, 0.045)
_WRIST = (0.21, 0.07, 0.045)


@dataclass(frozen=True)
class Plumage:
    head: str
    cheek: str
    collar: str
    breast: str
    flank: str
    back: str
    rump: str
    bill: str
    wing: str
    flash: str
    """The bright patch on the wing."""
    speckle: float = 0.0


PLUMAGES = {
    "mallard": Plumage(
        "#0f7a4d", "#27ad6c", "#ffffff", "#8a4a30", "#e6e1d8", "#94826c", "#25272e", "#f7c72e",
        "#9a8873", "#3558d6",
    ),
    "hen": Plumage(
        "#9a6a3e", "#e0bc88", "#dcb783", "#bd8850", "#d5a86c", "#855a36", "#9a6c40", "#f39230",
        "#9c7048", "#5a55d0", 0.25,
    ),
    "teal": Plumage(
        "#a8431f", "#dd7335", "#fbe9c6", "#eac795", "#b9c0c9", "#707886", "#2b2d36", "#4d566b",
        "#7f8896", "#17ad74",
    ),
}  # fmt: skip


def duck(plumage: Plumage) -> Parts:
    inner, outer = _inner_wing(plumage), _outer_wing(plumage)
    parts: Parts = {"flying": _flying(plumage), "afloat": _afloat(plumage)}
    for side, x in (("left", -1), ("right", 1)):
        shoulder, wrist = ((x * at[0], at[1], at[2]) for at in (_SHOULDER, _WRIST))
        parts[f"{side}_wing"] = Part(inner.scaled((x, 1, 1)), shoulder, "flying")
        parts[f"{side}_tip"] = Part(outer.scaled((x, 1, 1)), wrist, f"{side}_wing")
    return parts


def _trunk(plumage: Plumage, neck: sdf.Shape, triangles: int) -> Mesh:
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0), (0.088, 0.165, 0.082)),
        sdf.sphere((0, 0.085, 0), 0.07),
        sdf.capsule((0, -0.1, 0.005), (0, -0.205, 0.035), 0.055, 0.022, squash=(1.1, 1, 0.8)),
        neck,
        blend=0.03,
    )
    mesh = sdf.surface(shape, 0.007, triangles=triangles, colour=plumage.flank)
    _, y, z = mesh.points.T
    mesh = mesh.painted(plumage.back, smoothstep(0.035, 0.07, z))
    mesh = mesh.painted(plumage.breast, smoothstep(0.055, 0.085, y + 0.2 * z))
    mesh = mesh.painted(plumage.rump, smoothstep(-0.125, -0.15, y))
    mesh = mesh.lit(1 + plumage.speckle * noise(mesh.points, (0.012, 0.025, 0.012)))
    tail = [
        feather((0.2 * x, -0.17, 0.03), (x, -0.285 + 0.5 * abs(x), 0.06 - 0.2 * abs(x)), 0.036,
                plumage.flank, "#ffffff").two_sided()
        for x in np.linspace(-0.055, 0.055, 5)
    ]  # fmt: skip
    return join([mesh, *tail])


def _head(plumage: Plumage, nape: tuple[float, float, float], triangles: int) -> Mesh:
    """Return a head about the middle of its skull, whose neck ends in a collar at `nape`."""
    skull = sdf.union(
        sdf.ellipsoid((0, 0, 0), (0.046, 0.058, 0.051)),
        sdf.ellipsoid((0, 0.008, -0.017), (0.049, 0.046, 0.034)),
        sdf.capsule((0, -0.01, -0.01), nape, 0.034, 0.033),
        blend=0.014,
    )
    head = sdf.surface(skull, 0.005, triangles=triangles, colour=plumage.head)
    cheek = np.linalg.norm(abs(head.points - (0, 0.005, -0.015)) - (0.05, 0, 0), axis=1)
    head = head.painted(plumage.cheek, smoothstep(0.055, 0.01, cheek))
    bill = sdf.union(
        sdf.capsule((0, 0.04, -0.005), (0, 0.078, -0.019), 0.021, 0.011),
        sdf.capsule((0, 0.045, -0.022), (0, 0.103, -0.022), 0.022, 0.021, squash=(1, 1, 0.38)),
        blend=0.012,
    )
    near_eye = eye((0.0385, 0.021, 0.014), (1, 0.45, 0.25), 0.0105, rim="#fff6e0")
    far_eye = primitives.ball(0.011, "#1b1418", sides=4).moved(0.0385, 0.021, 0.014)
    ends = np.outer((0.86, 0.88, 1.0, 1.02), nape)
    return join(
        [
            head,
            sdf.surface(bill, 0.003, triangles=triangles // 2, colour=plumage.bill),
            primitives.tube(ends, (0.033, 0.039, 0.041, 0.033), plumage.collar, sides=8),
            (near_eye if triangles > 200 else far_eye).mirrored(),
        ]
    )


def _flying(plumage: Plumage) -> Mesh:
    neck = sdf.capsule((0, 0.1, 0.012), (0, 0.178, 0.043), 0.052, 0.033)
    leg = primitives.tube([(0.035, -0.07, -0.06), (0.04, -0.13, -0.075)], 0.007, "#f58a2a")
    foot = feather((0, 0, 0), (0, -0.065, -0.008), 0.045, "#f58a2a", "#ffa23e").two_sided()
    feet = join([leg, foot.turned(roll=40).moved(0.04, -0.125, -0.075)]).mirrored()
    head = _head(plumage, (0, -0.072, -0.042), 380).moved(0, 0.25, 0.086)
    return join([_trunk(plumage, neck, 700), head, feet])


def _afloat(plumage: Plumage) -> Mesh:
    """Return a duck on the water at Z = 0. It is plain, since it is only seen from afar."""
    neck = sdf.capsule((0, 0.095, 0.02), (0, 0.112, 0.078), 0.05, 0.033)
    wing = primitives.ball((0.035, 0.12, 0.042), plumage.wing, sides=8)
    wing = wing.painted(plumage.flash, smoothstep(-0.05, -0.08, wing.points[:, 1]) * 0.6)
    wings = wing.turned(-10, -6, -25).moved(0.056, -0.05, 0.045).mirrored()
    head = _head(plumage, (0, -0.014, -0.075), 90).moved(0, 0.126, 0.158)
    return _cut_at_water(join([_trunk(plumage, neck, 170), wings, head]).moved(z=0.025))


def _cut_at_water(mesh: Mesh) -> Mesh:
    """Cut off what is under the water, which is only painted and would hide nothing."""
    mesh = mesh.keeping((mesh.points[mesh.faces, 2] > 0).any(axis=1))
    return replace(mesh, points=np.maximum(mesh.points, (-np.inf, -np.inf, 0)))


def _inner_wing(plumage: Plumage) -> Mesh:
    layers = []
    for index, x in enumerate(np.linspace(0.055, 0.21, 6)):
        for reach, lift, colours in (
            (0.175, 0.0, ("#ffffff", "#ffffff")),
            (0.158, 0.003, (plumage.flash, plumage.flash)),
            (0.108, 0.006, ("#ffffff", "#ffffff")),
            (0.095, 0.009, (plumage.back, plumage.wing)),
        ):
            y, z = 0.045 + 0.004 * index, 0.0003 * index
            blade = feather((x, y, z), (x + 0.004 * index, y - reach, z), 0.046, *colours)
            layers += [blade.moved(z=0.045 + lift), blade.inside_out().moved(z=0.045 - lift)]
    arm = primitives.curve([(0.03, 0.03, 0.045), (0.13, 0.05, 0.05), (0.225, 0.064, 0.045)], 4)
    edge = primitives.tube(arm, (0.034, 0.028, 0.021, 0.016), plumage.wing, sides=8)
    return join([*layers, edge])


def _outer_wing(plumage: Plumage) -> Mesh:
    layers = []
    for index, share in enumerate(np.linspace(0, 1, 8)):
        angle, reach = np.radians(-78 + 72 * share), 0.17 + 0.07 * share
        root = vector((0.205 + 0.03 * share, 0.062, 0.0003 * index))
        along = vector((np.cos(angle), np.sin(angle), 0)) * reach
        for part, lift, colours in (
            (1.0, 0.0, (plumage.flank, plumage.back)),
            (0.55, 0.004, (plumage.back, plumage.wing)),
        ):
            blade = feather(root, root + part * along, 0.046 * part**0.5, *colours)
            layers += [blade.moved(z=0.045 + lift), blade.inside_out().moved(z=0.045 - lift)]
    hand = [(0.2, 0.061, 0.045), (0.26, 0.069, 0.045), (0.35, 0.064, 0.045)]
    return join([*layers, primitives.tube(hand, (0.018, 0.013, 0.002), plumage.wing, sides=8)])


def swan() -> Parts:
    """Return the parts of a swan on the water at Z = 0."""
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0.04), (0.17, 0.33, 0.15)),
        sdf.sphere((0, 0.2, 0.06), 0.12),
        sdf.capsule((0, -0.22, 0.07), (0, -0.46, 0.2), 0.1, 0.015),
        blend=0.05,
    )
    body = sdf.surface(shape, 0.014, triangles=450, colour="#ffffff")
    body = body.painted("#c3cfdd", smoothstep(0.1, -0.02, body.points[:, 2]))
    wing = _swan_wing()
    return {
        "body": _cut_at_water(body),
        "neck": Part(_swan_neck(), (0.0, 0.22, 0.1), "body"),
        "right_wing": Part(wing, (0.1, 0.15, 0.1), "body"),
        "left_wing": Part(wing.scaled((-1, 1, 1)), (-0.1, 0.15, 0.1), "body"),
    }


def _swan_neck() -> Mesh:
    controls = [(0.22, 0.08), (0.42, 0.26), (0.08, 0.46), (0.16, 0.72), (0.29, 0.645)]
    path = primitives.curve([(0, y, z) for y, z in controls], 14)
    radii = 0.031 + 0.05 * np.linspace(1, 0, 14) ** 3
    bones = (
        sdf.capsule(a, b, ra, rb) for (a, ra), (b, rb) in pairwise(zip(path, radii, strict=True))
    )
    skull = sdf.ellipsoid((0, 0, 0), (0.039, 0.06, 0.044)).turned(pitch=-25).moved(0, 0.3, 0.642)
    neck = sdf.surface(sdf.union(sdf.union(*bones), skull, blend=0.02), 0.007, triangles=700)
    bill = sdf.capsule((0, 0.35, 0.617), (0, 0.425, 0.568), 0.022, 0.011, squash=(1, 1, 0.8))
    mask = sdf.union(
        sdf.capsule((0.03, 0.322, 0.643), (0.004, 0.349, 0.618), 0.007, 0.023).mirrored(),
        sdf.sphere((0, 0.36, 0.64), 0.014),
    )
    return join(
        [
            neck,
            sdf.surface(bill, 0.004, triangles=90, colour="#f5802e"),
            sdf.surface(mask, 0.004, triangles=140, colour="#24222b"),
            eye((0.034, 0.315, 0.647), (1, 0.3, 0.2), 0.009).mirrored(),
        ]
    )


def _swan_wing() -> Mesh:
    plumes = [
        sdf.capsule(
            (0.12, 0.08, 0.12), (0.15 - 0.07 * share, y, z), 0.07, 0.026, squash=(0.6, 1, 1)
        )
        for share, (y, z) in zip(
            np.linspace(0, 1, 5),
            [(-0.28, 0.12), (-0.34, 0.195), (-0.35, 0.275), (-0.3, 0.34), (-0.2, 0.365)],
            strict=True,
        )
    ]
    shoulder = sdf.ellipsoid((0.13, 0.0, 0.17), (0.065, 0.2, 0.115))
    shape = sdf.union(sdf.union(*plumes, blend=0.006), shoulder, blend=0.025)
    return shaded(sdf.surface(shape, 0.008, triangles=600), shape, 0.03)
