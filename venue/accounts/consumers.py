"""The base of every socket that a signed-in user opens."""

import asyncio
import logging
from importlib import import_module
from typing import Any, ClassVar

from django.conf import settings
from django.contrib import auth
from django.core.exceptions import PermissionDenied
from django.db import Error as DatabaseError
from django.http import Http404, HttpRequest

from venue.accounts.access import admit
from venue.accounts.models import Role
from venue.config.consumers import Consumer, stored
from venue.places.models import Venue

logger = logging.getLogger(__name__)
REVOKED = 4403


class VenueConsumer(Consumer):
    """Admits `roles` to a route with `<slug:venue>`, and closes with code 4403 when the session or the role ends.

    Override `admitted`, and `disconnect` if need be. Access is looked up again and again rather than announced, because
    an announcement may be dropped, and nobody announces that a session has expired.
    """

    roles: ClassVar[tuple[Role, ...]] = ()
    recheck_every: ClassVar[float] = 3.0
    venue: Venue
    role: Role
    _watch: asyncio.Task[None] | None = None
    _revoked = False

    async def admitted(self) -> None:
        """Runs once `venue` and `role` are set: join groups, then accept or close."""
        await self.accept()

    async def join(self, group: str) -> None:
        """Join a Channels group until the socket closes."""
        self.groups = [*(self.groups or ()), group]
        await self.channel_layer.group_add(group, self.channel_name)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self._watch:
                self._watch.cancel()

    async def connect(self) -> None:
        if access := await stored(self._access):
            self.venue, self.role = access
            self._watch = asyncio.create_task(self._close_when_revoked())
            await self.admitted()
        else:
            await self.close(REVOKED)

    async def send(self, text_data: str | None = None, bytes_data: bytes | None = None, close: bool = False) -> None:  # type: ignore[override]
        if not self._revoked:
            await super().send(text_data, bytes_data, close)

    async def _close_when_revoked(self) -> None:
        while not self._revoked:
            await asyncio.sleep(self.recheck_every)
            try:
                access = await stored(self._access)
            except DatabaseError as error:
                logger.warning("A socket's access could not be checked: %s", error)
            else:
                self._revoked = access != (self.venue, self.role)
        await self.close(REVOKED)

    def _access(self) -> tuple[Venue, Role] | None:
        scope: Any = self.scope
        request = HttpRequest()
        request.session = import_module(settings.SESSION_ENGINE).SessionStore(scope["session"].session_key)
        try:
            return admit(auth.get_user(request), scope["url_route"]["kwargs"]["venue"], *self.roles)
        except (Http404, PermissionDenied):
            return None
