"""Network cameras. FFmpeg's errors quote the address and its password, so none is passed on."""

import errno
import time
from collections.abc import Generator

import av
from av.container import InputContainer

from ingest.camera_errors import CameraError, Cause
from ingest.video.files import FORMATS, decoded, packets
from ingest.video.lateness import LATEST, Lateness

SCHEMES = ("rtsp", "rtsps", "http", "https")
TIMEOUT = 8.0

_OPTIONS = {
    "rtsp_transport": "tcp",
    "allowed_media_types": "video",
    "protocol_whitelist": ",".join([*SCHEMES, "rtp", "tcp", "tls"]),
    "format_whitelist": f"rtsp,{FORMATS}",
    "http_proxy": "",  # a proxy set for the machine would be sent the camera's password
    "analyzeduration": "300000",
    "fpsprobesize": "0",
}
# What does not fit in the socket's buffer is lost, and a key frame comes all at once.
_OVER_UDP = {"rtsp_transport": "udp", "protocol_whitelist": "rtsp,rtp,tcp,udp", "buffer_size": str(4 << 20)}
_SILENCE = (av.ExitError, TimeoutError)
_FAULTS: dict[type[Exception] | tuple[type[Exception], ...], tuple[Cause, str]] = {
    (av.HTTPUnauthorizedError, av.HTTPForbiddenError): (
        "password",
        "The camera refused the user name or password. Check both.",
    ),
    av.HTTPNotFoundError: ("path", "The camera has no such stream. Check the end of its address."),
    ConnectionRefusedError: ("host", "The camera refused the connection. Check its port, and that RTSP is turned on."),
    _SILENCE: ("host", "The camera does not answer. Check its power and its network."),
}
# FFmpeg gives EIO for a name that cannot be looked up.
_UNREACHABLE = (errno.EIO, errno.EHOSTUNREACH, errno.ENETUNREACH)


def streamed(address: str) -> Generator[av.VideoFrame | None]:
    """None for a frame that is damaged, or too late to pass for the present. Raises CameraError."""
    fault = yield from _read(address, udp=False)
    # Cameras refuse TCP in several ways, not all of them the standard's.
    if isinstance(fault, _Refused) and address.startswith("rtsp://"):
        fault = yield from _read(address, udp=True)
    raise fault


class _Refused(CameraError):
    """The camera answered, and would not start the stream."""


def _read(address: str, *, udp: bool) -> Generator[av.VideoFrame | None, None, CameraError]:
    """Returns why it ended, since an error raised here would carry FFmpeg's along."""
    # FFmpeg reports a timeout while opening as bad data, or not at all, so only the clock tells of it.
    deadline = time.monotonic() + TIMEOUT
    try:
        container = av.open(address, "r", options=_OPTIONS | (_OVER_UDP if udp else {}), timeout=TIMEOUT)
    except av.FFmpegError as error:
        return CameraError(*_FAULTS[_SILENCE]) if time.monotonic() >= deadline else _why_not_opened(error)
    with container:
        if udp and time.monotonic() >= deadline:
            return _no_datagrams()
        if not container.streams.video or container.streams.video[0].codec_context is None:
            return CameraError("stream", "The stream has no video that can be decoded. Set the camera to H.264.")
        try:
            yield from _fresh(container)
        except _SILENCE:
            return _no_datagrams() if udp else CameraError("stream", _FAULTS[_SILENCE][1])
        except av.FFmpegError as error:
            return CameraError("stream", _unreadable(error))
    return CameraError("stream", "The camera ended the stream.")


def _fresh(container: InputContainer) -> Generator[av.VideoFrame | None]:
    # Motion JPEG over HTTP carries no times, and FFmpeg makes some up.
    timed, lateness = container.format.name == "rtsp", Lateness()
    waited, since = 0.0, time.monotonic()
    for packet in packets(container):
        waited += time.monotonic() - since
        for frame in decoded(packet):
            if timed and frame:
                late, waited = lateness.of(frame.time, time.monotonic(), waited), 0.0
                frame = None if late > LATEST else frame
            yield frame
        since = time.monotonic()


def _why_not_opened(error: av.FFmpegError) -> CameraError:
    if known := next((fault for kind, fault in _FAULTS.items() if isinstance(error, kind)), None):
        return CameraError(*known)
    if error.errno in _UNREACHABLE:
        return CameraError("host", _unreadable(error))
    return _Refused("stream", _unreadable(error))


def _unreadable(error: av.FFmpegError) -> str:
    return f"The stream cannot be read ({error.strerror}). Check its address, and the camera's network."


def _no_datagrams() -> CameraError:
    cure = "Let UDP from it through the firewall, or turn on RTSP over TCP on the camera."
    return CameraError("udp", f"The camera sends its stream only over UDP, and that does not arrive. {cure}")
