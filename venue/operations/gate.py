"""The first thing that an HTTP request meets. Django would store a body of any size before looking at it."""

from typing import Any

from venue.operations.metrics import RESPONSES

MOST_BYTES = 64 << 20


class Gate:
    """ASGI middleware that refuses an oversized body as soon as that is known, and counts responses."""

    def __init__(self, inner: Any) -> None:
        self._inner = inner

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        received = 0

        async def counted(message: Any) -> None:
            if message["type"] == "http.response.start":
                RESPONSES.labels(message["status"]).inc()
            await send(message)

        async def limited() -> Any:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received <= MOST_BYTES:
                return message
            await _refuse(counted)
            return {"type": "http.disconnect"}

        if int(dict(scope["headers"]).get(b"content-length", 0)) > MOST_BYTES:
            await _refuse(counted)
        else:
            await self._inner(scope, limited, counted)


async def _refuse(send: Any) -> None:
    body = b'{"error": "The request is larger than %d MB. Send a smaller file."}' % (MOST_BYTES >> 20)
    headers = [(b"content-type", b"application/json"), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": 413, "headers": headers})
    await send({"type": "http.response.body", "body": body})
