"""Builders of the models, paintings, signs and sounds in assets/.

Run them with `python -m tools.art [NAME...]`. `modelling` and `scenery.canvas` are what they share.
"""
