"""The therapist's screens: patients, plans, the visit, progress and the data.

Start at `visit`, which leads from `handover` and `welcome` through the games to `farewell` and
`summary`. `patient` is the page from which the others open.
"""
