"""The sockets of displays, and of staff who watch one."""

import asyncio
import json
import logging
import time
from typing import Any, ClassVar

from django.urls import path

from venue.accounts.consumers import VenueConsumer
from venue.accounts.models import Role
from venue.config.consumers import Consumer, stored
from venue.guidance import news
from venue.guidance.feed import Feed
from venue.guidance.models import Display, Pairing
from venue.places.models import Exhibit, Token

logger = logging.getLogger(__name__)


class Screen(Consumer):
    """Cues are pushed. Every `look_every` seconds it also rejoins its groups, which expire, and reads the truth."""

    look_every: ClassVar[float] = 10.0
    feed: Feed | None = None
    _looking: asyncio.Task[None] | None = None

    def __init__(self) -> None:
        super().__init__()
        self.groups = []
        self._turn = asyncio.Lock()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self._looking:
                self._looking.cancel()

    def start_looking(self) -> None:
        self._looking = asyncio.create_task(self._keep_looking())

    async def look(self, event: object = None) -> None:
        async with self._turn:
            await self.catch_up()

    async def catch_up(self) -> None:
        if self.feed:
            await self.stay_in(news.exhibit_group(self.feed.exhibit_id))
            for message in await stored(self.feed.look):
                await self.send_json(message)

    async def cue(self, event: dict[str, Any]) -> None:
        async with self._turn:
            for message in self.feed.hear(event) if self.feed else ():
                await self.send_json(message)

    async def stay_in(self, group: str) -> None:
        self.groups = list({*(self.groups or ()), group})
        await self.channel_layer.group_add(group, self.channel_name)

    async def _keep_looking(self) -> None:
        while True:
            try:
                await self.look()
            except Exception as error:
                logger.warning("A display could not be brought up to date, and will be tried again: %r", error)
            await asyncio.sleep(self.look_every)


class DisplayScreen(Screen):
    """The browser opens with {"token": ...}, and answers with {"muted": ...} to show that it lives.

    One with no token, or a revoked one, is given a code to show and the token that the code stands for.
    """

    _digest = ""
    _invitation: dict[str, str] | None = None
    _reported = (0.0, False)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None, **_: Any) -> None:
        try:
            message = json.loads(text_data) if text_data and len(text_data) <= 500 else None
        except (ValueError, RecursionError):
            message = None
        if not isinstance(message, dict):
            await self.close(1003)
        elif not self._digest:
            self._digest = Token.digest_of(str(message.get("token")).encode(errors="replace").decode())
            self.start_looking()
        elif self.feed:
            now, muted = time.time(), message.get("muted") is True
            if now - self._reported[0] >= self.look_every / 2 or muted != self._reported[1]:
                self._reported = now, muted
                await stored(lambda: Display.objects.filter(digest=self._digest).update(seen=now, muted=muted))

    async def catch_up(self) -> None:
        exhibit_id = await stored(self._find_exhibit)
        if exhibit_id is None and self.feed:
            self.feed = None
            await self.close()
            return
        if exhibit_id is None:
            await stored(self._invite)
        elif self.feed is None:
            self.feed = Feed(exhibit_id, self._digest)
        await self.stay_in(news.display_group(self._digest))
        if self.feed:
            await super().catch_up()
        elif self._invitation:
            await self.send_json(self._invitation)

    async def disconnect(self, code: int) -> None:
        if self._invitation:
            await stored(Pairing.objects.filter(digest=self._digest).delete)

    def _find_exhibit(self) -> int | None:
        return Display.objects.filter(digest=self._digest).values_list("exhibit", flat=True).first()

    def _invite(self) -> None:
        if self._invitation and Pairing.objects.filter(digest=self._digest).update(seen=time.time()):
            return
        # The code may have been entered this very moment, and then the token must stay.
        if self._find_exhibit() is None:
            token, self._digest = Display.new_token()
            self._invitation = {"type": "pair", "code": Pairing.begin(self._digest).code, "token": token}


class WatchScreen(VenueConsumer, Screen):
    roles = (Role.CURATOR, Role.OPERATOR)

    async def admitted(self) -> None:
        scope: Any = self.scope
        exhibit_id = scope["url_route"]["kwargs"]["exhibit"]
        if await stored(Exhibit.objects.filter(pk=exhibit_id, floor__venue=self.venue).exists):
            self.feed = Feed(exhibit_id)
            await self.accept()
            self.start_looking()
        else:
            await self.close()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None, **_: Any) -> None:
        """Someone who only watches has nothing to report."""


routes = [
    path("ws/display/", DisplayScreen.as_asgi()),  # type: ignore[arg-type]
    path("ws/v/<slug:venue>/exhibits/<int:exhibit>/", WatchScreen.as_asgi()),  # type: ignore[arg-type]
]
