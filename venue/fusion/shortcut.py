"""Takes posted observations past Django, whose thread and connection for each request cost more than the work."""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import orjson

from ingest.batches import MAX_BYTES
from venue.fusion import intake

ROUTE = re.compile(r"/api/v1/venues/([^/]+)/observations")
THREADS = 4
# With the database stalled, bodies would otherwise gather in memory.
MOST_WAITING_BYTES = 8 * MAX_BYTES


class ObservationShortcut:
    """ASGI middleware. Its few threads each keep their connection to the database."""

    def __init__(self, others: Any) -> None:
        self._others = others
        self._threads = ThreadPoolExecutor(THREADS, "intake")
        self._waiting = 0

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        route = ROUTE.fullmatch(scope["path"]) if scope["method"] == "POST" else None
        if route is None:
            await self._others(scope, receive, send)
        elif answer := await self._answer(route[1], dict(scope["headers"]), receive):
            body = orjson.dumps(answer.body)
            headers = answer.headers | {"Content-Length": str(len(body))}
            encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
            await send({"type": "http.response.start", "status": answer.status, "headers": encoded})
            await send({"type": "http.response.body", "body": body})

    async def _answer(self, slug: str, headers: dict[bytes, bytes], receive: Any) -> intake.Answer | None:
        """None if the sender has hung up."""
        if b"authorization" not in headers:
            return intake.NO_TOKEN
        if int(headers.get(b"content-length", 0)) > MAX_BYTES:
            return intake.TOO_LARGE
        body, more = bytearray(), True
        while more:
            message = await receive()
            if message["type"] != "http.request":
                return None
            body += message.get("body", b"")
            more = message.get("more_body", False)
            if len(body) > MAX_BYTES:
                return intake.TOO_LARGE
        if self._waiting > MOST_WAITING_BYTES:
            return intake.NOT_STORED
        self._waiting += len(body)
        try:
            authorization = headers[b"authorization"].decode("latin-1")
            return await asyncio.wrap_future(self._threads.submit(intake.answer, slug, authorization, bytes(body)))
        finally:
            self._waiting -= len(body)
