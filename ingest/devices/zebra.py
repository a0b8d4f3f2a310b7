"""Zebra's IoT Connector, as on the FX7500, FX9600 and ATR7000."""

from typing import Any

from ingest.devices.collector import Collector, Message, member
from ingest.values import Refused

# Heartbeats are often a minute apart.
PATIENCE = 90.0


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _event)


def _event(event: Any, into: Collector) -> None:
    data = member(event, "data")
    if (tag := member(data, "idHex")) is not None:
        reader = into.device(data.get("antenna"), data.get("MAC") or data.get("hostName"))
        into.read(into.time(event.get("timestamp")), reader, tag, data.get("peakRssi"))
    elif type(radio := member(data, "radio_control")) is dict:
        _heartbeat(radio, into)
    elif not member(event, "type"):
        raise Refused("unreadable")


def _heartbeat(radio: dict[str, Any], into: Collector) -> None:
    if radio.get("radioActivity") == "inactive":
        into.status(into.devices_of(), "down", "The reader is not reading. Start it.")
        return
    antennas = radio.get("antennas")
    states = {into.spec.device(port): state for port, state in antennas.items()} if type(antennas) is dict else {}
    for reader in into.devices_of():
        if states.get(reader) == "disconnected" and into.spec.device("*") != reader:
            into.status([reader], "down", "The antenna is disconnected.")
        else:
            into.status([reader], "up")
            into.status([reader], "heartbeat", lasts=PATIENCE)
