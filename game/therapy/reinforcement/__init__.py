"""What follows from the outcomes: points, difficulty, help, and the offer of a break.

`rewards` keeps the score, and `quality` grades a trial. `shaping` sets the difficulty, and
`control` says when the game stops helping. `fatigue` watches the hits, and `arm` the efforts.
"""
