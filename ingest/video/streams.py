"""Network cameras. FFmpeg's errors quote the address and its password, so none is passed on."""

import math
import time
from collections.abc import Generator

import av

from ingest.video.files import FORMATS, decoded

SCHEMES = ("rtsp", "rtsps", "http", "https")
TIMEOUT = 8.0
LATEST = 1.5  # seconds that a frame may have spent in queues
DRIFT = 1e-3  # how much slower than ours a camera's clock may run

_OPTIONS = {
    "rtsp_transport": "tcp",
    "allowed_media_types": "video",
    "protocol_whitelist": ",".join([*SCHEMES, "rtp", "tcp", "tls"]),
    "format_whitelist": f"rtsp,{FORMATS}",
    "http_proxy": "",  # a proxy set for the machine would be sent the camera's password
    "analyzeduration": "300000",
    "fpsprobesize": "0",
}
_FAULTS: dict[type[Exception] | tuple[type[Exception], ...], str] = {
    (av.HTTPUnauthorizedError, av.HTTPForbiddenError): "The camera refused the user name or password. Check both.",
    av.HTTPNotFoundError: "The camera has no such stream. Check the end of its address.",
    ConnectionRefusedError: "The camera refused the connection. Check its port, and that RTSP is turned on.",
    (av.ExitError, TimeoutError): "The camera does not answer. Check its power and its network.",
}


class Lateness:
    """How long frames have waited in queues, judged against the quickest so far."""

    def __init__(self) -> None:
        self._least, self._last = math.inf, 0.0

    def of(self, taken: float, arrived: float) -> float:
        """`taken` is on the camera's clock and `arrived` on ours."""
        self._least = min(self._least + DRIFT * (arrived - self._last), arrived - taken)
        self._last = arrived
        return arrived - taken - self._least


def streamed(address: str) -> Generator[av.VideoFrame | None]:
    """None for a frame that is damaged, or too late to pass for the present."""
    lateness = Lateness()
    try:
        with av.open(address, "r", options=_OPTIONS, timeout=TIMEOUT) as container:
            if not container.streams.video or container.streams.video[0].codec_context is None:
                raise ValueError("The stream has no video that can be decoded. Set the camera to H.264.")
            # Motion JPEG over HTTP carries no times, and FFmpeg makes some up.
            timed = container.format.name == "rtsp"
            for frame in decoded(container):
                late = timed and frame and frame.time is not None and lateness.of(frame.time, time.monotonic()) > LATEST
                yield None if late else frame
    except av.FFmpegError as error:
        other = f"The stream cannot be read ({error.strerror}). Check its address, and the camera's network."
        fault = next((words for kind, words in _FAULTS.items() if isinstance(error, kind)), other)
    else:
        fault = "The camera ended the stream."
    raise ConnectionError(fault)
