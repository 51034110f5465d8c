"""How often the report makes each claim: python -m tools.benchmarks.claims [COURSES] [VISITS]

Scripted patients play whole courses through the real rules, in every cued level and with every kind
of decoder, and the report is read after every visit. It prints the tables of docs/report.md.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from itertools import cycle, islice

from tools.testing import scripted_patients as scripted

_CLAIMS = {"control": "Control", "rising": "Rose", "falling": "Fell", "suspect": "Eyes or jaw"}
_IN_TASKS: dict[str, Callable[[set[str]], bool]] = {
    "Together rose": lambda said: "rising" in said,
    "Some task rose": lambda said: any(claim.endswith(" rising") for claim in said),
    "Together fell": lambda said: "falling" in said,
    "Some task fell": lambda said: any(claim.endswith(" falling") for claim in said),
}
_STAGED = {name: scripted.STEADY[name] for name in ("weak control", "good and bad days")}
_STAGED["weak for 12 visits, then good"] = scripted.WEAK_THEN_WELL


def shares(patient: scripted.Patient, courses: int, visits: int) -> dict[str, float]:
    """Return the share of courses in which each claim was ever made."""
    games = [
        (level, way)
        for level in scripted.cued_levels()
        for way in scripted.WAYS
        if patient.fits(level, way)
    ]
    said: Counter[str] = Counter()
    for seed, (level, way) in enumerate(islice(cycle(games), courses), 10_000):
        said.update(scripted.claims_made(patient, level, way, visits=visits, seed=seed))
    return {claim: said[claim] / courses for claim in _CLAIMS}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("courses", nargs="?", type=int, default=100, help="for each patient")
    parser.add_argument("visits", nargs="?", type=int, default=20, help="in each course")
    asked = parser.parse_args()
    print(f"| Patient | {' | '.join(_CLAIMS.values())} |\n|{' --- |' * (1 + len(_CLAIMS))}")
    for name, patient in (scripted.NO_CONTROL | scripted.STEADY | scripted.CHANGING).items():
        cells = (f"{share:.0%}" for share in shares(patient, asked.courses, asked.visits).values())
        print(f"| {name.capitalize()} | {' | '.join(cells)} |", flush=True)
    print(f"\n| Patient in four tasks | {' | '.join(_IN_TASKS)} |\n|{' --- |' * 5}")
    for name, patient in _STAGED.items():
        said = [scripted.claims_in_tasks(patient, seed=seed) for seed in range(asked.courses)]
        counts = (sum(map(made, said)) for made in _IN_TASKS.values())
        cells = (f"{count / asked.courses:.0%}" for count in counts)
        print(f"| {name.capitalize()} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
