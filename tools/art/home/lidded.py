"""Boxes and switches. Each has a tab at the same place, for the fingertips to lift."""

import numpy as np

from game.scenes.parts.sizes import PEDESTAL_M, TAB, TAP_SPOUT
from tools.art.home.held import CHINA
from tools.art.modelling import Colour, Mesh, Part, Parts, join, smoothstep
from tools.art.modelling.primitives import ball, block, curve, cylinder, grid, lathe, tube
from tools.art.room import furniture

_BRASS, _DARK = "#e3b458", "#33373f"
_WIDTH, _DEPTH, _HEIGHT = 0.135, 0.1, TAB[2]
_VIEWS = (
    ("#bfe0f0", "#4f9a6b"),
    ("#f6c08a", "#a5566d"),
    ("#d5e6ee", "#3f6f9a"),
    ("#f3e3a8", "#b9763f"),
)
_PAINTS = ("#e0403a", "#f5922b", "#f7d23e", "#4fa85c", "#3f79c4", "#8a55b5", "#7a4a2c", "#ffffff")


def parts() -> Parts:
    views = [_in_lid(_picture(*colours)) for colours in _VIEWS]
    sketches = [_in_lid(_picture("#ffffff", "#e8e4da")), *views[:3]]
    lit_shade = _shade().painted("#fff3b8").scaled(1.01)
    dial = block((0.04, 0.003, 0.02), "#ffd75e").moved(0.035, -0.031, 0.078)
    found: list[Parts] = [
        _box("music_box", "#7d3f2c", "#b8344a", _comb(), pictures=[_in_lid(_mirror())]),
        _box("album", "#2f6a5c", "#f5eddc", _photographs(), pictures=views),
        _box("biscuits", "#2f5fa8", "#f5d98a", None, contents=[_biscuits(n) for n in (6, 5, 4, 3)]),
        _box("sewing", "#d9b273", "#f2d6d0", _reels()),
        _box("paints", "#3a3f4a", CHINA, _pans(), pictures=sketches),
        _box("records", "#c8503f", "#efe5d2", _turntable()),
        _switch("lamp", join([_lamp_foot(), _shade()]), lit_shade),
        _switch("radio", _radio(), dial),
        _switch("kettle", _kettle(), ball(0.007, "#ff5a3c", sides=6).moved(0.028, -0.04, 0.018)),
        _tap(),
        {"pedestal": _pedestal()},
    ]
    return {name: part for thing in found for name, part in thing.items()}


def _tab(from_y: float, colour: Colour) -> Mesh:
    plate = block((0.05, from_y - TAB[1], 0.005), colour, rounding=0.002)
    return plate.moved(0, (from_y + TAB[1]) / 2, TAB[2] + 0.003)


def _box(
    name: str,
    colour: Colour,
    lining: Colour,
    inside: Mesh | None,
    *,
    contents: list[Mesh] | None = None,
    pictures: list[Mesh] | None = None,
) -> Parts:
    """Name a box's parts. `contents` lie in the box, and `pictures` are fixed inside its lid."""
    case = block((_WIDTH, _DEPTH, _HEIGHT - 0.006), colour).moved(z=_HEIGHT / 2 - 0.003)
    half_x, half_y = _WIDTH / 2 - 0.005, _DEPTH / 2 - 0.005
    cloth = grid((-half_x, half_x), (-half_y, half_y), lining)
    body = [
        case,
        cloth.moved(z=_HEIGHT - 0.0055),
        *([inside.moved(z=_HEIGHT - 0.005)] if inside else []),
    ]
    lid = [
        block((_WIDTH + 0.004, _DEPTH + 0.004, 0.018), colour, rounding=0.004).moved(
            z=_HEIGHT + 0.004
        ),
        cloth.inside_out().moved(z=_HEIGHT - 0.0053),
        cloth.scaled(0.7).moved(z=_HEIGHT + 0.0133),
        _tab(-_DEPTH / 2, _BRASS),
    ]
    hinge = (0.0, _DEPTH / 2, _HEIGHT)
    named: Parts = {name: join(body), f"{name}_lid": Part(join(lid), hinge, name)}
    for index, mesh in enumerate(contents or ()):
        named[f"{name}_on{index}"] = Part(mesh.moved(z=_HEIGHT - 0.005), parent=name)
    for index, mesh in enumerate(pictures or ()):
        named[f"{name}_on{index}"] = Part(mesh, parent=f"{name}_lid")
    return named


def lever(parent: str) -> Part:
    return Part(_tab(-0.02, "#d9483a"), (0.0, -0.02, TAB[2]), parent)


def _switch(name: str, body: Mesh, lit: Mesh) -> Parts:
    return {name: body, f"{name}_lid": lever(name), f"{name}_on0": Part(lit, parent=name)}


def _pedestal() -> Mesh:
    top = PEDESTAL_M
    stem = [(0.042, 0), (0.04, 0.005), (0.013, 0.014), (0.011, top - 0.02), (0.044, top - 0.006)]
    return lathe([*stem, (0.046, top), (0.046, top), (0, top)], "#c18a55")


