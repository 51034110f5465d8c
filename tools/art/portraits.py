"""A picture of each avatar in each skin tone, for the patient's form. Build `person` first."""

from itertools import product

from PIL import Image

from game.engine.drawing import Lighting, apply_look, rgb
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.parts import SKIN_TONES
from game.scenes.parts.avatars import AVATARS, portrait
from game.scenes.sit_stand.person import Person
from tools.screenshots.preview_scene import Preview

_PIXELS = 160
_VIEW = Viewpoint((1.45, 1.45, 1.62), (0, 0, 1.52), 7.902, rgb("#dcebe6"))
"""A square picture keeps the width of a 16:9 one, which makes this 14 degrees each way."""


def build() -> None:
    preview = Preview((3 * _PIXELS, 3 * _PIXELS))
    preview.look_from(_VIEW)
    apply_look(preview.world, Lighting(toward_sun=(0.45, 0.7, 0.55)), "high")
    for avatar, tone in product(range(len(AVATARS)), range(len(SKIN_TONES))):
        setup = SceneSetup((), avatar=avatar, skin_tone=tone, quality="high")
        person = Person(preview.world, setup, own=False)
        person.rest(1.0)
        person.look(14.0, 0.0, glad=False)
        person.node.find("**/shadow").hide()
        small = preview.picture().resize((_PIXELS, _PIXELS), Image.Resampling.LANCZOS)
        small.save(portrait(avatar, tone), quality=86, optimize=True)
        person.node.remove_node()
    preview.close()
