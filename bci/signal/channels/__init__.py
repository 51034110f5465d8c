"""Which channels are electrodes, what they are called and where they sit on the head.

Files and live streams both start at `select_eeg`, which picks and names the electrodes and says why
it left out the rest. `canonical` gives the 10-05 name for any spelling, and `position` its place.
`is_muscle` tells EMG from the electrodes of the cap.
"""

from bci.signal.channels.kinds import is_auxiliary, is_muscle, muscle_name
from bci.signal.channels.places import EPOC, Point, canonical, flat_position, nearest, position
from bci.signal.channels.selection import Selection, name_channels, pick_eeg, select_eeg

__all__ = [
    "EPOC",
    "Point",
    "Selection",
    "canonical",
    "flat_position",
    "is_auxiliary",
    "is_muscle",
    "muscle_name",
    "name_channels",
    "nearest",
    "pick_eeg",
    "position",
    "select_eeg",
]
