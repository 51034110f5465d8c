"""All that is drawn over a scene.

Start at `frame`, which places the patient's `messages`, `gauges` and `choices`. `buttons` are the
mouse's, `strip` is the therapist's, and `hung` puts any of them into the world for two eyes.
"""
