"""What a game asks and gives. Nothing here uses an engine, a disk or a clock of its own.

A `level` is read by `level_text`, `courses` order the levels, and `protocols` describe a
calibration. A session's `plan` chooses its `rules`, which announce `events` and take their `timing`
from here. `reinforcement`, `activities` and `worlds` say what the outcomes earn.

The records need four parts of the rules too: a trial's `answer`, what the `muscles` did, a
stimulator's `pulses`, and the `wiring` that tells a decoder of the trials.
"""
