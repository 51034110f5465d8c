import shutil

import pytest

from game.cli import course
from game.records import Store
from game.records.levels import load_level


@pytest.fixture(scope="session")
def course_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("course") / "home"
    with Store.open(home) as store, pytest.MonkeyPatch.context() as patch:
        patch.setattr(course, "_REPETITIONS", 12)
        course.fill_course(store, load_level("duck-hunt"), 1, lambda _share: None, 2)
    return home


@pytest.fixture
def simulated(course_home, home):
    """A store with two short simulated visits of `demo-course`."""
    shutil.copytree(course_home, home)
    with Store.open(home) as store:
        yield store
