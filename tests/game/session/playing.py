"""Runs whole sessions with no window."""

from bci.bus import Bus
from bci.events import Event
from bci.inputs.sources import SimulatedPatient
from game.records.levels import load_level
from game.session import Session, SessionPlan


def run(store, level, source, *, kind="play", seed=0, react=None, **options):
    """`level` may be a name. `react(session, event)` hears each event as it happens."""
    level = load_level(level) if isinstance(level, str) else level
    bus, events = Bus(), []
    plan = SessionPlan(kind, "P1", level, seed, **options)
    session = Session(plan, store, source, bus, clock=None)
    bus.subscribe(Event, events.append)
    if react:
        bus.subscribe(Event, lambda event: react(session, event))
    session.run()
    return session, events


def simulate(store, level, *, profile="good", seed=0, **options):
    return run(store, level, SimulatedPatient(profile, seed=seed, speed=None), seed=seed, **options)


def calibrate(store, level):
    return simulate(store, level, kind="calibration", seed=100, preset="graz", trials=20)[0]


def of(kind, events):
    return [event for event in events if isinstance(event, kind)]
