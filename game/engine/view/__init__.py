"""Shows a scene, through one camera or two.

Start at `stage`. `preloading` gets the next scene ready, and `memory` frees the last. `quality` and
`backdrop` keep a slow computer's frames short. `eyes` and `board` serve stereo and a headset.
"""
