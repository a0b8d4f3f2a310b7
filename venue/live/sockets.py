"""The live map's socket. docs/reference/live-socket.md describes its messages."""

import asyncio
from typing import Any

from django.urls import path

from venue.accounts.consumers import VenueConsumer
from venue.accounts.models import Role
from venue.config.consumers import stored
from venue.live.feeds import watch
from venue.places.models import Floor


class MapConsumer(VenueConsumer):
    roles = (Role.OPERATOR,)
    # The feed listens for every map. With no channel of its own, the socket also stays open while Redis is away.
    channel_layer_alias = "none"

    def __init__(self) -> None:
        super().__init__()
        self._news = asyncio.Event()
        self._relay: asyncio.Task[None] | None = None
        self._asks = False
        self._wants_frame = True

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self._relay:
                self._relay.cancel()

    async def admitted(self) -> None:
        scope: Any = self.scope
        floor = await stored(self.venue.floors.filter(pk=scope["url_route"]["kwargs"]["floor"]).first)
        if floor is None:
            await self.close()
            return
        await self.accept()
        self._relay = asyncio.create_task(self._relay_newest(floor))

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None, **_: Any) -> None:
        """Any message asks for the next frame. Asking keeps old frames from queueing in the network's buffers."""
        self._asks = self._wants_frame = True
        self._news.set()

    async def _relay_newest(self, floor: Floor) -> None:
        frame = status = None
        with watch(floor, self._news) as feed:
            while True:
                self._news.clear()
                try:
                    if feed.status is not status:
                        await self.send(status := feed.status)
                    if self._wants_frame and feed.frame and feed.frame is not frame:
                        self._wants_frame = not self._asks
                        await self.send(frame := feed.frame)
                except (OSError, RuntimeError):
                    # The browser left while we were writing.
                    return
                await self._news.wait()


routes = [path("ws/v/<slug:venue>/floors/<int:floor>/", MapConsumer.as_asgi())]  # type: ignore[arg-type]
