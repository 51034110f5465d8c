import os
import subprocess
import sys

import pytest

from game.engine.ui import TextField, text_field
from game.screens.clinic.details import DetailsScreen

_OWNER = """
import pygame, time
pygame.display.init()
pygame.scrap.put_text("Jos\\u00e9 \\u00d1\\u00fa\\u00f1ez")
print("ready", flush=True)
while True:
    pygame.event.pump()
    time.sleep(0.01)
"""


@pytest.mark.parametrize(
    ("lines", "clipboard", "shown"),
    [
        (1, " Jose\u0301\r\nRuiz\t1\x00\n", "José Ruiz 1"),
        (3, "a\r\nb\rc", "a\nb\nc"),
        (1, "x" * 1_000_000, "x" * 20),
        (1, "", ""),
    ],
    ids=["one line", "several lines", "too long", "empty"],
)
def test_pasted_text_is_plain_and_fits_its_field(lines, clipboard, shown):
    field = TextField(lines=lines, max_length=20)
    field.paste(clipboard)
    assert field.text == shown


def test_another_programs_clipboard_is_pasted(d, display, monkeypatch):
    assert text_field.read_clipboard() == ""
    d.open(DetailsScreen(d.app, None, print))
    monkeypatch.setenv("DISPLAY", display)
    env = os.environ | {"SDL_VIDEODRIVER": "x11", "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
    with subprocess.Popen([sys.executable, "-c", _OWNER], env=env, stdout=subprocess.PIPE) as owner:
        try:
            owner.stdout.readline()
            d.press("paste")
            d.settle()
        finally:
            owner.kill()
    assert d.app.top_layer.focus.text == "José Ñúñez"
