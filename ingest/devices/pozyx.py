"""Pozyx positions, which are in millimetres."""

from typing import Any

from ingest.devices.collector import Collector, Message, member
from ingest.values import Refused


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _update)


def _update(update: Any, into: Collector) -> None:
    if (tag := member(update, "tagId")) is None:
        raise Refused("unreadable")
    reader, place = into.device(None), member(update, "data", "coordinates")
    into.status([reader], "heartbeat")
    if update.get("success") is False or not place:
        raise Refused("no-fix")
    into.fix(into.time(update.get("timestamp")), reader, tag, member(place, "x"), member(place, "y"), per_metre=1000)
