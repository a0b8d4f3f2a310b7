"""Threads for work that can wait, beside a live pass that cannot."""

import contextlib
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

# A tenth of a contended core. Less, and the thread would be put aside while it holds the interpreter's lock.
NICER_BY = 10


def background_thread(name: str) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, name, initializer=_give_way)


def _give_way() -> None:
    # Elsewhere a priority belongs to the whole process.
    if sys.platform == "linux":
        thread = threading.get_native_id()
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + NICER_BY)
