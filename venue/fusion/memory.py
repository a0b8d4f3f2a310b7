"""Keeps a long-running process near the memory that it uses. Only glibc needs the help."""

import ctypes
import platform

_libc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
# From <malloc.h>.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8


def limit_hoarding() -> None:
    """Left alone, glibc gives threads up to eight heaps a core, and lets each keep 64 MB of freed arrays."""
    if _libc:
        for option, value in ((_ARENA_MAX, 2), (_MMAP_THRESHOLD, 2 << 20), (_TRIM_THRESHOLD, 8 << 20)):
            _libc.mallopt(option, value)


def release() -> None:
    """Hand back the gaps between what is still in use."""
    if _libc:
        _libc.malloc_trim(0)
