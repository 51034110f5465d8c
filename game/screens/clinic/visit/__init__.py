"""A visit, at the clinic or at home.

Start at `steps`, which leads from the handover through `feelings` and `games` to the `summary`.
"""

from game.screens.clinic.visit.steps import start_visit, start_visit_at_home

__all__ = ["start_visit", "start_visit_at_home"]
