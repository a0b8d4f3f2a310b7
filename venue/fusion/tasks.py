"""Fusion in a cluster. A message a step would cost more than the step, so one task runs a worker's whole shift."""

import math
import threading
from typing import Any

from celery.signals import worker_shutting_down
from django.db import connections

from venue.config.celery import app
from venue.fusion.worker import Worker

_on_shift = threading.Lock()
_stop = threading.Event()


@app.task(name="fusion.fuse")
def fuse() -> None:
    """Fuse a share of the floors until the worker stops. In a process that is at it already, this does nothing.

    Once begun it needs only the database, so history goes on while Redis is away.
    """
    if not _on_shift.acquire(blocking=False):
        return
    worker = Worker()
    try:
        worker.work(math.inf, _stop)
    finally:
        _on_shift.release()
        worker.close()
        connections.close_all()


@worker_shutting_down.connect
def end_shift(**_: Any) -> None:
    _stop.set()
