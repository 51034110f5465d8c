"""Sizes that the scenes and their builders share. Rebuild the models after a change."""

BALL_RADIUS_M = 0.033
BALL_SQUASH = (1.1, 0.86, 0.76)
"""A squeezed ball's scale, along the hand's axes."""
CUP_RADIUS_M = 0.027
CUP_HEIGHT_M = 0.112
FRUIT_RADIUS_M = 0.034
FRUIT_STAND_M = 0.03
"""How far above the table the fruit rests."""

TABLE_HEIGHT_M = 0.74
TABLE_HALF_WIDTH_M = 1.42
WALL_Y_M = 1.15
"""How far the window's wall is from the patient at the table."""
TABLE_Y_M = (0.16, WALL_Y_M)
"""The table's near and far edges."""
POTTING_FAR_M = 0.94
"""The far edge of the garden's table."""
SILL_M = 0.86
SHELVES_M = (0.925, 1.105)
TAB = (0.0, -0.078, 0.04)
"""The tip of the tab that lifts a lid or a switch, from the foot of its thing."""
PEDESTAL_M = 0.066
"""The height of what such a thing stands on."""
TAP_SPOUT = (-0.125, 0.0, 0.125)
"""From the foot of its tap."""

SEAT_HEIGHT_M = 0.44
SEAT_Y_M = (-0.53, -0.135)
"""Its back and front edges, from the sitter's ankles."""
SEAT_HALF_WIDTH_M = 0.22
STOOL_HEIGHT_M = 0.36
TREE_CROWN = (0.1, 0.95, 1.88)
"""The middle of the fruit tree's leaves, from the sitter's ankles."""
HANGING_SOIL_M = 1.3
"""The height of the soil in the hanging basket."""
TERRACE = (-0.6, 0.0)
"""The middle of the paving, in the garden's own space."""
CAN_SPOUT = (0.0, 0.27, 0.065)
"""From the watering can's handle."""
