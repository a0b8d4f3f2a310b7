"""Video files."""

import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import av
import cv2
import numpy as np
from av.container import InputContainer
from numpy.typing import NDArray

Image = NDArray[np.uint8]  # rows, columns, and blue, green, red
Levels = NDArray[np.float32]  # the same, or one value a pixel, between whole grey levels

# FFmpeg would also follow a playlist to other files and hosts, and draw a text file as if it were a film.
FORMATS = "mov,matroska,avi,mpegts,mpeg,flv,asf,ogg,h264,hevc,mjpeg,mpjpeg,dhav,yuv4mpegpipe"
MOST_PIXELS = 8192 * 4320
NOT_A_VIDEO = "It cannot be read as a video. Use MP4, MOV, MKV, WebM, AVI or MPEG-TS."


def frames_of(path: Path) -> Generator[av.VideoFrame]:
    """A file that is cut short gives what it has. A damaged frame repeats the one before, so the rest stay on time."""
    with _opened(path) as container:
        yield from _frames(container)


def played(path: Path) -> Generator[av.VideoFrame]:
    """At the file's own speed, over and over."""
    while True:
        with _opened(path) as container:
            period, due = 1 / _rate(container.streams.video[0]), time.monotonic()
            for frame in _frames(container):
                yield frame
                due = max(due + period, time.monotonic() - 1)
                time.sleep(max(due - time.monotonic(), 0))


def as_image(frame: av.VideoFrame | Image) -> Image:
    """Upright, as a player shows it: a phone stores its picture sideways and notes the turn."""
    if isinstance(frame, np.ndarray):
        return frame
    return np.ascontiguousarray(np.rot90(frame.to_ndarray(format="bgr24"), round(frame.rotation / 90)), np.uint8)


def as_jpeg(image: Image) -> bytes:
    return cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, 92])[1].tobytes()


def packets(container: InputContainer) -> Iterator[av.Packet]:
    stream = container.streams.video[0]
    stream.codec_context.options = {"max_pixels": str(MOST_PIXELS)}
    return container.demux(stream)


def decoded(packet: av.Packet) -> Sequence[av.VideoFrame | None]:
    """One None if the packet is damaged."""
    try:
        return packet.decode()
    except av.InvalidDataError:
        return [None]


def _rate(stream: av.VideoStream) -> float:
    """From uneven or stray stamps FFmpeg may guess a frame an hour, or one for each tick of the file's clock."""
    return next((float(rate) for rate in (stream.guessed_rate, stream.average_rate) if rate and 0.3 <= rate <= 240), 25)


@contextmanager
def _opened(path: Path) -> Iterator[InputContainer]:
    # Opening a pipe or a device could block for ever.
    if not path.is_file():
        raise ValueError("There is no such file. Give a video file's full path.")
    try:
        with (
            path.open("rb") as file,
            av.open(file, "r", options={"protocol_whitelist": "none", "format_whitelist": FORMATS}) as container,
        ):
            if not container.streams.video or container.streams.video[0].codec_context is None:
                raise ValueError(NOT_A_VIDEO)
            yield container
    except PermissionError:
        raise ValueError("The file may not be read. Let Dosen's user read it.") from None
    except (av.FFmpegError, OSError):
        raise ValueError(NOT_A_VIDEO) from None


def _frames(container: InputContainer) -> Iterator[av.VideoFrame]:
    last = None
    try:
        for frame in chain.from_iterable(map(decoded, packets(container))):
            if last := frame or last:
                yield last
    except av.FFmpegError:
        pass
    if last is None:
        raise ValueError(NOT_A_VIDEO)
