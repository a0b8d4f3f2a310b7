"""Impinj's IoT device interface, as on the R700."""

import math
from typing import Any

from ingest import tags, values
from ingest.batches import State
from ingest.devices.collector import Collector, Message, member
from ingest.values import Refused

# An idle reader still posts an empty batch, every second unless told otherwise.
WEBHOOK_PATIENCE = 10.0
_WILL: dict[bytes, State] = {b"connected": "up", b"connection lost": "down"}


def collect(message: Message, into: Collector) -> None:
    if state := _WILL.get(message.payload.strip()):
        hosts = (level for level in message.topic.split("/") if into.devices_of(level) != into.devices_of())
        into.status(into.devices_of(next(hosts, None)), state, "The reader lost its broker." if state == "down" else "")
        return
    events = into.items(message.payload)
    into.each(events, _event)
    lasts = WEBHOOK_PATIENCE if into.spec.transport == "webhook" else math.inf
    into.status(into.devices_of(member(events[0], "hostname") if events else None), "heartbeat", lasts=lasts)


def _event(event: Any, into: Collector) -> None:
    host = member(event, "hostname")
    if (read := member(event, "tagInventoryEvent")) is not None:
        reader = into.device(member(read, "antennaPort"), host)
        # `timestamp` is when the event was queued, which is later than the read.
        time = into.time(member(read, "lastSeenTime") or event.get("timestamp"))
        hundredths = member(read, "peakRssiCdbm")
        rssi = None if hundredths is None else values.number(hundredths, -1e6, 1e6, "bad-rssi") / 100
        into.read(time, reader, member(read, "epcHex") or _epc(member(read, "epc")), rssi)
    elif port := member(event, "antennaDisconnectedEvent", "antennaPort"):
        into.status([into.device(port, host)], "down", "The antenna is disconnected.")
    elif port := member(event, "antennaConnectedEvent", "antennaPort"):
        into.status([into.device(port, host)], "up")
    elif change := member(event, "inventoryStatusEvent"):
        if (member(change, "status") or member(change, "inventoryStatus")) == "running":
            into.status(into.devices_of(host), "up")
        else:
            into.status(into.devices_of(host), "down", "No inventory preset is running on the reader.")
    elif purged := member(event, "overflowEvent", "eventsPurged"):
        into.reject("overflow", count=int(values.number(purged, 1, 1e9, "unreadable")))
    elif not member(event, "eventType"):
        raise Refused("unreadable")


def _epc(text: Any) -> str:
    try:
        return tags.from_base64(text) if type(text) is str else ""
    except tags.TagError:
        raise Refused("bad-tag") from None
