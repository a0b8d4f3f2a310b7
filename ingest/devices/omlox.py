"""Location updates from an omlox hub."""

from typing import Any

from ingest.devices.collector import Collector, Message, listed, member
from ingest.values import Refused

SUBSCRIPTION = '{"event": "subscribe", "topic": "location_updates"}'


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _item)


def _item(item: Any, into: Collector) -> None:
    match member(item, "event"):
        case None:
            _location(item, into)
        case "message":
            into.each(listed(item.get("payload")), _location)
        case "subscribed":
            into.status(into.devices_of(), "up")
        case "error":
            into.status(into.devices_of(), "down", "The hub refused the subscription.")


def _location(location: Any, into: Collector) -> None:
    coordinates = listed(member(location, "position", "coordinates"))
    reader = into.device(location.get("source"))
    if location.get("crs") not in (None, "", "local"):
        raise Refused("not-local")
    if len(coordinates) < 2:
        raise Refused("bad-position")
    stamp = location.get("timestamp_generated") or location.get("timestamp_sent")
    into.fix(into.time(stamp) if stamp else into.received, reader, location.get("provider_id"), *coordinates[:2])
