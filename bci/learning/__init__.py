"""A decoder that learns from the cued trials of play, judging each before it learns from it.

Start at `learner`. In `live`, one of the `focuses` turns a stream into `features`, and a `listener`
weighs them until `stopping` gives a command. Each finished trial enters `memory`, from which
`discriminant` is fitted again, starting from the focus's `priors`. `forecast` says how the judged
trials went, `drivers` what the decoder listens to, and `leads` whether the cap is wired as before.
"""

from bci.beams import Beams
from bci.focus import FOCUSES, Focus, hears_motor_cortex, usable_focus
from bci.learning.drivers import Drivers
from bci.learning.forecast import Forecast
from bci.learning.learner import Learner
from bci.learning.live import LiveLearner
from bci.learning.rhythms import hemisphere_powers
from bci.learning.uncued import UncuedDecoder

__all__ = [
    "FOCUSES",
    "Beams",
    "Drivers",
    "Focus",
    "Forecast",
    "Learner",
    "LiveLearner",
    "UncuedDecoder",
    "hears_motor_cortex",
    "hemisphere_powers",
    "usable_focus",
]
