"""Writes the long sounds as Ogg Opus, which is a twentieth the size of WAV."""

from pathlib import Path

from scipy.signal import resample

from tools.art.sounds.instruments import Wave

_RATE_HZ = 24000


def write_opus(path: Path, wave: Wave, rate_hz: int, *, kilobits_per_s: float) -> None:
    """Write a mono wave. It is resampled as a loop, so one that has no seam gets none."""
    import soundfile

    path.parent.mkdir(parents=True, exist_ok=True)
    resampled = resample(wave, round(len(wave) * _RATE_HZ / rate_hz))
    # libsndfile spreads its levels evenly from 256 down to 6 kilobits a second.
    level = (256 - kilobits_per_s) / 250
    soundfile.write(path, resampled, _RATE_HZ, "OPUS", format="OGG", compression_level=level)
