"""Checks that every DLL which the runtime links to is in it, or is part of Windows.

A trial under Wine cannot show this: Wine has its own copy of the Visual C++ libraries, which a new
Windows has not.
"""

import re
import sys
import tempfile
from pathlib import Path

from tools.windows.host import run

_OF_WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|avrt|bcrypt|bcryptprimitives|bluetoothapis|bthprops|cfgmgr32"
    r"|comctl32|comdlg32|crypt32|dbghelp|dxgi|gdi32|hid|imm32|iphlpapi|kernel32|msvcrt|mswsock"
    r"|ntdll|ole32|oleaut32|opengl32|propsys|psapi|rpcrt4|setupapi|shell32|shlwapi|user32|userenv"
    r"|usp10|version|winmm|ws2_32|wsock32)\.(dll|cpl)"
)


def check(runtime: Path) -> None:
    binaries = [p for p in runtime.rglob("*") if p.suffix.lower() in (".exe", ".dll", ".pyd")]
    linked = {path: re.findall(r"DLL Name: (\S+)", run("objdump", "-p", path)) for path in binaries}
    if lacking := missing(runtime, linked):
        sys.exit("These libraries would be missing on Windows:\n" + "\n".join(lacking))


def stand_in(package: Path, names: list[str]) -> None:
    """Write DLLs whose functions all return 0, in place of some that are never needed."""
    linked = "".join(run("objdump", "-p", path) for path in sorted(package.glob("*.dll")))
    for name in names:
        tables = re.findall(rf"DLL Name: {re.escape(name)}\n.*?\n(.*?)\n\n", linked, re.DOTALL)
        functions = sorted({line.split()[-1] for table in tables for line in table.splitlines()})
        labels = "".join(f".globl {function}\n{function}:\n" for function in functions)
        with tempfile.TemporaryDirectory() as scratch:
            source, code = Path(scratch, "empty.s"), Path(scratch, "empty.o")
            source.write_text(f".text\n{labels}xor %eax, %eax\nret\n", encoding="ascii")
            run("x86_64-w64-mingw32-as", "-o", code, source)
            options = ("--shared", "--entry=0", "--export-all-symbols", "--no-insert-timestamp")
            run("x86_64-w64-mingw32-ld", *options, "-o", package / name, code)


def missing(runtime: Path, linked: dict[Path, list[str]]) -> list[str]:
    """Return a line for each DLL that is not where Windows or its package would look for it."""
    shipped = {(path.parent, path.name.lower()) for path in linked}
    site, lines = runtime / "Lib" / "site-packages", []
    for path, names in linked.items():
        places = [runtime, path.parent]
        if path.is_relative_to(site):
            package = path.relative_to(site).parts[0]
            places += [site / package, site / f"{package}.libs", site / package / ".libs"]
        lines += [
            f"{name}, for {path.relative_to(runtime)}"
            for name in map(str.lower, names)
            if not _OF_WINDOWS.fullmatch(name) and shipped.isdisjoint((p, name) for p in places)
        ]
    return sorted(lines)
