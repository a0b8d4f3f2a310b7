"""One floor in a worker's care: when to step it, when to checkpoint it, and what to do when it fails."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from django.conf import settings
from django.db import DataError, IntegrityError, connection

from venue.fusion import checkpoints, sql
from venue.fusion.leases import FloorLostError
from venue.fusion.models import Progress
from venue.fusion.roster import Roster
from venue.fusion.runner import Runner
from venue.places.models import Floor

logger = logging.getLogger(__name__)
CHECKPOINT_GAP = (12.0, 120.0)
TIDY_EVERY = 60.0
MOST_FAILURES = 3


class Post:
    """`budget` is how many seconds of work may have to be done again after a crash."""

    def __init__(self, floor: Floor, worker: str, roster: Roster, writer: Executor) -> None:
        self.floor, self._worker, self._roster, self._writer = floor, worker, roster, writer
        self.budget = 1.0
        self._runner: Runner | None = None
        self._seen: object = None
        self._stepped = self._saved = self._tidied = time.monotonic()
        self._unsaved_work = 0.0
        self._writing: Future[None] | None = None
        self._failures, self._retry = 0, 0.0

    def attend(self, backlog: object) -> bool:
        """Run a step if one is due. `backlog` changes whenever the floor's pending batches do."""
        if time.monotonic() < self._retry:
            return False
        try:
            if self._failures == MOST_FAILURES:
                logger.error("Floor %s keeps failing, and starts afresh without its checkpoint", self.floor.pk)
                checkpoints.discard(self.floor.pk, self._worker)
                self._failures += 1
            return self._attend(backlog)
        except Exception as error:
            self._runner = None
            if not _floors_own_fault(error):
                raise
            logger.exception("Fusion of floor %s failed and will be tried again", self.floor.pk)
            self._failures += 1
            self._retry = time.monotonic() + min(0.25 * 2 ** min(self._failures, 7), 30)
            Progress.objects.filter(floor=self.floor, worker=self._worker).update(error=type(error).__name__)
            return False

    def hand_over(self) -> None:
        """Leave a checkpoint, so that the next worker has nothing to run again."""
        if self._runner and self._unsaved_work:
            self._runner.checkpoint(time.time())
        if self._writing:
            self._writing.result()

    def _attend(self, backlog: object) -> bool:
        if self._runner is None:
            self._runner, self._seen = Runner(self.floor, self._worker, self._roster, self._keep), None
        runner, started, spent = self._runner, time.monotonic(), time.thread_time()
        runner.floor = self.floor
        if backlog and backlog != self._seen:
            runner.look()
        self._seen = backlog
        quiet = not backlog and started - self._stepped > settings.QUIET_AFTER
        if runner.advance(time.time(), wait=not quiet, finish=quiet):
            self._seen, self._failures = None, 0
            self._unsaved_work += time.thread_time() - spent
            if not quiet:
                self._stepped = time.monotonic()
            return True
        if quiet and started - self._tidied > TIDY_EVERY:
            self._tidied = started
            runner.forget_erased(time.time())
        return False

    def _keep(self, step: int, state: Callable[[], dict[str, Any]], urgent: bool) -> None:
        shortest, longest = CHECKPOINT_GAP
        due = time.monotonic() - self._saved > (shortest if self._unsaved_work > self.budget else longest)
        if urgent or (due and (self._writing is None or self._writing.done())):
            self._writing = self._writer.submit(_write, self.floor.pk, step, state())
            self._saved, self._unsaved_work = time.monotonic(), 0.0


def _floors_own_fault(error: Exception) -> bool:
    return isinstance(error, IntegrityError | DataError) or not isinstance(error, (FloorLostError, *sql.UNAVAILABLE))


def _write(floor_id: int, step: int, state: dict[str, Any]) -> None:
    try:
        checkpoints.save(floor_id, step, state)
    except Exception as error:
        # Nothing is lost: the journal goes on growing until a checkpoint succeeds.
        unexpected = not isinstance(error, sql.UNAVAILABLE)
        logger.warning("The checkpoint of floor %s was not written: %s", floor_id, error, exc_info=unexpected)
        connection.close()
