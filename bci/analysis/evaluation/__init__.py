"""Compares decoders on any recordings, through the causal filters that the games use.

Start at `evaluate`, which returns an `Evaluation` with a `Result` for each decoder.
`plot` draws it. `playing` drives the live decoders, and `attention` holds the attention test.
"""

from bci.analysis.evaluation.electrodes import PRESETS
from bci.analysis.evaluation.figure import plot
from bci.analysis.evaluation.results import Evaluation, Result
from bci.analysis.evaluation.running import evaluate
from bci.analysis.evaluation.scores import Cued, SelfPaced

__all__ = ["PRESETS", "Cued", "Evaluation", "Result", "SelfPaced", "evaluate", "plot"]
