"""The example package, installed from its wheel, adds one of each kind with no edit here."""

import json

import numpy as np
from panda3d.core import NodePath

import bci
import bci.inputs.formats
from bci.events import Outcome
from bci.inputs.sources import open_source
from game.engine.scene import SceneSetup
from game.records.levels import load_level
from game.scenes import build_scene
from tests.cued_runs import shuffled, synthetic


def save(path, run, codes):
    trigger = np.zeros(run.samples_uv.shape[1])
    for marker in run.markers:
        trigger[round(marker.time_s * run.rate_hz)] = codes[marker.label]
    np.savez(path, labels=run.channels, values=run.samples_uv, rate_hz=run.rate_hz, trigger=trigger)
    return path


def test_its_game_is_played_with_its_decoder_and_outlives_it(example, intenta, tmp_path):
    files = [
        save(tmp_path / f"{seed}.npz", synthetic(cues, seed=seed), {"close": 1, "rest": 2})
        for seed, cues in enumerate([shuffled(["close", "rest"], 6), ["rest", "close"] * 3])
    ]
    how, env = ("--patient", "P1", "--classes", "close=1,rest=2"), {"PYTHONPATH": str(example)}
    play = (*how, "--source", f"replay:{files[1]}", "--headless", "--json")
    intenta("patients", "add", "P1")
    intenta("calibrate", "star", *how, "--from", files[0], "--decoder", "tangent", env=env)
    played = json.loads(intenta("play", "star", *play, env=env).stdout)
    assert (played["decoder"], played["by_origin"]["replay"]["hits"]) == ("tangent", 3)

    # The package is gone.
    stored = json.loads(intenta("sessions", "--patient", "P1", "--json").stdout)
    assert [session["level"] for session in stored] == ["star", "star"]
    assert "star" in intenta("play", "star", *play, refused=True).stderr


def test_its_source_format_and_scene_work(example, install, tmp_path):
    install(example)
    source = open_source("noise:500", seed=1, realtime=False)
    assert (source.info.rate_hz, len(source.read(0.1).samples_uv)) == (500, 3)
    run = synthetic(["left"])
    recording = bci.read(save(tmp_path / "a.npz", run, {"left": 7}), keep="Cz=FCz")
    assert (recording.channels, recording.markers) == (["C3", "FCz", "C4"], [bci.Marker(2, "7")])
    assert ".npz" in bci.inputs.formats.SUFFIXES
    scene = build_scene(load_level("star").scene, NodePath("root"), SceneSetup(("close",)))
    before_m = scene.root.get_tight_bounds()[1].x
    scene.show(Outcome(4.0, 1, "close", "hit", "eeg"))
    scene.update(1.0)
    assert scene.root.get_tight_bounds()[1].x > before_m + 0.2
