"""Turns the text of a level file into a `Level`, or says what to mend in it."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bci.errors import BciError
from bci.language import _
from game.therapy.level import LEVEL_FORMAT, CommandName, Level

_SHOWN_CHARACTERS = 60
_WORDING = ("title", "goal", "instructions")


class LevelError(BciError):
    """A level cannot be found or used."""


@dataclass(frozen=True)
class SceneOffer:
    """What a scene can draw. With no class sets named, it takes any."""

    classes: Sequence[Sequence[str]] = ()
    look: Mapping[str, Sequence[str]] = field(default_factory=dict)
    order: Mapping[str, str] = field(default_factory=dict)
    """The trial order that a class needs, where the scene keeps a posture."""
    steps: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each movement, the tasks that an activity may be made of."""
    at_sides: float | None = None
    """The usual share of targets at a side, for a level that gives none."""


def parse_level(text: str, *, level_id: str, file: str, scenes: Mapping[str, SceneOffer]) -> Level:
    """Check the text of a level file, and return the level. Messages call the text `file`."""
    try:
        level = _validated(_table(text), level_id)
        _check_scene(level, scenes)
    except LevelError as mistake:
        raise LevelError(f"{file}: {mistake}") from None
    at_sides = scenes[level.scene].at_sides
    if at_sides is None or level.neglect or level.trials.at_sides is not None:
        return level
    return level.model_copy(
        update={"trials": level.trials.model_copy(update={"at_sides": at_sides})}
    )


def _table(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        lines = text.split("\n")
        found = re.search(r"at line (\d+)", str(error))
        number = min(int(found[1]), len(lines)) if found else len(lines)
        raise LevelError(
            _(
                "line {number} cannot be read: {line}. Write each field once, as name = value, "
                'with text in "straight quotes" and decimals with a point.'
            ).format(number=number, line=_shown(lines[number - 1].strip()))
        ) from None


def _validated(table: dict[str, Any], level_id: str) -> Level:
    if str(table.get("format")).strip() == str(LEVEL_FORMAT):
        # Like every other number, it may be in quotes.
        table["format"] = LEVEL_FORMAT
    version = table.get("format")
    if isinstance(version, int) and version > LEVEL_FORMAT:
        raise LevelError(_("this level was written for a newer Intenta. Update the program."))
    choices = {key: value if key in _WORDING else _lowered(value) for key, value in table.items()}
    try:
        return Level.model_validate(choices | {"id": level_id})
    except ValidationError as error:
        # A misspelt name explains a missing one, so it is told first.
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        raise LevelError(_explain(first)) from None


def _lowered(value: object) -> object:
    """A choice means the same in any letter case."""
    if isinstance(value, dict):
        return {key: _lowered(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_lowered(each) for each in value]
    return value.strip().lower() if isinstance(value, str) else value


def _explain(error: ErrorDetails) -> str:
    path = [part for part in error["loc"] if isinstance(part, str)]
    name = ".".join(path)
    if error["type"] == "value_error":
        return (f"[{name}] " if name else "") + f"{error['ctx']['error']}."
    if error["type"] == "extra_forbidden":
        return _unknown(name, [known for known in _table_at(path).model_fields if known != "id"])
    if error["type"] == "missing" and error["loc"][-1] == path[-1]:
        return _("{field} is missing. Add it; allowed: {allowed}.").format(
            field=name, allowed=_allowed(path)
        )
    return _refused(name, error["input"], _allowed(path))


def _table_at(path: Sequence[str]) -> type[BaseModel]:
    """The table that holds the field at `path`."""
    kind = Level.model_fields[path[0]].annotation if len(path) > 1 else None
    tables = [k for k in (kind, *get_args(kind)) if hasattr(k, "model_fields")]
    return tables[0] if tables else Level  # type: ignore[return-value]


def _allowed(path: Sequence[str]) -> str:
    if path[-1] == "classes":
        return _("a list of one or two of {names}").format(names=", ".join(get_args(CommandName)))
    if path[-1] == "stars":
        return _("three shares from 0 to 1, such as [0.3, 0.5, 0.7]")
    if path[0] == "look" and len(path) > 1:
        return _("text in quotes")
    return _describe(_table_at(path).model_json_schema()["properties"][path[-1]], path[-1])


def _describe(schema: Mapping[str, Any], name: str) -> str:
    schema = schema.get("anyOf", [schema])[0]
    if choices := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return ", ".join(map(str, choices))
    match schema.get("type"):
        case "integer":
            return _("a whole number from {minimum:g} to {maximum:g}").format(**schema)
        case "number":
            return _("a number from {minimum:g} to {maximum:g}").format(**schema)
        case "boolean":
            return "true, false"
        case "string" if "maxLength" in schema:
            return _("text in quotes, of up to {maxLength} characters").format(**schema)
        case "string":
            return _("text in quotes")
    return _("a section that begins with [{name}]").format(name=name)


def _check_scene(level: Level, scenes: Mapping[str, SceneOffer]) -> None:
    if level.scene not in scenes:
        raise LevelError(_refused("scene", level.scene, ", ".join(sorted(scenes))))
    offer = scenes[level.scene]
    if offer.classes and sorted(level.classes) not in [sorted(names) for names in offer.classes]:
        allowed = ", ".join(_shown(list(names)) for names in offer.classes)
        raise LevelError(_refused("classes", list(level.classes), allowed))
    for name in level.classes:
        if offer.order.get(name, level.trials.order) != level.trials.order:
            raise LevelError(_refused("trials.order", level.trials.order, offer.order[name]))
    for option, value in level.look.items():
        if option not in offer.look:
            raise LevelError(_unknown(f"look.{option}", list(offer.look)))
        if value not in offer.look[option]:
            raise LevelError(_refused(f"look.{option}", value, ", ".join(offer.look[option])))


def _refused(name: str, value: object, allowed: str) -> str:
    return _("{field} cannot be {value}. Allowed: {allowed}.").format(
        field=name, value=_shown(value), allowed=allowed
    )


def _unknown(name: str, known: Sequence[str]) -> str:
    return _("there is no field {field}. Allowed here: {allowed}.").format(
        field=_shown(name), allowed=", ".join(known) or _("none")
    )


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…"
