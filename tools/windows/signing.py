"""Signs the build's programs and libraries, which Smart App Control blocks one by one otherwise."""

import shlex
import struct
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.windows.host import run


def command(options: list[str]) -> str:
    """Return a shell script that signs the file `$1` in place, with osslsigncode's `options`."""
    # The copy takes the file's place, since the file may be a hard link into the cache.
    sign = shlex.join(["osslsigncode", "sign", "-h", "sha256", "-n", "Intenta", *options])
    here = f"cd {shlex.quote(str(Path.cwd()))}"
    return f'{here} && {sign} -in "$1" -out "$1.signed" && mv "$1.signed" "$1"\n'


def sign_all(signer: str, folder: Path) -> int:
    """Sign each file that its maker did not, and return how many there were."""
    binaries = (p for p in folder.rglob("*") if p.suffix.lower() in (".exe", ".dll", ".pyd"))
    unsigned = [path for path in binaries if not is_signed(path)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda path: run("sh", "-c", signer, "sh", path), unsigned))
    return len(unsigned)


def is_signed(path: Path) -> bool:
    """Return whether a PE file's table of certificates, its fifth data directory, has any."""
    with path.open("rb") as file:
        header = file.read(4096)
    optional = struct.unpack_from("<I", header, 0x3C)[0] + 24
    is_64_bit = struct.unpack_from("<H", header, optional)[0] == 0x20B
    directories = optional + (112 if is_64_bit else 96)
    return bool(struct.unpack_from("<I", header, directories + 4 * 8 + 4)[0])
