"""Writes a worker's checkpoints, on a thread of its own."""

import logging
import math
import time
from concurrent.futures import Future
from typing import Any

from django.db import connection, connections

from tracking.threads import background_thread
from venue.fusion import checkpoints, sql

logger = logging.getLogger(__name__)
# Floors that started together fall due together, and their checkpoints would crowd out the steps.
SPACING = 0.5


class Scribe:
    def __init__(self) -> None:
        self._thread = background_thread("checkpoints")
        self._writing: Future[None] | None = None
        self._begun = -math.inf

    @property
    def free(self) -> bool:
        return time.monotonic() - self._begun > SPACING and (self._writing is None or self._writing.done())

    def write(self, floor_id: int, step: int, state: dict[str, Any]) -> None:
        self._writing, self._begun = self._thread.submit(_write, floor_id, step, state), time.monotonic()

    def wait(self) -> None:
        if self._writing:
            self._writing.result()

    def close(self) -> None:
        self._thread.submit(connections.close_all)
        self._thread.shutdown()


def _write(floor_id: int, step: int, state: dict[str, Any]) -> None:
    try:
        checkpoints.save(floor_id, step, state)
    except Exception as error:
        # Nothing is lost: the journal goes on growing until a checkpoint succeeds.
        unexpected = not isinstance(error, sql.UNAVAILABLE)
        logger.warning("The checkpoint of floor %s was not written: %s", floor_id, error, exc_info=unexpected)
        connection.close()
