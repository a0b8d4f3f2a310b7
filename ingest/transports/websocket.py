"""Messages from an omlox hub's WebSocket."""

from contextlib import suppress

from websockets.sync.client import connect

from ingest.batches import MAX_BYTES
from ingest.devices.omlox import SUBSCRIPTION
from ingest.transports.link import Link


def listen(link: Link) -> None:
    with connect(
        link.spec.address, ping_interval=3, ping_timeout=5, close_timeout=2, max_size=MAX_BYTES, proxy=None
    ) as hub:
        hub.send(SUBSCRIPTION)
        link.connected()
        while not link.stopping.is_set():
            with suppress(TimeoutError):
                link.receive(hub.recv(0.2, decode=False))
