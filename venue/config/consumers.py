"""How sockets reach the database. Channels would open a connection for each query, which costs more than it."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from django.db import Error, connection

Result = TypeVar("Result")
_thread = ThreadPoolExecutor(1, "sockets")


class Consumer(AsyncJsonWebsocketConsumer):
    """Reaches the database only through `stored`."""

    async def dispatch(self, message: dict[str, Any]) -> None:
        # Channels would first visit another thread to close connections, for every frame that a map asks for.
        await getattr(self, get_handler_name(message))(message)


async def stored(work: Callable[[], Result]) -> Result:
    """Runs on a thread that keeps its connection, and once more if that had died since its last use."""
    return await asyncio.wrap_future(_thread.submit(_run, work))


def _run(work: Callable[[], Result]) -> Result:
    try:
        return work()
    except Error:
        connection.close()
    return work()
