"""Records what the game says to the patient: `python -m tools.art.sounds.speech [--check]`.

It records the texts that have no recording yet, and removes those that are no longer said.
English is Piper's LJ Speech voice, whose recordings are in the public domain, and needs
`pip install piper-tts huggingface_hub`. Spanish is SVOX Pico (Apache 2.0), and needs `pico2wave`.
`--check` transcribes every recording with Whisper, and needs `pip install transformers torch`.
Its base model has heard 96% of the English words as written, and 95% of the Spanish.
"""

import argparse
import re
import subprocess
import unicodedata
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.signal import resample_poly

from bci.events import CLASS_TITLES
from bci.language import _
from game.engine.speech import RECORDINGS, recording_of
from game.records.levels import list_levels
from game.screens.play import activity, instructions, practice, state
from game.screens.worlds import tour
from game.therapy.activities import ACTIVITIES, outdoors
from game.therapy.worlds import worlds
from game.translation import speaking
from tools.art.sounds.instruments import RATE_HZ, Wave, at_loudness
from tools.art.sounds.opus import write_opus

_PIPER_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
_LOUDNESS_DB = -24.0
_HEARD_HZ = 16000


def spoken_texts(language: str) -> list[str]:
    """Return all that the game says in a language."""
    played = [worlds()[game] for game in dict.fromkeys(a.game for a in ACTIVITIES.values())]
    english = [
        *(words for pair in instructions.ASKED.values() for words in pair),
        *CLASS_TITLES.values(),
        *(level.instructions for level in list_levels()),
        *(each.name for each in ACTIVITIES.values()),
        *(part.name for each in ACTIVITIES.values() for part in each.parts),
        *(find.name for world in played for find in world.by_effort[2:]),
        *(world.name for world in worlds().values()),
        *activity.QUESTIONS.values(),
        *practice.WORDS.values(),
        *(activity.FINISHED, activity.NEW_BEST, activity.A_SURPRISE, outdoors.DUCK.name),
        *(state.BREAK, state.RELAX, tour.BUILT),
    ]
    with speaking(language):
        return list(dict.fromkeys(map(_, english)))


@cache
def _piper() -> Any:
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    hf_hub_download("rhasspy/piper-voices", f"{_PIPER_VOICE}.json")
    return PiperVoice.load(hf_hub_download("rhasspy/piper-voices", _PIPER_VOICE))


def _english(text: str) -> Wave:
    from piper import SynthesisConfig

    slowly = SynthesisConfig(length_scale=1.15, noise_scale=0.4, noise_w_scale=0.4)
    pause = np.zeros(RATE_HZ // 4)
    sentences = _piper().synthesize(text, slowly)
    return np.concatenate([part for each in sentences for part in (each.audio_float_array, pause)])


def _spanish(text: str) -> Wave:
    import soundfile

    with TemporaryDirectory() as folder:
        path, slowly = Path(folder) / "said.wav", f'<speed level="88">{text}</speed>'
        subprocess.run(["pico2wave", "-l", "es-ES", "-w", path, slowly], check=True)
        wave, rate_hz = soundfile.read(path)
    return np.asarray(resample_poly(wave, RATE_HZ, rate_hz))


VOICES: dict[str, Callable[[str], Wave]] = {"en": _english, "es": _spanish}


def record(language: str) -> None:
    """Bring a language's recordings up to date."""
    wanted = {recording_of(text, language): text for text in spoken_texts(language)}
    for stale in set((RECORDINGS / language).glob("*.opus")) - set(wanted):
        stale.unlink()
    for path, text in wanted.items():
        if not path.exists():
            wave = VOICES[language](text if text[-1] in ".!?" else f"{text}.")
            loud = np.flatnonzero(np.abs(wave) > 0.01 * np.abs(wave).max())
            said = at_loudness(wave[loud[0] : loud[-1]], _LOUDNESS_DB)
            said /= max(1.0, np.abs(said).max() / 0.9)
            write_opus(
                path, np.pad(said, (RATE_HZ // 20, RATE_HZ // 5)), RATE_HZ, kilobits_per_s=16
            )


def check(language: str, model: str) -> None:
    """Print the share of words that Whisper hears as written, and those that it does not."""
    from transformers import pipeline  # type: ignore[import-not-found, unused-ignore]

    listener = pipeline("automatic-speech-recognition", model)
    right = total = 0
    for texts, wave in _in_batches(language):
        said = _words(" ".join(texts))
        heard = _words(listener(wave, generate_kwargs={"language": language})["text"])
        total += len(said)
        for kind, start, end, first, last in SequenceMatcher(None, said, heard).get_opcodes():
            right += (end - start) * (kind == "equal")
            if kind in ("replace", "delete"):
                print(f"  {' '.join(said[start:end])!r} heard as {' '.join(heard[first:last])!r}")
    print(f"{language}: {right} of {total} words ({right / total:.0%})")


def _in_batches(language: str) -> Iterator[tuple[list[str], Wave]]:
    """Yield the recordings joined into spans of under 30 s, which is what Whisper takes."""
    import soundfile

    texts: list[str] = []
    joined = np.zeros(0)
    for text in spoken_texts(language):
        wave, rate_hz = soundfile.read(recording_of(text, language))
        wave = np.pad(resample_poly(wave, _HEARD_HZ, rate_hz), (0, _HEARD_HZ // 4))
        if len(joined) + len(wave) > 29 * _HEARD_HZ:
            yield texts, joined
            texts, joined = [], np.zeros(0)
        texts, joined = [*texts, text], np.concatenate([joined, wave])
    yield texts, joined


def _words(text: str) -> list[str]:
    return re.findall(
        r"[a-z]+", unicodedata.normalize("NFD", text.lower()).encode("ascii", "ignore").decode()
    )


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.art.sounds.speech")
    parser.add_argument("--check", nargs="?", const="openai/whisper-base", metavar="MODEL")
    model = parser.parse_args().check
    for language in VOICES:
        check(language, model) if model else record(language)


if __name__ == "__main__":
    main()
