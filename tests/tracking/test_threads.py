import os
import sys
import threading

import pytest

from tracking.threads import NICER_BY, background_thread


def niceness():
    return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has priorities for threads")
def test_a_background_thread_gives_way_and_its_caller_does_not():
    before = niceness()
    with background_thread("test") as thread:
        assert thread.submit(niceness).result() == min(before + NICER_BY, 19)
    assert niceness() == before
