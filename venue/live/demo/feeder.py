"""Plays a show in real time: tags are issued as the front desk does it, and observations posted as a device does."""

import logging
import math
import threading
import time

import httpx
from django.db import connections, transaction

from ingest.batches import Batch, dump_batch
from tracking.frames import TICK
from tracking.simulation import Loan
from venue.fusion import log
from venue.live.demo.shows import Show
from venue.places.models import Token, Venue
from venue.visitors import holdings
from venue.visitors.models import Group, Visitor

logger = logging.getLogger(__name__)
TICKS_A_BATCH = 5
# Further behind than this, the computer was asleep: the show goes on from where it stopped.
ASLEEP_SECONDS = 90
# A demo may be left running for days, in a temporary folder that is often in memory.
KEPT_SECONDS = 3600


class Feeder:
    def __init__(self, show: Show, venue: Venue) -> None:
        self._show, self._venue = show, venue
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self, address: str) -> None:
        self._thread = threading.Thread(target=self._run, args=[address], name="demo", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread:
            self._thread.join(10)

    def _run(self, address: str) -> None:
        token = Token.issue(self._venue, "Demo", connects=False)
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        origin, played = math.floor(time.time() - self._show.lead), 0
        with httpx.Client(base_url=address, headers=headers, trust_env=False, timeout=30) as client:
            while not self._stopping.wait(min(origin + (played + 1) * TICK - time.time(), TICK)):
                behind = time.time() - origin - played * TICK
                if not -1 < behind < ASLEEP_SECONDS:
                    origin += math.floor(behind)
                elif ticks := min(max(int(behind / TICK), 0), TICKS_A_BATCH):
                    self._post(client, self._batch(origin, round(played * TICK, 3), round((played + ticks) * TICK, 3)))
                    played += ticks
        connections.close_all()

    def _batch(self, origin: float, start: float, end: float) -> Batch:
        observations, loans = self._show.play(start, end)
        if loans:
            self._lend(loans, origin)
        if start // 600 != end // 600:
            log.expire(self._venue, time.time() - KEPT_SECONDS)
        alive = tuple(self._show.alive(end))
        return Batch(f"demo-{end}", observations.shifted(origin), sender="demo", until=origin + end, alive=alive)

    @transaction.atomic
    def _lend(self, loans: list[Loan], origin: float) -> None:
        parties = [loan.party for loan in loans if loan.party]
        groups = {party: self._group() for party in dict.fromkeys(parties) if parties.count(party) > 1}
        for loan in loans:
            tag, _ = self._venue.tags.get_or_create(code=loan.tag)
            if loan.holder is None:
                holdings.take_back(tag, origin + loan.time)
                continue
            declared = loan.holder.attributes
            visitor = Visitor.objects.create(
                venue=self._venue,
                language=next(iter(declared.get("language", ())), ""),
                age_group=next(iter(declared.get("age_group", ())), ""),
                needs=list(declared.get("needs", ())),
                height=loan.holder.height,
                group=groups.get(loan.party),
            )
            holdings.issue(tag, visitor, origin + loan.time)

    def _group(self) -> Group:
        return self._venue.groups.create(name=f"Party {self._venue.groups.count() + 1}")

    def _post(self, client: httpx.Client, batch: Batch) -> None:
        body = dump_batch(batch)
        while not self._stopping.is_set():
            try:
                answer = client.post(f"/api/v1/venues/{self._venue.slug}/observations", content=body)
            except httpx.TransportError:
                # The server is this process, so it is starting or stopping.
                self._stopping.wait(1)
                continue
            if answer.status_code not in (429, 503):
                if answer.is_error:
                    logger.error("The demo's observations were refused: %s", answer.text[:300])
                return
            self._stopping.wait(1)
