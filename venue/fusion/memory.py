"""Hands freed memory back to the system."""

import ctypes
import sys

# glibc keeps each thread's high-water mark for good, and checkpoints, reviews and counts each have a high one.
_trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def release() -> None:
    if _trim:
        _trim(0)
