"""The default decoder: ridge discriminants in the tangent spaces of six bands.

Start at `decoder`. It takes features from `tangents`, learns `axes`, and corrects the `class_bias`
of a one-sided stream.
"""

from bci.decoding.decoders.default.decoder import DefaultDecoder

__all__ = ["DefaultDecoder"]
