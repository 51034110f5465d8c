"""Play whole courses with simulated patients, and print the table of docs/learning.md.

    python -m tools.simulated_courses [--level duck-hunt] [--focus motor] [--patients 3]
                                      [--profiles good,eyes]

Each patient has ten visits of 20 imagery trials, through the real session and records, and no
calibration. The simulation shows that the rules do what they say. It says nothing of accuracy.
"""

import argparse
import tempfile
from datetime import UTC, datetime, timedelta
from statistics import fmean

from bci.bus import Bus
from bci.decoding.focus import FOCUSES, Focus
from bci.events import REST, Event, Outcome
from bci.inputs.sources import SimulatedPatient
from bci.inputs.sources.simulated import PROFILES
from game.records import Store
from game.records.levels import load_level
from game.session import Session, SessionPlan
from game.therapy.events import LearnerChanged
from game.therapy.level import Level

VISITS = 10
TRIALS = 20


def play_course(level: Level, profile: str, seed: int, focus: Focus) -> list[list[Event]]:
    """Return the events of each visit."""
    visits: list[list[Event]] = []
    first_day = datetime(2026, 1, 1, 10, tzinfo=UTC)
    with (
        tempfile.TemporaryDirectory() as home,
        Store.open(home, clock=lambda: first_day + timedelta(days=2 * len(visits))) as store,
    ):
        store.patients.add("P", focus=focus)
        for visit_seed in range(100 * seed, 100 * seed + VISITS):
            bus, events = Bus(), list[Event]()
            bus.subscribe(Outcome, events.append)
            bus.subscribe(LearnerChanged, events.append)
            plan = SessionPlan("play", "P", level, visit_seed, trials=TRIALS)
            Session(plan, store, SimulatedPatient(profile, seed=visit_seed, speed=None), bus).run()
            visits.append(events)
    return visits


def row(level: Level, courses: list[list[list[Event]]]) -> list[str]:
    visits = [visit for course in courses for visit in course]
    outcomes = [event for visit in visits for event in visit if isinstance(event, Outcome)]
    tried = [outcome for outcome in outcomes if outcome.cue != REST]
    moved = fmean(outcome.result == "moved" for outcome in outcomes if outcome.cue == REST)
    last = [[e for e in visit if isinstance(e, LearnerChanged)][-1] for visit in visits]
    return [
        f"{fmean(outcome.result == 'hit' for outcome in tried):.2f}",
        f"{moved / len(level.classes):.2f}",
        f"{sum(state.in_control for state in last)} of {len(last)}",
        f"{sum(state.suspect for state in last)} of {len(last)}",
        ", ".join(_first_hit_s(course[0]) for course in courses),
    ]


def _first_hit_s(events: list[Event]) -> str:
    hits = (event for event in events if isinstance(event, Outcome) and event.result == "hit")
    return next((f"{hit.time_s:.0f} s" for hit in hits), "none")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--level", default="duck-hunt")
    parser.add_argument("--focus", choices=FOCUSES, default="motor")
    parser.add_argument("--patients", type=int, default=3)
    parser.add_argument("--profiles", default=",".join(PROFILES))
    args = parser.parse_args()
    level = load_level(args.level)
    print("| Patient | Hits | Luck | Visits ending in control | Ending suspect | First hit |")
    print("| --- " * 6 + "|")
    for profile in args.profiles.split(","):
        courses = [play_course(level, profile, seed, args.focus) for seed in range(args.patients)]
        print(f"| `sim:{profile}` | {' | '.join(row(level, courses))} |", flush=True)


if __name__ == "__main__":
    main()
