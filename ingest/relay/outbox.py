"""The spool as the relay's threads share it, with memory to fall back on when the disk fails."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ingest.batches import MAX_ITEMS, Batch
from ingest.relay.spool import Sealed, Spool
from tracking.observations import Observations

logger = logging.getLogger(__name__)

IN_MEMORY = 64 << 20
DISK_RETRY = 30.0
PART = MAX_ITEMS // 10


class SpoolError(Exception):
    """The spool cannot be opened."""


class Outbox:
    def __init__(self, path: Path, limit: int) -> None:
        try:
            self._disk = _open(path, limit)
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise SpoolError(f"Another `dosen ingest` is using {path.parent}. Stop it, or give --spool.") from None
            raise SpoolError(f"The spool {path} cannot be opened: {error}. Free some space, or give --spool.") from None
        self.sender = self._disk.sender
        self._memory = Spool(":memory:", min(limit, IN_MEMORY), self.sender)
        self._spool, self._failed = self._disk, 0.0
        self._lock = threading.Lock()

    def add(self, batch: Batch) -> None:
        for part in _in_parts(batch):
            with self._lock:
                with self._falling_back():
                    self._spool.add(part)
                    continue
                self._memory.add(part)

    def next(self) -> Sealed | None:
        with self._lock, self._falling_back():
            if sealed := self._spool.next():
                return sealed
            if self._spool is self._memory and self._memory.empty() and time.monotonic() > self._failed + DISK_RETRY:
                self._spool = self._disk
        return None

    def done(self, sealed: Sealed) -> None:
        with self._lock, self._falling_back():
            self._spool.done(sealed)

    def close(self) -> None:
        with self._lock:
            self._disk.close()
            self._memory.close()

    @contextmanager
    def _falling_back(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            logger.error("The spool failed (%s). Observations wait in memory, and a restart would lose them.", error)
            self._spool, self._failed = self._memory, time.monotonic()


def _open(path: Path, limit: int) -> Spool:
    try:
        return Spool(path, limit)
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise
    logger.error("The spool was damaged, and is kept as %s.", path.replace(path.with_suffix(".damaged")))
    return Spool(path, limit)


def _in_parts(batch: Batch) -> Iterator[Batch]:
    """One message may hold more than the server takes in a batch."""
    seen = batch.observations
    if len(seen) + len(batch.rejections) <= PART:
        yield batch
        return
    for start in range(0, max(len(seen.detections), len(seen.reads), len(seen.fixes), len(batch.rejections)), PART):
        rows = slice(start, start + PART)
        part = Observations(seen.detections[rows], seen.reads[rows], seen.fixes[rows])
        yield Batch(observations=part, rejections=batch.rejections[rows])
