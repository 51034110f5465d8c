"""Gathers the folder that holds Python for Windows, the pinned wheels and Intenta itself."""

import hashlib
import json
import os
import shutil
import tempfile
import tomllib
from collections.abc import Iterable
from pathlib import Path

import game
from bci.computer.installation import MAKERS_LIBRARIES, WINDOWS_BUILD_MARK
from game.translation import LANGUAGES
from tools.windows import libraries, licences
from tools.windows.host import (
    CACHE,
    CONSTRAINTS,
    PYTHON_VERSION,
    ROOT,
    conda_python,
    install_wheels,
    run,
)

SITE = Path("Lib", "site-packages")

_EXTRAS = ("outputs", "vr")
# The C runtime itself (ucrtbase) is part of Windows 10.
_BESIDE_PYTHON = ("python*.exe", "python*.dll", "zlib.dll", "vcruntime*.dll", "msvcp*.dll")
_FOR_MODULES = ("ffi-*.dll", "lib*.dll", "sqlite3.dll")
_UNUSED_OF_PYTHON = (
    *("Lib/site-packages/*", "Lib/test", "Lib/idlelib", "Lib/tkinter", "Lib/turtle*"),
    *("Lib/ensurepip", "Lib/venv", "**/__pycache__"),
    *("DLLs/*test*", "DLLs/xx*", "DLLs/_tkinter.pyd"),
)
_UNUSED_OF_WHEELS = (
    # Other systems' libraries, tests, and what a compiler would need.
    *("**/*.so", "**/*.dylib", "**/*.lib", "**/*.pxd", "**/*.pyx", "**/*.h", "*/**/tests"),
    *("brainflow/lib/*32.dll", "brainflow/lib/*x86.dll", "pygame/docs", "pygame/examples"),
    *("xr/api_layer/*/*.dll", "xr/library/win32", "xr/library/*.dll", "OpenGL/DLLS"),
    *("setuptools", "setuptools-*", "_distutils_hack", "pkg_resources", "*.pth"),
    # Large parts that nothing here reaches: AVIF, neural networks, source localisation, a viewer.
    *("PIL/_avif.*", "brainflow/lib/onnxruntime*", "mne/data/icos.*", "simplepbr", "**/*.c"),
    # Panda3D's tools, physics, video, sound, Direct3D and other model formats. FMOD is not free.
    *("panda3d_tools", "deploy_libs", "pandac", "panda3d/models", "panda3d/api-ms-*"),
    *("panda3d/av*.dll", "panda3d/sw*.dll", "panda3d/*ffmpeg*", "panda3d/*fmod*"),
    *("panda3d/*openal*", "panda3d/*assimp*", "panda3d/*tinydisplay*", "panda3d/*ptloader*"),
    *("panda3d/*dx9*", "panda3d/cgD3D9.dll", "panda3d/*vision*"),
    *("panda3d/*bullet*", "panda3d/ode.*", "panda3d/libpandaode.dll", "panda3d/*physics*"),
    *("panda3d/ai.*", "panda3d/libpandaai.dll", "panda3d/*egg*", "panda3d/*fx.*", "panda3d/*skel*"),
    *("panda3d/*direct.*", "panda3d/_rplight.*"),
    # It only asks Panda3D to load some of those.
    "panda3d/etc/Confauto.prc",
    # This one, of 2015, could load before the one beside Python, which newer libraries need.
    "panda3d/MSVCP140.dll",
    # NVIDIA's Cg, which `libraries.stand_in` replaces. Every shader here is GLSL.
    "panda3d/cg*.dll",
    # pygame serves sound, gamepads and the clipboard, and draws nothing. Nor does GLFW.
    *("pygame/_freetype.*", "pygame/freetype.dll", "pygame/font.*", "pygame/SDL2_ttf.dll"),
    *("pygame/imageext.*", "pygame/SDL2_image.dll", "pygame/libjpeg*", "pygame/libpng*"),
    *("pygame/libtiff*", "pygame/libwebp*", "pygame/libxmp.dll", "pygame/libwavpack*"),
    *("pygame/pypm.*", "pygame/portmidi.dll", "pygame/*.ttf", "pygame/_camera.*", "glfw/*.dll"),
    # Headset makers' own libraries come with no terms, and SimpleBLE's forbid production use.
    *(f"brainflow/lib/{name}" for names in MAKERS_LIBRARIES.values() for name in names),
)


