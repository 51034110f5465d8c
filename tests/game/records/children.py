"""Other processes for the tests. They fork from one that has done the slow imports."""

import ctypes
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

import pytest

if os.name == "nt":
    CHILDREN = multiprocessing.get_context("spawn")
else:
    CHILDREN = multiprocessing.get_context("forkserver")
    CHILDREN.set_forkserver_preload(["tests.game.records.warm"])


def run_child(function, *args):
    if os.name == "nt":
        pytest.skip("needs the resource limits of POSIX")
    with ProcessPoolExecutor(1, CHILDREN) as pool:
        return pool.submit(function, *args).result()


def limit_files(size_bytes):
    """The kernel refuses, even to root, to grow any file of this process past the limit."""
    import resource

    before, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (hard if size_bytes is None else size_bytes, hard))
    return before


@contextmanager
def no_room(size_bytes):
    before = limit_files(size_bytes)
    try:
        yield
    finally:
        limit_files(before)


@contextmanager
def without_root():
    """Make permissions bind root too.

    On Linux root stays itself, so that it can still import from a clone that only root can read.
    """
    if os.geteuid() != 0:
        yield
        return
    bind = _forgo_override if sys.platform == "linux" else lambda on: os.seteuid(65534 * on)
    bind(True)
    try:
        yield
    finally:
        bind(False)


def _forgo_override(forgone):
    """Drop the capability CAP_DAC_OVERRIDE from the effective set, or take it up again."""
    libc, override = ctypes.CDLL(None), 1 << 1
    header, sets = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, sets) == 0
    sets[0] = sets[1] & ~override if forgone else sets[1]
    assert libc.capset(header, sets) == 0
