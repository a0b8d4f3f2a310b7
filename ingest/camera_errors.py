"""Why a camera gives no picture. It is apart from `ingest.video` so that a server can tell without the decoders."""

from typing import Literal

Cause = Literal["password", "host", "path", "stream", "udp", "usb"]


class CameraError(ConnectionError):
    """The message never quotes the address. `host` and `path` are the address's two parts."""

    def __init__(self, cause: Cause, message: str) -> None:
        super().__init__(message)
        self.cause = cause
