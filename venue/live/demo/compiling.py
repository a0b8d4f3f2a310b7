"""Compiles the engine on another core while the demo builds its store. Both processes share the cache on disk."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import tracking

# Hindsight is first needed a minute after the map moves, so nobody waits for it.
SCRIPT = "from tracking.engine import warm_up; warm_up(hindsight=False); print(flush=True); warm_up()"


@contextmanager
def compiling() -> Iterator[Callable[[], object]]:
    """Gives a function that returns once the live pass is compiled, or has failed and is left to the server."""
    command, folder = [sys.executable, "-c", SCRIPT], Path(tracking.__file__).parent.parent
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        assert child.stdout
        try:
            yield child.stdout.readline
        finally:
            child.kill()
