"""A decoder that learns from the cued trials of play, judging each before it learns from it.

Start at `learner`. In `live`, one of the `focuses` turns a stream into `features`, and a `listener`
weighs them until `stopping` gives a command. Each finished trial enters `memory`, from which
`discriminant` is fitted again, starting from the focus's `priors`. `forecast` says how the judged
trials went, `drivers` what the decoder listens to, and `leads` whether the cap is wired as before.
"""

from bci.decoding.beams import Beams
from bci.decoding.focus import FOCUSES, Focus, hears_motor_cortex, usable_focus
from bci.decoding.learning.drivers import Drivers
from bci.decoding.learning.forecast import Forecast
from bci.decoding.learning.learner import Learner
from bci.decoding.learning.live import LiveLearner
from bci.decoding.learning.rhythms import hemisphere_powers
from bci.decoding.learning.uncued import UncuedDecoder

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
