"""JSON on an MQTT topic, acknowledged by the broker and not retained."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import unquote

from django.utils.translation import gettext_noop
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from venue.guidance.outputs.destinations import TIMEOUT, Destination, OutputError
from venue.guidance.outputs.messages import Message, Send, path_of
from venue.guidance.outputs.tls import pinned_context


@contextmanager
def connect(destination: Destination, ip: str, secret: str) -> Iterator[Send]:
    url, client = destination.url, Client(CallbackAPIVersion.VERSION2, reconnect_on_failure=False)
    client.connect_timeout = TIMEOUT
    if url.username:
        client.username_pw_set(unquote(url.username), unquote(url.password or ""))
    if url.scheme == "mqtts":
        client.tls_set_context(pinned_context(url.hostname or ""))

    def wait_until(done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + TIMEOUT
        while not done():
            if client.loop(0.1):
                raise OutputError(gettext_noop("The broker closed the connection. Check the user name and password."))
            if not done() and time.monotonic() > deadline:
                raise TimeoutError

    def send(message: Message) -> None:
        wait_until(client.publish(path_of(url, message), json.dumps(message), qos=1).is_published)

    client.connect(ip, destination.port)
    try:
        wait_until(client.is_connected)
        yield send
    finally:
        client.disconnect()
