"""The rules of a session, each written as a `script` that waits for a time or a command.

Start at `play`, which orders a cued level's rounds, and `trial`, which plays one. `calibration` and
`self_paced` are the other two scripts, and `cued` is what the cued ones share. `schedule` orders
the cues, and `pauses` holds a script while play must wait.
"""
