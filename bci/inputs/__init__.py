"""Where samples come from: `sources` as they happen, and `formats` from a file.

Both read the description of an LSL stream with `lsl_channels`.
"""
