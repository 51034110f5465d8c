"""An archive of named files under a password, written and read as a stream.

All the cryptography is libsodium's. Argon2id makes the key, and `secretstream` encrypts the blocks
and shows any that is changed, moved or missing.

After the line `Intenta encrypted 1` come the salt, the stream's header, an empty message, and the
CRC-32 of those three. Each further message follows its length: JSON on the archive, then for each
file JSON with its name, its blocks (zlib if `packed`) and an empty PUSH, and last an empty FINAL.
The lengths and the CRC have 32 bits, and are little-endian.
"""

import json
import secrets
import struct
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, Self

from nacl import bindings as sodium
from nacl.exceptions import CryptoError
from nacl.pwhash import argon2id

import game
from bci.errors import BciError, StorageError
from bci.language import _
from game.records.storage import folder, schema
from game.records.storage.database import newer_data

VERSION = 1
SUFFIX = ".intenta"
SHORTEST_PASSWORD = 8
BACKUP, PATIENT = "intenta-backup", "intenta-patient"
"""The two kinds of archive."""

_SIGNATURE = b"Intenta encrypted "
_FIRST_LINE = _SIGNATURE + b"%d\n" % VERSION
_PASSES, _MEMORY_BYTES = 3, 64 << 20
_HEADER = struct.Struct(f"<{argon2id.SALTBYTES}s24s17s")
"""The salt, the stream's header, and an empty message that tries the password."""
_NUMBER = struct.Struct("<I")
_LONGEST_BYTES = 2 * folder.BLOCK_BYTES
_MORE = sodium.crypto_secretstream_xchacha20poly1305_TAG_MESSAGE
_END_OF_FILE = sodium.crypto_secretstream_xchacha20poly1305_TAG_PUSH
_END = sodium.crypto_secretstream_xchacha20poly1305_TAG_FINAL


class WrongPasswordError(BciError):
    """The password is not the one that the file was made with."""


@dataclass(frozen=True)
class Key:
    """What a password is turned into. It makes files that open with that password."""

    salt: bytes
    secret: bytes = field(repr=False)

    @classmethod
    def from_password(cls, password: str, *, salt: bytes | None = None) -> Self:
        if not password:
            raise BciError(_("The password is empty. Type one."))
        salt = salt or secrets.token_bytes(argon2id.SALTBYTES)
        # macOS and Windows type an accent differently.
        typed = unicodedata.normalize("NFC", password).encode(errors="surrogatepass")
        return cls(salt, argon2id.kdf(32, typed, salt, _PASSES, _MEMORY_BYTES))

    def dumps(self) -> str:
        return f"{self.salt.hex()}:{self.secret.hex()}"

    @classmethod
    def loads(cls, text: str) -> Self:
        return cls(*map(bytes.fromhex, text.split(":")))


Password = str | Key


def is_encrypted(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_SIGNATURE)) == _SIGNATURE
    except OSError:
        return False


class Writer:
    """Writes one archive. Until `finish` is called, a reader refuses it as cut short."""

    def __init__(self, file: BinaryIO, password: Password, kind: str, size_bytes: int) -> None:
        """Write the header. `size_bytes`, about the size of all the files, is for finding room."""
        key = password if isinstance(password, Key) else Key.from_password(password)
        self._file = file
        self._state = sodium.crypto_secretstream_xchacha20poly1305_state()
        start = sodium.crypto_secretstream_xchacha20poly1305_init_push(self._state, key.secret)
        header = _HEADER.pack(key.salt, start, self._encrypted(b"", _MORE))
        # With this checksum, damage to the header is not taken for a wrong password.
        file.write(_FIRST_LINE + header + _NUMBER.pack(zlib.crc32(header)))
        versions = {"schema": schema.latest_version(), "software": game.__version__}
        self._write(json.dumps({"format": kind, "bytes": size_bytes} | versions).encode())

    def add(self, name: str, blocks: Iterable[bytes]) -> None:
        # Samples hardly shrink, and trying takes far longer than encrypting them.
        packed = not name.endswith((".eeg", ".bin"))
        self._write(json.dumps({"name": name, "packed": packed}).encode())
        for block in blocks:
            for start in range(0, len(block), folder.BLOCK_BYTES):
                part = block[start : start + folder.BLOCK_BYTES]
                self._write(zlib.compress(part, 1) if packed else part)
        self._write(b"", _END_OF_FILE)

    def finish(self) -> None:
        self._write(b"", _END)

    def _write(self, data: bytes, tag: int = _MORE) -> None:
        message = self._encrypted(data, tag)
        self._file.write(_NUMBER.pack(len(message)) + message)

    def _encrypted(self, data: bytes, tag: int) -> bytes:
        return sodium.crypto_secretstream_xchacha20poly1305_push(self._state, data, tag=tag)