def build_runtime(python: Path, folder: Path) -> None:
    """Fill `folder`, which must not exist. `python` is the host's, from `host_python`."""
    shutil.copytree(_dependencies(python), folder, copy_function=os.link)
    with tempfile.TemporaryDirectory() as scratch:
        build = ("uv", "build", "--quiet", "--wheel", "--build-constraints", CONSTRAINTS)
        run(python, "-m", *build, "--python", python, "--out-dir", scratch)
        install_wheels(python, folder / SITE, "--no-deps", *Path(scratch).glob("*.whl"))
    # They name the folder that the wheel was built in.
    _remove(folder / SITE, ["intenta-*/direct_url.json", "intenta-*/uv_*.json", ".lock"])
    # Checked, so that a researcher's change to these files takes effect.
    _compile(python, folder, [folder / SITE / "bci", folder / SITE / "game"], "checked-hash")
    shutil.copy(ROOT / "LICENSE", folder / licences.FOLDER / "Intenta.txt")
    shutil.copy(Path(__file__).with_name("user_path.py"), folder)
    mark = {"intenta": game.__version__, "python": PYTHON_VERSION}
    (folder / WINDOWS_BUILD_MARK).write_text(json.dumps(mark), encoding="utf-8")


def _dependencies(python: Path) -> Path:
    """Return the runtime without Intenta. It is kept until the pins or these scripts change."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + [
        requirement for extra in _EXTRAS for requirement in project["optional-dependencies"][extra]
    ]
    scripts = [Path(__file__).with_name(f"{n}.py") for n in ("runtime", "licences", "libraries")]
    recipe = b"".join(path.read_bytes() for path in [CONSTRAINTS, *scripts])
    key = hashlib.sha256(
        recipe + repr((wanted, MAKERS_LIBRARIES, PYTHON_VERSION, _locales())).encode()
    )
    kept = CACHE / f"dependencies-{key.hexdigest()[:12]}"
    if not kept.exists():
        _remove(CACHE, ["dependencies-*"])
        folder, conda = CACHE / "dependencies-partial", conda_python(windows=True)
        _copy_python(conda, folder)
        install_wheels(python, folder / SITE, *wanted)
        condas = [conda, licences.bundled_libraries()]
        licences.collect(python, condas, folder / SITE, folder / licences.FOLDER)
        _remove(folder / SITE, _UNUSED_OF_WHEELS)
        for locale in (folder / SITE / "babel" / "locale-data").glob("*.dat"):
            if locale.stem.partition("_")[0] not in _locales():
                locale.unlink()
        licences.check_dlls(folder)
        libraries.stand_in(folder / SITE / "panda3d", ["cg.dll", "cgGL.dll"])
        libraries.check(folder)
        _compile(python, folder, [folder / "Lib"], "unchecked-hash")
        folder.rename(kept)
    return kept


def _locales() -> list[str]:
    """Return the languages whose dates and numbers Babel must keep, in every country."""
    return ["root", *(code.partition("-")[0] for code in LANGUAGES)]


def _copy_python(conda: Path, folder: Path) -> None:
    """Lay conda's Python out as python.org's is, so that it needs no activated environment."""
    for name in ("Lib", "DLLs"):
        shutil.copytree(conda / name, folder / name)
    for source, patterns, target in [
        (conda, _BESIDE_PYTHON, folder),
        (conda / "Library" / "bin", _FOR_MODULES, folder / "DLLs"),
    ]:
        for path in (path for pattern in patterns for path in source.glob(pattern)):
            shutil.copy(path, target)
    _remove(folder, _UNUSED_OF_PYTHON)
    # With this file Python ignores PYTHONPATH, the registry and every other Python's packages.
    search_path = folder / f"python{PYTHON_VERSION.replace('.', '')}._pth"
    search_path.write_text("DLLs\nLib\nLib\\site-packages\nimport site\n", encoding="ascii")


def _compile(python: Path, folder: Path, sources: list[Path], mode: str) -> None:
    """Write the bytecode now. Otherwise a first session would wait while SciPy is compiled."""
    options = ("-q", "-j", "0", "--invalidation-mode", mode, "-s", folder)
    run(python, "-W", "ignore", "-m", "compileall", *options, *sources)


def _remove(folder: Path, patterns: Iterable[str]) -> None:
    for pattern in patterns:
        for path in list(folder.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
