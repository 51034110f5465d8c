"""A report as plain data, which `html` and `pdf` both lay out. All of its text is plain text."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

INK, MUTED, LINE = "#18292e", "#4c5d62", "#dcd7ca"
ACCENT, GOLD = "#0d6a6e", "#b56f00"


@dataclass(frozen=True)
class Picture:
    title: str
    png: str
    """In base 64."""
    caption: str = ""
    wide: bool = False
    """It takes the page's whole width, not half."""


@dataclass(frozen=True)
class Table:
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    """A letter for each column: l or r."""
    caption: str = ""
    captioned: bool = False
    """Each row's first cell is a name, with a caption on its second line."""


Part = str | Picture | Table


@dataclass(frozen=True)
class Section:
    title: str
    parts: Sequence[Part]
    mark: str = ""
    """Where its signal came from, unless that is the patient's own live EEG."""
    small: bool = False
    """It is set in small type, as a note."""


@dataclass(frozen=True)
class Highlight:
    """A figure in large type."""

    title: str
    value: str
    detail: str


@dataclass(frozen=True)
class Answer:
    """A heading of the first page, with perhaps a table, and then its paragraphs."""

    heading: str
    paragraphs: Sequence[str]
    table: Table | None = None


@dataclass(frozen=True)
class Report:
    language: str
    kind: str
    """Such as "Course report"."""
    patient_id: str
    title: str
    facts: Sequence[str]
    warnings: Sequence[str]
    outcomes: Sequence[Highlight]
    goals: Answer | None
    opening: Sequence[Answer]
    footer: str
    sections: Sequence[Section] = ()
    """With none, the report is made to fit one page."""
    remarks: str = ""
    """The heading of a space to write in by hand."""
    signature: Sequence[str] = ()
    """The captions of the lines to sign."""


def dump_sections(sections: Sequence[Section]) -> bytes:
    return json.dumps(sections, default=vars).encode()


def load_sections(data: bytes) -> list[Section]:
    def build(fields: dict[str, Any]) -> object:
        return (Section if "parts" in fields else Picture if "png" in fields else Table)(**fields)

    return list(json.loads(data, object_hook=build))
