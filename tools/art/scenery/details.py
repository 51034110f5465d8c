"""Clouds, reeds and lily pads, in daylight. The scene tints them."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from tools.art.modelling import Array, noise, primitives, smoothstep, vector
from tools.art.scenery.canvas import Canvas, ramp

_BLADES = ("#1d4740", "#2f6b45", "#5f9a48", "#a6c95e", "#e2e690")


def cloud(rng: Generator) -> Array:
    """Paint heaped puffs on a flat base, each bright on top and blue beneath."""
    y, x = np.mgrid[255:-1:-1, 0:512].astype(float)
    flat = np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])
    x += 6 * noise(flat, 20, seed=int(rng.integers(99)), octaves=3).reshape(x.shape)
    y += 5 * noise(flat, 20, seed=int(rng.integers(99)), octaves=3).reshape(x.shape)
    light = np.full_like(x, 0.35)
    cover = smoothstep(1.04, 0.9, np.hypot((x - 256) / 225, (y - 42) / 30))
    peak = rng.uniform(200, 310)
    for level in np.linspace(1, 0, 46):
        across = (
            peak + (256 - peak) * (1 - level) + rng.uniform(-1, 1) * 195 * (1.12 - level) / 1.12
        )
        radius = rng.uniform(30, 52) * (1 - 0.55 * abs(across - 256) / 200)
        height = 42 + level * 135 * (1 - 0.5 * abs(across - peak) / 200)
        u, v = (x - across) / (1.25 * radius), (y - height) / radius
        inside = smoothstep(1.04, 0.92, np.hypot(u, v))
        tone = 0.3 + 0.45 * level + 0.34 * v - 0.16 * u
        light += (tone - light) * inside * np.maximum(smoothstep(-0.6, 0.6, v), 1 - cover)
        cover = np.maximum(cover, inside)
    light = ndimage.gaussian_filter(light, 2.0)
    colours = ramp(("#bccbe6", "#dbe3f4", "#f8f8fb", "#ffffff"), light)
    return np.dstack([colours, cover * smoothstep(18, 52, y)])


def reeds(rng: Generator) -> Array:
    """Paint a clump of leaves and bulrushes that stands in water."""
    canvas = Canvas(512, 512)
    for depth in np.linspace(0, 1, 95):
        foot = float(np.clip(rng.normal(0, 62), -135, 135))
        tall = rng.uniform(230, 440) * (1 - 0.5 * depth**2) * (1 - abs(foot) / 420)
        base = vector((256 + foot, 12 - 10 * depth))
        if rng.uniform() < 0.13 and depth < 0.75:
            _bulrush(canvas, base, tall + 55, foot * 0.3 + rng.normal(0, 14))
            continue
        lean = float(np.clip(foot * 0.5 + rng.normal(0, 48), -112, 112))
        droop = rng.uniform(0, 0.3) * abs(lean) / 100
        controls = [
            (0, 0),
            (0.1 * lean, 0.6 * tall),
            (0.5 * lean, tall),
            (lean, (1 - droop) * tall),
        ]
        path = primitives.curve(controls, 25) + base
        widths = rng.uniform(3.6, 6.2) * np.sin(np.linspace(0.7, np.pi, 25)) ** 0.7
        tones = 0.1 + 0.3 * depth + rng.normal(0, 0.09) + np.linspace(-0.1, 0.5, 25)
        for at in range(23):
            part = slice(at, at + 3)
            canvas.stroke(path[part], widths[part], ramp(_BLADES, tones[at]))
            lit_edge = path[part] - np.outer(widths[part], (0.5, 0))
            canvas.stroke(lit_edge, 0.45 * widths[part], ramp(_BLADES, tones[at] + 0.1))
    return canvas.pixels()


def _bulrush(canvas: Canvas, base: Array, tall: float, lean: float) -> None:
    path = primitives.curve([(0, 0), (0.2 * lean, 0.5 * tall), (lean, tall)], 20) + base
    canvas.stroke(path, np.linspace(2.4, 0.9, 20), "#7c9648")
    head = np.linspace(path[15], path[18], 12)
    widths = 7.5 * np.sin(np.linspace(0.05, np.pi - 0.05, 12)) ** 0.3
    canvas.stroke(head, widths, "#63402c")
    canvas.stroke(head - (2.5, 0), 0.45 * widths, "#94633c")


def lily_pads(rng: Generator) -> Array:
    """Paint a raft of lily pads, flattened as they are seen from a boat so that they stay sharp."""
    canvas = Canvas(512, 128)
    placed: list[tuple[Array, float]] = []
    for radius in np.linspace(62, 22, 90):
        at = 256 + rng.uniform(-1, 1, 2) * (250 - radius)
        apart = all(np.linalg.norm(at - other) > radius + size for other, size in placed)
        if not apart or np.linalg.norm(at - 256) > 255 - radius:
            continue
        placed.append((at, radius))
        angles = rng.uniform(0, 7) + np.linspace(0.2, 2 * np.pi - 0.2, 33)
        rim = np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), (0, 0)]) * radius
        tone = rng.uniform(0.45, 0.68)
        for size, drop, shade in ((1.0, 2.2, -0.42), (1.0, 0, 0.12), (0.92, 0, 0.0)):
            outline = (rim * size + at) * (1, 0.25) - (0, drop)
            canvas.polygon(outline, ramp(_BLADES, tone + shade))
        for tip in rim[2:-1:4]:
            vein = vector([at, at + 0.8 * tip]) * (1, 0.25)
            canvas.stroke(vein, (0.7, 0.15), ramp(_BLADES, tone + 0.12))
    return canvas.pixels()
