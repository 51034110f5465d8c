"""Event-related desynchronisation and synchronisation of the motor rhythms.

ERD% = (A - B) / B x 100, where A is the power at some time after the cue and B the power in the
second before it, both averaged over trials first. Imagery shows as negative values.

Start at `analyse`, whose `Erd` gives maps, time courses and laterality. `compare` sets executed
beside imagined movement, and `scalp_map` interpolates values over the head.
"""

from bci.analysis.erd.analysis import analyse
from bci.analysis.erd.comparison import Comparison, compare
from bci.analysis.erd.result import ALPHA, BETA, Change, Erd
from bci.analysis.erd.scalp import scalp_map

__all__ = ["ALPHA", "BETA", "Change", "Comparison", "Erd", "analyse", "compare", "scalp_map"]
