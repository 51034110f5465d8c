"""A folder of levels that cannot be read is named, wherever it is missed."""

from pathlib import Path

import pytest

from bci import BciError
from game.records.backup.writing import write_backup
from game.records.levels import level_mistakes, list_levels, load_level


@pytest.fixture
def unreadable(store, monkeypatch):
    (levels := store.home / "levels").mkdir(exist_ok=True)

    def iterdir(folder, listed=Path.iterdir):
        if folder == levels:
            raise PermissionError(13, "Permission denied")
        return listed(folder)

    monkeypatch.setattr(Path, "iterdir", iterdir)
    return levels


def test_the_shipped_levels_are_still_listed(unreadable):
    assert list_levels(unreadable) == list_levels()
    (mistake,) = level_mistakes(unreadable)
    assert f"{unreadable} cannot be opened (Permission denied)" in mistake
    with pytest.raises(BciError, match="cannot be opened"):
        load_level("duck-hunt", unreadable)  # it may hold the therapist's own version


@pytest.mark.usefixtures("unreadable")
def test_a_backup_says_that_it_lacks_them(store, tmp_path):
    (note,) = write_backup(store, tmp_path / "all.zip").notes
    assert note.startswith("levels is missing or cannot be read")
