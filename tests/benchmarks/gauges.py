"""What the benchmarks of a running deployment measure."""

import contextlib

import numpy as np
import psutil

from tracking.frames import TICK


def latencies(viewers, start, end):
    """For each map and each tick in the period, the seconds until the map had that tick or a later one.

    A batch is posted at the time of its tick, so this runs from the tick's newest observation to the browser.
    """
    ticks = np.arange(np.ceil(start / TICK), np.floor(end / TICK)) * TICK
    found = []
    for viewer in viewers:
        times, arrivals = np.array([*viewer.arrivals, (np.inf, np.inf)]).T
        found.append(arrivals[np.searchsorted(np.maximum.accumulate(times), ticks - 1e-3)] - ticks)
    return np.concatenate(found)


def percentile(seconds, share):
    return float(np.percentile(seconds, share, method="higher"))


def milliseconds(seconds):
    return f"{1000 * seconds:.0f}" if seconds < np.inf else "fell behind"


def processes(deployment):
    return [psutil.Process(one.pid) for one in (deployment.server, *deployment.workers) if one.poll() is None]


def cpu_seconds(deployment):
    """The server's, the workers', PostgreSQL's and Redis's, and the benchmark's own."""
    whole = _tree_seconds(psutil.Process())
    server, *workers = map(_tree_seconds, processes(deployment))
    stores = (deployment.postgres, deployment.redis) if deployment.workers else ()
    dosen = [server, sum(workers), sum(_tree_seconds(psutil.Process(store.process.pid)) for store in stores)]
    return np.array([*dosen, whole - sum(dosen)])


def _tree_seconds(root):
    seconds = 0.0
    for process in (root, *root.children(recursive=True)):
        with contextlib.suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def megabytes(deployment):
    return np.array([process.memory_info().rss / 1e6 for process in processes(deployment)])
