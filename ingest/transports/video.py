"""A camera in a process of its own, so that a stuck or crashing decoder holds up nothing else."""

import multiprocessing
import os
import signal
import threading
import time
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from multiprocessing.connection import Connection

from ingest.batches import Batch, Status
from ingest.sources import SourceSpec
from ingest.transports.link import Link
from tracking.layout import Camera

# By name, so that only the camera's own process loads the decoders.
WATCHER = "ingest.video"
PATIENCE = 3.0
STUCK_AFTER = 120.0
GRACE = 3.0


def listen(link: Link) -> None:
    camera = next(iter(link.cameras.values()), None)
    if camera is None or not camera.size or len(camera.points) < 4:
        raise ValueError("The camera is not calibrated yet. Calibrate it under Set-up.")
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_watch, args=[WATCHER, link.spec, camera, theirs], daemon=True)
    with theirs:
        process.start()
    try:
        _relay(link, ours)
    except (EOFError, ConnectionError):
        raise ConnectionError("The camera's process ended, and is being started again.") from None
    finally:
        ours.close()
        process.join(GRACE + 1)
        process.kill()
        process.join()


def _relay(link: Link, pipe: Connection) -> None:
    heard, working = time.monotonic(), False
    while not link.stopping.is_set():
        if not pipe.poll(0.2):
            if time.monotonic() - heard > STUCK_AFTER:
                raise TimeoutError("The camera's process is stuck, and is being started again.")
            continue
        heard, batch = time.monotonic(), pipe.recv()
        if isinstance(batch, str):
            raise RuntimeError(batch)
        if not working and any(status.state != "down" for status in batch.statuses):
            working = True
            link.connected()
        link.emit(replace(batch, statuses=tuple(told for status in batch.statuses for told in _of_one_camera(status))))


def _of_one_camera(status: Status) -> list[Status]:
    """A camera's heartbeat is a frame, which proves that it is up."""
    if status.state == "down":
        return [status]
    return [replace(status, state="up"), replace(status, state="heartbeat", lasts=PATIENCE)]


def _watch(watcher: str, spec: SourceSpec, camera: Camera, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    stop, sending = threading.Event(), threading.Lock()

    def end_with_the_pipe() -> None:
        # It closes when the parent asks, and when the parent is killed.
        with suppress(EOFError, OSError):
            pipe.recv()
        stop.set()
        time.sleep(GRACE)
        os._exit(0)

    def emit(batch: Batch | str) -> None:
        with sending, suppress(OSError):
            pipe.send(batch)

    threading.Thread(target=end_with_the_pipe, daemon=True).start()
    try:
        import_module(watcher).watch(spec, camera, emit, stop)
    except Exception as error:  # The parent tells of it, with the password taken out.
        emit(str(error) or type(error).__name__)
