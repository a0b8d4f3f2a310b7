"""Keeps a long-running process near the memory that it uses. Only glibc needs the help."""

import ctypes
import platform
import threading
import time

_libc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
# From <malloc.h>.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
RELEASE_EVERY = 2.0


def keep_lean() -> None:
    """Left alone, glibc gives threads up to eight heaps a core, and lets each keep 64 MB of freed arrays."""
    if _libc:
        for option, value in ((_ARENA_MAX, 2), (_MMAP_THRESHOLD, 2 << 20), (_TRIM_THRESHOLD, 8 << 20)):
            _libc.mallopt(option, value)
        threading.Thread(target=_release_gaps, args=[_libc], name="memory", daemon=True).start()


def _release_gaps(libc: ctypes.CDLL) -> None:
    while True:
        time.sleep(RELEASE_EVERY)
        libc.malloc_trim(0)
