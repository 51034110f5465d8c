"""Which games a learner's suspicion of the eyes or the jaw puts in doubt."""

from game.records.sessions.artefacts import doubts
from game.records.sessions.counts import Performance


def test_a_suspect_game_spares_its_neighbours_unless_an_older_version_judged_it():
    def found(**how):
        return doubts([Performance(learning=True, suspect=s, **how) for s in (False, True, False)])

    assert found(judged_alone=True) == [None, "decoder", None]
    assert found() == ["decoder", "decoder", None]
