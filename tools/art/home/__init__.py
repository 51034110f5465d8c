"""The things of the hand's home and of its potting table. The scene lights them as it runs.

A thing stands on the origin with its front toward -Y. Its further parts are named `THING_ROLE`:

fill    what it holds, which rises from its pivot as a task fills it
grow    what grows from its pivot instead
tint    what is white, for the scene to colour
glass   what is see-through
done    what a finished task has left in it, shown on the shelf only
lid     what the wrist lifts, hinged at its pivot
on0...  what shows while the lid is up, another at each lift
"""

from tools.art.home import dishes, held, keepsakes, lidded, potting
from tools.art.modelling import write_model


def build() -> None:
    parts = held.parts() | dishes.parts() | lidded.parts() | keepsakes.parts() | potting.parts()
    write_model("home", parts)
