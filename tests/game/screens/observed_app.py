"""The real app in a real window, which also writes what it shows to a file for the test to read."""

import json
import sys
from pathlib import Path

from game.engine.app import App
from game.records import Store
from game.screens.launch import open_app
from game.therapy.level import Trials


def observe(path):
    draw, written = App.draw, [None]

    def draw_and_tell(app):
        draw(app)
        scale, layer = app.painter.fonts.scale, app.top_layer
        places = {
            word: [round(value * scale) for value in widget.rect.center]
            for widget in reversed(list(layer.walk()))
            for word in (widget.words(), widget.name)
            if word
        }
        focus = [w.name or w.words() for w in layer.focus.walk()] if layer.focus else []
        shown = json.dumps({"places": places, "focus": focus, "size": app.window.size})
        if shown != written[0]:
            written[0] = shown
            path.with_suffix(".new").write_text(shown)
            path.with_suffix(".new").replace(path)

    App.draw = draw_and_tell


if __name__ == "__main__":
    observe(Path(sys.argv[1]))
    if "--no-rests" in sys.argv:
        # A rest trial lasts as long as the generous time that these tests allow for a key.
        Trials.rests_per_trial = 0
    with Store.open() as store:
        open_app(store)
