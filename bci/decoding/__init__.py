"""Turns samples into commands.

    samples -> live -> learning, or a calibration of one of the decoders -> commands

`live` filters a stream, and holds the protocol that every decoder meets. `learning` is the decoder
of play, which listens to a `focus`; the motor one hears through `beams`. `calibration` trains one
of the `decoders` once, and refuses `leaks`. `commands` debounces evidence where there is no cue.
"""
