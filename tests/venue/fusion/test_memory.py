import platform
import subprocess
import sys

import pytest

from tests.support import ROOT

# Each thread frees 24 MB and stays, as a server's threads do. Prints the megabytes that the process has kept.
SCENE = """
import threading, psutil
from venue.fusion import memory

def work():
    with turn:
        for _ in range(3):
            b"x" * 24_000_000
    everyone.wait()
    everyone.wait()

memory.keep_lean()
before, turn, everyone = psutil.Process().memory_info().rss, threading.Lock(), threading.Barrier(7)
for _ in range(6):
    threading.Thread(target=work).start()
everyone.wait()
print((psutil.Process().memory_info().rss - before) >> 20)
everyone.wait()
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="other allocators are left alone")
def test_threads_do_not_keep_the_arrays_that_they_have_freed():
    assert int(subprocess.check_output([sys.executable, "-c", SCENE], cwd=ROOT)) < 20
