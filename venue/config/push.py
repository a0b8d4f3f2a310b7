"""Sends to a Channels group from any thread or worker. A message may be dropped; sending never waits."""

import asyncio
import logging
import threading
from concurrent.futures import Future
from typing import Any

from channels.layers import get_channel_layer
from django.conf import settings

logger = logging.getLogger(__name__)
_loop: asyncio.AbstractEventLoop | None = None
_starting = threading.Lock()
# While Redis hangs, messages would otherwise gather without end and arrive long out of date.
MOST_IN_FLIGHT = 500
_room = threading.Semaphore(MOST_IN_FLIGHT)
_failing = False


def use_loop(loop: asyncio.AbstractEventLoop | None) -> None:
    """The in-process layer is safe only on the server's own loop, so the server lends it."""
    global _loop, _room
    _loop, _room = loop, threading.Semaphore(MOST_IN_FLIGHT)


def send(group: str, message: dict[str, Any]) -> None:
    with _starting:
        if _loop is None and settings.CLUSTER:
            loop = asyncio.new_event_loop()
            threading.Thread(target=loop.run_forever, name="push", daemon=True).start()
            use_loop(loop)
    layer = get_channel_layer()
    if _loop and layer and _room.acquire(blocking=False):
        room = _room
        sent = asyncio.run_coroutine_threadsafe(layer.group_send(group, message), _loop)
        sent.add_done_callback(lambda _: room.release())
        sent.add_done_callback(_report)


def _report(sent: Future[None]) -> None:
    global _failing
    error = None if sent.cancelled() else sent.exception()
    if error and not _failing:
        logger.warning("Live messages are being dropped: %s", error)
    _failing = error is not None
