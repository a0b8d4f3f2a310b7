"""One floor in a worker's care: when to step it, when to checkpoint it, and what to do when it fails."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import DataError, IntegrityError

from venue.fusion import checkpoints, sql
from venue.fusion.leases import FloorLostError
from venue.fusion.models import Progress
from venue.fusion.parcels import Backlog, Label
from venue.fusion.roster import Roster
from venue.fusion.runner import Runner
from venue.fusion.scribe import Scribe
from venue.places.models import Floor

logger = logging.getLogger(__name__)
CHECKPOINT_GAP = (12.0, 120.0)
TIDY_EVERY = 60.0
MOST_FAILURES = 3


class Post:
    """`budget` is how many seconds of work may have to be done again after a crash."""

    def __init__(self, floor: Floor, worker: str, roster: Roster, scribe: Scribe) -> None:
        self.floor, self._worker, self._roster, self._scribe = floor, worker, roster, scribe
        self.budget = 1.0
        self._runner: Runner | None = None
        self._seen: Backlog | None = None
        self._stepped = self._saved = self._tidied = time.monotonic()
        self._unsaved_work = 0.0
        self._failures, self._retry = 0, 0.0

    def has_news(self, backlog: Backlog | None) -> bool:
        return self._runner is not None and backlog is not None and backlog != self._seen

    def look(self, backlog: Backlog | None, pending: list[Label] | None = None) -> None:
        if self._runner and self.has_news(backlog):
            self._runner.look(pending)
        self._seen = backlog

    def attend(self, backlog: Backlog | None) -> bool:
        """Run a step if one is due."""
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
        self._scribe.wait()

    def _attend(self, backlog: Backlog | None) -> bool:
        if self._runner is None:
            self._runner, self._seen = Runner(self.floor, self._worker, self._roster, self._keep), None
        runner, started, spent = self._runner, time.monotonic(), time.thread_time()
        runner.floor = self.floor
        self.look(backlog)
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
        if urgent or (due and self._scribe.free):
            self._scribe.write(self.floor.pk, step, state())
            self._saved, self._unsaved_work = time.monotonic(), 0.0


def _floors_own_fault(error: Exception) -> bool:
    return isinstance(error, IntegrityError | DataError) or not isinstance(error, (FloorLostError, *sql.UNAVAILABLE))
