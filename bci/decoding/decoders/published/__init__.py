"""The decoders of the literature. docs/decoders.md names each one's source and parameters.

They learn with pyRiemann and scikit-learn, keep what they learned as arrays, and predict from
those arrays alone. Start at `recipes`.
"""

from bci.decoding.decoders import create, describe

__all__ = ["create", "describe"]
