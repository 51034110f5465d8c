"""Copies the headline figures from the learner's tables to the README and the guides."""

from pathlib import Path

from tools.results import pages
from tools.results.people import RESTERS

_ROWS = (
    ("Hits beyond luck and wrong commands", "imagery", "Control", "{:z.0%}"),
    (
        "The same with nothing but attention to the cue (less is better)",
        "attention",
        "Control",
        "{:z.0%}",
    ),
    ("Hits beyond luck in the first 16 trials", "imagery", "First 16", "{:z.0%}"),
    ("Imagery trials that are hit", "imagery", "Hits", "{:z.0%}"),
    ("Hits that luck would give (less is better)", "imagery", "Luck", "{:z.0%}"),
    ("Seconds from cue to hit", "imagery", "Delay (s)", "{:.1f}"),
)
_MUSCLE_ROWS = (
    ("Hits beyond luck and wrong commands", "as recorded", "Control", "{:z.0%}"),
    ("Seconds from cue to hit", "as recorded", "Delay (s)", "{:.2f}"),
)
_GUIDES = {
    "therapist.md": (
        "On [public recordings](learning.md), {hits:.0%} of imagery trials are hit, and fewer at "
        "first,\nagainst {luck:.0%} by luck. "
        "Of those {people} people, {weak:.0f} showed little control."
    ),
    "terapeuta.md": (
        "En [grabaciones públicas](learning.md) se acierta el {hits:.0%} de los ensayos de "
        "imaginación,\ny menos al principio, frente al {luck:.0%} por azar. "
        "De esas {people} personas, {weak:.0f} mostraron poco control."
    ),
}


def pages_with(learning: str) -> dict[Path, str]:
    """Return each page that repeats figures, with those in this text of docs/learning.md."""
    readme = pages.DOCS.parent / "README.md"
    written = {readme: _with_tables(readme.read_text(encoding="utf-8"), learning)}
    row = pages.cells(learning, "play")["motor", "imagery"]
    figures = {"hits": row["Hits"], "luck": row["Luck"], "weak": row["Under 0.2"]}
    for name, sentences in _GUIDES.items():
        page = (pages.DOCS / name).read_text(encoding="utf-8")
        said = sentences.format(people=len(RESTERS), **figures)
        written[pages.DOCS / name] = pages.with_text(page, said, table="play")
    return written


def _with_tables(readme: str, learning: str) -> str:
    tables = (
        ("play", _ROWS, ("motor", "any", "peer")),
        ("muscle", _MUSCLE_ROWS, ("muscle", "peer")),
    )
    for table, rows, players in tables:
        found = pages.cells(learning, table)
        lines = [
            pages.line([title, *(form.format(found[each, signal][column]) for each in players)])
            for title, signal, column, form in rows
        ]
        readme = pages.with_lines(readme, lines, key_cells=1, table=table)
    return readme
