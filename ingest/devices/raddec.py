"""reelyActive's raddec: one transmitter, and the receivers that decoded it."""

from typing import Any

from ingest import values
from ingest.devices.collector import Collector, Message, listed, member
from ingest.values import Refused

DISAPPEARANCE = 4


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _raddec)


def _raddec(raddec: Any, into: Collector) -> None:
    if (tag := member(raddec, "transmitterId")) is None:
        raise Refused("unreadable")
    if DISAPPEARANCE in listed(raddec.get("events") or []):
        return
    stamp = raddec.get("timestamp")
    time = into.received if stamp is None else into.time(values.number(stamp, 0, 1e15, "bad-time") / 1000)

    def decoding(receiver: Any, into: Collector) -> None:
        name, antenna = member(receiver, "receiverId"), member(receiver, "receiverAntenna")
        apart = antenna is not None and into.spec.device(f"{name}:{antenna}") != into.spec.device("*")
        into.read(time, into.device(antenna, name) if apart else into.device(name), tag, member(receiver, "rssi"))

    # The flattened form has its one receiver's members at the top.
    into.each(listed(raddec.get("rssiSignature") or [raddec]), decoding)
