import pytest

from game.engine import theme
from tools.screenshots import shots
from tools.screenshots.__main__ import screens
from tools.testing.storm import storm


@pytest.mark.parametrize("module", shots.module_names())
def test_no_text_overflows_the_smallest_window_in_spanish_the_longer_language(module):
    seen = {name: d.overflows() for name, d in screens([module], "es", (1024, 600))}
    assert len(seen) >= 4
    assert {name: texts for name, texts in seen.items() if texts} == {}


def contrast(first, second):
    """The WCAG 2 ratio, 1 to 21. Level AA asks 4.5 of text and 3 of controls and graphics."""
    low, high = sorted((luminance(first), luminance(second)))
    return (high + 0.05) / (low + 0.05)


def luminance(color):
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in color[:3])
    return sum(c * weight for c, weight in zip(linear, (0.2126, 0.7152, 0.0722), strict=True))


def test_text_and_controls_have_wcag_aa_contrast():
    papers = (theme.PAGE, theme.CARD, theme.WELL, theme.ACCENT_SOFT)
    pairs = [(ink, paper) for ink in (theme.INK, theme.MUTED, theme.ACCENT) for paper in papers]
    # The HUD's glass is judged over white, the worst that a scene can put behind it.
    glass = theme.mix(theme.CARD, theme.GLASS, theme.GLASS[3])
    pairs += [(ink, glass) for ink in (theme.CARD, theme.PALE, theme.GOLD)]
    pairs += [*theme.TONES.values(), (theme.CARD, theme.ACCENT), (theme.CARD, theme.BAD)]
    assert min(contrast(*pair) for pair in pairs) >= 4.5
    edges = [(edge, paper) for edge in (theme.EDGE, theme.FOCUS) for paper in papers[:2]]
    assert min(contrast(*pair) for pair in edges) >= 3


def test_a_seeded_storm_of_keys_clicks_and_resizes_raises_nothing():
    assert len(storm(seed=0, actions=600)) >= 6
