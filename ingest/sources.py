"""How one piece of hardware is reached."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

_SECRET = re.compile(r"(pas[sw]\w*|pwd?|token|key|secret|auth\w*|sig\w*)=[^&]*", re.IGNORECASE)
_MAC = re.compile(r"^[0-9a-f]{2}(?:[:-][0-9a-f]{2}){5}(?:(?:[:-][0-9a-f]{2}){2})?(?=:|$)")


@dataclass(frozen=True, kw_only=True)
class SourceSpec:
    """`transport` is video, llrp, mqtt, websocket or webhook; `adapter` names the payload format of the last three.

    `address` is a URL, a host or a file, and may hold a password. `devices` maps the hardware's own names (an antenna
    port, a receiver or camera id, or "*" for all) to cameras and readers of the layout.
    """

    key: str
    transport: str
    adapter: str = ""
    address: str = field(default="", repr=False)
    devices: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)

    def device(self, *names: str) -> str | None:
        """The camera or reader for the first of these hardware names that has one."""
        return next(filter(None, (self._devices.get(hardware_name(name)) for name in (*names, "*"))), None)

    @cached_property
    def _devices(self) -> dict[str, str]:
        return {hardware_name(name): key for name, key in self.devices.items()}


def hardware_name(name: str) -> str:
    """Case does not matter, nor how a MAC address is spaced."""
    return _MAC.sub(lambda mac: re.sub("[:-]", "", mac[0]), name.strip().casefold())


def redacted(address: str) -> str:
    """The address with no user name or password: fit for a log or a page."""
    scheme, mark, rest = address.partition("://")
    if not mark:
        return address if address.startswith("/") else address.rpartition("@")[2]
    # A password may itself hold @, / or ?, and some cameras take one in the path or the query.
    return f"{scheme}://" + _SECRET.sub(r"\1=…", rest.rpartition("@")[2])
