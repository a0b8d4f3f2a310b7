"""Pictures from a camera's video connection, and why there are none."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.camera_errors import CameraError
from venue.places.models import Camera, Source

_CURES = {
    "password": gettext_lazy("It refused the user name or password. Correct them under Connections."),
    "host": gettext_lazy(
        "Nothing answers at its address. Check the host and port under Connections, "
        "and that the camera is on and this server can reach it."
    ),
    "path": gettext_lazy("It has no stream of that name. Correct the end of its address under Connections."),
    "stream": gettext_lazy(
        "Its stream brought nothing that could be decoded. Set it to H.264, with a key frame every one or two seconds."
    ),
    "udp": gettext_lazy(
        "It sends its stream only over UDP, which does not reach this server. "
        "Let UDP through the firewall, or turn on RTSP over TCP on the camera."
    ),
    "usb": gettext_lazy("A USB camera must be plugged into this server, and not be in use by “dosen ingest”."),
}


def stream_of(camera: Camera, key: str) -> Source:
    source = next((stream for stream in camera.streams() if stream.key == key), None)
    if source is None:
        raise ValidationError(_("That connection no longer serves this camera."))
    return source


@contextmanager
def faults_explained() -> Iterator[None]:
    """Turns a camera's fault into a ValidationError. The fault's own words are English, and may quote a password."""
    try:
        yield
    except (OSError, ValueError) as error:
        raise ValidationError(_("The camera gave no picture. %(cure)s") % {"cure": _cure(error)}) from error


def _cure(error: OSError | ValueError) -> object:
    if isinstance(error, CameraError):
        return _CURES[error.cause]
    if isinstance(error, TimeoutError):
        return _CURES["stream"]
    if isinstance(error, ValueError):
        return _(
            "Its address is neither a stream nor a video file that this server can read. Correct it under Connections."
        )
    return _("Check its connection, or upload a still.")
