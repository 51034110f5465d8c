"""Tries the graphics and the sound. A bad driver can kill the process, so run each in its own."""

from bci.inputs.sources.diagnosis import Finding
from game.engine import display_available


def check_graphics() -> Finding:
    from game.engine.awake import can_stay_awake
    from game.engine.view.quality import is_software
    from game.engine.window import Window

    window = Window(offscreen=not display_available(), size=(320, 180))
    try:
        window.render()
        renderer = window.renderer
    finally:
        window.close()
    if not display_available():
        remedy = "Run Intenta on a desktop. Here, --headless and --screenshots work."
        return Finding("warning", f"There is no display; {renderer} draws offscreen.", remedy)
    detail, remedies = f"{renderer}.", []
    if is_software(renderer):
        detail = f"{renderer} draws on the processor."
        remedies.append("It plays at low quality. For more, install the graphics card's driver.")
    if not can_stay_awake():
        detail += " This desktop cannot be asked to keep the display awake."
        remedies.append("Turn off the screen saver and the display's sleep in its settings.")
    return Finding("warning" if remedies else "ok", detail, " ".join(remedies))


def check_sound() -> Finding:
    from game.engine.sdl import prepare_pygame

    prepare_pygame()
    import pygame

    remedy = "Connect speakers or headphones. The game also plays in silence."
    try:
        pygame.mixer.init()
    except (pygame.error, NotImplementedError) as error:
        return Finding("warning", f"No sound device opens ({error}).", remedy)
    driver = pygame.mixer.get_driver()
    pygame.mixer.quit()
    if driver in ("dummy", "disk"):
        return Finding("warning", f"Sound goes to SDL's {driver} driver, and is not heard.", remedy)
    return Finding("ok", f"Sound plays through {driver}.")
