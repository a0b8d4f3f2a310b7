"""One subscription to a floor for all the maps that a server process serves.

A feed keeps only the newest message of each type, already encoded, so a map costs one write and a slow one no memory.
"""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Any

import orjson
from channels.layers import get_channel_layer

from venue.config.consumers import stored
from venue.fusion import sql
from venue.guidance.showing import showing
from venue.live.alerts import alerts_of
from venue.live.stages import group_of
from venue.places.models import Floor

logger = logging.getLogger(__name__)
# Seconds between status messages, which browsers also take as a sign of life.
PULSE = 1.0
# A map that opens is given the last frame at once, unless that is older than this.
FRESH = 3.0


class Feed:
    def __init__(self, floor: Floor) -> None:
        self.frame: str | None = None
        self.status: str | None = None
        self.readers: set[asyncio.Event] = set()
        self._floor = floor
        self._alerts = alerts_of(floor.venue)
        self._heard = 0.0
        self._layer: Any = get_channel_layer()
        self._tasks = [asyncio.create_task(_repeat(work, pause=PULSE)) for work in (self._listen, self._report)]

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()

    async def _listen(self) -> None:
        group, channel = group_of(self._floor.pk), await self._layer.new_channel()
        try:
            await asyncio.gather(
                # Joining again and again outlasts both the group's expiry and a Redis that was away at first.
                _repeat(lambda: self._layer.group_add(group, channel), pause=PULSE),
                _repeat(lambda: self._receive(channel), pause=0),
            )
        finally:
            try:
                await self._layer.group_discard(group, channel)
            except Exception as error:
                logger.warning("The live map could not leave its group: %r", error)

    async def _receive(self, channel: str) -> None:
        self.frame = (await self._layer.receive(channel))["text"]
        self._heard = time.monotonic()
        self._wake()

    async def _report(self) -> None:
        if time.monotonic() - self._heard > FRESH:
            self.frame = None
        self.status = orjson.dumps(await stored(self._status)).decode()
        self._wake()

    def _status(self) -> dict[str, Any]:
        found = sql.rows("SELECT revision FROM places_floor WHERE id = %s", self._floor.pk)
        now = time.time()
        return {
            "type": "status",
            "time": now,
            "revision": found[0][0] if found else None,
            "alerts": self._alerts.at(now),
            "showing": showing(self._floor),
        }

    def _wake(self) -> None:
        for reader in self.readers:
            reader.set()


_feeds: dict[int, Feed] = {}


@contextmanager
def watch(floor: Floor, news: asyncio.Event) -> Iterator[Feed]:
    """The floor's feed, which sets `news` whenever it changes."""
    feed = _feeds[floor.pk] = _feeds.get(floor.pk) or Feed(floor)
    feed.readers.add(news)
    try:
        yield feed
    finally:
        feed.readers.remove(news)
        if not feed.readers:
            _feeds.pop(floor.pk).close()


async def _repeat(work: Callable[[], Awaitable[None]], *, pause: float) -> None:
    failing = False
    while True:
        try:
            await work()
            failing = False
        except Exception as error:
            if not failing:
                logger.warning("The live map lost Redis or the database, and keeps trying: %r", error)
            failing = True
        await asyncio.sleep(PULSE if failing else pause)
