"""The rules of the games. They use no engine, no disk and no clock of their own.

Start at `play`, the script of a cued level, and `trial`; `rules` runs them. `control` hands over
to the patient, `schedule` orders the cues, and `shaping` and `rewards` follow the outcomes.
`quality` grades a trial, `muscles` measures the arm, and `wiring` tells a decoder of the trials.
`calibration` and `self_paced` are the other two scripts. `level` says what a level file may hold.
"""
