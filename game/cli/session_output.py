"""Prints how a session went."""

from collections.abc import Mapping
from typing import Any

import bci
from bci.events import LIVE, REST
from game.cli.printing import counted, print_json, warn
from game.records import SessionSummary, Store
from game.records.decoders import forecast
from game.records.progress import control_of

_FOCUSES = {"motor": "the motor cortex", "muscle": "muscle", "both": "the motor cortex and muscle"}
_INPUTS: dict[str, str] = {
    LIVE: "the live signal",
    "sim": "the simulated patient",
    "replay": "a replayed recording",
}


def tell(session: SessionSummary, *, as_json: bool) -> None:
    """Print a session as JSON or in sentences. Warnings go to standard error either way."""
    if session.suspect:
        warn(f"Warning: {control_of(session).doubt} No control is claimed.")
    if session.verdict:
        _warn_of(session.verdict)
    if as_json:
        print_json(session.as_json())
        return
    inputs = ", then ".join(_INPUTS.get(origin, f"the {origin}") for origin in session.origins)
    print(f"Session {session.id}: {session.level}, {session.status}, with {inputs}.")
    if session.focus in _FOCUSES:
        print(f"The decoder listened to {_FOCUSES[session.focus]}.")
    if session.kind == "play" and session.trials:
        _tell_play(session)
    elif session.kind == "calibration" and session.verdict:
        verdict = bci.Verdict.from_json(session.verdict)
        if "forecast" in session.verdict:
            print(forecast.sentence(session.verdict["forecast"]))
        print(verdict.summary())
        if verdict.above_chance:
            print(verdict.advice)
    if session.recording:
        print(f"Recording: {session.recording}")


def tell_guessed_markers(store: Store, session: SessionSummary) -> None:
    """Print the markers that were guessed, since a study may give a code its own meaning."""
    if markers := store.sessions.settings(session.id).get("markers"):
        pairs = ",".join(f"{name}={marker}" for name, marker in markers.items())
        warn(f"The markers were taken to mean --classes {pairs}")


def _warn_of(stored: Mapping[str, Any]) -> None:
    verdict = bci.Verdict.from_json(stored)
    if verdict.suspect:
        warn(f"Warning: {verdict.advice}")
    elif not verdict.above_chance:
        warn(f"Warning: the calibration is not above chance. {verdict.advice}".strip())
    for warning in verdict.warnings:
        warn(f"Warning: {warning}")


def _tell_play(session: SessionSummary) -> None:
    overall = session.overall
    by_class = ", ".join(f"{name} {c.hits} of {c.judged}" for name, c in overall.by_class.items())
    hits = f"{counted(session.hits, 'hit')} in {counted(session.counts.judged, 'trial')}"
    print(f"{hits} ({by_class}), {session.wrong} wrong.")
    if assisted := session.counts.assisted - session.counts.warm_up:
        print(f"Assisted trials, which are not hits: {assisted}.")
    if warm_up := session.counts.warm_up:
        print(f"Besides these, {counted(warm_up, 'trial')} of warm-up, in which no command counts.")
    if session.focus == "motor" and (armed := [t for t in session.muscle_trials if t.cue != REST]):
        active = sum(trial.active for trial in armed)
        print(f"The arm was active in {active} of {counted(len(armed), 'trial')}.")
    control = control_of(session)
    if rests := control.rests:
        moved = sum(bool(each.first) for each in rests)
        print(f"A command came in {moved} of {counted(len(rests), 'rest trial')}.")
    if control.false_per_min is not None:
        false = counted(session.false_commands, "false command")
        print(f"{false} in {control.performance.clean_rest_s:.0f} s of rest with clean signal.")
    if control.lucky_hits is not None and not control.suspect:
        print(f"Chance would give about {control.lucky_hits:.1f} hits.")
    print(f"Score {session.score}, {counted(session.stars, 'star')}.")
