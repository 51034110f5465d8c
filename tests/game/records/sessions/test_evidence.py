"""The decoder's steps, as they are stored beside the recording."""

from bci.events import Evidence
from game.records.sessions import evidence


def test_steps_with_and_without_muscles_come_back_as_they_were(tmp_path):
    plain = Evidence(0.125, {"close": 0.25, "rest": 0.75}, {"close": 0.5}, spoiled=True)
    full = Evidence(
        0.25,
        {"close": 0.5, "rest": 0.5},
        {"close": 1.0},
        rhythm={"left": 0.7, "right": 1.1},
        muscles={"EMG flexors": 4.5, "EMG extensors": 1.2},
        effort=0.4,
        relaxed=False,
        parts={"motor": 0.9, "muscle": 1.0},
    )
    steps = list(enumerate([plain, full, full, plain]))
    assert all(evidence.can_pack(step) for _position, step in steps)
    evidence.EvidenceFile(tmp_path).append(steps)
    assert list(evidence.read(tmp_path)) == steps
