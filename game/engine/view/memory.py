"""Frees what a closed scene leaves behind, and hands the memory back to the system."""

import ctypes
import gc
import sys

import panda3d.core as p3d


def empty_driver(output: p3d.GraphicsOutput, *, textures: bool) -> None:
    """Free the graphics driver's copies of meshes and textures. Those still in use are sent again.

    Leave `textures` alone while any is being drawn into, since there is no other copy of that one.
    """
    held = output.get_gsg().get_prepared_objects()
    held.release_all_vertex_buffers()
    held.release_all_index_buffers()
    if textures:
        held.release_all_textures()


def set_aside() -> None:
    """Keep Python's collector off all that exists now, until `give_back`.

    Most of that is libraries. Looking through them takes a fifth of a second, which would be one
    long frame in play or on leaving it.
    """
    gc.freeze()


def give_back() -> None:
    """Free all that nothing uses. It takes some hundredths of a second, so call it between games.

    Closed screens hold their scenes in reference cycles, which Python seldom looks for since it
    cannot see their size. Panda3D keeps every picture that it has read, and the buffers of the last
    5,000 meshes that it has drawn. And glibc keeps what each ended thread has freed.
    """
    gc.collect()
    gc.unfreeze()
    p3d.GeomCacheManager.get_global_ptr().flush()
    p3d.TransformState.garbage_collect()
    p3d.RenderState.garbage_collect()
    p3d.TexturePool.garbage_collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
