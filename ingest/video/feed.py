"""One connection to a camera, read without pause so that only its newest frame is kept."""

import threading
import time
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Self

import av

from ingest.video import files, streams, usb
from ingest.video.files import Image

FIRST_FRAME = 20.0  # seconds; a decoder needs a key frame to start from
NEXT_FRAME = 4.0


class Feed:
    """A thread reads, since a driver or a name lookup can block past any timeout. Errors never quote the address."""

    def __init__(self, address: str) -> None:
        self._changed, self._closed = threading.Condition(), False
        self._newest: tuple[float, av.VideoFrame | Image] | None = None
        self._fault: Exception | None = None
        self._deadline = time.monotonic() + FIRST_FRAME
        self._thread = threading.Thread(target=self._read, args=[address], name="camera", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._closed = True
        self._thread.join(1.0)

    def take(self, wait: float) -> tuple[float, Image] | None:
        """The newest frame not yet taken and the epoch time of its arrival, or None if `wait` seconds bring none."""
        with self._changed:
            self._changed.wait_for(lambda: self._newest or self._fault, wait)
            newest, self._newest = self._newest, None
            if newest is None and self._fault:
                raise self._fault
            if newest is None and time.monotonic() > self._deadline:
                raise TimeoutError("No fresh picture comes. Check the camera's network, or choose a smaller stream.")
        return newest and (newest[0], files.as_image(newest[1]))

    def _read(self, address: str) -> None:
        try:
            with closing(_frames_at(address)) as frames:
                for frame in frames:
                    if self._closed:
                        return
                    if frame is not None:
                        with self._changed:
                            self._newest, self._deadline = (time.time(), frame), time.monotonic() + NEXT_FRAME
                            self._changed.notify()
        except Exception as error:  # It is raised again in the thread that takes frames.
            with self._changed:
                self._fault = error
                self._changed.notify()


def _frames_at(address: str) -> Generator[av.VideoFrame | Image | None]:
    scheme, mark, rest = address.partition("://")
    if mark and scheme.lower() in streams.SCHEMES:
        return streams.streamed(f"{scheme.lower()}://{rest}")
    if mark:
        raise ValueError(f"A stream's address begins with one of {', '.join(streams.SCHEMES)}.")
    number = usb.number_of(address)
    return files.played(Path(address)) if number is None else usb.captured(number)
