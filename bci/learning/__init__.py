"""A decoder that learns from the cued trials of play, judging each before it learns from it.

Start at `learner`. A stream goes through `covariances` and `live`, where `stopping` decides when a
command comes. Each finished trial enters `memory`, from which `discriminant` is fitted again.
`forecast` says how the judged trials went, and `drivers` what the decoder listens to.
"""

from bci.focus import FOCUSES, Focus, hears_motor_cortex, usable_focus
from bci.learning.drivers import Drivers
from bci.learning.forecast import Forecast
from bci.learning.learner import Learner
from bci.learning.live import LiveLearner
from bci.learning.uncued import UncuedDecoder

__all__ = [
    "FOCUSES",
    "Drivers",
    "Focus",
    "Forecast",
    "Learner",
    "LiveLearner",
    "UncuedDecoder",
    "hears_motor_cortex",
    "usable_focus",
]