class Reader:
    """Reads one archive. Nothing in it may be used until `files` has run to its end."""

    def __init__(
        self, path: Path, file: BinaryIO, password: Password, progress: folder.Progress
    ) -> None:
        self._path, self._file, self._progress = path, file, progress
        self._length = path.stat().st_size
        self._state = sodium.crypto_secretstream_xchacha20poly1305_state()
        self._check_first_line()
        self._unlock(password)
        about = self._parsed(self._message()[0], {"format": str, "schema": int, "bytes": int})
        if about["schema"] > schema.latest_version():
            raise newer_data(path)
        self.kind: str = about["format"]
        self.size_bytes: int = about["bytes"]

    def files(self) -> Iterator[tuple[str, Iterator[bytes]]]:
        """Yield each file's name and blocks. Blocks that are left unread are still checked."""
        while (message := self._message())[1] != _END:
            about = self._parsed(message[0], {"name": str, "packed": bool})
            blocks = self._blocks(packed=about["packed"])
            yield about["name"], blocks
            for _block in blocks:
                pass
        if self._file.tell() != self._length:
            raise damaged(self._path, _("something was added at its end"))

    def _check_first_line(self) -> None:
        line = self._file.readline(len(_FIRST_LINE) + 8)
        version = line.removeprefix(_SIGNATURE).strip()
        if line.startswith(_SIGNATURE) and version.isdigit() and int(version) > VERSION:
            raise newer_data(self._path)
        if line != _FIRST_LINE:
            cut = _FIRST_LINE.startswith(line)
            raise damaged(
                self._path, _("it is cut short") if cut else _("it does not begin as one")
            )

    def _unlock(self, password: Password) -> None:
        header = self._take(_HEADER.size)
        if self._take(_NUMBER.size) != _NUMBER.pack(zlib.crc32(header)):
            raise self._changed()
        salt, start, trial = _HEADER.unpack(header)
        key = password if isinstance(password, Key) else Key.from_password(password, salt=salt)
        sodium.crypto_secretstream_xchacha20poly1305_init_pull(self._state, start, key.secret)
        try:
            sodium.crypto_secretstream_xchacha20poly1305_pull(self._state, trial)
        except CryptoError:
            text = _("That is not the password of {path}. Nothing was changed: type it again.")
            raise WrongPasswordError(text.format(path=self._path)) from None

    def _blocks(self, *, packed: bool) -> Iterator[bytes]:
        while (message := self._message())[1] == _MORE:
            yield self._unpacked(message[0]) if packed else message[0]

    def _unpacked(self, data: bytes) -> bytes:
        unpacker = zlib.decompressobj()
        try:
            block = unpacker.decompress(data, _LONGEST_BYTES)
        except zlib.error:
            raise self._changed() from None
        if not unpacker.eof:
            raise self._changed()
        return block

    def _message(self) -> tuple[bytes, int]:
        (length,) = _NUMBER.unpack(self._take(_NUMBER.size))
        if length > _LONGEST_BYTES:
            raise self._changed()
        message = self._take(length)
        self._progress(self._file.tell() / self._length)
        try:
            return sodium.crypto_secretstream_xchacha20poly1305_pull(self._state, message)
        except CryptoError:
            raise self._changed() from None

    def _take(self, count: int) -> bytes:
        with folder.reading_from(self._path):
            data = self._file.read(count)
        if len(data) < count:
            raise damaged(self._path, _("it is cut short"))
        return data

    def _parsed(self, data: bytes, types: Mapping[str, type]) -> dict[str, Any]:
        try:
            values = json.loads(data)
            if all(isinstance(values[name], kind) for name, kind in types.items()):
                return dict(values)
        except (ValueError, TypeError, KeyError, RecursionError):
            pass
        raise self._changed()

    def _changed(self) -> StorageError:
        return damaged(self._path, _("part of it has changed since it was made"))


@contextmanager
def opened(
    path: Path, password: Password, kind: str, progress: folder.Progress = lambda share: None
) -> Iterator[Reader]:
    """Open an archive of one `kind`. `progress` hears how much of it has been read."""
    with folder.reading_from(path):
        file = path.open("rb")
    with file:
        reader = Reader(path, file, password, progress)
        if reader.kind != kind:
            raise other_kind(path, reader.kind)
        yield reader


def other_kind(path: Path, kind: str) -> BciError:
    texts = {
        BACKUP: _("{path} is a whole backup. Use Restore under Data, or `intenta restore`."),
        PATIENT: _("{path} holds one patient. Use Receive, or `intenta patients receive`."),
    }
    return BciError(texts[kind].format(path=path)) if kind in texts else newer_data(path)


def damaged(path: Path, reason: str) -> StorageError:
    text = _(
        "{path} is damaged or is not a file from Intenta: {reason}.\n"
        "Nothing was changed. Copy it again, or make another."
    )
    return StorageError(text.format(path=path, reason=reason))
