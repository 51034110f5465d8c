"""`intenta report` on 25 simulated visits, from launch to exit."""

from game.cli.course import fill_course
from game.records.levels import load_level
from tools.benchmarks import Rows
from tools.benchmarks._clinic import scratch_store
from tools.benchmarks._commands import time_python

VISITS = 25


def measure() -> Rows:
    with scratch_store() as store:
        patient = fill_course(store, load_level("duck-hunt"), 1, lambda _share: None, VISITS)

        def report(name: str) -> str:
            options = ("--patient", patient, "--out", store.home.with_name(name))
            return f"{time_python(store.home, '-m', 'game', 'report', *options):.1f} s"

        first, again = report("report.html"), report("report.html")
        store.scores.add(patient, "ARAT", {"total": 30})
        changed, as_pdf = report("report.html"), report("report.pdf")
    return [
        (f"A report of {VISITS} visits; after a new score", f"{first}; {changed}"),
        ("The same again; as a PDF", f"{again}; {as_pdf}"),
    ]
