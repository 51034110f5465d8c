import gltf
import numpy as np
import pytest
from panda3d.core import NodePath

from tools.art.modelling import Occluder, Part, glb, primitives, sdf, write_model
from tools.art.modelling.skinning import strongest_four


def volume(mesh):
    first, second, third = mesh.points[mesh.faces.T]
    return (first * np.cross(second, third)).sum() / 6


@pytest.mark.parametrize(
    ("mesh", "expected"),
    [
        (primitives.block((1, 2, 3), cell=0.5), 6),
        (primitives.block((1, 2, 3), rounding=0.02).scaled((-1, 1, 1)), 6),
        (primitives.ball(1, sides=48), 4 / 3 * np.pi),
        (primitives.cylinder(1, 2, sides=48), 2 * np.pi),
        (primitives.tube([(0, 0, 0), (0, 3, 0)], 1, sides=48), 2 * np.pi),
        (sdf.surface(sdf.sphere((1, 2, 3), 1), 0.08, triangles=1500), 4 / 3 * np.pi),
    ],
)
def test_solids_face_outward_and_have_their_size(mesh, expected):
    assert volume(mesh) == pytest.approx(expected, rel=0.02)
    assert (((mesh.points - mesh.points.mean(axis=0)) * mesh.normals).sum(axis=1) > 0).all()


def test_a_roof_shades_only_what_is_under_it():
    roof = Occluder(primitives.block((1, 1, 0.1)).moved(z=0.3), 0.02)
    points, up = np.array([(0.0, 0, 0), (3, 0, 0)]), np.array([(0.0, 0, 1)] * 2)
    assert roof.sunlight(points, up, (0, 0, 1)) == pytest.approx([0, 1])
    under, beside = roof.openness(points, up)
    assert under < 0.3 < 0.95 < beside


def test_weights_add_up_after_rounding():
    _, weights = strongest_four(np.random.default_rng(0).random((200, 7)) ** 4)
    assert (weights.sum(axis=1) == 255).all()
    assert (weights >= 0).all()


def test_panda_reads_a_part_where_it_was_put(tmp_path, monkeypatch):
    monkeypatch.setattr(glb, "ASSETS", tmp_path)
    (tmp_path / "models").mkdir()
    lid = Part(primitives.block((2, 2, 2)).moved(1, 2, 3), pivot=(0, 1, 2), parent="base")
    write_model("box", {"base": primitives.ball(1), "lid": lid})
    found = NodePath(gltf.load_model(str(tmp_path / "models/box.glb"))).find("**/base/lid")
    assert tuple(found.get_pos()) == pytest.approx((0, 1, 2))
    assert tuple(found.get_tight_bounds()[1]) == pytest.approx((2, 3, 4))
