"""How one piece of hardware is reached."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class SourceSpec:
    """`transport` is video, llrp, mqtt or webhook; `adapter` names the payload format of the last two.

    `address` is a URL, a host or a file, and may hold a password. `devices` maps the hardware's own names (an antenna
    port, a receiver or camera id, or "*" for all) to cameras and readers of the layout.
    """

    key: str
    transport: str
    adapter: str = ""
    address: str = field(default="", repr=False)
    devices: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)


def redacted(address: str) -> str:
    """The address with no user name, password or query: fit for a log or a page."""
    scheme, mark, rest = address.partition("://")
    if not mark:
        return address.rpartition("@")[2]
    # A password may itself hold @, / or ?, and some cameras take one in the path.
    place = re.split(r"[?#]", rest.rpartition("@")[2])[0]
    return f"{scheme}://" + re.sub(r"(?i)(pass(?:word)?|pwd|token)=.*", r"\1=…", place)