def _tap() -> Parts:
    """Name the parts of an urn with a swan's neck. A band shows the colour of what it holds."""
    urn = lathe([(0.034, 0), (0.038, 0.01), (0.038, 0.08), (0.026, 0.1), (0, 0.108)], "#f0e6d0")
    x, y, z = TAP_SPOUT
    neck = curve([(0, 0, 0.1), (0, 0, z + 0.05), (x, y, z + 0.06), (x, y, z)], 10)
    band = lathe([(0.0386, 0.05), (0.0386, 0.078)])
    return {
        "tap": join([urn, tube(neck, 0.0055, _BRASS, sides=7)]),
        "tap_tint": Part(band, parent="tap"),
        "tap_lid": lever("tap"),
    }


def _in_lid(upright: Mesh) -> Mesh:
    """Lay a picture that faces -Y against the inside of a closed lid."""
    return upright.turned(pitch=90).moved(z=_HEIGHT - 0.0055)


def _picture(sky: Colour, land: Colour) -> Mesh:
    return furniture.landscape(0.11, 0.075, sky, land).scaled((1, 0.1, 1))


def _mirror() -> Mesh:
    return cylinder(0.034, 0.0006, "#d5ecf5").scaled((1.4, 1, 1)).turned(pitch=90)


def _comb() -> Mesh:
    drum = cylinder(0.007, 0.07, _BRASS, sides=8).turned(roll=90).moved(-0.035, 0.014, 0.008)
    teeth = (
        block((0.004, 0.036, 0.002), "#dfe4e8").moved(x, -0.012, 0.005)
        for x in np.linspace(-0.03, 0.03, 9)
    )
    return join([drum, *teeth])


def _photographs() -> Mesh:
    prints = (_picture(*colours).scaled(0.48).turned(pitch=-90) for colours in _VIEWS[1:3])
    return join(each.moved(x, 0, 0.0005) for each, x in zip(prints, (-0.03, 0.03), strict=True))


def _in_rows(meshes: list[Mesh], columns: int, step_x: float, step_y: float) -> Mesh:
    return join(
        mesh.moved(
            (index % columns - (columns - 1) / 2) * step_x, (0.5 - index // columns) * step_y
        )
        for index, mesh in enumerate(meshes)
    )


def _biscuits(count: int) -> Mesh:
    biscuit = lathe(
        [(0.018, 0), (0.017, 0.006), (0.008, 0.007), (0.007, 0.007), (0, 0.007)], sides=9
    )
    biscuit = biscuit.painted("#dca552").painted(
        "#b8283a", np.hypot(*biscuit.points[:, :2].T) < 0.0075
    )
    return _in_rows([biscuit] * count, 3, 0.04, 0.042)


def _reels() -> Mesh:
    reel = cylinder(0.008, 0.028, sides=6).turned(pitch=90).moved(0, 0.014, 0.007)
    return _in_rows([reel.painted(colour) for colour in _PAINTS], 4, 0.028, 0.04)


def _pans() -> Mesh:
    pan = cylinder(0.012, 0.003, sides=7)
    return _in_rows([pan.painted(colour) for colour in _PAINTS], 4, 0.029, 0.04)


def _turntable() -> Mesh:
    disc = join([cylinder(0.04, 0.003, "#22262e"), cylinder(0.013, 0.004, "#f7d23e", sides=8)])
    arm = tube(
        [(0.05, 0.035, 0.007), (0.046, -0.01, 0.007), (0.015, -0.022, 0.005)],
        0.002,
        "#aeb8c0",
        sides=4,
    )
    return join([disc.moved(-0.012), arm])


def _lamp_foot() -> Mesh:
    profile = [(0.036, 0), (0.038, 0.02), (0.032, 0.05), (0.01, 0.066), (0.007, 0.1)]
    return lathe(profile, "#3f8f96", sides=12)


def _shade() -> Mesh:
    return lathe([(0.056, 0.092), (0.034, 0.152), (0, 0.152)], "#e0cfa8", sides=14)


def _radio() -> Mesh:
    case = block((0.135, 0.06, 0.1), "#9a5c34", rounding=0.012).moved(z=0.05)
    face = block((0.118, 0.004, 0.08), "#efe0bd").moved(0, -0.029, 0.052)
    slats = (
        block((0.055, 0.004, 0.004), "#7a4a2c").moved(-0.025, -0.031, z)
        for z in np.linspace(0.056, 0.086, 5)
    )
    window = block((0.04, 0.002, 0.02), "#6d6a5c").moved(0.035, -0.031, 0.078)
    knobs = (ball(0.008, _DARK, sides=6).moved(x, -0.032, 0.028) for x in (-0.044, 0.044))
    aerial = tube([(0.045, 0.01, 0.1), (0.005, 0.015, 0.15)], 0.0013, "#aeb8c0", sides=3)
    return join([case, face, *slats, window, *knobs, aerial])


def _kettle() -> Mesh:
    profile = [
        (0.05, 0),
        (0.05, 0.012),
        (0.049, 0.013),
        (0.046, 0.06),
        (0.034, 0.1),
        (0.01, 0.11),
        (0, 0.12),
    ]
    body = lathe(profile, "#f0e6d0", sides=14)
    body = body.painted(
        _DARK, smoothstep(0.0126, 0.0124, body.points[:, 2]) + (body.points[:, 2] > 0.105)
    )
    spout = tube([(-0.035, 0, 0.06), (-0.068, 0, 0.1)], [0.013, 0.007], "#f0e6d0")
    handle = curve([(0.032, 0, 0.098), (0.09, 0, 0.11), (0.08, 0, 0.03), (0.046, 0, 0.03)], 7)
    return join([body, spout, tube(handle, 0.006, _DARK, sides=5)])
