"""Work that a server repeats while it runs: the JOBS of each app's `jobs` module, a thread each."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import connections

from venue.config.parts import app_modules

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    """`work` runs at start and then `every` seconds after it ends. Several servers may run it at once.

    `finish` runs in the same thread when the server stops.
    """

    name: str
    every: float
    work: Callable[[], object]
    finish: Callable[[], object] | None = None


def task_job(task: Any, *, every: float) -> Job:
    """A Celery task on a schedule: sent to the workers in a cluster, and run by the server itself otherwise."""
    return Job(task.name, every, lambda: task.apply_async(expires=every) if settings.CLUSTER else task())


class Background:
    def __init__(self) -> None:
        self._stopping = threading.Event()
        jobs = [job for module in app_modules("jobs") for job in module.JOBS]
        self._threads = [threading.Thread(target=self._repeat, args=[job], name=job.name, daemon=True) for job in jobs]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join(30)

    def _repeat(self, job: Job) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            try:
                job.work()
                pause = job.every
            except Exception:
                logger.exception("The job %s failed and will be tried again", job.name)
                # The connection may be what broke.
                connections.close_all()
                pause = min(max(job.every, 1.0), 30.0)
        if job.finish:
            job.finish()
        connections.close_all()
