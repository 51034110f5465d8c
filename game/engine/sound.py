"""Plays sounds, music and speech. With no sound device it is silent, and the game goes on."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from game.bundle import ASSETS
from game.engine import speech
from game.engine.easing import approach, span
from game.engine.sdl import prepare_pygame
from game.translation import current_language

if TYPE_CHECKING:
    from pygame.mixer import Channel, Sound

_FOLDER = ASSETS / "sounds"
_FAR_EAR = 0.15
"""A cue from one side still reaches the other ear, for those who hear with one."""
MUSIC_LAYERS = {"chords": (-1.0, 0.0), "tune": (0.15, 0.6), "bells": (0.55, 0.9)}
"""The layers of a piece, each with the warmths between which it comes in."""
_SWELL_S = 0.5
_AMBIENCE, _VOICE, _FIRST_LAYER = 0, 1, 2


def stereo_gains(pan: float) -> tuple[float, float]:
    """Return the gains of the left and the right ear, for `pan` from -1 (left) to 1 (right)."""
    return 1 - (1 - _FAR_EAR) * max(0.0, pan), 1 - (1 - _FAR_EAR) * max(0.0, -pan)


class Sounds:
    def __init__(self) -> None:
        self.volume, self.music_volume, self.speech_volume = 0.8, 0.5, 1.0
        """The music's and the speech's are shares of `volume`."""
        self.available = False
        self._loaded: dict[str, Sound | None] = {}
        self._channels: list[Channel] = []
        self._piece: tuple[str, list[Sound | None]] = ("", [])
        self._warmth = self._wanted_warmth = 0.0
        self._speaker = ThreadPoolExecutor(1, "speech")
        self._saying: object = None

    def open(self) -> None:
        prepare_pygame()
        import pygame

        try:
            pygame.mixer.init(channels=2, buffer=512)
        except (pygame.error, NotImplementedError):
            return
        reserved = _FIRST_LAYER + len(MUSIC_LAYERS)
        pygame.mixer.set_num_channels(reserved + 7)
        pygame.mixer.set_reserved(reserved)
        self._channels = [pygame.mixer.Channel(number) for number in range(reserved)]
        self.available = True

    def preload(self, *names: str) -> None:
        """Read these sounds now, so that no frame waits for a file. Any thread may call it."""
        for name in names:
            self._load(name)

    def preload_music(self, piece: str | None) -> None:
        """Read a piece of music in place of the last one. Any thread may call it."""
        if piece and piece != self._piece[0] and self.music_volume:
            paths = (_FOLDER / "music" / f"{piece}_{layer}.opus" for layer in MUSIC_LAYERS)
            self._piece = piece, [self._read(path) for path in paths]

    def play(self, *names: str, pan: float = 0.0) -> None:
        """Play the first of `names` that exists."""
        sound = next(filter(None, map(self._load, names)), None)
        if sound is not None and (channel := sound.play()) is not None:
            left, right = stereo_gains(pan)
            channel.set_volume(left * self.volume, right * self.volume)

    def loop(self, name: str | None) -> None:
        """Keep one sound going behind the others, or with None stop it."""
        if not self.available:
            return
        channel = self._channels[_AMBIENCE]
        channel.stop()
        if name and (sound := self._load(name)):
            channel.play(sound, loops=-1, fade_ms=800)
            channel.set_volume(self.volume)

    def play_music(self, piece: str | None, warmth: float = 0.0) -> None:
        """Start a piece, or with None stop it. More `warmth`, up to 1, brings in more layers."""
        channels = self._channels[_FIRST_LAYER:]
        for channel in channels:
            channel.stop()
        self.preload_music(piece)
        if piece == self._piece[0]:
            for channel, sound in zip(channels, self._piece[1], strict=False):
                if sound is not None:
                    channel.play(sound, loops=-1)
        self._warmth = self._wanted_warmth = warmth
        self.update(0.0)

    def warm_music(self, warmth: float) -> None:
        """Let the music swell or thin out to another warmth, as `update` is called."""
        self._wanted_warmth = warmth

    def update(self, dt_s: float) -> None:
        self._warmth = approach(self._warmth, self._wanted_warmth, dt_s, _SWELL_S)
        layers = zip(self._channels[_FIRST_LAYER:], MUSIC_LAYERS.values(), strict=False)
        for channel, (silent, full) in layers:
            channel.set_volume(self.volume * self.music_volume * span(self._warmth, silent, full))

    def say(self, *texts: str) -> None:
        """Speak texts of the current language in turn, in place of what is being said."""
        self._saying = turn = object()
        if not self.available:
            return
        self._channels[_VOICE].stop()
        if any(texts) and self.volume * self.speech_volume:
            self._speaker.submit(self._speak, tuple(filter(None, texts)), current_language(), turn)

    def close(self) -> None:
        self._saying = None
        self._speaker.shutdown(cancel_futures=True)
        if self.available:
            import pygame

            self._loaded, self._channels, self._piece, self.available = {}, [], ("", []), False
            pygame.mixer.quit()

    def _speak(self, texts: tuple[str, ...], language: str, turn: object) -> None:
        """Run on the speech thread, so that no frame waits for a file or for the system's voice."""
        import pygame

        clips = [self._clip(text, language) for text in texts if turn is self._saying]
        samples = b"".join(clip.get_raw() for clip in clips if clip)
        if samples and turn is self._saying:
            self._channels[_VOICE].play(pygame.mixer.Sound(buffer=samples))
            self._channels[_VOICE].set_volume(self.volume * self.speech_volume)

    def _clip(self, text: str, language: str) -> "Sound | None":
        if (recorded := speech.recording_of(text, language)).is_file():
            return self._read(recorded)
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder) / "speech.wav"
            return self._read(path) if speech.speak_into(path, text, language) else None

    def _load(self, name: str) -> "Sound | None":
        if self.available and name not in self._loaded:
            short, long = _FOLDER / f"{name}.wav", _FOLDER / f"{name}.opus"
            self._loaded[name] = self._read(short) or self._read(long)
        return self._loaded.get(name)

    def _read(self, path: Path) -> "Sound | None":
        if not self.available:
            return None
        import pygame

        try:
            return pygame.mixer.Sound(path)
        except (pygame.error, OSError):
            return None
