"""Open Sound Control over UDP, which nothing acknowledges."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager

from pythonosc.osc_message_builder import OscMessageBuilder

from venue.guidance.outputs.destinations import Destination
from venue.guidance.outputs.messages import Message, Send, path_of


@contextmanager
def connect(destination: Destination, ip: str, secret: str) -> Iterator[Send]:
    with socket.socket(socket.AF_INET6 if ":" in ip else socket.AF_INET, socket.SOCK_DGRAM) as wire:

        def send(message: Message) -> None:
            packet = OscMessageBuilder(f"/{path_of(destination.url, message)}")
            for argument in _arguments(message):
                packet.add_arg(argument)
            wire.sendto(packet.build().dgram, (ip, destination.port))

        yield send


def _arguments(message: Message) -> list[str | int]:
    if message["kind"] == "show":
        child = any(["age_group", "child"] in panel["traits"] for panel in message["panels"])
        return [message["id"], int(message["occupied"]), " ".join(message["languages"]), int(child), message["rule"]]
    if message["kind"] == "onward":
        return [message["id"], message["next"], message["language"], message["heading"]]
    return [message["id"]]
