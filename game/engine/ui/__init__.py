"""The widgets. All of them work by keyboard alone, by mouse alone and by gamepad.

They are the project's own because every screen needs four things that Panda3D's DirectGUI lacks:
a focus that keys, a gamepad or a switch can move; layout that follows the text, which grows with
the language and the patient's text size; text that is sharp at any window size; and working with
no `ShowBase`, offscreen or on a panel inside a VR scene. A desktop toolkit would need a window and
an event loop of its own beside the game's, and could not draw in VR.

Nothing is told by colour alone, nothing flashes, and a window may be from 1024x600 to 4K.

Start at `widget.Widget`. `layout` arranges widgets, `painter` draws them, and `layer` routes input.
"""

from game.engine.ui.buttons import Button, Pressable, Tile, Toggle
from game.engine.ui.dialogs import Alert, Dialog, FormDialog, Page
from game.engine.ui.displays import (
    Badge,
    Canvas,
    Caption,
    Divider,
    Hint,
    Icon,
    Image,
    Label,
    Notice,
    ProgressBar,
    Stars,
    enlarged,
)
from game.engine.ui.file_picker import FilePicker
from game.engine.ui.geometry import Point, Rect, arc
from game.engine.ui.layout import Card, Column, Grid, Row, Spacer, Stack
from game.engine.ui.painter import Painter
from game.engine.ui.scrolling import ListView, Scroll
from game.engine.ui.text_field import TextField
from game.engine.ui.values import Choice, Field, Select, Slider, Stepper
from game.engine.ui.widget import Action, Widget

__all__ = [
    "Action",
    "Alert",
    "Badge",
    "Button",
    "Canvas",
    "Caption",
    "Card",
    "Choice",
    "Column",
    "Dialog",
    "Divider",
    "Field",
    "FilePicker",
    "FormDialog",
    "Grid",
    "Hint",
    "Icon",
    "Image",
    "Label",
    "ListView",
    "Notice",
    "Page",
    "Painter",
    "Point",
    "Pressable",
    "ProgressBar",
    "Rect",
    "Row",
    "Scroll",
    "Select",
    "Slider",
    "Spacer",
    "Stack",
    "Stars",
    "Stepper",
    "TextField",
    "Tile",
    "Toggle",
    "Widget",
    "arc",
    "enlarged",
]
