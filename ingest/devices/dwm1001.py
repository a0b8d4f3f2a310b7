"""Qorvo's DWM1001 through a PANS gateway. The tag is in the topic, and there is no time."""

import re
from typing import Any

from ingest.devices.collector import Collector, Message, member
from ingest.values import Refused

_TOPIC = re.compile(r"/node/([^/]+)/uplink/location$")


def collect(message: Message, into: Collector) -> None:
    # Sibling topics hold anchors' positions, which are no tag's.
    if not (topic := _TOPIC.search(message.topic)):
        return

    def location(item: Any, into: Collector) -> None:
        place = member(item, "position")
        if type(place) is not dict:
            raise Refused("unreadable")
        reader = into.device(None)
        into.status([reader], "heartbeat")
        if place.get("quality") == 0 or str(place.get("x")).lower() == "nan":
            raise Refused("no-fix")
        into.fix(message.received, reader, topic[1], place.get("x"), place.get("y"))

    into.each(into.items(message.payload), location)
