from itertools import pairwise

from game.engine.view.quality import QualityGovernor

WINDOW = (1280, 720)


def scales(governor, frame_s_at, seconds=30):
    """The scale in each second of a scene whose frames take a time that depends on it."""
    governor.begin_scene()
    seen = []
    for _ in range(seconds):
        seen.append(governor.scale(WINDOW))
        for _ in range(30):
            governor.record(frame_s_at[seen[-1]])
    return seen


def test_a_scene_that_is_quick_only_at_half_size_does_not_keep_blurring_and_clearing():
    seen = scales(QualityGovernor("llvmpipe"), {1.0: 0.036, 0.5: 0.02})
    assert seen[-1] == 0.5
    assert sum(before != after for before, after in pairwise(seen)) <= 3


def test_the_next_scene_is_drawn_at_full_size_if_it_is_quick_enough():
    governor = QualityGovernor("llvmpipe")
    scales(governor, {1.0: 0.036, 0.5: 0.02})
    assert set(scales(governor, {1.0: 0.025, 0.5: 0.02})[1:]) == {1.0}
