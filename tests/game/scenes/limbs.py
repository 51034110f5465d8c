"""Measures a posed hand from its joints, as a physiotherapist would with a goniometer."""

import math
from typing import NamedTuple

import numpy as np
from panda3d.core import GeomVertexReader, LMatrix4, LPoint3, LVector3
from scipy.spatial import KDTree

from game.scenes.parts.hand import FOREARM_M
from tools.art.hand.anatomy import CM, DIGITS

_SPACING_M = 0.003
_ALONG = np.linspace(0, 1, 4)[:, None]
_UNFELT = ("shadow", "stream", "grains")
_MIDDLE, _HAND_M, _FAR_M = LPoint3(-0.01, 0.1, -0.02), 0.105, 0.022
_TIPS = [LPoint3(0, np.linalg.norm(each.points[3] - each.points[2]) * CM, 0) for each in DIGITS]
_ENDS_M = np.array([digit.radii for digit in DIGITS])[..., None] * CM
_RADII_M = (_ENDS_M[:, :3] + np.diff(_ENDS_M, axis=1) * _ALONG.T).reshape(5, 12)
_surfaces = {}


class Wrist(NamedTuple):
    extension_deg: float
    ulnar_deg: float
    roll_deg: float
    """0 is palm down, and 180 palm up."""
    elbow: LPoint3


def wrist_of(hand):
    """The angles of a right hand, or of a left one in its mirror image."""
    toward_hand = hand.forearm.get_quat().get_forward()
    extension = math.degrees(math.asin(-toward_hand.z))
    ulnar = math.degrees(math.atan2(-toward_hand.x, toward_hand.y))
    turn = hand.node.get_quat()
    forearm = turn.xform(toward_hand)
    level = forearm.cross(LVector3.up()).normalized()
    across = turn.get_right()
    roll = math.degrees(math.atan2(-across.dot(level.cross(forearm)), across.dot(level)))
    return Wrist(extension, ulnar, roll, hand.node.get_pos() - forearm * FOREARM_M)


def flexions_deg(hand):
    """(4 fingers, 3 joints): how far each bone is bent from the one before, toward the palm."""
    return np.array([-joint.get_p() for joint in hand.joints[3:]]).reshape(4, 3)


def beads(hand):
    """Balls that fill the digits, as centres (5, 12, 3) in the hand's space and radii (5, 12)."""
    points = []
    for place, tip in enumerate(_TIPS):
        net = LMatrix4.ident_mat()
        for joint in hand.joints[3 * place : 3 * place + 3]:
            net = joint.get_mat() * net
            points += net.get_row3(3)
        points += net.xform_point(tip)
    points = np.reshape(points, (5, 4, 1, 3))
    return (points[:, :3] + np.diff(points, axis=1) * _ALONG).reshape(5, 12, 3), _RADII_M


def _surface(node):
    """Points all over a mesh, and a tree of them."""
    geom = node.get_geom(0)
    key = node.name, geom.get_vertex_data().get_num_rows()
    if key not in _surfaces:
        reader = GeomVertexReader(geom.get_vertex_data(), "vertex")
        points = np.array([tuple(reader.get_data3()) for _ in range(key[1])])
        corners = points[np.array(geom.get_primitive(0).get_vertex_list()).reshape(-1, 3)]
        edges_m = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        cuts, found = np.minimum(np.ceil(edges_m / _SPACING_M), 30).astype(int), [points]
        for count in np.unique(cuts[cuts > 1]):
            steps = [(a, b, count - a - b) for a in range(count) for b in range(count - a + 1)]
            found.append((np.array(steps) / count @ corners[cuts == count]).reshape(-1, 3))
        points = np.concatenate(found)
        cells = np.round(points / (_SPACING_M / 1.5)).astype(np.int64) @ (1, 2**16, 2**32)
        points = points[np.unique(cells, return_index=True)[1]]
        _surfaces[key] = points, KDTree(points)
    return _surfaces[key]


def things(arm):
    """Yield each solid thing near a hand: its name, its surface, and its matrix to the hand."""
    hand = arm.hand.node
    for path in arm.node.find_all_matches("**/+GeomNode"):
        name = path.name.removesuffix(".mesh")
        if name in _UNFELT or path.is_hidden() or hand.is_ancestor_of(path):
            continue
        matrix, ball = path.get_mat(hand), path.node().get_internal_bounds()
        away_m = (matrix.xform_point(ball.get_center()) - _MIDDLE).length()
        if away_m < _HAND_M + ball.get_radius() * matrix.get_row3(0).length():
            yield (
                name,
                *_surface(path.node()),
                np.reshape([cell for row in matrix.rows for cell in row], (4, 4)),
            )


def gaps_m(arm):
    """For each thing near the hand, how far each digit is from it (5,). Inside is negative."""
    centres, radii = beads(arm.hand)
    flat, found = centres.reshape(-1, 3), {}
    for name, points, tree, matrix in things(arm):
        own = (flat - matrix[3, :3]) @ np.linalg.inv(matrix[:3, :3])
        within = _FAR_M / np.linalg.norm(matrix[:3, :3], axis=1).max()
        distances, nearest = tree.query(own, distance_upper_bound=within)
        placed = points[nearest % len(points)] @ matrix[:3, :3] + matrix[3, :3]
        away_m = np.where(np.isinf(distances), 1.0, np.linalg.norm(placed - flat, axis=1))
        gaps = (away_m.reshape(radii.shape) - radii).min(axis=1)
        found[name] = np.minimum(gaps, found.get(name, 1.0))
    return found


def above_table_m(arm):
    """How far the lowest digit is above the table."""
    centres, radii = beads(arm.hand)
    matrix = np.array(arm.hand.node.get_mat())
    return (centres @ matrix[:3, 2] + matrix[3, 2] - radii).min()


def in_sight(arm, eye):
    """(5,): the share of each digit that no thing hides from an eye, given in the hand's space."""
    centres, _radii = beads(arm.hand)
    rays = centres.reshape(-1, 3) - eye
    depths_m = np.linalg.norm(rays, axis=1)
    hidden = np.zeros(len(rays), bool)
    for name, points, _tree, matrix in things(arm):
        if not name.endswith("_glass"):
            placed = points @ matrix[:3, :3] + matrix[3, :3] - eye
            along_m = placed @ (rays / depths_m[:, None]).T
            aside = (placed**2).sum(axis=1)[:, None] - along_m**2
            hidden |= ((aside < 0.002**2) & (along_m < depths_m)).any(axis=0)
    return 1 - hidden.reshape(5, -1).mean(axis=1)
