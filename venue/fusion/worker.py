"""A process's share of the floors, stepped in turn. The same in a server's thread and in a Celery worker."""

import contextlib
import logging
import math
import threading
import time

from django.conf import settings
from django.db import connection, connections

from venue.fusion import leases, log, parcels, reception, sql
from venue.fusion.posts import Post
from venue.fusion.roster import Roster
from venue.fusion.scribe import Scribe
from venue.places.models import Floor

logger = logging.getLogger(__name__)
BEAT = 0.5
POLL_BUSY, POLL_IDLE = 0.015, 0.1
SHORT_QUEUE = 10
# Seconds of work, over all its floors, that a worker's successor may have to do again. It stores nothing the second
# time, so it needs fewer.
REPLAY_BUDGET = 5.0
# A worker that has not come round in this long is stuck, and lets its lease lapse.
STUCK = 120.0


class Worker:
    def __init__(self) -> None:
        self.name = leases.new_name()
        self._posts: dict[int, Post] = {}
        self._rosters: dict[int, Roster] = {}
        self._scribe = Scribe()
        self._closing = threading.Event()
        # A long step, such as learning a survey, must not cost the lease.
        self._heart = threading.Thread(target=self._beat, name="lease", daemon=True)
        self._turned = time.monotonic()
        self._shared = self._worked = self._failed = -math.inf

    def work(self, seconds: float, stop: threading.Event | None = None) -> None:
        """Step whichever floors are due, for this long. Outlasts a database that is away."""
        end = time.monotonic() + seconds
        while time.monotonic() < end and not (stop and stop.is_set()):
            log.arrived.clear()
            try:
                if not self.turn():
                    log.arrived.wait(POLL_BUSY if time.monotonic() - self._worked < 5 else POLL_IDLE)
            except sql.UNAVAILABLE as error:
                self._note_failure(error)
                time.sleep(0.25)

    def turn(self) -> bool:
        """Give each floor at most one step. Returns whether any took it."""
        self._turned = time.monotonic()
        if self._turned - self._shared > BEAT:
            self._share()
        backlog, stepped = parcels.backlog(), False
        self._look(backlog)
        for floor_id, post in list(self._posts.items()):
            try:
                stepped |= post.attend(backlog.get(floor_id))
            except leases.FloorLostError:
                logger.info("Floor %s has passed to another worker", floor_id)
                del self._posts[floor_id]
        if stepped:
            self._worked = time.monotonic()
        return stepped

    def close(self) -> None:
        """Checkpoint every floor and give it up."""
        try:
            for floor_id in list(self._posts):
                self._release(floor_id)
        except sql.UNAVAILABLE as error:
            self._note_failure(error)
        finally:
            self._closing.set()
            if self._heart.ident:
                self._heart.join()
            self._scribe.close()
        with contextlib.suppress(*sql.UNAVAILABLE):
            leases.resign(self.name)

    def _look(self, backlog: dict[int, parcels.Backlog]) -> None:
        """All floors look before any steps, so that they share one query for batches and one for the tags' holders."""
        news = [floor for floor, post in self._posts.items() if post.has_news(backlog.get(floor))]
        arrivals = parcels.arrivals([floor for floor in news if backlog[floor].batches <= SHORT_QUEUE])
        for floor in news:
            self._posts[floor].look(backlog[floor], arrivals.get(floor))

    def _share(self) -> None:
        if not self._heart.ident:
            leases.renew(self.name)
            self._heart.start()
        # After the database was away every lease has lapsed, and the others get a moment to renew theirs.
        mine, most = leases.fair_share(self.name, succeed=time.monotonic() - self._failed > leases.LEASE)
        posts = {}
        for floor in Floor.objects.filter(pk__in=mine).select_related("venue"):
            roster = self._rosters.get(floor.venue_id) or self._rosters.setdefault(
                floor.venue_id, Roster(floor.venue_id)
            )
            post = posts[floor.pk] = self._posts.get(floor.pk) or Post(floor, self.name, roster, self._scribe)
            post.floor, post.budget = floor, REPLAY_BUDGET / len(mine)
        self._posts, self._shared = posts, time.monotonic()
        if len(posts) > most:
            self._release(max(posts))
        if settings.CLUSTER:
            # What came late is counted here, where no server's job would write it.
            reception.write_all()

    def _release(self, floor_id: int) -> None:
        with contextlib.suppress(leases.FloorLostError):
            self._posts.pop(floor_id).hand_over()
        leases.release(floor_id, self.name)

    def _beat(self) -> None:
        while not self._closing.wait(BEAT):
            try:
                if time.monotonic() - self._turned < STUCK:
                    leases.renew(self.name)
            except sql.UNAVAILABLE as error:
                self._note_failure(error)
        connections.close_all()

    def _note_failure(self, error: Exception) -> None:
        if time.monotonic() - self._failed > 10:
            logger.warning("Fusion waits for the database: %s", error)
        self._failed = time.monotonic()
        connection.close()
