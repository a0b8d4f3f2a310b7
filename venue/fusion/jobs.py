"""What a server does for fusion: the fusing itself when embedded, and calling workers to it in a cluster."""

import threading
from typing import Any

from django.conf import settings

from venue.config.background import Job
from venue.config.celery import app
from venue.fusion import reception
from venue.fusion.tasks import fuse
from venue.fusion.worker import Worker

_here = threading.local()


def call_workers() -> None:
    """Keep one call waiting. The queue itself says whether there is one, so calls neither pile up nor get forgotten."""
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
        queue: Any = app.amqp.queues[app.conf.task_default_queue](broker.default_channel)
        if not queue.queue_declare().message_count:
            fuse.apply_async(producer=app.amqp.Producer(broker), retry=False)


def fuse_here() -> None:
    if not hasattr(_here, "worker"):
        _here.worker = Worker()
    _here.worker.work(0.2)


def stop_fusing() -> None:
    if worker := vars(_here).pop("worker", None):
        worker.close()


JOBS = [
    Job("fusion", 0.5, call_workers) if settings.CLUSTER else Job("fusion", 0, fuse_here, finish=stop_fusing),
    Job("device health", 1, reception.write_all),
]
