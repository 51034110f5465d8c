"""Fetches one download, checks it, and puts its files in place whole or not at all."""

import hashlib
import shutil
import tempfile
import urllib.request
from http.client import HTTPException
from pathlib import Path

import bci
from tools.recordings.catalogue import Download

_PATIENCE_S = 60


class FetchError(Exception):
    """The download failed, or is not the file that was expected."""


def is_present(download: Download, folder: Path) -> bool:
    paths = [folder / name for name in download.names]
    if not all(path.is_file() for path in paths):
        return False
    return download.sha256 in (None, _sha256(paths[0]))


def fetch(download: Download, folder: Path, mirror: str | None = None) -> str:
    """Return a few words on how far the file is verified. A `mirror` holds it as HOST/PATH."""
    url = f"{mirror.rstrip('/')}/{download.url.partition('://')[2]}" if mirror else download.url
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as scratch:
            made = [Path(scratch, Path(name).name) for name in download.names]
            received = Path(scratch, "sessions.mat") if download.is_graz else made[0]
            _download(url, received)
            verdict = _verify(download, received, made)
            for path, name in zip(made, download.names, strict=True):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                path.replace(folder / name)
    except (OSError, HTTPException, FetchError) as error:
        raise FetchError(f"{url}: {error}") from error
    return verdict


def _download(url: str, path: Path) -> None:
    with urllib.request.urlopen(url, timeout=_PATIENCE_S) as answer, path.open("wb") as file:
        shutil.copyfileobj(answer, file)
        if file.tell() < int(answer.headers.get("Content-Length", 0)):
            raise FetchError("it was cut short")


def _verify(download: Download, received: Path, made: list[Path]) -> str:
    if _sha256(received) == download.sha256:
        return "its checksum matches"
    if not download.is_graz:
        raise FetchError("its checksum is wrong")
    from tools.recordings.graz import write_sessions

    try:
        write_sessions(received, made)
        for path in made:
            bci.read(path)
    except OSError:
        raise
    except Exception as error:  # a web page in its place fails in any of many ways
        raise FetchError(f"it is not the recording that was expected ({error})") from error
    return "cut and filtered; no checksum is known"


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
