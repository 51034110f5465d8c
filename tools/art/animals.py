"""Small animals for the home and the garden. Each is 1 long, stands on the origin and faces +Y."""

from tools.art.modelling import Colour, Mesh, join, sdf, smoothstep
from tools.art.modelling.primitives import ball, tube


def songbird(back: Colour, breast: Colour, *, triangles: int = 340) -> Mesh:
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0), (0.22, 0.31, 0.24)).turned(pitch=25).moved(0, 0, 0.38),
        sdf.sphere((0, 0.2, 0.64), 0.16),
        sdf.capsule((0, -0.2, 0.34), (0, -0.58, 0.42), 0.09, 0.06, squash=(1, 1, 0.45)),
        blend=0.12,
    )
    body = sdf.surface(shape, 0.025, triangles=triangles, colour=back)
    _, y, z = body.points.T
    body = body.painted("#f3ead8", smoothstep(0.32, 0.24, z) * smoothstep(-0.2, -0.05, y))
    body = body.painted(
        breast, smoothstep(0.08, 0.17, y) * smoothstep(0.76, 0.7, z) * smoothstep(0.27, 0.35, z)
    )
    side = join(
        [
            ball((0.05, 0.24, 0.12), back, sides=6)
            .lit([0.8])
            .turned(pitch=20)
            .moved(0.19, -0.08, 0.4),
            ball(0.027, "#15151a", sides=5).moved(0.11, 0.3, 0.68),
            tube([(0.07, 0.03, 0), (0.07, 0, 0.2)], 0.014, "#6d5540", sides=3),
        ]
    )
    beak = tube([(0, 0.33, 0.64), (0, 0.47, 0.63)], [0.035, 0.002], "#4a3f35", sides=4)
    return join([body, side.mirrored(), beak])
