"""Loads pylsl, whose native library may be missing."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from bci.computer.installation import install_advice
from bci.errors import SourceError
from bci.language import _

_CONFIG_FILES = ("lsl_api.cfg", "~/lsl_api/lsl_api.cfg", "/etc/lsl_api/lsl_api.cfg")


def load_lsl() -> Any:
    """Return the pylsl module, or raise `SourceError` if its library cannot be loaded."""
    try:
        import pylsl
    except (ImportError, RuntimeError, OSError) as error:
        cause, advice = _("The LSL library cannot be loaded."), install_advice("pylsl", again=True)
        raise SourceError(" ".join([cause, advice, _("The keyboard still works.")])) from error
    _quieten(pylsl)
    return pylsl


@cache
def _quieten(pylsl: Any) -> None:
    """Stop liblsl from logging to the terminal, unless a lab has settings of its own for it."""
    places = (Path(os.path.expanduser(name)) for name in _CONFIG_FILES)  # noqa: PTH111
    if not os.environ.get("LSLAPICFG") and not any(place.is_file() for place in places):
        with suppress(NotImplementedError):
            pylsl.set_config_content("[log]\nlevel = -3\n")
