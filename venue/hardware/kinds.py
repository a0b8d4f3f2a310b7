"""The kinds of connection that an administrator chooses from."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from venue.places.models import Source

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Text


@dataclass(frozen=True)
class Kind:
    """`serves` is the kind of device behind it. With `naming`, each is tied to the hardware's own name for it;
    without, there is just one.
    """

    transport: str
    adapter: str
    title: "Text"
    hint: "Text"
    serves: Literal["camera", "passive", "active", "uwb", ""]
    naming: "Text" = ""

    @property
    def key(self) -> str:
        return f"{self.adapter}-{self.transport}".lstrip("-")


_PORTS = _("Beside each antenna, enter its port on this reader, such as 1. Leave the others empty.")
_RECEIVERS = _("Beside each reader, enter its receiver id, such as 02:00:00:00:00:a1. Leave the others empty.")
_SOURCES = _("Beside each system, enter the hub's source id for it, or * for all. Leave the others empty.")
_CAMERAS = _("Beside each camera, enter its id in SceneScape. Leave the others empty.")
_POSTS = _("It posts to this server.")
_PUBLISHES = _("Through an MQTT broker.")

FAMILIES = {
    _("Cameras"): [
        Kind("video", "", _("Camera"), _("An RTSP stream, a USB camera or a video file."), "camera"),
        Kind("mqtt", "scenescape", _("SceneScape detections"), _PUBLISHES, "camera", _CAMERAS),
    ],
    _("UHF readers"): [
        Kind(
            "llrp", "", _("LLRP reader"), _("Most fixed readers. Dosen sets the reader up itself."), "passive", _PORTS
        ),
        Kind("webhook", "impinj", _("Impinj IoT, by webhook"), _POSTS, "passive", _PORTS),
        Kind("mqtt", "impinj", _("Impinj IoT, by MQTT"), _PUBLISHES, "passive", _PORTS),
        Kind("webhook", "zebra", _("Zebra IoT Connector, by webhook"), _POSTS, "passive", _PORTS),
        Kind("mqtt", "zebra", _("Zebra IoT Connector, by MQTT"), _PUBLISHES, "passive", _PORTS),
    ],
    _("UWB positioning"): [
        Kind("mqtt", "pozyx", _("Pozyx"), _PUBLISHES, "uwb"),
        Kind("mqtt", "dwm1001", _("DWM1001 gateway"), _PUBLISHES, "uwb"),
        Kind("websocket", "omlox", _("omlox hub"), _("Through the hub's WebSocket."), "uwb", _SOURCES),
    ],
    _("Active tags and others"): [
        Kind("mqtt", "raddec", _("reelyActive raddec, by MQTT"), _PUBLISHES, "active", _RECEIVERS),
        Kind("webhook", "raddec", _("reelyActive raddec, by webhook"), _POSTS, "active", _RECEIVERS),
        Kind("mqtt", "dosen", _("Your own system"), _("Dosen's JSON, through an MQTT broker."), ""),
    ],
}
KINDS = {kind.key: kind for family in FAMILIES.values() for kind in family}


def kind_of(source: Source) -> Kind | None:
    return KINDS.get(f"{source.adapter}-{source.transport}".lstrip("-"))
