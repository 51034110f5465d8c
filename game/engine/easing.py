"""Curves for movement. Each takes progress from 0 to 1, and clamps it."""

import math


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    return low if value < low else high if value > high else value


def lerp(start: float, end: float, progress: float) -> float:
    """Interpolate linearly. The result is not clamped, so that a curve may overshoot."""
    return start + (end - start) * progress


def span(value: float, start: float, end: float) -> float:
    """Return how far `value` has come from `start` to `end`, which may be the smaller."""
    return clamp((value - start) / (end - start))


def smooth(progress: float) -> float:
    """Start and end at rest."""
    t = clamp(progress)
    return t * t * (3 - 2 * t)


def ease_out(progress: float) -> float:
    """Start at full speed, so that a consequence shows in its first frame."""
    return 1 - (1 - clamp(progress)) ** 3


def overshoot(progress: float) -> float:
    """Start at full speed, go a tenth too far, and settle."""
    t = clamp(progress) - 1
    return 1 + t * t * (2.7 * t + 1.7)


def bump(progress: float) -> float:
    """Rise from 0 to 1 and fall back, with no speed at either end."""
    return math.sin(math.pi * clamp(progress)) ** 2


def there_and_back(time_s: float, out: tuple[float, float], back: tuple[float, float]) -> float:
    """Return a share that rises smoothly from 0 to 1 between two times, and later falls again."""
    return smooth(span(time_s, *out)) * (1 - smooth(span(time_s, *back)))


def approach(value: float, target: float, dt_s: float, lag_s: float) -> float:
    """Follow a moving target with time constant `lag_s`, the same at any frame rate."""
    return target + (value - target) * math.exp(-dt_s / lag_s)
