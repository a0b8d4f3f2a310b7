"""Messages from an MQTT broker."""

import hashlib
from typing import Any
from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode

from ingest.devices import ADAPTERS
from ingest.transports.link import Link

KEEPALIVE = 10


def listen(link: Link) -> None:
    """A message is acknowledged only once it is in the spool, and the broker keeps what comes while we are away."""
    spec, address = link.spec, urlsplit(link.spec.address)
    adapter = ADAPTERS[spec.adapter]
    topics = spec.options.get("topics") or [adapter.topic]
    name = hashlib.sha256(repr((link.identity, spec.key, topics)).encode()).hexdigest()[:16]
    # Messages with no time of their own would come back from the broker's queue looking new.
    client = Client(CallbackAPIVersion.VERSION2, client_id=f"dosen{name}", clean_session=not adapter.stamped)
    if address.username:
        client.username_pw_set(unquote(address.username), unquote(address.password or "") or None)
    if address.scheme == "mqtts":
        client.tls_set(spec.options.get("certificate") or None)

    def connected(client: Client, _: Any, flags: Any, reason: Any, properties: Any) -> None:
        if reason.is_failure:
            raise ConnectionError(f"The broker refused the connection: {reason}. Check the user name and password.")
        client.subscribe([(topic, 1) for topic in topics])

    def subscribed(client: Client, _: Any, number: int, reasons: Any, properties: Any) -> None:
        if any(reason.is_failure for reason in reasons):
            raise ConnectionError("The broker refused the topics. Check what this user may read.")
        link.connected()

    def received(client: Client, _: Any, message: MQTTMessage) -> None:
        link.receive(bytes(message.payload), message.topic, stored=message.retain)

    client.on_connect, client.on_subscribe, client.on_message = connected, subscribed, received
    client.connect(address.hostname or "", address.port or (8883 if address.scheme == "mqtts" else 1883), KEEPALIVE)
    try:
        while not link.stopping.is_set():
            if client.loop(0.2) != MQTTErrorCode.MQTT_ERR_SUCCESS:
                raise ConnectionError("The connection to the broker was lost.")
    finally:
        client.disconnect()
