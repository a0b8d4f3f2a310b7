"""Between what an administrator types and a source's address, which carries its user name and password."""

from dataclasses import dataclass
from urllib.parse import quote, unquote, urlsplit

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

SCHEMES = {
    "video": ("rtsp", "rtsps", "http", "https"),
    "llrp": ("llrp",),
    "mqtt": ("mqtt", "mqtts"),
    "websocket": ("ws", "wss"),
}
EXAMPLES = {
    "video": "rtsp://192.0.2.20/stream1",
    "llrp": "192.0.2.10",
    "mqtt": "mqtt://192.0.2.5:1883",
    "websocket": "ws://192.0.2.7:8081/v2/ws/socket",
}


@dataclass(frozen=True)
class Address:
    place: str
    user: str = ""
    password: str = ""

    @classmethod
    def split(cls, text: str) -> "Address":
        scheme, mark, rest = text.rpartition("://")
        if not mark and _is_local(text):
            return cls(text)
        # The last @, since a pasted password is seldom escaped.
        login, _at, place = rest.rpartition("@")
        user, _colon, password = login.partition(":")
        return cls(scheme + mark + place, unquote(user), unquote(password))

    def joined(self) -> str:
        scheme, mark, rest = self.place.partition("://")
        if not mark or not (self.user or self.password):
            return self.place
        password = f":{quote(self.password, safe='')}" if self.password else ""
        return f"{scheme}://{quote(self.user, safe='')}{password}@{rest}"

    @property
    def host(self) -> str:
        return urlsplit(self.place).netloc.lower()


def checked_place(place: str, transport: str) -> str:
    """With the usual scheme where none was typed."""
    if transport == "video" and _is_local(place):
        return place
    schemes = SCHEMES[transport]
    scheme, mark, rest = place.rpartition("://")
    place = f"{scheme.lower() if mark else schemes[0]}://{rest}"
    try:
        parts = urlsplit(place)
        if parts.scheme in schemes and parts.hostname and parts.port != 0 and place.isprintable() and " " not in place:
            return place
    except ValueError:
        pass
    raise ValidationError(_("This is not an address of the right kind. Write it like %s.") % EXAMPLES[transport])


def _is_local(text: str) -> bool:
    """A USB camera's number, or a file's or device's full path."""
    return (text.isascii() and text.isdigit()) or text.startswith("/") or text[1:3] == ":\\"
