"""Threads for work that can wait, beside a live pass that cannot."""

import contextlib
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

# A quarter of a contended core. With much less, a busy machine would starve a review until the live pass waits for it.
NICER_BY = 5


def background_thread(name: str) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, name, initializer=_give_way)


def _give_way() -> None:
    # Elsewhere a priority belongs to the whole process.
    if sys.platform == "linux":
        thread = threading.get_native_id()
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + NICER_BY)
