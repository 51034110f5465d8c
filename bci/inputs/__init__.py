"""Where samples come from: `sources` as they happen, and `formats` from a file."""
