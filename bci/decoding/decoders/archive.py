"""The stored form of a decoder: a zip archive of one JSON header and NumPy arrays."""

import io
import json
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np

_LARGEST_BYTES = 512 * 2**20


def pack(header_name: str, header: Mapping[str, Any], arrays: Mapping[str, Any]) -> bytes:
    """Return the archive's bytes, which are the same whenever the contents are."""
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as archive:
        # An explicit ZipInfo carries no date.
        archive.writestr(zipfile.ZipInfo(header_name), json.dumps(header))
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as member:
                np.save(member, array, allow_pickle=False)
    return stored.getvalue()


def unpack(header_name: str, data: bytes) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the header and the arrays. Damage raises whatever zipfile, json or NumPy raises."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _LARGEST_BYTES:
            raise ValueError("larger than any decoder")
        # Read whole, so that each member's checksum is tested.
        arrays = {
            name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            for name in archive.namelist()
            if name.endswith(".npy")
        }
        return json.loads(archive.read(header_name)), arrays
