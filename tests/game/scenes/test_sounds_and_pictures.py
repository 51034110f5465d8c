import shutil
import wave
from itertools import combinations

import numpy as np
import pytest

from bci.errors import BciError
from bci.events import CLASS_NAMES
from game.bundle import ASSETS
from game.engine import drawing
from game.scenes.central_sign import sign_texture
from game.scenes.outdoors import painted
from tools.art.sounds import RATE_HZ, loudness_db, sounds


def read(name):
    with wave.open(str(ASSETS / "sounds" / f"{name}.wav")) as file:
        assert (file.getnchannels(), file.getframerate()) == (1, RATE_HZ)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2") / 32767


def test_cue_sounds_are_equally_long_and_loud_but_distinct():
    cues = [read(f"cue_{name}") for name in CLASS_NAMES]
    assert len({len(cue) for cue in cues}) == 1
    assert np.ptp([loudness_db(cue) for cue in cues]) < 0.1
    tunes = [abs(np.fft.rfft(cue[:12288].reshape(-1, 1024))).ravel() for cue in cues]
    assert max(np.corrcoef(a, b)[0, 1] for a, b in combinations(tunes, 2)) < 0.8


def test_the_sounds_are_what_their_builder_makes_and_do_not_click():
    for name, made in sounds():
        stored = read(name)
        assert abs(stored - made).max() < 1e-3, name
        assert abs(stored).max() < 0.6, name
        assert abs(stored[0] - stored[-1]) < 0.01, name


def test_every_class_has_a_sign_of_its_own():
    names = (*CLASS_NAMES, "ready")
    assert len({bytes(sign_texture(name).get_ram_image()) for name in names}) == len(names)


def test_a_missing_or_damaged_asset_is_refused_by_name(tmp_path, monkeypatch):
    for folder in ("models", "pictures"):
        (tmp_path / folder).mkdir()
    shutil.copy(ASSETS / "pictures" / "tree.jpg", tmp_path / "pictures" / "half.jpg")
    (tmp_path / "pictures" / "cut.jpg").write_bytes(
        (ASSETS / "pictures" / "tree.jpg").read_bytes()[:900]
    )
    (tmp_path / "models" / "cut.glb").write_bytes(
        (ASSETS / "models" / "swan.glb").read_bytes()[:900]
    )
    monkeypatch.setattr(drawing, "ASSETS", tmp_path)
    monkeypatch.setattr(painted, "ASSETS", tmp_path)
    for load, name, file in (
        (drawing.load_model, "none", "none.glb"),
        (drawing.load_model, "cut", "cut.glb"),
        (painted.load_picture, "cut", "cut.jpg"),
        (painted.load_picture, "half", "half.alpha.png"),
    ):
        with pytest.raises(BciError, match=f"{file} is missing or damaged"):
            load(name)
