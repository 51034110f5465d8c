"""What a signal is, and whether it is fit to decode.

A `recording` holds samples and `markers`, in which `trials` finds the cues. `channels` names the
electrodes and `head` models what they hear. `units` checks the scale, `bridging` fills short
losses, and `quality` judges the rest.
"""
