"""Finds the spoken form of a text: a recording that ships, or else the system's own voice."""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

from game.bundle import ASSETS

RECORDINGS = ASSETS / "sounds" / "speech"
_LONGEST_S = 20.0
# The text, the language and the file come on the standard input, so none of them is ever code.
_WINDOWS_SCRIPT = (
    "[Console]::InputEncoding = [Text.Encoding]::UTF8; Add-Type -AssemblyName System.Speech; "
    "$language = [Console]::ReadLine(); $file = [Console]::ReadLine(); "
    "$speaker = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    "$voice = $speaker.GetInstalledVoices().VoiceInfo | "
    "Where-Object { $_.Culture.TwoLetterISOLanguageName -eq $language } | Select-Object -First 1; "
    "if (-not $voice) { exit 1 }; $speaker.SelectVoice($voice.Name); "
    "$speaker.SetOutputToWaveFile($file); $speaker.Speak([Console]::In.ReadToEnd()); "
    "$speaker.Dispose()"
)


def recording_of(text: str, language: str) -> Path:
    """Return where the recording of a text belongs. A text that changes gets a new name."""
    return RECORDINGS / language / f"{hashlib.sha256(text.encode()).hexdigest()[:10]}.opus"


def speak_into(path: Path, text: str, language: str) -> bool:
    """Write a WAV file with the system's voice. Return False if it has none for the language."""
    # Windows and macOS are asked for `pt`, where espeak also knows `pt-br`.
    base = language.partition("-")[0]
    try:
        if sys.platform == "win32":
            command = ["powershell", "-NoProfile", "-NonInteractive", "-Command", _WINDOWS_SCRIPT]
            _run(command, f"{base}\n{path}\n{text}")
        elif sys.platform == "darwin":
            listed = (line.split() for line in _run(["say", "-v", "?"], "").splitlines())
            voice = next(w[0] for w in listed if w[1:] and w[1].startswith(f"{base}_"))
            _run(["say", "-v", voice, "--data-format=LEI16@22050", "-o", str(path)], text)
        else:
            program = shutil.which("espeak-ng") or "espeak"
            _run([program, "-v", language, "-s", "140", "-w", str(path), "--stdin"], text)
    except (OSError, subprocess.SubprocessError, StopIteration):
        return False
    return path.is_file()


def _run(command: list[str], given: str) -> str:
    return subprocess.run(
        command,
        input=given,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=_LONGEST_S,
        check=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ).stdout
