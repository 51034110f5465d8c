from pathlib import Path

import pytest

from bci import BciError
from game.records.levels import level_mistakes, list_levels, load_level


def test_an_unreadable_folder_is_named_and_the_shipped_levels_are_listed(tmp_path, monkeypatch):
    def iterdir(folder, listed=Path.iterdir):
        if folder == tmp_path:
            raise PermissionError(13, "Permission denied")
        return listed(folder)

    monkeypatch.setattr(Path, "iterdir", iterdir)
    assert list_levels(tmp_path) == list_levels()
    (mistake,) = level_mistakes(tmp_path)
    assert f"{tmp_path} cannot be opened (Permission denied)" in mistake
    with pytest.raises(BciError, match="cannot be opened"):
        load_level("duck-hunt", tmp_path)  # it may hold the therapist's own version
