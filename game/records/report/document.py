"""Gathers a report's parts, names its files and writes them."""

import hashlib
import unicodedata
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import game
from bci.errors import BciError
from bci.language import _
from game.records.clinic.validation import check_language
from game.records.progress import Course, load_course
from game.records.progress.summary_text import opening, safety
from game.records.report import cache, front
from game.records.report.parts import Report, Section, dump_sections, load_sections
from game.records.storage import folder
from game.records.storage.folder import Progress
from game.records.store import Store
from game.translation import current_language, speaking

_LONGEST_NAME_BYTES = 100


@dataclass(frozen=True)
class WrittenReport:
    path: Path
    language: str
    summary: list[str]
    """The sentences that it opens with, warnings first."""
    control: list[dict[str, Any]]
    """Each task's figures and verdict, as docs/report.md lists them."""
    pdf: Path | None = None

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"path": str(self.path), "pdf": self.pdf and str(self.pdf)}


def write_report(
    store: Store,
    patient: str,
    out: Path | str,
    *,
    visit: int | None = None,
    language: str | None = None,
    discharge: bool = False,
    progress: Progress = lambda _share: None,
) -> WrittenReport:
    """Write the whole course, or visit number `visit` (from 1). Any thread may call it.

    The file is a PDF if its name ends in .pdf, and HTML otherwise. With `discharge`, it is the
    course's summary of one page, to be signed.
    """
    course, language = _load(store, patient, visit, language, discharge=discharge)
    path = Path(out).expanduser().resolve()
    folder.refuse_among_records(store.home, path)
    if path.is_dir() or not path.parent.is_dir():
        text = _(
            "{path} cannot be written. Name a file, such as report.html, in a folder that exists."
        )
        raise BciError(text.format(path=path))
    return _write(store, course, language, [path], progress, discharge=discharge)


def save_report(
    store: Store,
    patient: str,
    place: Path | str,
    *,
    visit: int | None = None,
    language: str | None = None,
    discharge: bool = False,
    progress: Progress = lambda _share: None,
) -> WrittenReport:
    """Write the report as HTML and as PDF into the folder `place`, never over an earlier one.

    The files are named for the patient, the kind of report and today's date.
    """
    course, language = _load(store, patient, visit, language, discharge=discharge)
    place = Path(place).expanduser().resolve()
    folder.refuse_among_records(store.home, place)
    with speaking(language):
        kind = _(front.DISCHARGE) if discharge else _kind(course)
        stem = f"{_file_name(course)} - {kind} - {store.database.clock():%Y-%m-%d}"
    with folder.writing_to(place):
        folder.make_folder(place)
        stems = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
        pairs = ([place / f"{each}.html", place / f"{each}.pdf"] for each in stems)
        paths = next(pair for pair in pairs if not any(path.exists() for path in pair))
    return _write(store, course, language, paths, progress, discharge=discharge)


def _load(
    store: Store, patient: str, visit: int | None, language: str | None, *, discharge: bool
) -> tuple[Course, str]:
    if discharge and visit is not None:
        raise BciError(_("A discharge summary covers the whole course. Leave out the visit."))
    course = load_course(store, patient, until=visit)
    language = (language or "").lower() or course.patient.language or store.settings.load().language
    check_language(language)
    return course if visit is None else course.last_visit(), language


def _file_name(course: Course) -> str:
    """Return the patient's ID and name with only what every file system takes in a name."""
    typed = f"{course.patient.id} {course.patient.name}"
    # In Hindi, Thai and Tamil, vowels are marks.
    kept = (c if c in "_'-" or unicodedata.category(c)[0] in "LMN" else " " for c in typed)
    words = " ".join("".join(kept).split())
    short = words.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
    return short.strip(" -") or "Intenta"


def _kind(course: Course) -> str:
    if course.whole is None:
        return _("Course report")
    return _("Visit {number}").format(number=course.visits[-1].number)


def _write(
    store: Store,
    course: Course,
    language: str,
    paths: list[Path],
    progress: Progress,
    *,
    discharge: bool,
) -> WrittenReport:
    with speaking(language):
        said = opening(course)
        if discharge:
            report = front.discharge_summary(store, course)
            said["next"] = list(safety(course))
        else:
            report = front.first_page(store, course, _kind(course))
            report = replace(report, sections=_sections(store, course, report, progress))
        files = {path: _render(report, path) for path in paths}
    for path, data in files.items():
        with folder.writing_to(path):
            folder.write_whole(path, data)
    progress(1.0)
    summary = [*report.warnings, *(sentence for part in said.values() for sentence in part)]
    pdf = next(filter(_is_pdf, paths), None)
    return WrittenReport(paths[0], language, summary, _control(course), pdf)


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def _render(report: Report, path: Path) -> bytes:
    if _is_pdf(path):
        from game.records.report.pdf import render
    else:
        from game.records.report.html import render
    return render(report)


def _control(course: Course) -> list[dict[str, Any]]:
    return [
        {
            "task": list(task.movements),
            "focus": task.focus,
            "above_chance": control.above_chance,
            "suspect": control.suspect,
            "origin": course.origin,
            "trials": control.trials,
            "hits": control.hits,
            "wrong": control.wrong,
            "chance_rate": control.chance_rate(),
            "change": trend.direction if (trend := course.trends[task]) else None,
        }
        for task, control in course.tasks.items()
    ]


def _sections(store: Store, course: Course, first: Report, progress: Progress) -> list[Section]:
    """Return the sections. Drawing takes seconds, so they are cached until the course changes."""
    patient = course.patient.id
    key = _checksum(ascii((game.__version__, course, first.warnings)).encode())
    name = f"report-{current_language()}.json"
    kept_key, _newline, kept = cache.recall(store, patient, name).partition(b"\n")
    if kept_key == key + _checksum(kept):
        return load_sections(kept)
    from game.records.report.sections import sections

    made = sections(store, course, lambda share: progress(0.9 * share))
    data = dump_sections(made)
    cache.keep(store, patient, name, key + _checksum(data) + b"\n" + data)
    return made


def _checksum(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()
