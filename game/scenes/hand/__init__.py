"""The virtual hand, at a table in the patient's home.

Start at `table`, which the garden's potting table shares. Each `Arm` plays the tasks that
`repertoire` lists: `closing`, `opening` and `lifting` hold them, and `reach` keeps the joints
sound in all. `served` and `shelves` show what the home has gained.
"""

from game.scenes.hand.scene import HandScene

SCENE = HandScene

__all__ = ["SCENE", "HandScene"]
