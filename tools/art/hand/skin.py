"""The hand's meshes: skin, nails and sleeve, with their weights.

Skin colours are near white, for a scene to multiply by a skin tone. Their alpha is not opacity:
it is 1 on the back of the hand, and falls toward 0 on the palm and nails, which have less pigment.
"""

from dataclasses import replace

import numpy as np

from game.scenes.parts.hand import FOREARM_M, UPPER_ARM_M
from tools.art.hand.anatomy import CM, DIGITS, FIRST_DIGIT, FOREARM, THUMB, WRIST, Digit, flesh
from tools.art.modelling import Array, Mesh, join, length, primitives, sdf, smoothstep, unit

JOINTS = FIRST_DIGIT + 3 * len(DIGITS)
_FLUSH = (1.0, 0.84, 0.82)


def skin(triangles: int, *, nails: bool = True) -> Mesh:
    shape = flesh()
    mesh = sdf.surface(shape, 0.2, triangles=triangles)
    mesh = _coloured(mesh, shape).weighted(_weights(mesh.points))
    patches = [_nail(digit, place, shape) for place, digit in enumerate(DIGITS) if nails]
    return join([mesh, *patches]).scaled(CM)


def sleeve(sides: int) -> Mesh:
    """Return a knitted sleeve in white, pushed up the forearm so that the wrist shows."""
    elbow = FOREARM_M / CM
    cloth = [(0, -elbow - 4.2), (3.1, -elbow - 3.0), (4.4, -elbow), (4.5, -23), (4.2, -21.5)]
    cloth += [(4.45, -20), (4.1, -18.8), (4.3, -17.6), (4.1, -16.6), (3.7, -16.0)]
    cuff = [(3.7, -16.0), (3.75, -15.3), (3.6, -13.0), (3.45, -12.6), (2.8, -12.9)]
    body = primitives.lathe(cloth, sides=sides)
    around, along = np.arctan2(*body.points[:, :2].T), body.points[:, 2]
    folds = np.sin(along * 1.3 + 2.2 * np.sin(around + along * 0.2)) * smoothstep(-26, -21, along)
    folds *= smoothstep(-16, -17.5, along)
    body = body.reshaped(body.points + body.normals * 0.16 * folds[:, None])
    body = body.lit((0.95 + 0.05 * folds) * (1 - 0.12 * smoothstep(-16.8, -16, along)))
    band = primitives.lathe(cuff, sides=sides * 2)
    ribs = np.cos(np.arctan2(*band.points[:, :2].T) * sides)
    band = band.lit((0.86 + 0.06 * ribs) * smoothstep(1.6, 3.2, length(band.points[:, :2])))
    mesh = join([body, band]).turned(pitch=-90).scaled((CM, CM, CM * 0.84))
    return mesh.weighted(np.eye(JOINTS)[FOREARM])


def upper_arm(sides: int) -> Mesh:
    """Return an upper arm's sleeve, from the elbow at the origin along +Y to the shoulder."""
    top = UPPER_ARM_M
    profile = [(0, -0.042), (0.03, -0.03), (0.043, 0), (0.05, top), (0.037, top + 0.037)]
    return primitives.lathe([*profile, (0, top + 0.05)], sides=sides).turned(pitch=-90).lit([0.95])


def _coloured(mesh: Mesh, shape: sdf.Shape) -> Mesh:
    points = mesh.points
    palm = smoothstep(0.15, -0.6, mesh.normals[:, 2]) * smoothstep(-2.5, 1, points[:, 1])
    mesh = mesh.painted((1.0, 0.95, 0.94), palm)
    for digit in DIGITS:
        for index in range(digit is THUMB, 4):
            side = digit.frames[min(index, 2)][:, 2] * (0.9 if index < 3 else -0.4)
            gap = length(points - digit.points[index] - side * digit.radii[index])
            mesh = mesh.painted(_FLUSH, 0.6 * np.exp(-((gap / 0.95) ** 2)))
    shade = 1 - 0.3 * smoothstep(0.9, 0.3, sdf.occlusion(shape, mesh, 1.4))
    shade *= 1 - 0.1 * smoothstep(-9, -14, points[:, 1])
    # Light that has passed through skin is red, so folds darken least in red.
    return mesh.lit(shade[:, None] ** (0.6, 1.0, 1.1)).faded(1 - 0.75 * palm)


def _past_joints(digit: Digit, points: Array) -> list[Array]:
    """Return, for each of a digit's joints, how fully each point lies beyond it."""
    shares = []
    for index, width in enumerate((1.2, 0.75, 0.6)):
        offset, frame = points - digit.points[index], digit.frames[index]
        along = offset @ unit(frame[:, 1] + digit.frames[max(index - 1, 0)][:, 1])
        # The bend is tighter over the knuckle than in the crease beneath it.
        tightness = 1 - 0.25 * smoothstep(-0.6, 0.6, offset @ frame[:, 2])
        shares.append(smoothstep(-1, 1, (along - 0.25 * (index == 0)) / (width * tightness)))
    if digit is THUMB:
        shares[0] = smoothstep(-1.8, 3.6, (points - digit.points[0]) @ digit.frames[0][:, 1])
    return shares


def _weights(points: Array) -> Array:
    gaps = np.column_stack([digit.shape(points) for digit in DIGITS])
    owned = np.exp((gaps.min(axis=1, keepdims=True) - gaps) / 0.22)
    owned /= owned.sum(axis=1, keepdims=True)
    # The thumb drags a wide part of the palm with it.
    owned[:, 0] = smoothstep(2.8, -0.3, gaps[:, 0]) * smoothstep(-1.3, 1.5, gaps[:, 1] - gaps[:, 0])
    owned[:, 1:] *= 1 - owned[:, :1]
    weights = np.zeros((len(points), JOINTS))
    for place, digit in enumerate(DIGITS):
        first, second, third = _past_joints(digit, points)
        bones = first * (1 - second), first * second * (1 - third), first * second * third
        column = FIRST_DIGIT + 3 * place
        weights[:, column : column + 3] = np.column_stack(bones) * owned[:, [place]]
    rest, in_hand = (1 - weights.sum(axis=1)).clip(0), smoothstep(-2.2, 1.8, points[:, 1])
    weights[:, WRIST], weights[:, FOREARM] = rest * in_hand, rest * (1 - in_hand)
    return weights


def _nail(digit: Digit, place: int, shape: sdf.Shape) -> Mesh:
    patch = primitives.grid(np.linspace(-1, 1, 5), (-1, -0.6, 0, 0.6, 0.75, 1))
    across, along = patch.points[:, :2].T
    across, along = across * np.sqrt(1 - 0.3 * along**2), along * np.sqrt(1 - 0.3 * across**2)
    radius = digit.radii[3]
    local = np.column_stack([across * 0.76, along * 0.85 - 0.2, np.full_like(along, 0.9)]) * radius
    points = shape.snap(digit.points[3] + local @ digit.frames[2].T, 0.05, 3)
    normals = unit(shape.gradient(points, 0.1))
    patch = replace(patch, points=points + normals * 0.04, normals=normals)
    patch = patch.painted((1.0, 0.92, 0.96)).painted((1, 1, 1), smoothstep(0.55, 0.75, along))
    bone = FIRST_DIGIT + 3 * place + 2
    return patch.faded(0.1 * smoothstep(0.75, 0.55, along)).weighted(np.eye(JOINTS)[bone])
