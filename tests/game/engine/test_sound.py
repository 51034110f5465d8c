"""The music and the spoken instructions."""

import shutil
import time
from unittest.mock import Mock

import numpy as np
import pygame
import pytest

from bci.events import Cue, Evidence, Outcome, SessionStarted
from game.engine import speech
from game.engine.sound import Sounds
from game.records.levels import load_level
from game.screens.play.sounds import Soundtrack
from game.screens.play.state import PlayState
from game.therapy.events import Demonstration, GetReady
from game.therapy.worlds import worlds
from tools.art.sounds.speech import VOICES, spoken_texts


@pytest.fixture
def sounds():
    opened = Sounds()
    opened.open()
    yield opened
    opened.close()


def heard(*events, attempt=False):
    sounds, state = Mock(), PlayState()
    track = Soundtrack(sounds, state, load_level("hand-grasp"), "right")
    for event in (SessionStarted(0, "play", ("close",), "eeg", attempt=attempt), *events):
        state.hear(event)
        track.hear(event)
    return sounds


@pytest.mark.parametrize("language", VOICES)
def test_all_that_is_said_is_recorded_and_nothing_else(language):
    wanted = {speech.recording_of(text, language): text for text in spoken_texts(language)}
    stored = set((speech.RECORDINGS / language).iterdir())
    assert [text for path, text in wanted.items() if path not in stored] == []
    assert stored == set(wanted)


def test_a_trial_that_hides_its_class_sounds_the_same_for_each_until_the_outcome():
    def trial(name, charge, *, in_view):
        cue = Cue(1, 1, name, 5, name, in_view=in_view)
        return heard(GetReady(0, 1), cue, Evidence(2, {}, {"close": charge}))

    hidden = [trial(name, n, in_view=False).mock_calls for name, n in (("close", 1), ("rest", 0))]
    assert hidden[0] == hidden[1]
    assert not trial("close", 1, in_view=True).warm_music.called


def test_the_music_answers_a_good_hit_most_and_a_try_more_than_none():
    def warmth(charge, result, quality=0.0):
        trial = Cue(1, 1, "close", 5), Evidence(2, {}, {"close": charge})
        ended = Outcome(3, 1, "close", result, "eeg", quality=quality)
        return heard(*trial, ended).warm_music.call_args.args[0]

    assert warmth(0, "assisted") < warmth(0.8, "miss") < warmth(1, "hit") < warmth(1, "hit", 1.0)


@pytest.mark.parametrize(("attempt", "said"), [(False, "Imagine closing"), (True, "Try to close")])
def test_the_demonstration_says_whether_to_imagine_or_to_try(attempt, said):
    sounds = heard(Demonstration(4, "close", "close", 5), attempt=attempt)
    sounds.say.assert_called_once_with(f"{said} your hand")


def test_music_loops_with_no_seam_and_follows_its_own_volume(sounds):
    assert all(world.music for world in worlds().values())
    sounds.volume, sounds.music_volume = 1.0, 0.5
    sounds.play_music("home", 0.0)
    layers = [pygame.mixer.Channel(number) for number in (2, 3, 4)]
    assert [layer.get_volume() for layer in layers] == [0.5, 0, 0]
    sounds.warm_music(1.0)
    sounds.update(30.0)
    assert [layer.get_volume() for layer in layers] == [0.5] * 3
    for layer in layers:
        wave = pygame.sndarray.array(layer.get_sound())[:, 0] / 32768
        assert abs(wave[0] - wave[-1]) < 0.03 < np.abs(wave).max() < 0.5


def test_a_recorded_text_is_played_and_a_missing_voice_or_device_is_silent(
    sounds, monkeypatch, tmp_path
):
    voice = pygame.mixer.Channel(1)
    sounds.say("Imagine closing your hand")
    deadline_s = time.monotonic() + 20
    while not voice.get_busy() and time.monotonic() < deadline_s:
        time.sleep(0.005)
    assert 1 < voice.get_sound().get_length() < 4
    sounds.say("")
    assert not voice.get_busy()
    monkeypatch.setattr(shutil, "which", lambda _name: str(tmp_path / "no-such-voice"))
    monkeypatch.setattr(speech.sys, "platform", "linux")
    assert not speech.speak_into(tmp_path / "said.wav", "A therapist's own words", "en")
    deaf = Sounds()
    deaf.play_music("home")
    deaf.say("Keep still")
    assert not deaf.available
