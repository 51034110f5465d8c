"""Lets a module be imported without its stage's folder: `bci.sources` is `bci.inputs.sources`.

Released programs use those names. Both give the one module, so its classes and state are shared.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_STAGES = {
    "inputs": "formats sources",
    "signal": "bridging channels head markers quality recording trials units",
    "decoding": "beams calibration commands decoders focus leaks learning live",
    "analysis": "erd evaluation",
    "computer": "installation plugins ports station",
}
STAGE_OF = {name: stage for stage, names in _STAGES.items() for name in names.split()}


def _full_name(name: str) -> str | None:
    package, _dot, inner = name.partition(".")
    stage = STAGE_OF.get(inner.partition(".")[0]) if package == "bci" else None
    return stage and f"bci.{stage}.{inner}"


class ShortNames:
    """The finder and loader of short names, for the front of `sys.meta_path`.

    Further back, Python would find `bci.live.decoder` on disk and run that file a second time.
    """

    def find_spec(self, name: str, _path: object, _target: object = None) -> ModuleSpec | None:
        full_name = _full_name(name)
        found = find_spec(full_name) if full_name else None
        return found and ModuleSpec(name, self, origin=found.origin)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        """Make the stand-in that `exec_module` replaces. Another thread may get it meanwhile."""
        stand_in = ModuleType(spec.name)
        vars(stand_in).update(vars(import_module(_full_name(spec.name) or "")), __name__=spec.name)
        return stand_in

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_full_name(module.__name__) or "")
