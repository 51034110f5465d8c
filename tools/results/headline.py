"""Copies the headline figures from the learner's tables into the README, so they cannot differ."""

from tools.results import pages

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


def with_figures(readme: str, learning: str) -> str:
    """Return the README with the figures that stand in the text of docs/learning.md."""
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
