import pytest

from bci.events import Cue, Moved
from tests.game.therapy.table import Table, level_with


@pytest.fixture
def rover():
    table = Table(level_with("rover"))
    table.send("right", after_s=1.0)
    return table


def moves(table):
    return [(moved.time_s, moved.moving, moved.reason) for moved in table.of(Moved)]


def test_one_movement_means_go_and_the_other_stop(rover):
    rover.send("left", after_s=2.0)
    assert moves(rover) == [(1.0, True, "command"), (3.0, False, "command")]


def test_it_stops_by_itself_when_commands_cease(rover):
    rover.send("right", after_s=3.0)
    assert rover.until(Cue) is None
    assert moves(rover) == [(1.0, True, "command"), (9.0, False, "timeout")]
    assert rover.rules.now_s == pytest.approx(120)


@pytest.mark.parametrize("fault", ["pause", "interrupt"])
def test_it_stops_at_a_pause_or_a_gap_and_does_not_start_again_by_itself(rover, fault):
    getattr(rover.rules, fault)()
    rover.rules.resume()
    rover.until(Cue)
    assert moves(rover) == [(1.0, True, "command"), (1.0, False, "pause")]
