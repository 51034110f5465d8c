"""The window, and what scenes and screens draw with. Importing this package loads nothing slow.

Start at `scene`, the interface of a game's picture, and at `ui`, the widgets. `app` runs the
screens, and `view` shows a scene under them.
"""

import os
import sys

__all__ = ["display_available"]


def display_available() -> bool:
    """Whether there is a desktop to open a window on. Panda3D needs X11 or XWayland on Linux."""
    return sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY"))
