"""Makes the two launchers and the manual, and then packs the folder as an installer and a zip."""

import io
import tempfile
import zipfile
from pathlib import Path

import game
from tools.windows import texts
from tools.windows.host import ROOT, conda_python, run
from tools.windows.runtime import SITE

RUNTIME = "intenta-runtime"
"""An upgrade or an uninstallation deletes this folder whole, so nobody else's has its name."""

_HERE = Path(__file__).parent
_ICON = ROOT / "assets" / "pictures" / "icon.ico"
_DRAW_SIDE = """
import sys
from PIL import Image
icon = Image.open(sys.argv[1])
side = Image.new("RGB", (328, 628), icon.getpixel((128, 32))[:3])
side.paste(icon, (36, 120), icon)
side.save(sys.argv[2])
"""
"""The picture at the side of the installer's first and last pages. Pillow is in the host Python."""


def products(dist: Path) -> tuple[Path, Path]:
    """Return the paths of this version's installer and portable zip."""
    stem = f"Intenta-{game.__version__}"
    return dist / f"{stem}-setup.exe", dist / f"{stem}-portable.zip"


def add_launchers(folder: Path) -> None:
    """Write Intenta.exe, which opens the app with no console, and the command bin/intenta.exe."""
    _makensis("launcher.nsi", folder / "Intenta.exe")
    # pip's launcher runs the zip that is appended to it, with the Python that a #! line names.
    launcher = conda_python(windows=True) / SITE / "pip" / "_vendor" / "distlib" / "t64.exe"
    line = f"#!<launcher_dir>\\..\\{RUNTIME}\\python.exe -I\r\n"
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", "from game.cli import main\n\nmain()\n")
    (folder / "bin").mkdir()
    command = launcher.read_bytes() + line.encode() + script.getvalue()
    (folder / "bin" / "intenta.exe").write_bytes(command)


def add_manual(python: Path, folder: Path) -> None:
    """Write the manual as pages that open from the disk, since a clinic may have no internet."""
    out = folder / RUNTIME / "manual"
    run(python, "-m", "mkdocs", "build", "--quiet", "--no-directory-urls", "--site-dir", out)


def write_installer(python: Path, folder: Path, out: Path, signer: str | None = None) -> None:
    """Pack the folder. A `signer`, from `signing.command`, signs it and its uninstaller."""
    size_kb = sum(path.stat().st_size for path in folder.rglob("*")) // 1024
    with tempfile.TemporaryDirectory() as scratch:
        run(python, "-c", _DRAW_SIDE, _ICON, side := Path(scratch, "side.bmp"))
        values = {"FOLDER": folder, "SIZE_KB": size_kb, "SIDE_PICTURE": side}
        if signer:
            (script := Path(scratch, "sign.sh")).write_text(signer, encoding="utf-8")
            values["SIGN"] = script
        _makensis("installer.nsi", out, **values)


def write_zip(folder: Path, out: Path) -> None:
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            archive.write(path, path.relative_to(folder.parent))


def _makensis(script: str, out: Path, **more: object) -> None:
    values = {"OUT": out, "VERSION": game.__version__, "ICON": _ICON, "RUNTIME": RUNTIME, **more}
    with tempfile.TemporaryDirectory() as scratch:
        values["TEXTS"] = included = Path(scratch, "texts.nsh")
        included.write_text(texts.script(texts.nsis_languages()), encoding="utf-8")
        defines = [f"-D{name}={value}" for name, value in values.items()]
        run("makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, _HERE / script)
