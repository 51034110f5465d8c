"""The program's settings: a JSON file that people may edit, and that never stops the program."""

import codecs
import difflib
import hashlib
import json
import logging
import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, field_validator

from bci.decoding.commands import FALSE_PER_MIN
from bci.errors import BciError
from bci.events import CLASS_NAMES
from bci.language import _
from bci.outputs.options import OutputOptions, to_bytes
from game.records.storage import folder
from game.translation import LANGUAGES

VERSION = 1
_LARGEST_BYTES = 1_000_000
_MOST_TRIES = 500
_NEARLY = 0.85
"""How alike a key and a setting's name must be for the key to count as misspelt."""

# What people type and JSON forbids. Strings are matched first, so that they stay as they are.
_STRING = r'("(?:[^"\\]|\\.)*+"?)'
_COMMENT = re.compile(rf"{_STRING}|(?://|#)[^\r\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMA = re.compile(rf"{_STRING}|,(?=\s*[]}}])", re.DOTALL)
_KEY = re.compile(r"""["'“”]([\w -]{1,40})["'“”]\s*+:""")
"""A key, in whichever quotes it was typed."""


def _sendable(text: str) -> str:
    to_bytes(text)
    return text


def _on_offer(language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError("not a language")
    return language


_Bytes = Annotated[str, Field(max_length=200), AfterValidator(_sendable)]


class Settings(BaseModel):
    """The settings and their limits. Keys that this version does not know are written back."""

    model_config = ConfigDict(extra="allow", validate_assignment=True, allow_inf_nan=False)

    version: int = VERSION
    language: Annotated[str, AfterValidator(_on_offer)] = "en"
    therapist: str = Field(default="", max_length=200)
    """Who last gave a visit on this computer."""
    decoder: str = "default"
    false_per_min: float = Field(default=FALSE_PER_MIN, gt=0, le=60)
    luck: float = Field(default=0.12, ge=0.02, le=0.3)
    """The largest share of rest trials in which a learning decoder may give each command."""
    help_after_miss: bool = False
    strip: bool = True
    """Show the therapist's strip during play."""
    reduced_motion: bool = False
    single_switch: bool = False
    quality: Literal["auto", "low", "medium", "high"] = "auto"
    volume: float = Field(default=0.8, ge=0, le=1)
    music_volume: float = Field(default=0.5, ge=0, le=1)
    speech_volume: float = Field(default=1.0, ge=0, le=1)
    fullscreen: bool = False
    display: Literal["desktop", "stereo", "xr"] = "desktop"
    stereo_viewer: Literal["phone", "screen"] = "phone"
    eye_distance_mm: int = Field(default=63, ge=40, le=80)
    """For stereo. A VR headset reports its own."""
    key_map: dict[str, list[str]] = Field(default_factory=dict)
    """For each action, the keys and buttons that replace its usual ones."""
    last_source: str = ""
    last_folder: str = ""
    placements: dict[str, list[str]] = Field(default_factory=dict)
    """For each device, the electrode on each of its channels; empty where it is unused."""
    outputs: list[str] = Field(default_factory=list)
    output_keys: dict[str, str] = Field(default_factory=dict)
    listen_on: str = Field(default=OutputOptions.listen_on, min_length=1)
    serial_baud: int = Field(default=OutputOptions.baud, ge=300, le=4_000_000)
    serial_on: dict[str, _Bytes] = Field(default_factory=dict)
    serial_off: _Bytes = Field(default=OutputOptions.off.decode(), min_length=1)
    serial_heartbeat: _Bytes = OutputOptions.heartbeat.decode()
    serial_longest_on_s: float = Field(default=OutputOptions.longest_on_s, ge=0.1, le=30)
    serial_shortest_off_s: float = Field(default=OutputOptions.shortest_off_s, ge=0.1, le=600)
    mains_hz: Literal[50, 60] | None = None
    """The mains frequency that a BIDS export states."""

    def changed(self, **changes: object) -> "Settings":
        try:
            return Settings.model_validate(self.model_dump() | changes)
        except ValidationError as error:
            text = _("The setting {name} cannot take that value. Choose another.")
            raise BciError(text.format(name=error.errors()[0]["loc"][0])) from error

    def output_options(self) -> OutputOptions:
        return OutputOptions(
            keys=self.output_keys,
            listen_on=self.listen_on,
            baud=self.serial_baud,
            on={name: to_bytes(text) for name, text in self.serial_on.items()},
            off=to_bytes(self.serial_off),
            heartbeat=to_bytes(self.serial_heartbeat),
            longest_on_s=self.serial_longest_on_s,
            shortest_off_s=self.serial_shortest_off_s,
        )

    @field_validator("serial_on", "output_keys")
    @classmethod
    def _by_class(cls, value: dict[str, str]) -> dict[str, str]:
        """Refuse a misspelt class, which would silently get the usual bytes."""
        folded = {name.strip().lower(): text for name, text in value.items()}
        if set(folded) - set(CLASS_NAMES):
            raise ValueError("not a class")
        return folded

    @field_validator("mains_hz", mode="before")
    @classmethod
    def _also_in_quotes(cls, value: object) -> object:
        return int(value) if isinstance(value, str) and value.strip() in ("50", "60") else value

    @field_validator("language", "decoder", "quality", "display", "stereo_viewer", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.strip().lower() if isinstance(value, str) else value


_DEVICE_SETTINGS = [name for name in Settings.model_fields if name.startswith("serial_")]
"""What a stimulator or a robot is sent, and its limits."""


class SettingsFile:
    """Reads and writes settings.json. While it has `problems`, no device is armed."""

    def __init__(self, home: Path) -> None:
        self.path = home / folder.SETTINGS
        self.problems: list[str] = []
        """What the last `load` could not use, as sentences for the user."""
        self._lock = threading.RLock()

    def load(self) -> Settings:
        """Return the settings. A value that cannot be used gets its default, and a warning."""
        settings, problems = self._read()
        for problem in problems:
            if problem not in self.problems:
                logging.getLogger(__name__).warning(problem)
        self.problems = problems
        return settings

    def update(self, **changes: object) -> Settings:
        """Change some settings, and keep the others as they are on the disk now.

        A file of which anything would be lost is first kept under another name. A device's setting
        that could not be read is written as null, so that it stays a problem until it is given.
        """
        with self._lock, folder.writing_to(self.path.parent):
            settings = (old := self.load()).changed(**changes)
            unread = set(self._device_settings_named()) - old.model_fields_set - changes.keys()
            values = settings.model_dump() | dict.fromkeys(unread)
            if self.path.exists() and (old.version > VERSION or not self._is_as_written()):
                data = self.path.read_bytes()
                name = f"settings-kept-{hashlib.sha256(data).hexdigest()[:8]}.json"
                folder.write_whole(self.path.with_name(name), data)
            with folder.whole_file(self.path) as partial:
                text = json.dumps(values, indent=2, ensure_ascii=False) + "\n"
                partial.write_text(text, encoding="utf-8", errors="backslashreplace")
            return settings

    def _is_as_written(self) -> bool:
        """Return whether the file is plain JSON, with no problem but the nulls of `update`."""
        try:
            values = json.loads(self.path.read_bytes())
            nulls = [name for name in _DEVICE_SETTINGS if values.get(name, 0) is None]
        except (ValueError, RecursionError, AttributeError):
            return False
        return set(self.problems) <= set(map(self._refusal, nulls))

    def _read(self) -> tuple[Settings, list[str]]:
        try:
            values, whole = _parse(typed := _text_of(self.path))
        except FileNotFoundError:
            return Settings(), []
        except (OSError, ValueError, RecursionError) as error:
            text = _("{path} cannot be read ({reason}), so the usual settings are in use.")
            return Settings(), [text.format(path=self.path, reason=error)]
        text = _("{path} is cut short or has a slip. The settings after that are the usual ones.")
        problems = [text.format(path=self.path)] * (not whole) + self._misspelt(values)
        keys = _keys_in(typed)
        for name in (name for name in _DEVICE_SETTINGS if keys.count(name) > 1):
            text = _("In {path}, {name} is given twice, so the usual value is used. Delete one.")
            problems.append(text.format(path=self.path, name=name))
            values.pop(name, None)
        try:
            return Settings.model_validate(values), problems
        except ValidationError as error:
            bad = sorted({str(each["loc"][0]) for each in error.errors() if each["loc"]})
        good = {name: value for name, value in values.items() if name not in bad} if bad else {}
        return Settings.model_validate(good), [*map(self._refusal, bad or ["?"]), *problems]

    def _refusal(self, name: str) -> str:
        text = _("In {path}, the value of {name} cannot be used, so the usual one is.")
        return text.format(path=self.path, name=name)

    def _misspelt(self, values: dict[str, Any]) -> list[str]:
        """Name each key that is nearly a setting's, as it may be a stimulator's limit."""
        text = _("In {path}, {name} is no setting, so it has no effect. Write {meant}.")
        unset = Settings.model_fields.keys() - values.keys()
        return [
            text.format(path=self.path, name=name, meant=meant)
            for name in sorted(values.keys() - Settings.model_fields.keys())
            for meant in difflib.get_close_matches(name.lower(), unset, n=1, cutoff=_NEARLY)
        ]

    def _device_settings_named(self) -> Iterator[str]:
        """Yield the device settings that the file's keys name or nearly name, even after a slip."""
        with suppress(OSError, ValueError):
            for key in _keys_in(_text_of(self.path)):
                yield from difflib.get_close_matches(key.lower(), _DEVICE_SETTINGS, 1, _NEARLY)


def _text_of(path: Path) -> str:
    """Return the file's text, without comments or a comma before a closing bracket."""
    if path.stat().st_size > _LARGEST_BYTES:
        raise ValueError(_("it is too large"))
    data = path.read_bytes()
    try:
        # This decoder passes over a last letter that is cut in two.
        text = codecs.getincrementaldecoder(json.detect_encoding(data))().decode(data)
    except UnicodeDecodeError:
        # Notepad's "ANSI" on English and Spanish systems.
        text = data.decode("cp1252")
    for slip in (_COMMENT, _LAST_COMMA):
        text = slip.sub(lambda found: found[1] or "", text)
    return text


def _parse(text: str) -> tuple[dict[str, Any], bool]:
    """Return the values in a text, and whether they are all that it held."""
    try:
        values, whole = json.loads(text, strict=False), True
    except json.JSONDecodeError as error:
        values, whole = _before(error), False
    if not isinstance(values, dict):
        raise ValueError(_("it holds no settings"))
    return {_usual_spelling(name): value for name, value in values.items()}, whole


def _before(error: json.JSONDecodeError) -> object:
    """Return the settings that end before a fault. One without its comma may be half a number."""
    # A comma before a digit is a decimal comma, and 2,5 must not be read as 2.
    ends = (found.start() for found in re.finditer(r",(?!\d)", error.doc))
    commas = [end for end in ends if end < error.pos]
    for end in commas[:-_MOST_TRIES:-1]:
        with suppress(json.JSONDecodeError):
            return json.loads(error.doc[:end] + "}", strict=False)
    raise error


def _keys_in(text: str) -> list[str]:
    return [_usual_spelling(key) for key in _KEY.findall(text)]


def _usual_spelling(name: str) -> str:
    usual = re.sub(r"[ -]", "_", name.strip().lower())
    return usual if usual in Settings.model_fields else name
