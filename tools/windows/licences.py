"""Collects the licence of everything that the Windows build carries. One without any stops it.

A wheel's own licence often leaves out the libraries that it bundles. So each DLL must be listed
here, with the packages whose terms cover it.
"""

import json
import re
import sys
import tarfile
from fnmatch import fnmatchcase
from importlib.metadata import Distribution, distributions
from pathlib import Path

from tools.windows.host import CACHE, conda_packages, run

FOLDER = "licences"

_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|copyright|notice|lgpl)(?!.*\.(py|pyi|pyc|html)$)")
_NOT_SHIPPED = (
    "ca-certificates",
    "python_abi",
    "setuptools",
    "tk",
    "tzdata",
    "ucrt",
    "vc",
    "vcomp14",
)
_SHORTEST_TEXT = 500
"""A License field of fewer characters is a name, not the text."""
# conda-forge's package has no text, since there is none.
_PUBLIC_DOMAIN = {"libsqlite": b"SQLite is in the public domain.\n"}

# conda-forge's packages give the texts that the wheels lack. OpenSSL changed its terms at 3.
_BUNDLED = (
    *("sdl2<2.32.50", "sdl2_mixer", "libogg", "libopus", "opusfile"),
    *("liblsl", "openexr", "eigen", "openssl<3"),
)
_TERMS_OF_DLLS = {
    "python3*": "python",
    "*msvcp140*": "vc14_runtime",
    "vcruntime140*": "vc14_runtime",
    "sklearn/.libs/vcomp140": "scikit-learn",
    "zlib": "libzlib",
    "dlls/ffi-?": "libffi",
    "dlls/libbz2": "bzip2",
    "dlls/libcrypto-3-x64": "openssl",
    "dlls/libssl-3-x64": "openssl",
    "dlls/libexpat": "libexpat",
    "dlls/liblzma": "liblzma",
    "dlls/libmpdec-?": "libmpdec",
    "dlls/sqlite3": "libsqlite",
    **{
        f"brainflow/lib/{name}": "brainflow"
        for name in (
            *("boardcontroller", "datahandler", "mlmodule", "brainflowbluetooth"),
            *("brainbitlib", "ganglionlib", "muselib"),
        )
    },
    "h5py/hdf5*": "h5py",
    "h5py/z": "libzlib",
    "numpy.libs/libscipy_openblas*": "numpy",
    "scipy.libs/libscipy_openblas*": "scipy",
    # Pillow's text has those of FreeType, HarfBuzz, libjpeg, libpng and libtiff.
    "panda3d/libpanda": "panda3d pillow libzlib openexr eigen libogg libopus opusfile",
    "panda3d/libpandaexpress": "panda3d libzlib openssl",
    "panda3d/libpandagl": "panda3d",
    "panda3d/libp3dtool*": "panda3d",
    "panda3d/libp3interrogatedb": "panda3d",
    "panda3d/libp3windisplay": "panda3d",
    # VRPN's Boost licence asks for no notice with a binary.
    "panda3d/libp3vrpn": "panda3d",
    "pygame/sdl2": "sdl2",
    "pygame/sdl2_mixer": "sdl2_mixer",
    "pygame/libogg-0": "libogg",
    "pygame/libopus-0": "libopus",
    "pygame/libopusfile-0": "opusfile",
    "pylsl/lib/lsl": "liblsl",
    "xr/library/*/openxr_loader": "pyopenxr",
}
"""By each DLL's path in lower case, without its ending or site-packages."""

_Texts = dict[str, bytes]


def bundled_libraries() -> Path:
    """Return a conda environment that has the licences of what the wheels bundle."""
    return conda_packages("bundled-libraries", "--no-deps", *_BUNDLED)


def check_dlls(runtime: Path) -> None:
    """End the build if the terms of a DLL in it are not carried, and else list them."""
    carried = {path.name.lower() for path in (runtime / FOLDER).iterdir()}
    lines, lacking = [], []
    for path in sorted(path for path in runtime.rglob("*") if path.suffix.lower() == ".dll"):
        shown = path.relative_to(runtime).as_posix()
        name = shown[:-4].lower().removeprefix("lib/site-packages/")
        terms = next((t.split() for p, t in _TERMS_OF_DLLS.items() if fnmatchcase(name, p)), None)
        lines.append(f"{shown}: {', '.join(terms or ())}\n")
        lacking += [shown] if not terms or not carried.issuperset(terms) else []
    if lacking:
        sys.exit(f"Leave these out, or give their terms in licences.py: {', '.join(lacking)}.")
    (runtime / FOLDER / "libraries.txt").write_text("".join(lines), "utf-8", newline="\r\n")


def collect(python: Path, condas: list[Path], site: Path, out: Path) -> None:
    """Write a folder for each package of the conda environments and of `site`, and an index."""
    found: list[tuple[str, str, _Texts]] = []
    for record in (path for conda in condas for path in sorted(conda.glob("conda-meta/*.json"))):
        package = json.loads(record.read_text(encoding="utf-8"))
        # pip is not shipped either, but the `intenta` command is its launcher.
        if package["name"] not in _NOT_SHIPPED:
            found.append((package["name"], package["version"], _of_conda(package)))
    for wheel in distributions(path=[str(site)]):
        if wheel.name != "setuptools":
            found.append((wheel.name, wheel.version, _of_wheel(wheel) or _of_source(python, wheel)))
    if lacking := [name for name, _version, texts in found if not texts]:
        sys.exit(f"No licence was found for {', '.join(lacking)}.")
    for name, version, texts in found:
        (out / name).mkdir(parents=True, exist_ok=True)
        for file, text in texts.items():
            (out / name / f"{version}-{file.replace('/', '-')[-50:]}").write_bytes(text)
    lines = sorted((f"{name} {version}" for name, version, _texts in found), key=str.casefold)
    head = "Intenta's licence is in Intenta.txt. It comes with these, each with a folder here:"
    (out / "index.txt").write_text("\n".join([head, "", *lines, ""]), "utf-8", newline="\r\n")


def _of_conda(package: dict[str, str]) -> _Texts:
    if package["name"] in _PUBLIC_DOMAIN:
        return {"LICENSE.txt": _PUBLIC_DOMAIN[package["name"]]}
    folder = Path(package["extracted_package_dir"], "info", "licenses")
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def _of_wheel(wheel: Distribution) -> _Texts:
    texts = {
        re.sub(r"^[^/]*\.dist-info/(licenses/)?", "", file.as_posix()): file.read_binary()
        for file in wheel.files or []
        if _LICENCE.search(file.name) or ".dist-info/licenses/" in file.as_posix()
    }
    stated = "".join(wheel.metadata.get_all("License") or [])
    return texts or ({"LICENSE.txt": stated.encode()} if len(stated) >= _SHORTEST_TEXT else {})


def _of_source(python: Path, wheel: Distribution) -> _Texts:
    """Return the licences in a source archive, which some wheels leave out."""
    folder = CACHE / "sources" / f"{wheel.name}-{wheel.version}"
    if not any(folder.glob("*.tar.gz")):
        download = ("pip", "download", "--quiet", "--no-deps", "--no-binary", wheel.name)
        run(python, "-m", *download, "--dest", folder, f"{wheel.name}=={wheel.version}")
    with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
        return {
            name: file.read()
            for member in archive
            if _LICENCE.match(name := member.name.partition("/")[2])
            and (file := archive.extractfile(member))
        }
