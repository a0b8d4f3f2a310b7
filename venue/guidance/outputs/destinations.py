"""Reads and checks an output's address."""

import ipaddress
import socket
from dataclasses import dataclass
from urllib.parse import SplitResult, urlsplit

from django.utils.translation import gettext, gettext_noop

PORTS = {"http": 80, "https": 443, "mqtt": 1883, "mqtts": 8883, "osc": None}
TIMEOUT = 3.0
# Clouds keep a machine's credentials at a link-local address, or at one of these.
METADATA = {ipaddress.ip_address("fd00:ec2::254"), ipaddress.ip_address("100.100.100.200")}


class OutputError(Exception):
    """A message and the values for it, kept apart so that it can be stored and read in any language. No secret."""

    def __init__(self, message: str, *values: object) -> None:
        super().__init__(message, *(str(value)[:200] for value in values))

    def __str__(self) -> str:
        return gettext(self.args[0]) % self.args[1:]


@dataclass(frozen=True)
class Destination:
    """Senders connect to one of `ips`, never to the name, which might resolve differently a second time."""

    url: SplitResult
    port: int
    ips: tuple[str, ...]


def resolve(address: str) -> Destination:
    url, port = _parse(address)
    try:
        found = socket.getaddrinfo(url.hostname, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise OutputError(
            gettext_noop("No host is called %s. Check the name, or give its IP address."), url.hostname
        ) from error
    # Show controllers seldom listen on IPv6, and OSC would never find out.
    ips = sorted(dict.fromkeys(str(entry[4][0]) for entry in found), key=lambda ip: ":" in ip)
    if any(map(is_forbidden, ips)):
        raise OutputError(
            gettext_noop("Link-local and cloud metadata addresses are refused. Give the receiver a fixed address.")
        )
    return Destination(url, port, tuple(ips))


def is_forbidden(ip: str) -> bool:
    address = ipaddress.ip_address(ip.partition("%")[0])
    if isinstance(address, ipaddress.IPv6Address):
        if address in ipaddress.ip_network("64:ff9b::/96"):
            address = ipaddress.IPv4Address(address.packed[-4:])
        else:
            address = address.ipv4_mapped or address.sixtofour or address
    return address.is_link_local or address.is_unspecified or address in METADATA


def _parse(address: str) -> tuple[SplitResult, int]:
    hint = gettext_noop("Give an address such as https://host/cues, mqtt://host/dosen or osc://host:9000/dosen.")
    try:
        url = urlsplit(address)
        port = url.port or PORTS.get(url.scheme)
    except ValueError as error:
        raise OutputError(hint) from error
    if url.scheme not in PORTS or not url.hostname or not port or not address.isprintable() or " " in address:
        raise OutputError(hint)
    if not url.scheme.startswith("http") and set(address.partition(url.netloc)[2]) & set("#+*?,[]{}"):
        raise OutputError(
            gettext_noop("A topic or OSC address cannot hold wildcards. Use letters, digits and slashes.")
        )
    return url, port
