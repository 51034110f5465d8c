"""A simulated patient, who follows the cues and gives nothing but samples.

Start at `SimulatedPatient`. `behaviour` turns cues into the amplitudes of signal generators,
`head` mixes the generators onto the electrodes, and `noise` adds the background. `arm` is its EMG.
Its head shares nothing with `signal.head`, so the decoder does not know where its rhythms arise.
"""

from bci.inputs.sources.simulated.behaviour import ACTS, PROFILES
from bci.inputs.sources.simulated.patient import DEFAULT_CHANNELS, SimulatedPatient

__all__ = ["ACTS", "DEFAULT_CHANNELS", "PROFILES", "SimulatedPatient"]
