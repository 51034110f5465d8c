"""Stores the courses of scripted patients, as if they had been played with a headset."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from datetime import timedelta

import pytest

from game.records.levels import load_level
from tools.testing.scripted_patients import play_course

_ADDED_IN_FORMAT_2 = ("version", "decoded_s", "spoiled_s", "drivers")


def store_course(
    store, patient, name, *, way="learner", visits=3, seed=0, ago=60, more=(), **started
):
    """Give P1 a visit a day, from `ago` days ago.

    `more` are events that end each game, and `started` fields of its `SessionStarted`.
    """
    level = load_level(name)
    for day, events in enumerate(play_course(patient, level, way, visits=visits, seed=seed)):
        log = store.sessions.begin(
            patient="P1",
            kind="play",
            level=name,
            settings={"level": level.model_dump(mode="json")},
            source="lsl",
            origin="eeg",
            seed=seed,
            classes=level.classes,
            started_at=store.database.clock() - timedelta(days=ago - day),
        )
        for event in (replace(events[0], **started), *events[1:], *more):
            log.write(event)
        log.close("complete")
        if way == "format 1":
            _forget_responses(store, log.id)


def _forget_responses(store, id):
    with store.database.writing() as connection:
        [text] = connection.execute("SELECT tally FROM sessions WHERE id = ?", (id,)).fetchone()
        tally = {k: v for k, v in json.loads(text).items() if k not in _ADDED_IN_FORMAT_2}
        del tally["by_origin"]["eeg"]["packed"]
        connection.execute("UPDATE sessions SET tally = ? WHERE id = ?", (json.dumps(tally), id))


def text_of(path):
    return re.sub(r'src="data:[^"]+"', "", path.read_text(encoding="utf-8"))


def text_of_pdf(path):
    if not shutil.which("pdftotext"):
        pytest.skip("needs poppler-utils")
    command = ["pdftotext", "-enc", "UTF-8", path, "-"]
    return " ".join(subprocess.check_output(command, encoding="utf-8").split())
