"""Tells whether the signal is fit to use.

Start at `QualityMonitor` for a stream, or `assess` for a recording. `grader` judges a second,
`likeness` several, and `changes` a stream against its past. `troubles` puts a session's judgement
into words. `GuidedChecks` looks for blinks, a clench and alpha, and `coverage_warning` for
electrodes over the motor cortex.
"""

from bci.signal.quality.coverage import coverage_warning, motor_sites, uncovered_sites
from bci.signal.quality.electrodes import Electrode
from bci.signal.quality.guided import GuidedChecks
from bci.signal.quality.monitor import QualityMonitor, assess
from bci.signal.quality.spectra import for_display, spectrum
from bci.signal.quality.summary import troubles

__all__ = [
    "Electrode",
    "GuidedChecks",
    "QualityMonitor",
    "assess",
    "coverage_warning",
    "for_display",
    "motor_sites",
    "spectrum",
    "troubles",
    "uncovered_sites",
]
